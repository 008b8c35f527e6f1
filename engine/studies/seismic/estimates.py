"""Displacements from regressions, for an earthquake with no record. D is in cm here, and returned in metres.

Jibson (2007), for a rigid block, with r = ky / PGA:
    log10 D = −2.71 + log10[(1 − r)^2.335 r^−1.478] + 0.424 M                                σ = 0.454
Bray and Macedo (2019), for a mass of period Ts, with k = ln ky and s = ln Sa(1.3 Ts):
    ln D = A − 2.482 k − 0.244 k² + 0.344 k s + 2.649 s − 0.090 s² + 0.603 M                  σ = 0.72
    A = −5.981 + 3.223 Ts − 0.945 Ts², or −4.684 − 9.471 Ts where Ts < 0.1

Both were read in the source of SLAMMER and OpenSRA, not in the papers.
"""

from __future__ import annotations

import math
from collections.abc import Iterator

from ...model.codes.shaking import ESTIMATE_OUT_OF_RANGE
from ...model.finding import Finding

ESTIMATE_FIELDS = tuple(name + end for name in ("jibson", "bray_macedo") for end in ("", "_low", "_high"))
_JIBSON_MAGNITUDES = (5.3, 7.6)


def jibson(ky: float, pga: float, magnitude: float) -> float:
    ratio = min(ky / pga, 1)
    return 10 ** (-2.71 + 0.424 * magnitude) * (1 - ratio) ** 2.335 * ratio**-1.478 / 100


def bray_macedo(ky: float, period: float, spectral: float, magnitude: float) -> float:
    k, s = math.log(max(ky, _turning_ky(spectral))), math.log(spectral)
    by_period = -4.684 - 9.471 * period if period < 0.1 else -5.981 + 3.223 * period - 0.945 * period**2
    by_ky = -2.482 * k - 0.244 * k * k + 0.344 * k * s
    return math.exp(by_period + by_ky + 2.649 * s - 0.090 * s * s + 0.603 * magnitude) / 100


def _turning_ky(spectral: float) -> float:
    """Under this, the formula would have a weaker slope move less."""
    return math.exp((0.344 * math.log(spectral) - 2.482) / (2 * 0.244))


def estimates(ky: float, pga: float, magnitude: float, period: float, spectral: float) -> dict[str, float]:
    """Each median, and one standard deviation under and over it."""
    medians = (
        (jibson(ky, pga, magnitude), 10**0.454),
        (bray_macedo(ky, period, spectral, magnitude), math.exp(0.72)),
    )
    values = [value for median, spread in medians for value in (median, median / spread, median * spread)]
    return dict(zip(ESTIMATE_FIELDS, values))


def beyond_range(ky: float, magnitude: float, spectral: float) -> Iterator[Finding]:
    low, high = _JIBSON_MAGNITUDES
    if not low <= magnitude <= high:
        yield ESTIMATE_OUT_OF_RANGE(estimate="Jibson's estimate", reason=f"it is for magnitudes {low} to {high}")
    if ky < _turning_ky(spectral):
        reason = f"it stops growing where ky is under {_turning_ky(spectral):.2g}"
        yield ESTIMATE_OUT_OF_RANGE(estimate="Bray and Macedo's estimate", reason=reason)
