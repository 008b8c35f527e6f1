"""The least steady rain of a given length that brings failure, during it or afterwards."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from ...model.rain import greatest_rain
from .course import AFTERWARDS, CLEARLY_LOWER, first_moment, moments
from .slips import WetSlips

DURATIONS = (1, 6, 24, 72)
_WAITS = np.geomspace(0.125, AFTERWARDS, 13)
# In millimetres, and as a share.
_LEAST_RAIN, _TOLERANCE = 0.1, 0.01
_MOST_SEARCHES = 16
# A factor over this on the rough grid is not checked on the full one.
_SAFE = 1.1
# The first trial in millimetres, and the most that its logarithm moves at a time.
_USUAL_RAIN, _LONGEST_STRIDE = 150.0, 0.8


def critical_rain(slips: WetSlips, hours: float, of_longer: float | None) -> float | None:
    """In millimetres. None if no rain that the ground can take in so short a time is enough.

    `of_longer` is that of a longer storm, which is often almost the same.
    """
    model, full_model = slips.soaking.rough_model, slips.soaking.model
    most = math.log(max(min(greatest_rain(hours), model.most_intake * 3.6e6 * hours), _LEAST_RAIN))
    rough = _Trials(slips, model, hours, _WAITS)
    found: float | None = math.log(of_longer or 1e3 * model.room or _USUAL_RAIN)
    step = 0.9 * _TOLERANCE if of_longer else _LONGEST_STRIDE / (16 if model.room else 1)
    # Where most of that would run off, one trial may show that no rain is enough.
    if of_longer and of_longer > slips.soaking.columns.intake.max() * 3.6e6 * hours and rough.margin(most) > 0:
        found = None
    elif model.room and not of_longer:
        # A trial by Richards' equation costs more than a search, and the soaked slope's slip may mislead many.
        slips.search(rough.heads(min(math.log(1e3 * model.room), most))[0])
    found = _settled(rough, found, most, step)
    depth = most if found is None else found
    # A rough grid can let too much leak from perched water, so the full one must stand under that rain too.
    if model is not full_model and (factors := slips.factors(rough.heads(depth))[0]).min() < _SAFE:
        full = _Trials(slips, full_model, hours, _WAITS[: factors.argmin() + 2])
        if full.margin(depth) < CLEARLY_LOWER - 1:
            found = _settled(full, found, most, 0.9 * _TOLERANCE)
    return None if found is None else math.exp(found)


class _Trials:
    """Steady storms of one length, each named by the logarithm of its depth."""

    def __init__(self, slips: WetSlips, model: Any, hours: float, waits: np.ndarray) -> None:
        self.slips, self._model, self._hours, self._waits = slips, model, hours, waits
        self._heads: dict[float, list[np.ndarray]] = {}

    def heads(self, log_depth: float) -> list[np.ndarray]:
        if log_depth not in self._heads:
            model, hours = self._model, self._hours
            # Under steady rain the ground only gets wetter, so the first moment that matters is its end.
            steps = [(hours, math.exp(log_depth) / hours), *((hours + wait, 0.0) for wait in self._waits)]
            self._heads[log_depth] = [moment.head for moment in moments(model, first_moment(model), steps)]
        return self._heads[log_depth]

    def margin(self, log_depth: float) -> float:
        return float(self.slips.factors(self.heads(log_depth))[0].min()) - 1


def _settled(trials: _Trials, found: float | None, most: float, step: float) -> float | None:
    """The depth that fails the known slips, until searches find no slip that less would fail."""
    slips = trials.slips
    for _ in range(_MOST_SEARCHES):
        found = _root(trials.margin, found, most, step)
        step = 3 * _TOLERANCE
        states = trials.heads(most if found is None else found)
        factors, highest = slips.factors(states)[0], np.max(states, axis=0)
        # The first is weaker than any moment. If the slip that it shows fails at none, its weakest is searched.
        limit = CLEARLY_LOWER * min(factors.min(), 1)
        if slips.stands(highest, limit):
            break
        factors, _, of_suspect = slips.with_factors_of(slips.lowest_in(highest), states)
        weakest = (states[item.argmin()] for item in (of_suspect, factors))
        if factors.min() >= limit and all(slips.stands(head, limit) for head in weakest):
            break
    return found


def _root(trial: Callable[[float], float], guess: float | None, most: float, step: float) -> float | None:
    """The safe end of the last bracket."""
    from scipy.optimize import brentq

    tried: dict[float, float] = {}

    def margin(value: float) -> float:
        if value not in tried:
            tried[value] = trial(value)
        return tried[value]

    low = high = most if guess is None else min(guess, most)
    while margin(high) > 0:
        if high >= most:
            return None
        low, high, step = high, min(high + step, most), min(4 * step, _LONGEST_STRIDE)
    while margin(low) <= 0:
        if low <= math.log(_LEAST_RAIN):
            return low
        low, high, step = max(low - step, math.log(_LEAST_RAIN)), low, min(4 * step, _LONGEST_STRIDE)
    root = brentq(margin, low, high, xtol=_TOLERANCE)
    return max(value for value, left in tried.items() if left >= 0 and value <= root)
