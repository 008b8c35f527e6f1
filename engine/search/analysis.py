"""Runs a method of slices on a section: on the surface given, or on the critical one."""

from __future__ import annotations

from ..equilibrium.solution import Solver
from ..errors import InputError
from ..result import Options, Result
from ..section.model import Section
from .circular import search_circles
from .given import solve_given
from .outcome import result_of, result_without_slip
from .problem import Problem
from .seams import without_seam


def analyse_slices(
    section: Section, method: str, options: Options, *, solver: Solver, circles_only: bool = False
) -> tuple[Result, ...]:
    if circles_only and options.polyline:
        raise InputError(f"{method} takes moments about a circle's centre, so it cannot solve other shapes")
    problem = Problem(section, solver, options)
    if options.circle or options.polyline:
        found = solve_given(problem)
        if found:
            return (result_of(problem, method, found[0]),)
        status = "the method finds no solution on this surface" if problem.unsolved else "nothing drives this slip"
        return (Result(method, status=status, trials=problem.trials, unsolved=problem.unsolved),)
    by_side = search_circles(problem, problem.geometry.floor)
    if not options.along_seams:
        by_side = [without_seam(problem, side, found) for side, found in enumerate(by_side)]
    return tuple(
        result_of(problem, method, found[0]) if found else result_without_slip(problem, method, side)
        for side, found in zip(problem.sides, by_side)
    )
