"""The lines that a mesh must follow: the ground, the layers' tops, the two sides and a level base."""

from __future__ import annotations

import copy
from typing import NamedTuple

import numpy as np

from ..model.geometry import Geometry
from .vertical_steps import squared

# Shares of the section's width. The base lies as deep as the widest circle could reach.
_BASE_DEPTH = 0.5
_THINNEST_LAYER = 1e-5
# A layer's thickness may change by this share of its greatest when vertices are left out.
_THICKNESS_ERROR = 0.1


class Crack(NamedTuple):
    x: float
    foot: float
    top: float


class Outline:
    """A section's lines, less the vertices within `tolerance` of the rest. Steps are truly vertical here.

    All lines keep the same x, so that they cannot cross however thin the layer between them.
    """

    def __init__(self, geometry: Geometry, tolerance: float, base: float | None = None) -> None:
        width = geometry.x[-1]
        self.base = float(geometry.ground.min() - _BASE_DEPTH * width) if base is None else base
        x, tops, source = squared(geometry, np.maximum(geometry.tops, self.base), _THINNEST_LAYER * width)
        kept = _simplified(geometry.x[source], tops, _landmarks(geometry, x, tops), tolerance)
        self.x, self.tops = x[kept], tops[:, kept]
        self.crack: Crack | None = None

    @property
    def ground(self) -> np.ndarray:
        return np.column_stack([self.x, self.tops[0]])

    def redrawn(self, x: np.ndarray, tops: np.ndarray) -> Outline:
        other = copy.copy(self)
        other.x, other.tops = x, tops
        return other

    def tops_at(self, x: np.ndarray) -> np.ndarray:
        return np.array([np.interp(x, self.x, top) for top in self.tops])

    def layer_at(self, points: np.ndarray) -> np.ndarray:
        """−1 outside the outline."""
        x, z = points.T
        inside = (x > self.x[0]) & (x < self.x[-1]) & (z > self.base)
        return np.where(inside, (self.tops_at(x) > z).sum(axis=0) - 1, -1)

    def segments(self) -> tuple[np.ndarray, np.ndarray]:
        """Points, and pairs of them that meet only at their ends."""
        lines = [np.column_stack([self.x, top]) for top in self.tops]
        lowest = self.tops[-1] == self.base
        lowest[[0, -1]] = True
        lines.append(np.column_stack([self.x, np.full_like(self.x, self.base)])[lowest])
        pieces = [np.stack([line[:-1], line[1:]], axis=1)[np.diff(line[:, 0]) > 0] for line in lines]
        feet = [self.crack[:2]] if self.crack else []
        points, index = np.unique(
            np.vstack([np.concatenate(pieces).reshape(-1, 2), *feet]), axis=0, return_inverse=True
        )
        index = index.ravel()[: index.size - len(feet)]
        # The points are sorted by x and then z, so neighbours in that order make up each vertical line.
        upright = np.isin(points[:, 0], [self.x[0], self.x[-1], *self.x[1:][np.diff(self.x) == 0]])
        if self.crack:
            upright |= (points[:, 0] == self.crack.x) & (points[:, 1] >= self.crack.foot)
        lower = np.nonzero(upright[:-1] & (np.diff(points[:, 0]) == 0))[0]
        return points, np.unique(np.vstack([index.reshape(-1, 2), np.column_stack([lower, lower + 1])]), axis=0)


def _landmarks(geometry: Geometry, x: np.ndarray, tops: np.ndarray) -> np.ndarray:
    """The vertices that must stay: the ends of the section, of steps, of layers, of ponds and of loads."""
    is_step = np.diff(x) == 0
    kept = np.append(True, is_step) | np.append(is_step, True)
    ponded = np.interp((x[:-1] + x[1:]) / 2, geometry.x, geometry.pond_depth) > 0
    is_thick = np.diff(tops, axis=0) < 0
    states = np.vstack([is_thick[:, :-1] | is_thick[:, 1:], ponded])
    kept[1:-1] |= (states[:, 1:] != states[:, :-1]).any(axis=0)
    for load in geometry.section.loads:
        for end in (load.start, load.end):
            kept[np.abs(x + geometry.origin[0] - end).argmin()] = True
    return kept


def _simplified(x: np.ndarray, tops: np.ndarray, kept: np.ndarray, tolerance: float) -> np.ndarray:
    """Douglas and Peucker's rule, for all the lines and the thicknesses between them at once."""
    thickness = -np.diff(tops, axis=0)
    allowed = np.append(np.full(len(tops), tolerance), _THICKNESS_ERROR * thickness.max(axis=1) + 1e-12)
    lines = np.vstack([tops, thickness]) / allowed[:, None]
    while True:
        error = np.max([np.abs(np.interp(x, x[kept], line[kept]) - line) for line in lines], axis=0)
        span = np.cumsum(kept) - 1
        worst = (error > 1) & (error == np.maximum.reduceat(error, np.nonzero(kept)[0])[span])
        if not worst.any():
            return kept
        kept = kept | worst
