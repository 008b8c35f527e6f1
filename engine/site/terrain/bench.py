"""Whether a centreline lies on something like a road. In metres."""

from __future__ import annotations

import numpy as np

# No road falls sideways by this gradient across this width.
_SIDE_SLOPE, _WIDTH = 0.2, 4.0
# A bench is that wide, and this level. It is looked for within this distance, in data at least this fine.
_LEVEL, _REACH, _COARSEST = 0.12, 20.0, 2.05
_WIDEST = 30.0
_TRACK, _STEP = 2.0, 0.25


def bench_offset(offsets: np.ndarray, heights: np.ndarray, resolution: float) -> float | None:
    """The middle of the level strip that the road is probably on, if the centreline is on a slope beside it."""
    left, right = np.interp([-_WIDTH / 2, _WIDTH / 2], offsets, heights)
    if resolution > _COARSEST or abs(right - left) < _SIDE_SLOPE * _WIDTH:
        return None
    # A track may be narrower than a bench, and a little off its line.
    near = np.arange(-_TRACK, _TRACK + _STEP / 2, _STEP)[:, None] + np.linspace(-_TRACK / 2, _TRACK / 2, 5)
    if np.ptp(np.interp(near, offsets, heights), axis=1).min() < _SIDE_SLOPE * _TRACK:
        return None
    x = np.arange(-_REACH - _WIDEST, _REACH + _WIDEST + _STEP / 2, _STEP)
    across = np.interp(x[:, None] + np.linspace(-_WIDTH / 2, _WIDTH / 2, 9), offsets, heights, np.nan, np.nan)
    level = np.flatnonzero(np.nan_to_num(np.ptp(across, axis=1), nan=np.inf) <= _LEVEL * _WIDTH)
    strips = [x[run] for run in np.split(level, np.flatnonzero(np.diff(level) > 1) + 1) if len(run)]
    # Level ground that goes on is a field or a valley floor, and says nothing of where the road is.
    benches = [
        strip
        for strip in strips
        if np.ptp(strip) + _WIDTH <= _WIDEST
        and abs(strip.mean()) <= _REACH
        and offsets[0] + _WIDTH < strip[0] <= strip[-1] < offsets[-1] - _WIDTH
    ]
    nearest = min(benches, key=lambda strip: np.abs(strip).min(), default=None)
    # A line on the bench's own shoulder is as true as maps are.
    if nearest is None or np.abs(nearest).min() <= _WIDTH:
        return None
    # The strip laps further onto a gentle slope than onto a steep one, so its middle is that of its flat part.
    within = np.arange(nearest[0] - _WIDTH / 2, nearest[-1] + _WIDTH / 2 + _STEP / 2, _STEP)
    rises = np.diff(np.interp(within[:, None] + (-_STEP, _STEP), offsets, heights))[:, 0]
    flat = within[np.abs(rises) < _LEVEL * 2 * _STEP]
    return float((flat if len(flat) else nearest)[[0, -1]].mean())
