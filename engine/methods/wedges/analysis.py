"""The wedge method on a section: given sides, the worst sides of a given polyline, or a search for both."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...model.errors import InputError
from ...model.geometry import Geometry
from ...model.result import CIRCULAR, NO_SLOPE, NO_SLOPE_FACTOR, Options, Result
from ...model.section import Section
from ..classical.uniform import compared_with_bishop
from ..equilibrium.janbu import janbu_corrected
from ..equilibrium.surfaces import Surfaces
from ..search.cautions import search_cautions
from ..search.descent import Starts, descend, halved, sink_into_the_ground
from ..search.given import solve_given
from ..search.outcome import given_result, searched_results
from ..search.problem import Found, Problem
from ..search.proposals import as_starts, propose
from ..search.slips import slip_of
from .cutting import WedgeCutter, base_surfaces
from .equilibrium import solve_wedges
from .report import tension_findings, wedge_rows
from .trials import WedgeTrials, admissible_factors, sides_fit

MAX_WEDGES = 100
_FIRST_WEDGES = 3
_PARTS = 8
_STEEPEST_LEAN = 80


def analyse_wedges(section: Section, method: str, options: Options) -> tuple[Result, ...]:
    if options.circle or (options.sides and not options.polyline):
        raise InputError(f"{method} solves a polyline: give one, with or without its sides, or none to search")
    problem = Problem(section, janbu_corrected, options)
    if problem.geometry.is_sealed.any():
        raise InputError(f"{method} does not model a pond on ground with no pore pressure; use a method of slices")
    if options.polyline:
        return (_given(problem, method),)
    return compared_with_bishop(section, replace(options, search=CIRCULAR), _searched(problem, method))


def _searched(problem: Problem, method: str) -> tuple[Result, ...]:
    trials, proposals = WedgeTrials(problem), propose(problem)
    nothing: list[list[Found]] = [[] for _ in problem.sides]
    if not proposals:
        return searched_results(problem, method, nothing)
    starts = as_starts(trials, proposals, _FIRST_WEDGES)
    starts.shape = np.pad(starts.shape, ((0, 1), (0, 0), (0, 0)))
    slices = 3 * _FIRST_WEDGES * _PARTS
    sink_into_the_ground(trials, starts, slices // 2)
    descend(trials, starts, slices // 2, 22, 0.04)
    coarse, results = starts.pick(starts.best(problem, 2, 1.1)), list(searched_results(problem, method, nothing))
    if len(coarse.fs):
        fine = Starts(halved(trials, coarse), coarse.kinds, coarse.fs)
        sink_into_the_ground(trials, fine, slices)
        descend(trials, fine, slices, 22, 0.015)
        solved: set[int] = set()
        # Lowest first, so that each side keeps its lowest.
        found = [(stage.fs[i], stage, i) for stage in (coarse, fine) for i in np.nonzero(np.isfinite(stage.fs))[0]]
        for _, stage, index in sorted(found, key=lambda item: item[0]):
            if (side := problem.side_at(stage.ends)[index]) not in solved:
                solved.add(side)
                points = trials.vertices(stage.shape, stage.kinds)[..., [index]]
                results[side] = _result(problem, method, trials.cutter, points, stage.shape[2, 1:-1][:, [index]])
    return tuple(results)


def _given(problem: Problem, method: str) -> Result:
    options, found = problem.options, solve_given(problem)
    if not found:
        return given_result(problem, method, found)
    points = _vertices(problem, found[0].surface)
    count = points.shape[1] - 2
    if count >= MAX_WEDGES:
        raise InputError(f"the polyline makes {count + 1} wedges, and the limit is {MAX_WEDGES}")
    cutter = WedgeCutter(problem.slicer, options.sides or ())
    if not options.sides:
        return _result(problem, method, cutter, points, _worst_leans(problem, cutter, points))
    if len(options.sides) != count:
        raise InputError(
            f"the slip has {count} vertices between its ends, and {len(options.sides)} sides are given"
        )
    lean = _leans(problem.geometry, points, np.array([[side.angle] for side in options.sides]))
    if not sides_fit(problem, points, cutter.tops(points, lean))[0]:
        raise InputError("the sides cross each other, or reach the ground beyond the slip's ends")
    return _result(problem, method, cutter, points, lean)


def _vertices(problem: Problem, surface: Surfaces) -> np.ndarray:
    """The polyline's own vertices that lie between the ends of its buried part."""
    geometry, ends = problem.geometry, np.array([surface.x[[0, -1], 0], surface.z[[0, -1], 0]])
    given = (np.array(problem.options.polyline) - geometry.origin).T
    share = (given[0] - ends[0, 0]) / (ends[0, 1] - ends[0, 0])
    inner = [index for index in np.argsort(share) if 1e-4 < share[index] < 1 - 1e-4]
    points = np.hstack([ends[:, :1], given[:, inner], ends[:, 1:]])[..., None]
    bases = base_surfaces(points, _PARTS)
    if geometry.floor is not None and (geometry.floor(bases.x) - bases.z).max() > 1e3 * geometry.tolerance:
        raise InputError("the polyline cuts the bedrock; draw the wedges' bases along its top")
    return points


def _leans(geometry: Geometry, points: np.ndarray, angles: np.ndarray) -> np.ndarray:
    """How far in x each side runs before it meets the ground. Angles are from the vertical, toward the head."""
    x, z = points[:, 1:-1]
    radians = np.radians(angles)
    across, up = np.sin(radians) * np.sign(points[0, -1] - points[0, 0]), np.cos(radians)
    reach = np.geomspace(1e-6, 2, 400)[:, None, None] * (geometry.x[-1] + np.ptp(geometry.ground))
    outside = (z + reach * up > geometry.ground_at(x + reach * across)).argmax(axis=0)
    low, high = reach[np.maximum(outside - 1, 0), 0, 0], reach[outside, 0, 0]
    for _ in range(30):
        middle = (low + high) / 2
        low, high = np.where(
            z + middle * up > geometry.ground_at(x + middle * across), (low, middle), (middle, high)
        )
    return high * across


def _worst_leans(problem: Problem, cutter: WedgeCutter, points: np.ndarray) -> np.ndarray:
    """Turns one side at a time to its worst angle, from vertical, in ever finer steps."""
    angles = np.zeros((points.shape[1] - 2, 1))
    turns = np.arange(-4, 5)[np.argsort(np.abs(np.arange(-4, 5)), kind="stable")]
    copies = np.repeat(points, len(turns), axis=-1)
    for step in (15, 8, 5, 2, 1, 0.3):
        for side in range(len(angles)):
            trials = np.repeat(angles, len(turns), axis=1)
            trials[side] = (trials[side] + step * turns).clip(-_STEEPEST_LEAN, _STEEPEST_LEAN)
            tops = cutter.tops(copies, _leans(problem.geometry, copies, trials))
            fitting = np.nonzero(sides_fit(problem, copies, tops))[0]
            if len(fitting):
                fs = admissible_factors(cutter, copies[..., fitting], tops[..., fitting], _PARTS)
                angles = trials[:, [fitting[np.where(np.isnan(fs), np.inf, fs).argmin()]]]
    return _leans(problem.geometry, points, angles)


def _result(problem: Problem, method: str, cutter: WedgeCutter, points: np.ndarray, lean: np.ndarray) -> Result:
    geometry, tops = problem.geometry, cutter.tops(points, lean)
    wedges, weight = cutter.cut(points, tops, max(_PARTS, problem.options.slices))
    solution = solve_wedges(wedges)
    fs, slip = float(solution.fs[0]), slip_of(geometry, Surfaces(*points))
    if np.isnan(fs):
        return Result(method, slip.side, status="these wedges lock against each other and cannot slide")
    if fs > NO_SLOPE_FACTOR:
        return Result(
            method, slip.side, status="nothing drives this slip" if problem.options.polyline else NO_SLOPE
        )
    vertices, ends = points[..., 0] + geometry.origin[:, None], tops[..., 0] + geometry.origin[:, None]
    sides = tuple(
        ((foot[0], foot[1]), (top[0], top[1])) for foot, top in zip(vertices.T[1:].tolist(), ends.T.tolist())
    )
    return Result(
        method,
        slip.side,
        fs,
        slip=replace(slip, sides=sides),
        findings=(*search_cautions(problem, slip, fs), *tension_findings(solution)),
        trials=problem.trials,
        unsolved=problem.unsolved,
        table=wedge_rows(wedges, solution, vertices, weight),
    )
