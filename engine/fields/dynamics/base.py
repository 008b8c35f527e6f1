"""Where the base begins in a section whose last layer is a soil, and where the record is taken.

Both follow from the slopes that slide, never from the section's ends or its origin. The base is the last layer
below a slope's foot, and behind its crest, deeper than the slope is high.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...model.geometry import Geometry
from ...model.result import Result

# A slope goes on past its slip while the ground has this share of the gradient from the slip's toe to its head.
_AS_STEEP = 0.7
# A terrain model rounds the foot and the crest, so each is sought this much further, in heights of the slope.
_ROUNDING = 0.25
# Of the least factor. Ground that is much safer, such as a gentle hillside, is not taken for a slope.
_NEARLY_AS_WEAK = 1.25


class Slope(NamedTuple):
    """In the geometry's coordinates."""

    x_foot: float
    foot: float
    height: float
    # The least and the greatest x of the slope and its slip.
    span: tuple[float, float]


def slopes_of(geometry: Geometry, results: Sequence[Result]) -> list[Slope]:
    """Those of the weakest slips, from the weakest on."""
    found = sorted(((item.fs, item.slip) for item in results if item.fs and item.slip), key=lambda pair: pair[0])
    slopes = []
    for slip in (slip for fs, slip in found if fs <= _NEARLY_AS_WEAK * found[0][0]):
        ends = np.array([slip.x_toe, slip.x_crest]) - geometry.origin[0]
        toe, head = ends.tolist()
        gradient = float(np.diff(geometry.ground_at(ends))[0]) / (head - toe)
        if gradient * (head - toe) <= geometry.tolerance:
            continue
        x = np.union1d(geometry.x, ends)
        z = geometry.ground_at(x)
        over_line = z - _AS_STEEP * gradient * x
        foot = np.where((x - head) * gradient <= 0, over_line, np.inf).argmin()
        crest = np.where((x - x[foot]) * gradient >= 0, over_line, -np.inf).argmax()
        # A hillside that shows no foot or no crest would make the slope as high as the section is wide.
        own_foot, own_crest = x.searchsorted(ends)
        foot, crest = (
            (foot if 0 < foot < len(x) - 1 else own_foot),
            (crest if 0 < crest < len(x) - 1 else own_crest),
        )
        further = np.linspace(0, _ROUNDING * (z[crest] - z[foot]), 5) * np.sign(gradient)
        low, high = np.interp(x[foot] - further, x, z).min(), np.interp(x[crest] + further, x, z).max()
        places = toe, head, float(x[foot]), float(x[crest])
        slopes.append(Slope(float(x[foot]), float(low), float(high - low), (min(places), max(places))))
    return slopes


def base_levels(ground: np.ndarray, last_top: np.ndarray, slopes: Sequence[Slope]) -> np.ndarray:
    return np.min([last_top, *(np.maximum(ground - slope.height, slope.foot) for slope in slopes)], axis=0)


def datum_of(geometry: Geometry, slopes: Sequence[Slope]) -> float:
    """The level at which an outcrop would move as the record does: the base's, at the first slope's foot."""
    last_top = geometry.tops[-1]
    return float(np.interp(slopes[0].x_foot, geometry.x, last_top) if slopes else last_top.min())
