"""The slips that were drawn on a section, held to the rules that a search's own trials keep by construction."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...model.crack import crack_depths, deepest_cracks
from ...model.errors import InputError
from ...model.finding import Finding
from ...model.section import DrawnSlip
from ..equilibrium.bishop import bishop
from ..equilibrium.janbu import janbu_corrected
from ..equilibrium.surfaces import Surfaces
from ..equilibrium.tangents import solve_with_tangents
from .given import ROUNDING, given_surfaces
from .problem import Found, Problem
from .proposals import Proposal
from .refinement import Refined
from .slips import slip_depth, thickness
from .trial_circles import outcrop_middles
from .trial_polylines import REVERSE_BEND, SHARPEST_BEND, STEEPEST_HEAD, STEEPEST_TOE
from .verification import CLOSE, FINE_SLICES

NOT_VERIFIED = (
    "on fine slices it has no admissible solution: the slices would hang in tension, drive each other at a bend, "
    "or bear on a base whose mα is under 0.2"
)
# Of a slip's depth: a hand that comes this near a floor may have meant to follow it.
_NEAR = 0.1


def drawn_circles(problem: Problem, slip: DrawnSlip) -> list[Surfaces]:
    """In fine slices, unless the usual ones agree with them. With none that counts, the error names the rule."""
    usual, fine = (_surfaces(problem, slip, count) for count in (problem.options.slices, FINE_SLICES))
    pairs = [(usual[index], fine[index]) for index in _lawful(problem, slip, fine)]
    return [
        rough if np.isclose(problem.factors(rough)[0], problem.factors(exact)[0], rtol=CLOSE, atol=0) else exact
        for rough, exact in pairs
    ]


def drawn_polylines(problem: Problem, slip: DrawnSlip) -> list[Surfaces]:
    """Yet to be verified. With none that could count, the error names the rule."""
    surfaces = _surfaces(problem, slip, problem.options.slices)
    return [surfaces[index] for index in _lawful(problem, slip, surfaces)]


def as_refined(problem: Problem, surface: Surfaces) -> list[Refined]:
    """Once for each floor that it may follow."""
    fs = float(problem.with_solver(janbu_corrected).factors(surface)[0])
    side = int(problem.side_index(*surface.x[[0, -1]])[0])
    points = np.array([surface.x[:, 0], surface.z[:, 0]])
    (x, z), ends = points, points[:, [0, -1]]
    chord = z[0] + (x - x[0]) * (z[-1] - z[0]) / (x[-1] - x[0])
    # A plane has rules of its own, and the nudge off a boundary must not bend it.
    points = ends if np.abs(z - chord).max() < 1e3 * problem.geometry.tolerance else points
    return [Refined(fs, points, floor, side, 1.0) for floor in _floors_near(problem, surface)]


def drawn_proposals(problem: Problem, slip: DrawnSlip) -> list[Proposal]:
    try:
        surfaces = _surfaces(problem, slip, problem.options.slices)
    except InputError:
        surfaces = _stranded(problem, slip)
    # Each stretch comes in both directions, and more than once.
    distinct = {tuple(item.x[[0, -1], 0]): item for item in surfaces if _is_driven(problem, item)}
    return [Proposal(item, floor) for item in distinct.values() for floor in _floors_near(problem, item)]


def sided(problem: Problem, found: list[Found]) -> list[list[Found]]:
    by_side: list[list[Found]] = [[] for _ in problem.sides]
    for item in sorted(found, key=lambda item: item.fs):
        by_side[problem.side_index(*item.surface.x[[0, -1]])[0]].append(item)
    return by_side


def lowered(problem: Problem, by_side: list[list[Found]], drawn: list[Found]) -> list[list[Found]]:
    """The search's own slips, but for each side where a drawn one is lower."""
    options, lowest = problem.options, []
    for side, own, others in zip(problem.sides, by_side, sided(problem, drawn)):
        may_have_none = options.threatening or options.meeting or problem.is_level(side)
        # Where the search failed, one slip can show that the slope falls, but not that it stands.
        limit = own[0].fs if own else np.inf if may_have_none else 1
        if others and others[0].fs < limit:
            # These tell of slips that do not count, which may be lower still.
            told = (finding for item in own[:1] for finding in item.findings)
            own = [others[0]._replace(findings=tuple(item for item in told if _factor_in(item) < others[0].fs))]
        lowest.append(own)
    return lowest


def _factor_in(finding: Finding) -> float:
    return float(finding.figures.get("fs") or 0)


def _surfaces(problem: Problem, slip: DrawnSlip, slices: int) -> list[Surfaces]:
    options = replace(problem.options, circle=slip.circle, polyline=slip.polyline, slices=slices)
    return given_surfaces(problem.geometry, options)[0]


def _stranded(problem: Problem, slip: DrawnSlip) -> list[Surfaces]:
    """A polyline that no longer comes out of the ground, with its ends put back on it."""
    if slip.polyline is None:
        return []
    geometry = problem.geometry
    x, z = (np.array(sorted(slip.polyline)) - geometry.origin).T
    start, end = x[[0, -1]].clip(0, geometry.x[-1])
    edges = np.linspace(start, end, problem.options.slices + 1)[:, None]
    levels = np.minimum(np.interp(edges, x, z), geometry.ground_at(edges))
    levels[[0, -1]] = geometry.ground_at(edges[[0, -1]])
    if end - start < 1e3 * geometry.tolerance:
        return []
    return [Surfaces(edges[::way], levels[::way]).kept_above(geometry.floor) for way in (1, -1)]


def _is_driven(problem: Problem, surface: Surfaces) -> bool:
    """By forces, or for a circle by moments."""
    slices = problem.slicer.cut(surface)
    solvers = (janbu_corrected,) if surface.circle is None else (janbu_corrected, bishop)
    return not all(np.isinf(solve_with_tangents(solver, slices)[1].fs[0]) for solver in solvers)


def _floors_near(problem: Problem, surface: Surfaces) -> list[int]:
    """The first is the bedrock, which is always there."""
    reach = _NEAR * slip_depth(problem.geometry, surface)
    gaps = [(surface.z - floor.level(surface.x)).min() for floor in problem.floors]
    return [index for index, gap in enumerate(gaps) if not index or abs(gap) < reach]


def _lawful(problem: Problem, slip: DrawnSlip, surfaces: list[Surfaces]) -> list[int]:
    """The places of those that slide and break no rule."""
    faults = {i: _fault(problem, slip, item) for i, item in enumerate(surfaces) if _is_driven(problem, item)}
    if all(faults.values()):
        raise InputError(next(filter(None, faults.values()), "nothing drives it"))
    return [index for index, fault in faults.items() if not fault]


def _fault(problem: Problem, slip: DrawnSlip, surface: Surfaces) -> str | None:
    geometry, options = problem.geometry, problem.options
    (x, cover), ends = thickness(geometry, surface), surface.x[[0, -1], 0]
    if not (cover > np.maximum(0.999 * problem.min_depth.at(x), 10 * geometry.tolerance)).any():
        return f"it is {cover.max():.2f} m deep, and the minimum depth is {options.min_depth:g} m"
    cracks = crack_depths(geometry) + (0 if slip.circle else deepest_cracks(geometry))
    # As for a given surface, an end that stops a hair short of the ground was rounded.
    allowed, width = float(np.interp(ends[1], geometry.x, cracks)), np.ptp(ends)
    crack = np.interp(ends[1], x, cover)
    if crack > allowed + ROUNDING * width:
        return f"it ends in a crack {crack:.2f} m deep, where a search opens at most {allowed:.2f} m"
    if width < crack / 2:
        return "it is a sliver in front of a crack, which would topple and not slide"
    if slip.circle and np.ptp(outcrop_middles(geometry).searchsorted(ends)):
        return "it crosses bare rock, and the soil on the two sides cannot slide as one"
    if slip.polyline and (fault := _shape_fault(problem, np.array(slip.polyline) - geometry.origin, surface)):
        return fault
    if np.isfinite(problem.with_solver(janbu_corrected).counted(problem.slicer.cut(surface), np.ones(1))[0]):
        return None
    offsets = ends - problem.centreline
    if options.max_distance is not None and max(offsets.min(), -offsets.max()) > options.max_distance:
        return f"it lies wholly beyond the greatest distance from the road, {options.max_distance:g} m"
    return "it is a local failure of the kind that a facing, a head's plate or a load's footing holds"


def _shape_fault(problem: Problem, drawn: np.ndarray, surface: Surfaces) -> str | None:
    geometry, (toe, head) = problem.geometry, np.stack([surface.x, surface.z], axis=-1)[[0, -1], 0]
    share = (drawn[:, 0] - toe[0]) / (head[0] - toe[0])
    inner = [index for index in np.argsort(share) if 1e-4 < share[index] < 1 - 1e-4]
    x, z = np.vstack([toe, drawn[inner], head]).T
    z[1:-1] = np.maximum(z, problem.floors[0].level(x))[1:-1]
    angles = np.degrees(np.arctan2(np.diff(z), np.abs(np.diff(x))))
    bends, reach = np.diff(angles), _NEAR * slip_depth(geometry, surface)
    on_floor = np.any([np.abs(z - floor.level(x))[1:-1] < reach for floor in problem.floors], axis=0)
    for what, angle, limit in (
        ("rises toward its toe at", -angles.min(), STEEPEST_TOE),
        ("rises toward its head at", angles.max(), STEEPEST_HEAD),
        ("would lock at a corner of", bends.max(initial=0), SHARPEST_BEND),
        ("bends the wrong way, away from any layer's base, by", -bends[~on_floor].min(initial=0), REVERSE_BEND),
    ):
        if angle >= limit:
            return f"it {what} {angle:.0f}°, and the limit is {limit}°"
    return None
