"""A Delaunay triangulation in which every break line is a chain of edges.

SciPy has no constrained triangulation, so a segment that is not an edge is halved until its pieces are.
"""

from __future__ import annotations

from functools import cached_property

import numpy as np
from scipy.spatial import Delaunay, cKDTree

from .linework import Linework, edge_keys

# Lines that cross never become edges, so the halving has to stop somewhere.
_MAX_HALVINGS = 6
# Four points on a circle, as on any grid, can be joined two ways. A nudge of this many metres, which
# depends on the point alone, settles that the same way whatever else is triangulated with them.
_NUDGE = 2e-5
# A point this many metres outside the triangles is on their edge.
ON_EDGE = 0.001
# The ends of the edge that faces each corner.
_FACING = np.array([[1, 2], [2, 0], [0, 1]])


class Mesh:
    def __init__(self, linework: Linework) -> None:
        """Needs three vertices or more."""
        self._origin = linework.vertices[0, :2]
        for halvings in range(_MAX_HALVINGS + 1):
            self.vertices = linework.vertices
            self._delaunay = Delaunay(_nudged(self.vertices[:, :2]) - self._origin)
            self.triangles: np.ndarray = self._delaunay.simplices
            self.edges = self.triangles[:, _FACING]
            self.edge_keys = edge_keys(self.edges, len(self.vertices))
            self.segments = linework.segments
            self._segment_keys = edge_keys(self.segments, len(self.vertices))
            missing = ~np.isin(self._segment_keys, self.edge_keys)
            if not missing.any() or halvings == _MAX_HALVINGS:
                break
            linework = linework.split(1 + missing)

    @cached_property
    def is_break_line(self) -> np.ndarray:
        return np.isin(self.edge_keys, self._segment_keys)

    @cached_property
    def spans(self) -> np.ndarray:
        """Each edge as a vector of x, y and z."""
        return self.vertices[self.edges[..., 1]] - self.vertices[self.edges[..., 0]]

    @cached_property
    def lengths(self) -> np.ndarray:
        return np.hypot(self.spans[..., 0], self.spans[..., 1])

    @cached_property
    def diameters(self) -> np.ndarray:
        """Of the circle through each triangle's corners. No vertex outside it can change the triangle."""
        twice_area = np.abs(_cross(self.spans[:, 0], self.spans[:, 1]))
        return self.lengths.prod(axis=1) / np.maximum(twice_area, 1e-12)

    def locate(self, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The triangle under each point, or -1, and the weights of its corners."""
        # SciPy's find_simplex first inverts a matrix for every triangle, which takes longer than making them.
        # So each point walks from a triangle nearby, across whichever edge it lies furthest beyond.
        points, corners = points - self._origin, self._delaunay.points
        found = cKDTree(corners[self.triangles[:, 0]], balanced_tree=False).query(points)[1]
        weights = np.zeros((len(points), 3))
        walking = np.arange(len(points))
        for _ in range(len(self.triangles)):
            here = found[walking]
            ends = corners[self.edges[here]] - points[walking, None, None]
            # SciPy lists the corners of a plane triangle anticlockwise.
            areas = _cross(ends[:, :, 0], ends[:, :, 1])
            weights[walking] = np.maximum(areas, 1e-300)
            beyond = self._delaunay.neighbors[here]
            outside = -areas / (self.lengths[here] + _NUDGE) - np.where(beyond < 0, ON_EDGE, 1e-9)
            moves = outside.max(axis=1) > 0
            walking = walking[moves]
            found[walking] = beyond[moves, outside[moves].argmax(axis=1)]
            walking = walking[found[walking] >= 0]
            if not len(walking):
                break
        found[walking] = -1
        return found, weights / weights.sum(axis=1, keepdims=True)


def _cross(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]


def _nudged(points: np.ndarray) -> np.ndarray:
    x, y = points.round(3).T
    noise = np.sin(np.column_stack([12.9898 * x + 78.233 * y, 39.346 * x + 11.135 * y])) * 43758.5453
    return points + _NUDGE * (noise % 1 - 0.5)
