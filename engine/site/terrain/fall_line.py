"""Whether a section misses the steepest direction of its ground.

A section at an angle θ to the fall line sees a gradient of tan β cos θ, so the slope looks safer than
it is. The fall line is the principal axis of the gradients along the section: steep ground counts
most, and the two sides of a valley do not cancel.
"""

from __future__ import annotations

import numpy as np

from ...model.codes import ground as codes
from ...model.finding import Finding

# At 25° the gradient is understated by a tenth.
MAX_ANGLE = 25
# On ground flatter than this gradient, the direction does not matter.
GENTLE = 0.1
# One side alone must be steeper to have a fall line of its own, or the road's own grade would give it one.
GENTLE_SIDE = 0.2


def angle_to_fall_line(
    offsets: np.ndarray, heights: np.ndarray, along_road: np.ndarray, reach: float, gentle: float = GENTLE
) -> float:
    """In degrees, anticlockwise from the section, and 0 where it does not matter.

    `along_road` is the gradient square to the section, over `reach` either way; NaN where unknown.
    """
    right, left = (np.interp(offsets + shift, offsets, heights, np.nan, np.nan) for shift in (reach, -reach))
    gradients = np.array([(right - left) / (2 * reach), along_road])
    gradients = gradients[:, ~np.isnan(gradients).any(axis=0)]
    if not gradients.size:
        return 0.0
    (xx, xy), (_, yy) = gradients @ gradients.T / gradients.shape[1]
    return 0.0 if np.sqrt(xx + yy) < gentle else float(np.degrees(np.arctan2(2 * xy, xx - yy)) / 2)


def fall_line_findings(angle: float) -> list[Finding]:
    if abs(angle) <= MAX_ANGLE:
        return []
    return [codes.OFF_FALL_LINE(angle=abs(angle))]
