"""Runs a method of slices on a section: on the surface given, or on the critical one."""

from __future__ import annotations

import numpy as np

from ...model.codes import search as codes
from ...model.errors import InputError
from ...model.result import NONCIRCULAR, Options, Result
from ...model.section import Section
from ..equilibrium.bishop import bishop
from ..equilibrium.janbu import janbu_corrected
from ..equilibrium.solution import Solver
from .circle_search import search_circles
from .given import solve_given
from .outcome import given_result, searched_results
from .polyline_search import search_polylines
from .problem import Found, Problem
from .reinforced import with_slips_round_reinforcement
from .seams import without_seam
from .weak_layers import warned_of_weak_layers

# Janbu's method lies somewhat under the others on the same slip. So these are the shares of the method's own
# factor under which Janbu's is worth a warning, and under which it shows a slip that was missed.
_WORTH_A_WARNING, _MISSED = 0.97, 0.9


def analyse_slices(
    section: Section, method: str, options: Options, solver: Solver, any_shape: bool
) -> tuple[Result, ...]:
    if not any_shape and (options.polyline or (options.search == NONCIRCULAR and not options.circle)):
        raise InputError(f"{method} takes moments about a circle's centre, so it cannot solve other shapes")
    problem = Problem(section, solver, options)
    if options.circle or options.polyline:
        return (given_result(problem, method, solve_given(problem)),)
    by_side = _circles(problem)
    if problem.unsolved and solver is not bishop:
        by_side = _with_bishops_circles(problem, method, by_side)
    if options.search == NONCIRCULAR:
        unsolved = problem.unsolved
        by_side = search_polylines(problem, by_side)
        if problem.unsolved > unsolved:
            by_side = _with_janbus_polylines(problem, method, by_side)
    else:
        by_side = warned_of_weak_layers(problem, by_side)
    return searched_results(problem, method, by_side)


def _circles(problem: Problem) -> list[list[Found]]:
    by_side = search_circles(problem, problem.geometry.floor)
    if problem.geometry.section.reinforcement:
        by_side = with_slips_round_reinforcement(problem, by_side)
    if problem.options.along_seams or problem.options.search == NONCIRCULAR:
        return by_side
    return [without_seam(problem, side, found) for side, found in enumerate(by_side)]


def _with_bishops_circles(problem: Problem, method: str, by_side: list[list[Found]]) -> list[list[Found]]:
    """On a steep face in cohesive ground, the lowest circles often have no solution in full equilibrium.

    Leaving them out would show the slope as safer than it is, so Bishop's factor stands in for them.
    """
    merged = []
    for own, others in zip(by_side, _circles(problem.with_solver(bishop))):
        lowest = own[0].fs if own else np.inf
        if others and others[0].fs < 0.997 * lowest:
            fs = float(problem.factors(others[0].surface)[0])
            if np.isfinite(fs):
                own = [*own, others[0]._replace(fs=fs)]
            else:
                rest = f" The lowest circle that it solves has {lowest:.3f}." if own else ""
                finding = codes.OTHER_METHOD(method=method, shape="circle", other="Bishop", own=rest)
                own = [
                    *own,
                    others[0]._replace(findings=(*others[0].findings, finding), stand_in=("bishop", bishop)),
                ]
        merged.append(sorted(own, key=lambda item: item.fs))
    return merged


def _with_janbus_polylines(problem: Problem, method: str, by_side: list[list[Found]]) -> list[list[Found]]:
    """A slip along a seam may hang in tension from its head, and then have no solution in full equilibrium.

    Janbu's method solves every surface, so its search shows what the method's own could not see.
    """
    scout, merged = problem.with_solver(janbu_corrected), []
    for own, others in zip(by_side, search_polylines(scout, [[] for _ in by_side])):
        lowest = own[0].fs if own else np.inf
        if others and others[0].fs < _WORTH_A_WARNING * lowest:
            other = others[0]
            fs = float(problem.factors(other.surface)[0])
            alike = float(scout.factors(own[0].surface)[0]) if own else np.inf
            if np.isfinite(fs):
                own = [*own, other._replace(fs=fs)]
            elif other.fs < _MISSED * min(lowest, alike):
                rest = f" The lowest slip that it solves has {lowest:.3f}." if own else ""
                finding = codes.OTHER_METHOD(method=method, shape="slip", other="Janbu", own=rest)
                own = [*own, other._replace(findings=(finding,), stand_in=("janbu-corrected", janbu_corrected))]
            else:
                finding = codes.UNSOLVED_SLIP(method=method, fs=other.fs)
                own = [own[0]._replace(findings=(*own[0].findings, finding)), *own[1:]]
        merged.append(sorted(own, key=lambda item: item.fs))
    return merged
