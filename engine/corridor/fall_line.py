"""Whether a section misses the steepest direction of its ground.

A section at an angle θ to the fall line sees a gradient of tan β cos θ, so the slope looks safer than
it is. The fall line is the principal axis of the gradients along the section: steep ground counts
most, and the two sides of a valley do not cancel.
"""

from __future__ import annotations

import numpy as np

# At 25° the gradient is understated by a tenth.
MAX_ANGLE = 25
# On ground flatter than this gradient, the direction does not matter.
GENTLE = 0.1


def fall_line_warnings(
    offsets: np.ndarray, heights: np.ndarray, along_road: np.ndarray, reach: float
) -> list[str]:
    """`along_road` is the gradient square to the section, over `reach` either way; NaN where unknown."""
    right, left = (np.interp(offsets + shift, offsets, heights, np.nan, np.nan) for shift in (reach, -reach))
    gradients = np.array([(right - left) / (2 * reach), along_road])
    gradients = gradients[:, ~np.isnan(gradients).any(axis=0)]
    if not gradients.size:
        return []
    (xx, xy), (_, yy) = gradients @ gradients.T / gradients.shape[1]
    angle = abs(np.degrees(np.arctan2(2 * xy, xx - yy)) / 2)
    if angle <= MAX_ANGLE or np.sqrt(xx + yy) < GENTLE:
        return []
    return [f"Lies {angle:.0f}° off the fall line: the ground is steeper than this section shows."]
