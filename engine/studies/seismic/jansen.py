"""Jansen's (1990) settlement, as Samadhiya and Mahesh Babu print it. It was not checked against its origin.

S = 5.8 (M / 10)⁸ √((kh − ky) / ky)  metres,  and zero where kh ≤ ky
"""

import math


def jansen_settlement(magnitude: float, kh: float, ky: float) -> float:
    return 5.8 * (magnitude / 10) ** 8 * math.sqrt(max(kh - ky, 0) / ky)


def settlement_limit(height: float) -> float:
    """The paper takes a slope that settles more than this as unstable."""
    return min(0.01 * height, 1.0)
