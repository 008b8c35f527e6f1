"""A straight section line on the map, with offsets along it in ground metres."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ...model.arrays import listed
from ...model.errors import InputError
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
        on_ground = frame.to_ground(points)
        left, span = on_ground[0], on_ground[-1] - on_ground[0]
        length = float(np.hypot(span[0], span[1]))
        if not length > ON_LINE:
            raise InputError("the section line has no length")
        axis = cls(frame, left, span / length, -length / 2 if start is None else start, length)
        if len(points) > 2:
            offsets, ahead = axis._located(on_ground)
            if np.abs(ahead).max() > ON_LINE or (offsets[:-1] - offsets[1:]).max() > ON_LINE:
                raise InputError("the section line is not straight")
        return axis

    @property
    def end(self) -> float:
        return self.start + self.length

    @property
    def _forward(self) -> np.ndarray:
        return np.array([-self.direction[1], self.direction[0]])

    def to_map(self, offsets: np.ndarray, ahead: np.ndarray | float | None = None) -> np.ndarray:
        # As a row of x and a row of y, since NumPy is slow along an axis of two.
        rows = self.left[:, None] + self.direction[:, None] * (offsets - self.start)
        if ahead is not None:
            rows += self._forward[:, None] * ahead
        return self.frame.to_map(rows.T)

    def locate(self, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The offset of each map point, and how far up-chainage of the line it lies."""
        return self._located(self.frame.to_ground(points))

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

    def _located(self, on_ground: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        relative = on_ground - self.left
        return self.start + relative @ self.direction, relative @ self._forward

    def _starts_from(self, road: np.ndarray) -> bool:
        """Whether offset 0 is on the road. A section turned to the fall line may run along it."""
        # A stretch has so few points that plain numbers beat arrays.
        points = list(map(complex, *map(listed, self.locate(road))))
        is_near = any(_from_origin(start, end) < ON_LINE for start, end in zip(points, points[1:]))
        return is_near and bool(self.start - ON_LINE <= 0 <= self.end + ON_LINE)


def _from_origin(start: complex, end: complex) -> float:
    """The distance to a segment."""
    share = (start / (start - end)).real if start != end else 0.0
    return abs(start + min(max(share, 0.0), 1.0) * (end - start))
