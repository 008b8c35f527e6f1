"""A storm's course in a few frames, which a layer can store and play. Each has the weakest moment of its span."""

from __future__ import annotations

import json
from dataclasses import dataclass

import numpy as np

from ...model.rain import Rain
from ...model.section import Polyline
from .course import Course

_MOST_IN_RAIN = 96


@dataclass(frozen=True)
class Frames:
    name: str
    start: str | None
    # The hours that are worth showing: the rain, and afterwards until the factor stops falling.
    shown_hours: float
    # For each frame: its end, its mean rain in mm/h, its factor, and its slip's place in `slips`.
    hours: tuple[float, ...]
    rain: tuple[float, ...]
    fs: tuple[float, ...]
    slip: tuple[int, ...]
    slips: tuple[Polyline, ...]
    # For each slip, the line through this point of the road that it lies in. The section's own is 0.
    lines: tuple[int, ...] = ()

    def line_of(self, frame: int) -> int:
        return self.lines[self.slip[frame]] if len(self.lines) == len(self.slips) else 0

    @property
    def shown(self) -> int:
        return min(int(np.searchsorted(self.hours, self.shown_hours - 1e-3)) + 1, len(self.hours))

    def to_json(self) -> str:
        return json.dumps(vars(self), separators=(",", ":"), ensure_ascii=False)

    @classmethod
    def from_json(cls, text: object) -> Frames | None:
        """None for a field that is empty, or was cut short."""
        try:
            frames = cls(**json.loads(str(text)))
            is_whole = len(frames.hours) == len(frames.rain) == len(frames.fs) == len(frames.slip)
            return frames if is_whole and max(frames.slip) < len(frames.slips) else None
        except (ValueError, TypeError):
            return None


def frames_of(course: Course, rain: Rain, hours_to_min: float) -> Frames:
    wet = int(np.searchsorted(course.hours, rain.duration + 1e-6))
    groups = [np.array([0]), *np.array_split(np.arange(1, wet), min(wet - 1, _MOST_IN_RAIN))]
    groups += [np.array([place]) for place in range(wet, len(course.hours))]
    weakest = [group[course.factors[group].argmin()] for group in groups]
    hours = course.hours[[group[-1] for group in groups]]
    lines = [slip.points if (slip := course.results[place].slip) else () for place in weakest]
    slips = list(dict.fromkeys(lines))
    return Frames(
        rain.name,
        rain.start,
        max(1.2 * hours_to_min, rain.duration + min(rain.duration / 2, 24)),
        tuple(hours.round(4).tolist()),
        (0.0, *(np.diff(rain.fallen_by(hours)) / np.diff(hours)).round(3).tolist()),
        # Rounded down, so that no failure shows as 1.
        tuple((np.floor(course.factors[weakest] * 1e4) / 1e4).tolist()),
        tuple(map(slips.index, lines)),
        tuple(tuple((round(x, 2), round(z, 2)) for x, z in line) for line in slips),
    )
