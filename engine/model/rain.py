"""A storm: the depth of rain in each of a run of intervals."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .finding import Finding
from .limits import Range

INTENSITY, DURATION = Range(0, 2000, "mm/h"), Range(0.01, 8784, "h")


@dataclass(frozen=True, eq=False)
class Rain:
    name: str
    # The end of each interval, in hours from the start of the first; and the millimetres that fell in it.
    hours: np.ndarray
    depths: np.ndarray
    # In ISO form, where the record has dates.
    start: str | None = None
    findings: tuple[Finding, ...] = ()

    @classmethod
    def steady(cls, intensity: float, duration: float) -> Rain:
        name = f"{intensity:g} mm/h for {duration:g} h"
        return cls(name, np.array([float(duration)]), np.array([float(intensity * duration)]))

    @property
    def duration(self) -> float:
        return float(self.hours[-1])

    @property
    def intensities(self) -> np.ndarray:
        return self.depths / np.diff(self.hours, prepend=0)

    def fallen_by(self, hours: np.ndarray | float) -> np.ndarray:
        return np.asarray(np.interp(hours, np.append(0, self.hours), np.append(0, np.cumsum(self.depths))))

    def most_in(self, hours: float) -> float:
        """In any span of this length."""
        ends = np.concatenate([self.hours, self.hours + hours, [hours]])
        return float((self.fallen_by(ends) - self.fallen_by(ends - hours)).max())


def greatest_rain(hours: float) -> float:
    """In millimetres: a little over the world's records."""
    return 500 * hours**0.5
