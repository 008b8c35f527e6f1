"""The equation of methods that assume no interslice shear.

    g(F) = Σ a / (F + tan α tan φ) = D,    a = arm (c b + (V − u b) tan φ) / cos²α

g falls steadily wherever every mα is positive, so that range holds exactly one root, and no other is taken.
1/g is concave and nearly straight, so Newton's method on it climbs to the root from below in a few steps.
"""

from __future__ import annotations

import numpy as np

from .slices import Slices, total
from .solution import MIN_FACTOR, Forces, Solution, is_driven

_MAX_STEPS = 40
# Convergence is quadratic, so the error after a step of this size is far smaller still.
_LAST_STEP = 2e-4


def solve_without_shear(slices: Slices, arm: np.ndarray | None, driving: np.ndarray) -> Solution:
    strength = np.maximum(slices.level_strength, 0) * slices.secant_squared
    fs = root(strength if arm is None else strength * arm, slices.slope * slices.tan_phi, driving)
    return Solution(fs, lambda: _forces(slices, fs))


def root(strength: np.ndarray, shift: np.ndarray, driving: np.ndarray) -> np.ndarray:
    """From each slice's a, tan α tan φ and part of D. Infinite where nothing drives the mass."""
    drive = total(driving)
    is_still = ~is_driven(drive, total(np.abs(driving)))
    drive[is_still] = 1e-30
    # So that ground with no strength needs no care.
    strength[0] += 1e-100
    whole = total(strength)
    lowest = np.maximum(np.minimum.reduce(shift) * -1.0001, MIN_FACTOR)
    # By Jensen's inequality, this start is under the root.
    trial = np.maximum(whole / drive - total(strength * shift) / whole, lowest)
    lowest -= 1e-6
    fs, index = np.full(len(trial), np.nan), np.arange(len(trial))
    for _ in range(_MAX_STEPS):
        divisor = trial + shift
        terms = strength / divisor
        value = total(terms)
        terms /= divisor
        step = np.maximum((value / drive - 1) * value / total(terms), 0)
        trial += step
        unsettled = step > _LAST_STEP * (trial - lowest)
        count = np.count_nonzero(unsettled)
        if count > len(index) // 4:
            continue
        fs[index] = trial
        if not count:
            break
        index, trial, drive, lowest = (array[unsettled] for array in (index, trial, drive, lowest))
        strength, shift, fs[index] = strength[:, unsettled], shift[:, unsettled], np.nan
    fs[is_still] = np.inf
    return fs


def _forces(slices: Slices, fs: np.ndarray) -> Forces:
    m_alpha = (1 + slices.slope * slices.tan_phi / fs) / slices.secant
    normal = (slices.vertical - slices.uplift - slices.cohesion * slices.width * slices.slope / fs) / m_alpha
    return Forces(normal, m_alpha)
