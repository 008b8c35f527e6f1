"""A field on a mesh, sampled down vertical lines, so that a search can look it up without finding triangles."""

from __future__ import annotations

import numpy as np

from ..model.piecewise import Breakpoints
from .mesh import Mesh

_EVEN_LINES = 120
_LEVELS = 120


class Verticals:
    """`values` and `z` have the shape (lines, levels). Levels crowd toward the ground, and end with the mesh."""

    def __init__(self, mesh: Mesh, at_points: np.ndarray) -> None:
        self.x = x = _lines(mesh)
        self.ground = np.interp(x, *mesh.outline.ground.T)
        line, z, values = _crossings(mesh, at_points, x)
        depth = np.maximum(self.ground[line] - z, 0)
        self.thickness = np.full(len(x), 1e-9)
        np.maximum.at(self.thickness, line, depth)
        shares = np.linspace(0, 1, _LEVELS + 1) ** 2
        self.z = self.ground[:, None] - self.thickness[:, None] * shares
        # The lines are laid end to end, so that one interpolation serves them all.
        place = 2 * line + depth / self.thickness[line]
        order = np.argsort(place)
        self.values = np.interp(2 * np.arange(len(x))[:, None] + shares, place[order], values[order])
        self.values[np.bincount(line, minlength=len(x)) == 0] = 0
        self._breakpoints = Breakpoints(x)

    def at(self, x: np.ndarray, depth: np.ndarray) -> np.ndarray:
        line, offset = self._breakpoints.locate(x)
        across = (offset / self._breakpoints.lengths[line]).clip(0, 1)
        thickness = self.thickness[line] * (1 - across) + self.thickness[line + 1] * across
        squared = np.fmin(np.fmax(depth / thickness, 0), 1 - 1e-12) * _LEVELS**2
        level = np.sqrt(squared).astype(np.intp)
        down = (squared - level * level) / (2 * level + 1)
        first = line * (_LEVELS + 1) + level
        left, right = (
            self.values.take(index) * (1 - down) + self.values.take(index + 1) * down
            for index in (first, first + _LEVELS + 1)
        )
        return left + (right - left) * across

    def highest_over(self, threshold: float | np.ndarray) -> np.ndarray:
        """On each line, the z at which the field first exceeds a threshold; the bottom if it never does."""
        excess = self.values - np.reshape(threshold, (-1, 1))
        line, level = np.arange(len(self.x)), (excess > 0).argmax(axis=1)
        above = np.maximum(level - 1, 0)
        share = excess[line, level] / np.maximum(excess[line, level] - excess[line, above], 1e-12)
        z = self.z[line, level] + share.clip(0, 1) * (self.z[line, above] - self.z[line, level])
        return np.where((excess > 0).any(axis=1), z, self.z[:, -1])


def _lines(mesh: Mesh) -> np.ndarray:
    """At each node on the ground, at even steps, and just to either side of each vertical face."""
    x, width = mesh.outline.x, mesh.outline.x[-1]
    gap = 1e-6 * width
    steps = x[1:][np.diff(x) == 0]
    lines = np.concatenate([mesh.corners[mesh.on_ground][:, 0], x, np.linspace(0, width, _EVEN_LINES)])
    lines = np.concatenate([lines[~np.isin(lines, steps)], steps - gap, steps + gap])
    return np.unique(np.round(lines.clip(gap, width - gap) / gap * 4)) * gap / 4


def _crossings(mesh: Mesh, at_points: np.ndarray, x: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Wherever an edge meets a line: the line, z and the field."""
    ends = mesh.edges[0]
    ends = ends[np.ptp(mesh.points[ends, 0], axis=1) > 0]
    span = mesh.points[ends, 0]
    first = x.searchsorted(span.min(axis=1))
    counts = x.searchsorted(span.max(axis=1), side="right") - first
    edge = np.repeat(np.arange(len(ends)), counts)
    line = np.arange(len(edge)) + (first - np.cumsum(counts) + counts)[edge]
    share = (x[line] - span[edge, 0]) / (span[edge, 1] - span[edge, 0])
    start, end = ends[edge].T
    z, values = (field[start] + share * (field[end] - field[start]) for field in (mesh.points[:, 1], at_points))
    return line, z, values
