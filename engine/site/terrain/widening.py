"""How far a section must reach to hold the slopes beside the road."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...model.road import GENTLE
from ..road.axis import Axis
from .artefacts import bridged, bridged_askew
from .profiles import HeightsAt

# A slip may reach this far past the end of its slope: in metres, and in heights of the slope.
_LEAST_MARGIN, _MARGIN = 10.0, 1.0
_STEP, _ROUNDED_TO = 2.0, 10.0


def widened(axis: Axis, heights_at: HeightsAt, limit: float, is_grid: bool = False) -> Axis:
    """Each side reaches past the end of its slope, up to `limit`. The data may stop before that."""
    distances = np.arange(0, limit + _STEP / 2, _STEP)
    offsets = np.concatenate([-distances, distances])
    heights = heights_at(axis.to_map(offsets))
    if is_grid:
        heights = bridged_askew(offsets, heights, _STEP, lambda x, y: heights_at(axis.to_map(x, y)))
    left, right = (min(_needed(distances, side), limit) for side in heights.reshape(2, -1))
    start, end = min(axis.start, -left), max(axis.end, right)
    left_end = axis.left + (start - axis.start) * axis.direction
    return replace(axis, left=left_end, start=start, length=end - start)


def _needed(distances: np.ndarray, heights: np.ndarray) -> float:
    heights = bridged(distances, heights, _STEP)[0]
    known = int(np.append(np.isnan(heights), True).argmax())
    if not known:
        return 0.0
    relief = np.abs(heights[:known] - heights[0])
    end = int(np.argmax(relief - GENTLE * distances[:known]))
    reach = distances[end] + max(_LEAST_MARGIN, _MARGIN * relief[end])
    return float(np.ceil(reach / _ROUNDED_TO) * _ROUNDED_TO)
