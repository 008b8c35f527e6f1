"""Factors of safety as text."""

import math


def shown_factor(fs: float, decimals: int = 2) -> str:
    """Rounded down, so that 0.996 never reads as 1.00, nor 1.497 as meeting a target of 1.5."""
    return f"{math.floor(fs * 10**decimals + 1e-9) / 10**decimals:.{decimals}f}"
