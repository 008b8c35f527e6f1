"""The yield coefficient: the kh at which the factor of safety is 1. It is solved for, not read off a line."""

from __future__ import annotations

import math
from collections.abc import Callable

from ...model.errors import InputError
from ...model.limits import RANGES


def yield_coefficient(factor: Callable[[float], float]) -> float:
    """`factor` gives the factor at a kh, and is over 1 at zero. It is infinite where nothing slides."""
    # Imported late, so that the provider loads where SciPy is missing.
    from scipy.optimize import brentq

    def excess(kh: float) -> float:
        fs = factor(kh)
        if math.isnan(fs):
            raise InputError(f"the method has no solution at kh {kh:.3g}")
        # 1/F is nearly straight in kh, so the root takes few searches.
        return 1 / fs - 1

    low = 0.0
    for high in (0.25, 0.6, 1.2, RANGES["kh"].high):
        if excess(high) >= 0:
            return max(float(brentq(excess, low, high, xtol=1e-6, rtol=1e-3)), 1e-6)
        low = high
    raise InputError(f"the slope stands even at kh {low:g}")
