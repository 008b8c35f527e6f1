"""Heights on given triangles. Coordinates are in metres, and a triangle is three rows of x, y and z."""

from __future__ import annotations

import numpy as np

from .linework import Linework

# A point whose weight for a corner is no more negative than this is on the triangle's edge.
_ON_EDGE = 1e-9


class DrawnFaces:
    """The large triangles that the lines themselves draw, as those of a surveyed surface do."""

    def __init__(self, linework: Linework, longer_than: float) -> None:
        self._faces = _large_faces(linework, longer_than)
        self._low, self._high = self._faces[..., :2].min(axis=1), self._faces[..., :2].max(axis=1)

    def heights(self, points: np.ndarray) -> np.ndarray:
        """NaN on none of them. Where several cover a point, the smallest holds."""
        heights = np.full(len(points), np.nan)
        if len(points):
            is_near = (self._low <= points.max(axis=0)) & (self._high >= points.min(axis=0))
            for face in self._faces[is_near.all(axis=1)]:
                own = heights_on(face, *points.T)
                heights = np.where(np.isnan(own), heights, own)
        return heights


def _large_faces(linework: Linework, longer_than: float) -> np.ndarray:
    """Those with a long side, largest first."""
    vertices, (start, end) = linework.vertices, linework.segments.T
    from scipy.sparse import coo_matrix

    is_long = np.hypot(*(vertices[start, :2] - vertices[end, :2]).T) > longer_than
    if not is_long.any():
        return np.empty((0, 3, 3))
    joins = coo_matrix((np.ones(len(start)), (start, end)), shape=(len(vertices),) * 2).tocsr()
    joins += joins.T
    start, end = start[is_long], end[is_long]
    side, third = joins[start].multiply(joins[end]).nonzero()
    faces = vertices[np.column_stack([start[side], end[side], third])]
    return faces[np.argsort(-np.abs(_twice_areas(faces)), kind="stable")]


def heights_on(face: np.ndarray, x: np.ndarray, y: np.ndarray) -> np.ndarray:
    """NaN outside it."""
    (east, north, rise), (east_2, north_2, rise_2) = face[1:] - face[0]
    area = east * north_2 - east_2 * north
    x, y = x - face[0, 0], y - face[0, 1]
    with np.errstate(divide="ignore", invalid="ignore"):
        first, second = (x * north_2 - y * east_2) / area, (y * east - x * north) / area
        is_inside = (first > -_ON_EDGE) & (second > -_ON_EDGE) & (first + second < 1 + _ON_EDGE)
        return np.where(is_inside, face[0, 2] + first * rise + second * rise_2, np.nan)


def _twice_areas(faces: np.ndarray) -> np.ndarray:
    first, second = faces[:, 1] - faces[:, 0], faces[:, 2] - faces[:, 0]
    return first[:, 0] * second[:, 1] - first[:, 1] * second[:, 0]
