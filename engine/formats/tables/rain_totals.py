"""Running totals of rain, and how to tell them from the rain of each interval."""

from __future__ import annotations

import numpy as np

PER_INTERVAL, RUNNING_TOTAL = RAIN_VALUES = ("per-interval", "running-total")
# A weighing gauge wavers by up to this many millimetres, and this share of its reading. A greater fall is a reset.
_WAVER, _WAVER_SHARE = 1.0, 0.1


def looks_like_total(readings: np.ndarray) -> bool:
    """Rain eases about as often as it grows, and a total falls only when it is reset."""
    steps = np.diff(readings[~np.isnan(readings)])
    rises, falls = (steps > 0).sum(), (steps < 0).sum()
    return bool(rises > 5 * falls + 4 or (rises > 1 and not falls and len(steps) > 4))


def depths_of(totals: np.ndarray) -> tuple[np.ndarray, list[int]]:
    """In millimetres since the reading before, and the places of resets. The first reading has none."""
    depths, resets, level = np.full(len(totals), np.nan), [], np.nan
    for place in np.flatnonzero(~np.isnan(totals)):
        total = totals[place]
        if level - total > min(_WAVER, _WAVER_SHARE * level):
            level = 0.0
            resets.append(int(place))
        depths[place], level = np.maximum(total - level, 0), np.fmax(level, total)
    return depths, resets
