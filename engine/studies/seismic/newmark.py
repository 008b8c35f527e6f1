"""Newmark's (1965) rigid sliding block, which moves downslope only.

While the block slides, its velocity over the ground grows at (a − ky) g; at rest, it waits for a to pass ky.
The trapezoid rule integrates twice at the record's own step. It starts each slide a little early, so on a coarse
record it errs toward more movement, as the USGS program SLAMMER does.
"""

from __future__ import annotations

import numpy as np

from ...model.arrays import listed
from ...model.motion import GRAVITY, Motion


def newmark_history(motion: Motion, ky: float) -> np.ndarray:
    """The displacement in metres at each sample. Positive acceleration drives the block downslope."""
    half_step = motion.step / 2
    excesses = (motion.acceleration - ky) * GRAVITY
    history = np.zeros(len(excesses))
    displacement = velocity = previous = 0.0
    sample, values = -1, listed(excesses)
    # Most of a record leaves the block at rest, and hundreds of slips may be tried, so only slides are stepped.
    for start in np.nonzero(excesses > 0)[0].tolist():
        if start <= sample:
            continue
        for sample in range(start, len(values)):
            excess = values[sample]
            next_velocity = max(velocity + half_step * (previous + excess), 0)
            history[sample] = displacement = displacement + half_step * (velocity + next_velocity)
            velocity, previous = next_velocity, excess if next_velocity else 0
            if not velocity:
                break
    history = np.maximum.accumulate(history)
    # A block that is still moving when the record ends slides on until it stops.
    history[-1] += velocity**2 / (2 * ky * GRAVITY)
    return history
