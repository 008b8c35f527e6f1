"""Meshes a section: a Delaunay triangulation whose edges follow the ground and every layer.

Triangles are smallest on sloping ground and grow with the distance from it. A piece of a line that the
triangulation misses is halved until it is found.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..model.errors import InputError
from ..model.geometry import Geometry
from .mesh import Mesh, edge_keys, signed_areas, triangle_edge_keys
from .outline import Outline

Sizes = Callable[[np.ndarray], np.ndarray]

# At a fineness of 1: triangles across the section, on level ground and on slopes; and along the slopes.
_ACROSS_LEVEL, _ACROSS_SLOPES, _ALONG_SLOPES = 36, 70, 30
_MOST_ACROSS = 1000
# Metres of size gained per metre from the ground.
_GROWTH = 0.22
# Ground counts as sloping from this share of the steepness that the steepest tenth of its rise exceeds.
_SLOPING = 0.25
# How far the mesh may stray from a line, as a share of the smallest size.
STRAY = 0.03
_MAX_HALVINGS = 24
_MAX_POINTS = 60_000


def build_mesh(geometry: Geometry, fineness: float = 1.0) -> Mesh:
    """In the geometry's coordinates. Doubling `fineness` halves every size."""
    smallest, sizes = sizes_for(geometry, fineness)
    return triangulated(Outline(geometry, STRAY * smallest), sizes)


def triangulated(outline: Outline, sizes: Sizes) -> Mesh:
    from scipy.spatial import Delaunay

    points, segments = outline.segments()
    while (too_long := _lengths(points, segments) > 1.3 * sizes(points[segments].mean(axis=1))).any():
        points, segments = _halved(points, segments, too_long)
    # Far corners keep the straight sides off the hull, where Qhull would make flat triangles of them.
    frame = points.mean(axis=0) + 3 * np.ptp(points, axis=0).max() * np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]])
    points = np.vstack([points, _inner_points(outline, sizes, points, segments), frame])
    for _ in range(_MAX_HALVINGS):
        if len(points) > _MAX_POINTS:
            break
        triangles = Delaunay(points).simplices.astype(np.intp)
        wanted = edge_keys(segments[:, 0], segments[:, 1], len(points))
        missing = ~np.isin(wanted, triangle_edge_keys(triangles, len(points)))
        if not missing.any():
            triangles = np.where(signed_areas(points[triangles])[:, None] > 0, triangles, triangles[:, ::-1])
            layer = outline.layer_at(points[triangles].mean(axis=1))
            return Mesh(outline, points, triangles, layer).part(layer >= 0)
        points, segments = _halved(points, segments, missing)
    raise InputError("the section cannot be meshed: its layers are too thin or too intricate")


def sizes_for(geometry: Geometry, fineness: float) -> tuple[float, Sizes]:
    """The smallest size, and the size at any point."""
    from scipy.spatial import cKDTree

    width, total = geometry.x[-1], geometry.distance[-1]
    along = np.linspace(0, total, _MOST_ACROSS + 1)
    ground = np.column_stack([np.interp(along, geometry.distance, axis) for axis in (geometry.x, geometry.ground)])
    rise = np.sort(steps := np.abs(np.diff(ground[:, 1])))
    steep = rise[np.searchsorted(np.cumsum(rise), 0.9 * rise.sum())]
    sloping = ((ground[1:] + ground[:-1]) / 2)[steps >= _SLOPING * steep]
    on_slopes = min(total / _ACROSS_SLOPES, total * len(sloping) / _MOST_ACROSS / _ALONG_SLOPES)
    on_slopes = max(on_slopes, width / _MOST_ACROSS)
    sources = [
        (cKDTree(ground[::10]), total / _ACROSS_LEVEL),
        (cKDTree(sloping[:: max(int(on_slopes / along[1] / 2), 1)]), on_slopes),
    ]

    def sizes(points: np.ndarray) -> np.ndarray:
        return np.min([size + _GROWTH * tree.query(points)[0] for tree, size in sources], axis=0) / fineness

    return on_slopes / fineness, sizes


def _inner_points(outline: Outline, sizes: Sizes, points: np.ndarray, segments: np.ndarray) -> np.ndarray:
    """The centres of a quadtree's cells, less those that would crowd a line."""
    from scipy.spatial import cKDTree

    side = max(np.ptp(outline.x), outline.tops.max() - outline.base)
    cells = np.array([[(outline.x[0] + outline.x[-1]) / 2, outline.base + side / 2]])
    on_lines = cKDTree(np.vstack([points, points[segments].mean(axis=1)]))
    found = []
    while len(cells):
        clearance, is_inside = on_lines.query(cells)[0], outline.layer_at(cells) >= 0
        is_small = side <= 1.4 * sizes(cells)
        found.append(cells[is_small & is_inside & (clearance > 0.55 * side)])
        parents = cells[~is_small & (is_inside | (clearance < side))]
        side /= 2
        cells = (parents[:, None] + side / 2 * np.array([[-1, -1], [1, -1], [-1, 1], [1, 1]])).reshape(-1, 2)
    return np.vstack(found)


def _lengths(points: np.ndarray, segments: np.ndarray) -> np.ndarray:
    return np.linalg.norm(points[segments[:, 1]] - points[segments[:, 0]], axis=1)


def _halved(points: np.ndarray, segments: np.ndarray, which: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    start, end = segments[which].T
    middle = len(points) + np.arange(len(start))
    halves = np.column_stack([start, middle]), np.column_stack([middle, end])
    return np.vstack([points, (points[start] + points[end]) / 2]), np.vstack([segments[~which], *halves])
