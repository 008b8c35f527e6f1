"""A straight section line on the map, with offsets along it in ground metres."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..errors import InputError
from .frames import Frame

# How far a point may be from a line, in metres, and still count as on it.
ON_LINE = 0.05


@dataclass(frozen=True, eq=False)
class Axis:
    frame: Frame
    # The left end and the unit vector to the right, in the frame.
    left: np.ndarray
    direction: np.ndarray
    start: float
    length: float

    @classmethod
    def through(cls, points: np.ndarray, frame: Frame, start: float | None = None) -> Axis:
        """`start` is the offset of the first map point. Without it, offset 0 is the line's middle."""
        left, right = frame.to_ground(points[[0, -1]])
        length = float(np.hypot(*(right - left)))
        if not length > ON_LINE:
            raise InputError("the section line has no length")
        axis = cls(frame, left, (right - left) / length, -length / 2 if start is None else start, length)
        offsets, ahead = axis.locate(points)
        if np.abs(ahead).max() > ON_LINE or np.diff(offsets).min() < -ON_LINE:
            raise InputError("the section line is not straight")
        return axis

    @property
    def end(self) -> float:
        return self.start + self.length

    @property
    def _forward(self) -> np.ndarray:
        return self.direction[::-1] * (-1, 1)

    def to_map(self, offsets: np.ndarray, ahead: np.ndarray | float = 0.0) -> np.ndarray:
        along = np.outer(offsets - self.start, self.direction)
        return self.frame.to_map(self.left + along + np.outer(ahead, self._forward))

    def locate(self, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The offset of each map point, and how far up-chainage of the line it lies."""
        relative = self.frame.to_ground(points) - self.left
        return self.start + relative @ self.direction, relative @ self._forward

    def centred_on(self, road: np.ndarray) -> Axis | None:
        """With offset 0 where the road crosses, in case the line was edited. None if it does not cross."""
        offsets, ahead = self.locate(road)
        i = np.flatnonzero(ahead[:-1] * ahead[1:] < 0)
        crossings = offsets[i] + (offsets[i + 1] - offsets[i]) * ahead[i] / (ahead[i] - ahead[i + 1])
        crossings = np.append(crossings, offsets[np.abs(ahead) < ON_LINE])
        crossings = crossings[(crossings >= self.start) & (crossings <= self.end)]
        if not len(crossings):
            return None
        shift = crossings[np.argmin(np.abs(crossings))]
        return self if abs(shift) < ON_LINE else replace(self, start=self.start - shift)
