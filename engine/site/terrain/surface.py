"""Heights from contours and points, triangulated only around the places that are asked for. In metres.

A window of the data is widened until nothing outside it could change the answer, so a height does not
depend on how far the data extends.
"""

from __future__ import annotations

import numpy as np
from scipy.spatial import ConvexHull, cKDTree

from ...model.errors import InputError
from .faces import DrawnFaces
from .linework import Linework
from .mesh import ON_EDGE, Mesh
from .terraces import Terraces
from .voids import SMALLEST_VOID, borders_void

# A triangle is no ground if a side is over this many usual spacings, and over this many metres.
POINT_GAP = (5, 15.0)
# Between one contour and the next, a wide gap is only gentle ground.
CONTOUR_GAP = (20, 150.0)
WIDEST_GAP = 2000.0
_PATCHES, _PATCH_SIZE = 30, 400
_MOST_CELLS = 200


class Surface:
    def __init__(self, linework: Linework, max_gap: float | None = None) -> None:
        self.interval = linework.interval
        # Short segments can be found by their ends.
        self._longest_segment = float(np.clip(4 * (self.interval or 1), 2, 100))
        self._hull = _hull(linework.vertices[:, :2])
        drawn, linework = linework, linework.densified(self._longest_segment)
        self._vertices = linework.vertices
        self._segments = linework.segments[np.argsort(linework.segments[:, 0], kind="stable")]
        self._first_segment = np.searchsorted(self._segments[:, 0], np.arange(len(self._vertices) + 1))
        self._is_loose_end = linework.degrees == 1
        self._tree = cKDTree(self._vertices[:, :2], balanced_tree=False)
        self.spacing = self._usual_spacing()
        self._point_gap = max_gap or self._gap(*POINT_GAP)
        self.max_gap = max_gap or (self._gap(*CONTOUR_GAP) if self.interval else self._point_gap)
        # A triangle that a surveyed surface draws is ground, however large. A contour may be one by chance.
        self.faces = DrawnFaces(drawn, np.inf if self.interval else min(self.max_gap, POINT_GAP[1]))

    def heights(self, points: np.ndarray) -> np.ndarray:
        """NaN where there is no ground. Ask for one neighbourhood at a time."""
        heights = np.full(len(points), np.nan)
        is_inside = (points @ self._hull[:, :2].T + self._hull[:, 2]).max(axis=1) < ON_EDGE
        pending = np.flatnonzero(is_inside)[self.distances(points[is_inside]) <= self.max_gap]
        margin = min(3 * self.spacing, self.max_gap)
        while len(pending):
            window = self._window(points[pending], margin)
            heights[pending], reach = self._interpolate(window, points[pending])
            if margin >= self.max_gap or len(window) == len(self._vertices):
                break
            pending, margin = pending[reach > margin], min(3 * margin, self.max_gap)
        is_missing = np.isnan(heights)
        heights[is_missing] = self.faces.heights(points[is_missing])
        return heights

    def distances(self, points: np.ndarray) -> np.ndarray:
        """To the nearest of the data."""
        return self._tree.query(points)[0]

    def _gap(self, spacings: float, least: float) -> float:
        return float(np.clip(np.ceil(spacings * self.spacing), least, WIDEST_GAP))

    def _usual_spacing(self) -> float:
        """From triangles, since the nearest point says nothing of the gaps between rows of points."""
        count = len(self._vertices)
        seeds = self._vertices[np.linspace(0, count - 1, min(_PATCHES, count // _PATCH_SIZE + 1)).astype(int), :2]
        sides = []
        for patch in self._tree.query(seeds, min(count, 2 * _PATCH_SIZE))[1]:
            mesh = Mesh(Linework(self._vertices[patch], self._segments[:0]))
            sides.append(mesh.lengths.max(axis=1))
        return max(float(np.quantile(np.concatenate(sides), 0.7)), 0.05)

    def _window(self, points: np.ndarray, margin: float) -> np.ndarray:
        """The vertices that could shape the ground at these points, among those within a margin of them."""
        window = self._around(points, margin + self._longest_segment)
        cell = max(self._longest_segment, self.spacing, margin / _MOST_CELLS)
        if margin <= SMALLEST_VOID * cell:
            return window
        rim = window[borders_void(self._vertices[window, :2], points, cell)]
        return np.union1d(rim, self._around(points, SMALLEST_VOID * cell))

    def _around(self, points: np.ndarray, radius: float) -> np.ndarray:
        """The vertices within a radius of any point, and a few more."""
        cell = radius / 3
        centres = np.unique(np.round(points / cell), axis=0) * cell
        found = self._tree.query_ball_point(centres, radius + 0.71 * cell)
        return np.unique(np.concatenate([np.array(indices, np.intp) for indices in found]))

    def _linework(self, window: np.ndarray) -> Linework:
        first = self._first_segment[window]
        counts = self._first_segment[window + 1] - first
        rows = np.repeat(first - np.cumsum(counts) + counts, counts) + np.arange(counts.sum())
        segments = np.searchsorted(window, self._segments[rows]).clip(max=len(window) - 1)
        return Linework(self._vertices[window], segments[window[segments[:, 1]] == self._segments[rows, 1]])

    def _interpolate(self, window: np.ndarray, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The heights, and how far from each point more data could still change its height."""
        if len(window) < 3:
            return np.full(len(points), np.nan), np.full(len(points), np.inf)
        mesh = Mesh(self._linework(window))
        triangles, weights = mesh.locate(points)
        is_ground = self._is_ground(mesh, window)
        heights = (mesh.vertices[mesh.triangles[triangles], 2] * weights).sum(axis=1)
        reach = mesh.diameters[triangles]
        if self.interval:
            terraces = Terraces(mesh, is_ground, self.interval)
            heights, reach = heights + terraces.lifts(triangles, weights), reach + terraces.reach[triangles]
        is_inside = triangles >= 0
        return np.where(is_inside & is_ground[triangles], heights, np.nan), np.where(is_inside, reach, np.inf)

    def _is_ground(self, mesh: Mesh, window: np.ndarray) -> np.ndarray:
        limits = np.full(mesh.lengths.shape, self.max_gap)
        if self.interval:
            # An edge that skips a contour, or joins two loose ends, spans ground that was not mapped.
            is_end = np.append(self._is_loose_end[window], np.zeros(len(mesh.vertices) - len(window), bool))
            skips = np.abs(mesh.spans[..., 2]) > 1.5 * self.interval
            limits[skips | is_end[mesh.edges].all(axis=-1)] = self._point_gap
        return ((mesh.lengths <= limits) | mesh.is_break_line).all(axis=1)


def _hull(points: np.ndarray) -> np.ndarray:
    """Rows of a, b and c, where a x + b y + c is the distance outside one side of the convex hull."""
    relative = points - points[0]
    if np.linalg.eigvalsh(np.cov(relative.T))[0] < ON_EDGE**2:
        raise InputError("lies along one straight line, so it makes no surface")
    sides = ConvexHull(relative).equations
    sides[:, 2] -= sides[:, :2] @ points[0]
    return sides
