"""A critical surface as a Result, with the warnings that an engineer should see."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..equilibrium.slices import Slices
from ..equilibrium.solution import MIN_FACTOR, Forces
from ..equilibrium.surfaces import Surfaces
from ..result import NO_SLOPE, SIDES, Result, Slip
from ..section.geometry import Geometry
from .problem import Found, Problem

# Whitman and Bailey (1967): under this, the normal force on a base is not to be trusted.
_SMALL_M_ALPHA = 0.2
_NO_SLOPE_FACTOR = 1000


def result_of(problem: Problem, method: str, found: Found) -> Result:
    geometry, surface = problem.geometry, found.surface
    slices = problem.slicer.cut(surface)
    solution = problem.solver(slices)
    fs = float(solution.fs[0])
    slip = slip_of(geometry, surface)
    side = SIDES[int(surface.x[0, 0] + surface.x[-1, 0] >= 2 * problem.centreline)]
    if fs > _NO_SLOPE_FACTOR:
        return Result(method, side, status=NO_SLOPE, trials=problem.trials, unsolved=problem.unsolved)
    warnings = (
        *found.warnings,
        *geometry.warnings,
        *_extent_warnings(problem, slip),
        *_force_warnings(slices, solution.forces(), fs),
    )
    return Result(method, side, fs, slip=slip, warnings=warnings, trials=problem.trials, unsolved=problem.unsolved)


def result_without_slip(problem: Problem, method: str, side: str | None) -> Result:
    geometry = problem.geometry
    x = geometry.x
    if side is not None:
        low, high = (0, problem.centreline) if side == "left" else (problem.centreline, x[-1])
        x = x.clip(low, high)
    if np.ptp(geometry.ground_at(x)) <= geometry.tolerance and not problem.unsolved:
        status = NO_SLOPE
    elif problem.unsolved:
        status = "the method could not solve any trial surface"
    elif geometry.floor is not None and (geometry.ground_at(x) - geometry.floor(x)).max() <= geometry.tolerance:
        status = "the ground is bare bedrock, which no slip can cut"
    else:
        status = f"no slip as deep as the minimum depth ({problem.options.min_depth:g} m) fits in the soil"
    return Result(method, side, status=status, trials=problem.trials, unsolved=problem.unsolved)


def slip_depth(geometry: Geometry, surface: Surfaces) -> float:
    return float(_thickness(geometry, surface)[1].max())


def slip_of(geometry: Geometry, surface: Surfaces) -> Slip:
    x, thickness = _thickness(geometry, surface)
    points = np.column_stack([surface.x[:, 0], surface.z[:, 0]])
    crest = float(geometry.ground_at(points[-1, 0]))
    crack_depth = crest - points[-1, 1]
    if crack_depth > 1e3 * geometry.tolerance:
        points = np.vstack([points, [points[-1, 0], crest]])
    else:
        crack_depth = 0.0
    circle = None
    if surface.circle is not None:
        centre_x, centre_z = (surface.circle[:2, 0] + geometry.origin).tolist()
        circle = (centre_x, centre_z, float(surface.circle[2, 0]))
    return Slip(
        points=tuple((x, z) for x, z in (points + geometry.origin).tolist()),
        depth=float(thickness.max()),
        area=float((np.diff(x) * (thickness[1:] + thickness[:-1])).sum() / 2),
        circle=circle,
        crack_depth=float(crack_depth),
    )


def _thickness(geometry: Geometry, surface: Surfaces) -> tuple[np.ndarray, np.ndarray]:
    order = slice(None, None, int(surface.direction[0]))
    edges, z = surface.x[order, 0], surface.z[order, 0]
    x = np.union1d(edges, geometry.x.clip(edges[0], edges[-1]))
    return x, np.maximum(geometry.ground_at(x) - np.interp(x, edges, z), 0)


def _extent_warnings(problem: Problem, slip: Slip) -> Iterator[str]:
    options, section = problem.options, problem.geometry.section
    if options.circle or options.polyline:
        if slip.crack_depth and not section.tension_crack:
            yield f"The surface ends {slip.crack_depth:.2f} m under the ground; a vertical crack is assumed there."
        return
    low, high = sorted((slip.x_toe, slip.x_crest))
    # A skin slide is the same wherever it lies on its slope.
    if min(low - section.ground[0][0], section.ground[-1][0] - high) < 0.01 * (high - low) < slip.depth:
        yield "The critical slip reaches the end of the section, which may be too short."
    if slip.depth < 1.02 * options.min_depth:
        yield f"The minimum depth ({options.min_depth:g} m) governs: shallower slips have lower factors."


def _force_warnings(slices: Slices, forces: Forces, fs: float) -> Iterator[str]:
    if fs <= MIN_FACTOR * 1.001:
        yield f"The slip has almost no strength: its factor is {MIN_FACTOR} or less."
        return
    if ((slices.uplift >= slices.vertical) & (slices.weight > 0.01 * slices.weight.max())).any():
        yield "Pore pressure lifts the ground on part of the slip, which has no friction there."
    if forces.m_alpha is not None:
        smallest = forces.m_alpha[(slices.slope < 0) & (slices.tan_phi > 0)].min(initial=1)
        if smallest < _SMALL_M_ALPHA:
            yield f"m-alpha falls to {smallest:.2f} at the toe, so this factor may be too high."
