"""Searches of one loaded section by one method, at any kh."""

from __future__ import annotations

import math
from dataclasses import replace
from functools import cached_property

import numpy as np

from ...methods.registry import solve
from ...model.errors import InputError
from ...model.limits import RANGES
from ...model.result import Options, Result, critical
from ...model.section import Section, Seismic
from .yielding import yield_coefficient

# The least 1/F, which stands for ground that nothing drives.
UNDRIVEN = 1e-3


class Shaker:
    def __init__(self, section: Section, load_case: str, method: str, options: Options) -> None:
        self.section, self.load_case, self.method, self.options = section, load_case, method, options
        self._searched: dict[float, tuple[Result, ...]] = {}

    def shaken(self, kh: float) -> Section:
        return replace(self.section, seismic=Seismic(kh))

    def sides_at(self, kh: float) -> tuple[Result, ...]:
        if kh not in self._searched:
            self.options.stop_if_cancelled()
            self._searched[kh] = solve(self.shaken(kh), self.method, self.options)
        return self._searched[kh]

    def at(self, kh: float) -> Result:
        results = self.sides_at(kh)
        lowest, failure = critical(results), next((item for item in results if item.failed), None)
        # A side that is unknown may be the one that yields first.
        if failure and (lowest.fs is None or lowest.fs > 1):
            raise InputError(failure.status)
        return lowest

    def factor(self, kh: float) -> float:
        return self.at(kh).fs or math.inf

    @cached_property
    def ky(self) -> float:
        """Zero where it fails with no shaking."""
        return yield_coefficient(self.factor) if self.factor(0) > 1 else 0.0

    def levels(self, peak: float, steps: int) -> np.ndarray:
        """The kh at which to solve, for accelerations up to a peak."""
        even = np.linspace(0, min(max(peak, self.ky), RANGES["kh"].high), steps + 1)
        return np.unique([self.ky, *even[np.abs(even - self.ky) > 0.01 * even[-1]], 0.0])

    def least_factor(self, peak: float) -> float | None:
        """None where nothing slides, or the method has no solution."""
        try:
            return self.at(peak).fs if peak <= RANGES["kh"].high else None
        except InputError:
            return None

    def history(self, acceleration: np.ndarray) -> np.ndarray:
        """From searches at a few accelerations."""
        levels = self.levels(float(acceleration.max()), 4)
        inverse = np.array([1 / self.factor(float(kh)) for kh in levels])
        return 1 / inverse_at(acceleration, levels, inverse)


def inverse_at(kh: np.ndarray, levels: np.ndarray, inverse: np.ndarray) -> np.ndarray:
    """1/F, which is nearly straight in kh. While the ground accelerates the safe way, it is the static one."""
    gradient = max((inverse[-1] - inverse[-2]) / (levels[-1] - levels[-2]), 0) if len(levels) > 1 else 0.0
    return np.maximum(np.interp(kh, levels, inverse) + gradient * np.maximum(kh - levels[-1], 0), UNDRIVEN)
