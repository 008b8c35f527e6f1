"""The least steady rain of a given length that brings failure, during it or afterwards."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cache

import numpy as np

from ...model.rain import greatest_rain
from .course import AFTERWARDS, CLEARLY_LOWER, first_moment, moments
from .slips import WetSlips

DURATIONS = (1, 6, 24, 72)
_WAITS = np.geomspace(0.125, AFTERWARDS, 13)
# In millimetres, and as a share.
_LEAST_RAIN, _TOLERANCE = 0.1, 0.01
_MOST_SEARCHES = 5
# The first trial in millimetres, and the most that its logarithm moves at a time.
_USUAL_RAIN, _LONGEST_STRIDE = 150.0, 0.8


def critical_rain(slips: WetSlips, hours: float, of_longer: float | None) -> float | None:
    """In millimetres. None if no rain that the ground can take in so short a time is enough.

    `of_longer` is that of a longer storm, which is often almost the same.
    """
    soaking = slips.soaking
    most = math.log(max(min(greatest_rain(hours), soaking.model.most_intake * 3.6e6 * hours), _LEAST_RAIN))

    @cache
    def heads(log_depth: float) -> list[np.ndarray]:
        # Under steady rain the ground only gets wetter, so the first moment that matters is its end.
        steps = [(hours, math.exp(log_depth) / hours), *((hours + wait, 0.0) for wait in _WAITS)]
        return [moment.head for moment in moments(soaking, first_moment(soaking), steps)]

    found: float | None = math.log(of_longer or _USUAL_RAIN)
    step = 1.5 * _TOLERANCE if of_longer else _LONGEST_STRIDE
    for _ in range(_MOST_SEARCHES):
        found = _root(lambda value: float(slips.factors(heads(value))[0].min()) - 1, found, most, step)
        step = 5 * _TOLERANCE
        states = heads(most if found is None else found)
        factors = slips.factors(states)[0]
        # The first is weaker than any moment. If the slip that it shows fails at none, the weakest is searched.
        limit = CLEARLY_LOWER * min(factors.min(), 1)
        if (slips.search(np.max(states, axis=0)).fs or limit) >= limit:
            break
        if (factors := slips.factors(states)[0]).min() >= limit and (
            slips.search(states[factors.argmin()]).fs or limit
        ) >= limit:
            break
    return None if found is None else math.exp(found)


def _root(margin: Callable[[float], float], guess: float | None, most: float, step: float) -> float | None:
    from scipy.optimize import brentq

    margin = cache(margin)
    low = high = most if guess is None else min(guess, most)
    while margin(high) > 0:
        if high >= most:
            return None
        low, high, step = high, min(high + step, most), min(8 * step, _LONGEST_STRIDE)
    while margin(low) <= 0:
        if low <= math.log(_LEAST_RAIN):
            return low
        low, high, step = max(low - step, math.log(_LEAST_RAIN)), low, min(8 * step, _LONGEST_STRIDE)
    return float(brentq(margin, low, high, xtol=_TOLERANCE))
