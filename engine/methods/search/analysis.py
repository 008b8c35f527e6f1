"""Runs a method of slices on a section: on the surface given, or on the critical one.

A search proposes slips, refines them, verifies the lowest, and ranks them for each side. Circles are searched by
the method asked for. Other shapes are searched by Spencer's method, or by Janbu's if that was asked for.
The section's drawn slips are tried last and apart, so that they cannot crowd out any of the search's own.
"""

from __future__ import annotations

from contextlib import suppress

import numpy as np

from ...model.codes import search as codes
from ...model.errors import InputError
from ...model.result import CIRCULAR, NONCIRCULAR, Options, Result
from ...model.section import DrawnSlip, Section
from ..equilibrium.bishop import bishop
from ..equilibrium.janbu import janbu, janbu_corrected
from ..equilibrium.morgenstern_price import morgenstern_price, spencer
from ..equilibrium.slices import Slices
from ..equilibrium.solution import Solver
from ..equilibrium.surfaces import Surfaces
from .circle_search import search_circles
from .drawn import NOT_VERIFIED, as_refined, drawn_circles, drawn_polylines, drawn_proposals, lowered, sided
from .floors import Floor
from .given import solve_given
from .outcome import given_result, searched_results
from .problem import Found, Problem
from .proposals import propose
from .refinement import Refined, refine, refine_at_point_forces
from .reinforced import with_slips_round_supports
from .seams import without_seam
from .shallow import with_shallow_factors
from .verification import verified

_BISHOP, _SPENCER = ("bishop", bishop), ("spencer", spencer)
_JANBU = ("janbu-corrected", janbu_corrected)
# Other shapes are always a little under the lowest circle. Under this share of it, the circle misleads.
_CLEARLY_LOWER = 0.92
# Bishop's method is made for whole circles. On one that runs along rock it may be this share of Spencer's.
_TRUSTED = 0.975
_NEAR_JANBU = 0.94
_MOST_VERIFIED = 6
# Of a slip's depth.
_NO_COVER = 0.005
# Janbu's corrected factor is seldom under this share of Spencer's.
_FAR_LOWER = 0.85


def analyse_slices(
    section: Section, method: str, options: Options, solver: Solver, any_shape: bool
) -> tuple[Result, ...]:
    if not any_shape and (options.polyline or (options.search == NONCIRCULAR and not options.circle)):
        raise InputError(f"{method} takes moments about a circle's centre, so it cannot solve other shapes")
    problem = Problem(section, solver, options)
    if options.circle or options.polyline:
        return (given_result(problem, method, solve_given(problem) or _by_moments(problem)),)
    by_side = _lowest_circles(problem)
    if options.search != CIRCULAR:
        shapes = _other_shapes(problem, by_side, any_shape)
        circles = by_side if any_shape else [_checked(problem, found) for found in by_side]
        by_side = [sorted(own + other, key=lambda item: item.fs) for own, other in zip(circles, shapes)]
    elif options.second_opinions and (len(problem.floors) > 1 or problem.floors[0].is_seam):
        by_side = list(map(_warned, by_side, _other_shapes(problem, by_side, any_shape)))
    if section.slips:
        by_side = _with_drawn(problem.with_solver(solver), by_side, any_shape)
    return with_shallow_factors(problem, searched_results(problem, method, by_side))


def rule_broken_by(slip: DrawnSlip, problem: Problem, any_shape: bool) -> str | None:
    """Why a search would not count this slip as it is drawn."""
    if slip.polyline and problem.options.search == CIRCULAR:
        return "a circular search counts only circles; analyse again with the search 'auto'"
    # Against no rival, a block on a seam would be let off its verification.
    rivals = [[Found(0.0, Surfaces(np.empty(0), np.empty(0)))] for _ in problem.sides]
    try:
        return None if _as_drawn(problem, slip, rivals, any_shape) else NOT_VERIFIED
    except InputError as error:
        return str(error)


def _with_drawn(problem: Problem, by_side: list[list[Found]], any_shape: bool) -> list[list[Found]]:
    """Each counts as it is drawn, if it is real, and starts a search for other shapes whether it is or not."""
    is_circular = problem.options.search == CIRCULAR
    counted: list[Found] = []
    uncounted: list[Found] = []
    for slip in problem.geometry.section.slips:
        with suppress(InputError):
            kept = uncounted if is_circular and slip.polyline else counted
            kept += _as_drawn(problem, slip, by_side, any_shape)
        if not is_circular:
            scout, balances_moments = scout_of(problem)
            refined = refine(scout, drawn_proposals(scout, slip), balances_moments)
            counted += [item for found in lowest_real(problem, refined, by_side, any_shape) for item in found]
    return list(map(_warned, lowered(problem, by_side, counted), sided(problem, uncounted)))


def _as_drawn(problem: Problem, slip: DrawnSlip, rivals: list[list[Found]], any_shape: bool) -> list[Found]:
    if slip.circle:
        circles = [_by_method(problem, surface, _BISHOP) for surface in drawn_circles(problem, slip)]
        circles = sorted((item for item in circles if np.isfinite(item.fs)), key=lambda item: item.fs)
        return circles if any_shape or problem.options.search == CIRCULAR else _checked(problem, circles)
    refined = [item for surface in drawn_polylines(problem, slip) for item in as_refined(problem, surface)]
    return [item for one in refined for found in lowest_real(problem, [one], rivals, any_shape) for item in found]


def counted_circles(problem: Problem, any_shape: bool) -> list[Found]:
    """The lowest of each side, as a search of any shape would count them."""
    by_side = [found if any_shape else _checked(problem, found) for found in _lowest_circles(problem)]
    return [min(found, key=lambda item: item.fs) for found in by_side if found]


def _by_moments(problem: Problem) -> list[Found]:
    """With no friction, a circle's factor follows from moments alone, whatever the forces between slices."""
    if not (problem.options.circle and problem.unsolved):
        return []
    return [
        item._replace(stand_in=_BISHOP)
        for item in solve_given(problem.with_solver(bishop))
        if item.surface.is_whole_circle()[0] and _has_no_friction(problem.slicer.cut(item.surface))
    ]


def _has_no_friction(slices: Slices) -> bool:
    return not slices.curved and bool(slices.tan_phi.max() < 1e-6)


def _lowest_circles(problem: Problem) -> list[list[Found]]:
    # Where other shapes follow, circles need only be near the lowest, and Bishop's method finds them sooner.
    is_led = problem.options.search != CIRCULAR and problem.solver in (spencer, morgenstern_price)
    by_side: list[list[Found]] = [[] for _ in problem.sides] if is_led else _circles(problem)
    # On a steep face in cohesive ground, the lowest circles often have no solution in full equilibrium.
    if is_led or (problem.unsolved and problem.solver is not bishop):
        scout = problem.with_solver(bishop)
        for found, others in zip(by_side, _circles(scout)):
            solved = [_by_method(problem, item.surface, _BISHOP) for item in others[: None if is_led else 1]]
            found += solved[:1] + [item for item in solved[1:] if not item.stand_in]
            found.sort(key=lambda item: item.fs)
        if is_led:
            problem.trials, problem.sloughing = scout.trials, scout.sloughing
    return by_side


def _circles(problem: Problem) -> list[list[Found]]:
    geometry = problem.geometry
    by_side = search_circles(problem, geometry.floor)
    if geometry.section.reinforcement or geometry.section.piles:
        by_side = with_slips_round_supports(problem, by_side)
    if not problem.options.along_seams and problem.options.search == CIRCULAR:
        by_side = [without_seam(problem, side, found) for side, found in enumerate(by_side)]
    return by_side


def _by_method(problem: Problem, surface: Surfaces, other: tuple[str, Solver]) -> Found:
    """By the method asked for. Leaving out a slip that it cannot solve would flatter the slope."""
    fs = float(problem.factors(surface)[0])
    if np.isfinite(fs):
        return Found(fs, surface)
    return Found(float(problem.with_solver(other[1]).factors(surface)[0]), surface, stand_in=other)


def _other_shapes(problem: Problem, circles: list[list[Found]], any_shape: bool) -> list[list[Found]]:
    scout, balances_moments = scout_of(problem)
    refined = refine(scout, propose(scout, circles), balances_moments)
    rivals = np.array([found[0].fs if found else np.inf for found in circles])
    refined += refine_at_point_forces(scout, rivals, balances_moments)
    refined.sort(key=lambda item: item.merit)
    problem.trials, problem.sloughing = scout.trials, scout.sloughing
    return lowest_real(problem, refined, circles, any_shape)


def scout_of(problem: Problem) -> tuple[Problem, bool]:
    """The problem that shapes are searched in, and whether it balances moments."""
    balances_moments = problem.solver not in (janbu, janbu_corrected)
    # Its many unsolved trials are no news to the user.
    return problem.with_solver(spencer if balances_moments else problem.solver), balances_moments


def lowest_real(
    problem: Problem, refined: list[Refined], circles: list[list[Found]], any_shape: bool
) -> list[list[Found]]:
    """For each side, the lowest of the refined slips that can be verified, if there is one."""
    scout, balances_moments = scout_of(problem)
    by_side = []
    for side in range(len(circles)):
        best: list[Found] = []
        lowest = np.inf
        own = [item for item in refined if item.side == side]
        for tried, item in enumerate(own):
            if item.merit > 0.995 * lowest or (best and tried >= _MOST_VERIFIED):
                break
            surface = verified(scout, item.points, problem.floors[item.floor].level, balances_moments)
            if surface is None:
                continue
            fs, true_side = float(scout.factors(surface)[0]), _side_of_mass(problem, surface)
            if true_side != side and any(circle.fs < fs for circle in circles[true_side]):
                continue
            if (merit := fs * item.handicap) < lowest:
                found = _by_method(problem, surface, _SPENCER) if any_shape else Found(fs, surface, (), _SPENCER)
                is_free = balances_moments and not _runs_on_seam(problem.floors[item.floor], surface)
                best, lowest = [_with_inner_shear(problem, found) if is_free else found], merit
        rival = min([lowest, *(item.fs for item in circles[side])])
        by_side.append(_unverified_on_seam(problem, own[:1], _FAR_LOWER * rival) or best)
    return by_side


def _side_of_mass(problem: Problem, surface: Surfaces) -> int:
    """A tail along the ground's surface moves nothing, but could carry a slip's middle across the road."""
    x = surface.x[:, 0]
    cover = problem.geometry.ground_at(x) - surface.z[:, 0]
    first = max(int((cover > _NO_COVER * cover.max()).argmax()) - 1, 0)
    return int(problem.side_index(x[[first]], x[[-1]])[0])


def _unverified_on_seam(problem: Problem, refined: list[Refined], limit: float) -> list[Found]:
    """A block on a very weak seam may have no proper root by Spencer's method, and it slides all the same."""
    scout, found = problem.with_solver(janbu_corrected), []
    for item in (item for item in refined if item.merit < limit):
        floor = problem.floors[item.floor]
        surface = verified(scout, item.points, floor.level, by_rules=False)
        if surface is not None and _runs_on_seam(floor, surface):
            fs = float(scout.factors(surface)[0])
            found += [Found(fs, surface, stand_in=_JANBU)] if fs * item.handicap < limit else []
    return found


def _runs_on_seam(floor: Floor, surface: Surfaces) -> bool:
    height = surface.z - floor.level(surface.x)
    return floor.is_seam and bool(np.mean(height < 0.03 * np.ptp(surface.z)) > 0.3)


def _with_inner_shear(problem: Problem, found: Found) -> Found:
    """In clay without friction the search can bend a slip until Spencer's side forces lie level.

    That is Janbu's simplified solution, which leaves out the shear inside the mass, and so takes his correction.
    """
    if not _has_no_friction(problem.slicer.cut(found.surface)):
        return found
    fs = float(problem.with_solver(janbu_corrected).factors(found.surface)[0])
    return found._replace(fs=fs, stand_in=_JANBU) if found.fs < _NEAR_JANBU * fs < np.inf else found


def _checked(problem: Problem, circles: list[Found]) -> list[Found]:
    """With Spencer's factor for those that leave their circle, wherever the method's own is falsely low."""
    checked: list[Found] = []
    for item in circles:
        if checked and item.fs > min(other.fs for other in checked):
            break
        if not item.surface.is_whole_circle()[0]:
            fs = float(problem.with_solver(spencer).factors(item.surface)[0])
            if item.fs < _TRUSTED * fs < np.inf:
                item = item._replace(fs=fs, stand_in=_SPENCER)
        checked.append(item)
    return checked


def _warned(circles: list[Found], others: list[Found]) -> list[Found]:
    if not (circles and others and others[0].fs < _CLEARLY_LOWER * circles[0].fs):
        return circles
    return [circles[0]._replace(findings=(*circles[0].findings, codes.LOWER_SLIP(fs=others[0].fs)))]
