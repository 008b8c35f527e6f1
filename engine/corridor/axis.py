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

    def crossings(self, road: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Where a road meets the line: the offsets, and the places along the road, counted in vertices."""
        offsets, ahead = self.locate(road)
        i = np.flatnonzero(ahead[:-1] * ahead[1:] < 0)
        places = np.append(i + ahead[i] / (ahead[i] - ahead[i + 1]), np.flatnonzero(np.abs(ahead) < ON_LINE))
        crossings = np.interp(places, np.arange(len(road)), offsets)
        is_on = (crossings >= self.start - ON_LINE) & (crossings <= self.end + ON_LINE)
        return crossings[is_on], places[is_on]

    def centred_on(self, road: np.ndarray) -> Axis | None:
        """With offset 0 where the road crosses, in case the line was edited. None if it does not cross."""
        if self._starts_from(road):
            return self
        crossings, _ = self.crossings(road)
        if not len(crossings):
            return None
        return replace(self, start=self.start - crossings[np.argmin(np.abs(crossings))])

    def turned(self, degrees: float) -> Axis:
        """Anticlockwise, about offset 0."""
        angle = np.radians(degrees)
        direction = self.direction * np.cos(angle) + self._forward * np.sin(angle)
        return replace(self, left=self.left + (direction - self.direction) * self.start, direction=direction)

    def _starts_from(self, road: np.ndarray) -> bool:
        """Whether offset 0 is on the road. A section turned to the fall line may run along it."""
        points = np.column_stack(self.locate(road))
        starts, spans = points[:-1], np.diff(points, axis=0)
        shares = (-(starts * spans).sum(axis=1) / np.maximum((spans**2).sum(axis=1), 1e-12)).clip(0, 1)
        is_near = np.hypot(*(starts + shares[:, None] * spans).T) < ON_LINE
        return bool(is_near.any() and self.start - ON_LINE <= 0 <= self.end + ON_LINE)
