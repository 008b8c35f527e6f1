"""Functions of x that are polynomial between shared breakpoints, for fast batched look-up."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

_BUCKETS = 4096
_MAX_PASSES = 3
# For fewer places than this, one call of a binary search beats the buckets' several.
_FEW = 500


class Place(NamedTuple):
    """For each x: its segment, and its distance from that segment's start."""

    segment: np.ndarray
    offset: np.ndarray


class Breakpoints:
    def __init__(self, x: np.ndarray) -> None:
        self.x = x
        self.lengths = np.diff(x)
        # Even buckets point near the right segment, several times faster than a binary search.
        self._scale = _BUCKETS / (x[-1] - x[0])
        buckets = ((x[1:-1] - x[0]) * self._scale).astype(np.intp)
        counts = np.bincount(buckets, minlength=_BUCKETS + 1)
        self._first_segment = np.cumsum(counts) - counts
        self._passes = int(counts.max())
        self._ends = np.append(x[1:-1], np.inf)

    def locate(self, x: np.ndarray) -> Place:
        if self._passes > _MAX_PASSES or x.size < _FEW:
            segment = self._ends.searchsorted(x, "right")
        else:
            segment = self._first_segment.take(((x - self.x[0]) * self._scale).astype(np.intp), mode="clip")
            for _ in range(self._passes):
                segment += x >= self._ends.take(segment, mode="clip")
        return Place(segment, x - self.x.take(segment, mode="clip"))


class Piecewise:
    """`coefficients[power, ..., segment]` multiply powers of the distance into the segment."""

    def __init__(self, breakpoints: Breakpoints, coefficients: np.ndarray) -> None:
        self.breakpoints = breakpoints
        self.coefficients = np.ascontiguousarray(coefficients)

    @classmethod
    def linear(cls, breakpoints: Breakpoints, start: np.ndarray, end: np.ndarray) -> Piecewise:
        """From each segment's two end values, so the function may jump between segments."""
        return cls(breakpoints, np.array([start, (end - start) / breakpoints.lengths]))

    @classmethod
    def through(cls, breakpoints: Breakpoints, values: np.ndarray) -> Piecewise:
        return cls.linear(breakpoints, values[..., :-1], values[..., 1:])

    def at(self, place: Place) -> np.ndarray:
        *lower, value = self.coefficients.take(place.segment, axis=-1, mode="clip")
        for coefficient in reversed(lower):
            value *= place.offset
            value += coefficient
        return value

    def __call__(self, x: np.ndarray) -> np.ndarray:
        return self.at(self.breakpoints.locate(x))

    def highest(self) -> float:
        """Of a function that is straight in each segment."""
        start, rate = self.coefficients
        return float(np.maximum(start, start + rate * self.breakpoints.lengths).max())

    def higher(self, other: Piecewise) -> Piecewise:
        """The higher of two lines that do not cross inside a segment."""
        start, rate = self.coefficients - other.coefficients
        is_higher = start + rate * self.breakpoints.lengths / 2 > 0
        return Piecewise(self.breakpoints, np.where(is_higher, self.coefficients, other.coefficients))

    def integral(self) -> Piecewise:
        raised = [coefficient / power for power, coefficient in enumerate(self.coefficients, 1)]
        lengths = self.breakpoints.lengths
        whole = sum(coefficient * lengths**power for power, coefficient in enumerate(raised, 1))
        return Piecewise(self.breakpoints, np.array([np.cumsum(whole, axis=-1) - whole, *raised]))


class Lines:
    """Polylines on shared breakpoints. One look-up gives their levels and the areas under them."""

    def __init__(self, breakpoints: Breakpoints, levels: np.ndarray) -> None:
        self._coefficients = Piecewise.through(breakpoints, levels).integral().coefficients

    def levels_and_areas(self, place: Place) -> tuple[np.ndarray, np.ndarray]:
        area, start, half_rise = self._coefficients.take(place.segment, axis=-1, mode="clip")
        half_rise *= place.offset
        start += half_rise
        area += start * place.offset
        return start + half_rise, area
