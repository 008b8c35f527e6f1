"""A slip counts only at the factor that fine slices give it, on the very line that is reported."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...model.geometry import Geometry
from ...model.piecewise import Piecewise
from ..equilibrium.morgenstern_price import spencer
from ..equilibrium.parallel_forces import ParallelForces
from ..equilibrium.surfaces import Surfaces
from ..equilibrium.tangents import solve_with_tangents
from .admissibility import Admissibility
from .problem import Problem

FINE_SLICES = 200
# The usual slices are reported if their factor is within this share of the fine ones'.
CLOSE = 0.005
_MOST_USAGE = 0.95
# Of the minimum depth, which the search may have met between these edges.
_DEEP_ENOUGH = 0.97
# Radians.
_STRAIGHT = 1e-3


def on_its_floor(geometry: Geometry, surface: Surfaces, floor: Piecewise | None) -> Surfaces:
    """One trial surface, with an edge at each bend of the floor that it follows or would cut."""
    if floor is None:
        return surface
    order = slice(None, None, int(surface.direction[0]))
    x, z = surface.x[order, 0], surface.z[order, 0]
    bends = geometry.x[1:-1][np.abs(np.diff(floor.coefficients[1])) > 1e-9]
    bends = bends[(bends > x[0]) & (bends < x[-1])]
    is_met = floor(bends) > np.interp(bends, x, z)
    if surface.on_floor is not None:
        is_met |= surface.on_floor[order, 0][x.searchsorted(bends) - 1]
    bends = bends[is_met & _is_apart(geometry, bends, x)]
    at = x.searchsorted(bends)
    x, z = np.insert(x, at, bends), np.insert(z, at, floor(bends))
    return replace(surface, x=x[order, None], z=z[order, None], on_floor=None)


def verified(problem: Problem, points: np.ndarray, floor: Piecewise, by_rules: bool) -> Surfaces | None:
    """The polyline in slices, unless it is false. `by_rules` holds it to Spencer's method and its rules."""
    usual, fine = (
        _sliced(problem.geometry, points, floor, count) for count in (problem.options.slices, FINE_SLICES)
    )
    needed = np.maximum(_DEEP_ENOUGH * problem.min_depth.at(fine.x), 10 * problem.geometry.tolerance)
    if not (problem.geometry.ground_at(fine.x) - fine.z > needed).any():
        return None
    solver = spencer if by_rules else problem.solver
    slices, solution = solve_with_tangents(solver, problem.slicer.cut(fine))
    if not np.isfinite(solution.fs[0]):
        return None
    # A block on a plane slides as one body, so its factor holds whatever the forces inside it.
    if by_rules and np.ptp(np.arctan(slices.slope)) > _STRAIGHT:
        forces = ParallelForces(slices, solution.fs, np.arctan(solution.figures["lambda"]))
        if not Admissibility(problem.geometry).usage(forces, forces.turning()).worst[0] < _MOST_USAGE:
            return None
    rough = solve_with_tangents(solver, problem.slicer.cut(usual))[1].fs[0]
    return usual if abs(rough / solution.fs[0] - 1) < CLOSE else fine


def _sliced(geometry: Geometry, points: np.ndarray, floor: Piecewise, count: int) -> Surfaces:
    """Over the floor and under the ground, with an edge wherever it bends or crosses a boundary."""
    order = slice(None, None, 1 if points[0, -1] > points[0, 0] else -1)
    vertices, levels = points[:, order]
    x = _with(geometry, vertices, geometry.x[(geometry.x > vertices[0]) & (geometry.x < vertices[-1])])
    x = _with(geometry, x, _crossings(x, floor(x) - np.interp(x, vertices, levels)))
    z = np.minimum(np.maximum(np.interp(x, vertices, levels), floor(x)), geometry.ground_at(x))
    z[[0, -1]] = levels[[0, -1]]
    headings = np.arctan2(np.diff(z), np.diff(x))
    knots = x[np.pad(np.abs(np.diff(headings)) > 1e-6, 1, constant_values=True)]
    for top in geometry.tops[1:]:
        knots = _with(geometry, knots, _crossings(x, np.round(np.interp(x, geometry.x, top) - z, 7)))
    lengths = np.hypot(np.diff(knots), np.diff(np.interp(knots, x, z)))
    counts = np.maximum(np.round(lengths / lengths.sum() * count), 1)
    edges = np.interp(np.arange(counts.sum() + 1), np.append(0, np.cumsum(counts)), knots)
    return Surfaces(edges[order, None], np.interp(edges, x, z)[order, None])


def _crossings(x: np.ndarray, gap: np.ndarray) -> np.ndarray:
    at = np.flatnonzero(gap[:-1] * gap[1:] < 0)
    return x[at] + (x[at + 1] - x[at]) * gap[at] / (gap[at] - gap[at + 1])


def _with(geometry: Geometry, x: np.ndarray, more: np.ndarray) -> np.ndarray:
    return np.union1d(x, more[_is_apart(geometry, more, x)])


def _is_apart(geometry: Geometry, new: np.ndarray, x: np.ndarray) -> np.ndarray:
    """Edges any closer would make a slice whose slope is mere rounding."""
    room = 0.5 * geometry.tolerance
    return x.searchsorted(new - room) == x.searchsorted(new + room)
