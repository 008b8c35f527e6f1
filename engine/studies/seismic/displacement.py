"""How far one section moves in an earthquake."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cache

import numpy as np

from ...methods.registry import solve
from ...model.errors import CancelledError, InputError
from ...model.limits import Range
from ...model.motion import Motion
from ...model.result import OK, Result, Slip, critical
from ...model.section import Section, Seismic
from ..assessment import Analysis
from .jansen import jansen_settlement, settlement_limit
from .newmark import newmark_history
from .yielding import yield_coefficient

FAILS_UNSHAKEN = "fails with no shaking"
LIMITS = {"magnitude": Range(3, 10), "scale": Range(0.01, 20), "pga": Range(0.001, 5)}


@dataclass(frozen=True)
class Earthquake:
    """A magnitude and kh for Jansen's settlement, a record for Newmark's block, or both."""

    magnitude: float | None = None
    kh: float | None = None
    motion: Motion | None = None


@dataclass(frozen=True)
class Movement:
    """Of the load case and method that yield first. `figures` holds only what could be found, by field name."""

    status: str
    load_case: str | None = None
    result: Result | None = None
    figures: dict[str, float] = field(default_factory=dict)

    @property
    def values(self) -> dict[str, float | str]:
        values: dict[str, float | str] = dict(self.figures)
        if "settlement" in self.figures:
            is_over = self.figures["settlement"] > self.figures["settlement_limit"]
            values["settlement_check"] = "over the limit" if is_over else "within"
        return values


class Shaker:
    """One loaded section and one method, searched afresh at any kh."""

    def __init__(
        self, section: Section, method: str, analysis: Analysis, is_cancelled: Callable[[], bool]
    ) -> None:
        @cache
        def at(kh: float) -> Result:
            if is_cancelled():
                raise CancelledError
            options = replace(analysis.options, is_cancelled=is_cancelled)
            results = solve(replace(section, seismic=Seismic(kh)), method, options)
            lowest, failure = critical(results), next((item for item in results if item.failed), None)
            # A side that is unknown may be the one that yields first.
            if failure and (lowest.fs is None or lowest.fs > 1):
                raise InputError(failure.status)
            return lowest

        self.at = at

    def factor(self, kh: float) -> float:
        return self.at(kh).fs or math.inf


def movement_of(
    section: Section, analysis: Analysis, earthquake: Earthquake, is_cancelled: Callable[[], bool]
) -> tuple[Movement, Shaker]:
    shakers = [
        (case.name, Shaker(case.apply(section), method, analysis, is_cancelled))
        for case, method in itertools.product(analysis.load_cases, analysis.methods)
    ]
    name, shaker = min(shakers, key=lambda item: item[1].factor(0))
    if shaker.factor(0) <= 1:
        return Movement(FAILS_UNSHAKEN, name, shaker.at(0), {"fs_static": shaker.factor(0)}), shaker
    ky, name, shaker = min(
        ((yield_coefficient(item.factor), name, item) for name, item in shakers), key=lambda row: row[0]
    )
    result = shaker.at(ky)
    figures = {"ky": ky, **_movements(earthquake, ky, _height(section, result.slip))}
    if math.isfinite(shaker.factor(0)):
        figures["fs_static"] = shaker.factor(0)
    return Movement(OK, name, result, figures), shaker


def _height(section: Section, slip: Slip | None) -> float:
    """Of the ground that slides, which is never more than that of its slope."""
    if slip is None:
        return 0.0
    low, high = sorted((slip.x_toe, slip.x_crest))
    return float(
        np.ptp([slip.points[0][1], slip.points[-1][1], *(z for x, z in section.ground if low < x < high)])
    )


def _movements(earthquake: Earthquake, ky: float, height: float) -> dict[str, float]:
    figures = {"height": height}
    if earthquake.magnitude is not None and earthquake.kh is not None:
        figures["settlement"] = jansen_settlement(earthquake.magnitude, earthquake.kh, ky)
        figures["settlement_limit"] = settlement_limit(height)
    if motion := earthquake.motion:
        normal, inverse = (float(newmark_history(motion.scaled(sign), ky)[-1]) for sign in (1, -1))
        figures.update(
            pga=motion.peak,
            displacement=max(normal, inverse),
            displacement_normal=normal,
            displacement_inverse=inverse,
        )
    return figures


def factor_history(shaker: Shaker, ky: float, acceleration: np.ndarray) -> np.ndarray:
    """From searches at a few accelerations. While the ground accelerates the safe way, it is the static factor."""
    levels = np.unique([0, ky, *np.linspace(0, max(acceleration.max(), ky), 5).round(6)])
    inverse = np.interp(acceleration, levels, [1 / shaker.factor(float(kh)) for kh in levels])
    return 1 / np.maximum(inverse, 1e-3)
