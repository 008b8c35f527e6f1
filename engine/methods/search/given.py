"""A circle or polyline that the user gave.

Each stretch of it that lies in the ground is a slip of its own, tried in both directions; the lowest counts.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...model.codes.slips import SURFACE_REENTERS
from ...model.crack import crack_depths
from ...model.errors import InputError
from ...model.geometry import Geometry
from ...model.result import Options
from ..equilibrium.surfaces import Surfaces, arcs
from .problem import Found, Problem
from .slips import slip_depth
from .verification import on_its_floor

_SAMPLES = 4001
# An end that stops this share of the width short of the ground was rounded, and counts as on it.
ROUNDING = 2e-3


def solve_given(problem: Problem) -> list[Found]:
    geometry, options = problem.geometry, problem.options
    surfaces, stretches = given_surfaces(geometry, options)
    if stretches > 1:
        geometry.findings.append(SURFACE_REENTERS(count=stretches))
    surfaces = [item for item in surfaces if slip_depth(geometry, item) >= problem.min_depth.least]
    if not surfaces:
        raise InputError(f"the surface is shallower than the minimum depth of {options.min_depth:g} m")
    found = [Found(float(problem.factors(surface)[0]), surface) for surface in surfaces]
    return sorted((item for item in found if np.isfinite(item.fs)), key=lambda item: item.fs)


def given_surfaces(geometry: Geometry, options: Options) -> tuple[list[Surfaces], int]:
    """With the number of its stretches that lie in the ground."""
    line = _circle_line(geometry, options.circle) if options.circle else _polyline(geometry, options)
    stretches = _buried_stretches(geometry, line)
    surfaces = [
        on_its_floor(geometry, surface, geometry.floor)
        for stretch in stretches
        for points in (stretch, stretch[:, ::-1])
        for surface in _surfaces(geometry, options, line, points)
    ]
    if not surfaces:
        raise InputError("the surface does not come out of the ground inside the section")
    return surfaces, len(stretches)


def _circle_line(geometry: Geometry, circle: tuple[float, float, float]) -> np.ndarray:
    if not circle[2] > 0:
        raise InputError("the circle's radius must be above zero")
    (x, z), radius = circle[:2] - geometry.origin, circle[2]
    first, last = np.arcsin(((geometry.x[[0, -1]] - x) / radius).clip(-1, 1))
    angles = np.linspace(first, last, _SAMPLES)
    return np.array([x + radius * np.sin(angles), z - radius * np.cos(angles)])


def _polyline(geometry: Geometry, options: Options) -> np.ndarray:
    points = (np.array(options.polyline) - geometry.origin).T
    points = points if points[0, -1] > points[0, 0] else points[:, ::-1]
    runs = np.diff(points[0])
    if len(runs) < 1 or (runs < 0).any() or (runs[1:-1] == 0).any() or not runs.any():
        raise InputError("the polyline needs two or more points, whose x runs one way")
    # A vertical end is a tension crack, which the surface's buried end implies.
    return points[:, int(runs[0] == 0) : len(runs) + int(runs[-1] > 0)]


def _buried_stretches(geometry: Geometry, line: np.ndarray) -> list[np.ndarray]:
    x = np.union1d(line[0], geometry.x)
    x = x[(x >= max(line[0, 0], 0)) & (x <= min(line[0, -1], geometry.x[-1]))]
    cover = geometry.ground_at(x) - np.interp(x, *line)
    # A surface that only grazes the ground from below stays one slip.
    buried = cover > -geometry.tolerance
    stretches = []
    for first, after in np.nonzero(np.diff(buried, prepend=False, append=False))[0].reshape(-1, 2):
        deep = first + np.nonzero(cover[first:after] > geometry.tolerance)[0]
        if len(deep):
            ends = _zero(x, cover, deep[0], deep[0] - 1), _zero(x, cover, deep[-1], deep[-1] + 1)
            inside = np.unique([*ends, *x[deep[0] : deep[-1] + 1]])
            stretches.append(np.array([inside, np.interp(inside, *line)]))
    if not stretches:
        raise InputError("the surface does not cut the ground")
    return stretches


def _zero(x: np.ndarray, values: np.ndarray, inside: int, outside: int) -> float:
    if not 0 <= outside < len(x):
        return x[inside]
    return x[inside] + (x[outside] - x[inside]) * min(values[inside] / (values[inside] - values[outside]), 1)


def _surfaces(geometry: Geometry, options: Options, line: np.ndarray, points: np.ndarray) -> Iterator[Surfaces]:
    """The slip whose toe is the first of these points, if its toe is free to move."""
    x, z = points
    cover = geometry.ground_at(x) - z
    rounding = ROUNDING * abs(x[-1] - x[0])
    leaves_section = min(x[-1], geometry.x[-1] - x[-1]) < 10 * geometry.tolerance and cover[-1] > rounding
    if cover[0] > rounding and not _is_on_a_face(geometry, points[:, 0], rounding):
        return
    under_crack = cover - np.interp(x, geometry.x, crack_depths(geometry))
    head_x = x[-1]
    if under_crack[-1] < 0 < under_crack.max():
        last = int(np.nonzero(under_crack > 0)[0][-1])
        head_x = _zero(x, under_crack, last, last + 1)
    elif leaves_section:
        return
    toe, head = points[:, :1], np.array([[head_x], [np.interp(head_x, *line)]])
    if options.circle:
        sine = min(float(np.hypot(*(head - toe))[0]) / (2 * options.circle[2]), 1.0)
        yield arcs(toe, head, np.array([sine / (1 + np.sqrt(1 - sine**2))]), options.slices).kept_above(
            geometry.floor
        )
        return
    edges = _edges(line[0], x[0], head_x, options.slices)[:, None]
    # Along a boundary, rounding would decide which layer the surface is in; the weaker one must count.
    for nudge in (1, -1):
        z = np.interp(edges, *line)
        z[1:-1] += nudge * 100 * geometry.tolerance
        yield Surfaces(edges, z).kept_above(geometry.floor)


def _is_on_a_face(geometry: Geometry, point: np.ndarray, rounding: float) -> bool:
    return bool(geometry.ground_at(point[0] + np.array([-rounding, rounding])).min() <= point[1] + rounding)


def _edges(vertices: np.ndarray, toe: float, head: float, slices: int) -> np.ndarray:
    """About this many even slices, broken at the polyline's vertices."""
    low, high = sorted((toe, head))
    margin = 1e-6 * (high - low)
    knots = np.array([low, *vertices[(vertices > low + margin) & (vertices < high - margin)], high])
    counts = np.ceil(np.diff(knots) / (high - low) * slices - 1e-9).astype(int)
    edges = np.interp(np.arange(counts.sum() + 1), np.append(0, np.cumsum(counts)), knots)
    return edges if toe < head else edges[::-1]
