"""One route as a function of chainage, in metres."""

from __future__ import annotations

import numpy as np

from .frames import distances_along

# Long enough to calm a GPS track, and short enough to follow a hairpin.
SMOOTHING_LENGTH = 15.0
_SMOOTHING_POINTS = 31


class Alignment:
    def __init__(self, points: np.ndarray, chainages: np.ndarray | None = None) -> None:
        """`chainages` rise from 0. Without them, they are the distances along the points."""
        # By columns, or each look-up of one would copy the whole road.
        self.points = np.asfortranarray(points)
        self.chainages = distances_along(points) if chainages is None else chainages
        self.length = float(self.chainages[-1])
        self.is_loop = bool(np.array_equal(points[0], points[-1]))

    def at(self, chainages: np.ndarray) -> np.ndarray:
        """Past its ends, a loop goes round again and any other route stops."""
        if self.is_loop:
            chainages = chainages % self.length
        return np.stack([np.interp(chainages, self.chainages, column) for column in self.points.T], axis=-1)

    def between(self, start: float, end: float) -> np.ndarray:
        inside = slice(self.chainages.searchsorted(start, "right"), self.chainages.searchsorted(end))
        first, last = self.at(np.array([start, end]))
        return np.vstack([first, self.points[inside], last])

    def tangents(self, chainages: np.ndarray) -> np.ndarray:
        """Unit vectors, from a parabola fitted around each chainage; unlike a chord, it is true at the ends."""
        window = min(SMOOTHING_LENGTH, self.length / 2 if self.is_loop else self.length)
        middles = chainages if self.is_loop else chainages.clip(window / 2, self.length - window / 2)
        steps = np.linspace(-window / 2, window / 2, _SMOOTHING_POINTS)
        samples = self.at(middles[:, None] + steps) - self.at(middles)[:, None]
        bend, slope, _ = np.einsum("ps,nsc->pnc", np.linalg.pinv(np.vander(steps, 3)), samples)
        tangents = slope + 2 * bend * (chainages - middles)[:, None]
        angles = np.arctan2(tangents[:, 1], tangents[:, 0])
        return np.column_stack([np.cos(angles), np.sin(angles)])
