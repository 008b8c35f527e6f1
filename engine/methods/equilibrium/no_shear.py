"""The equation of methods that assume no interslice shear.

    g(F) = Σ a / (F + tan α tan φ) = D,    a = arm (c b + (V − u b) tan φ) / cos²α

g falls steadily wherever every mα is positive, so that range holds exactly one root, and no other is taken.
1/g is concave and nearly straight, so Newton's method on it climbs to the root from below in a few steps.
"""

from __future__ import annotations

import numpy as np

from .slices import Slices
from .solution import MIN_FACTOR, Forces, Solution, is_driven

_MAX_STEPS = 40
# Convergence is quadratic, so the error after a step of this size is far smaller still.
_LAST_STEP = 2e-4


def solve_without_shear(slices: Slices, arm: np.ndarray | float, driving: np.ndarray) -> Solution:
    strength = np.maximum(slices.level_strength, 0) * (1 + slices.slope * slices.slope) * arm
    total = driving.sum(axis=0)
    driven = is_driven(total, np.abs(driving).sum(axis=0))
    fs = root(strength + 1e-100, slices.slope * slices.tan_phi, np.where(driven, total, 1e-30))
    fs[~driven] = np.inf
    return Solution(fs, lambda: _forces(slices, fs))


def root(strength: np.ndarray, shift: np.ndarray, driving: np.ndarray) -> np.ndarray:
    total = strength.sum(axis=0)
    lowest = np.maximum(shift.min(axis=0) * -1.0001, MIN_FACTOR)
    # By Jensen's inequality, this start is under the root.
    trial = np.maximum(total / driving - (strength * shift).sum(axis=0) / total, lowest)
    fs = np.full_like(trial, np.nan)
    index = np.arange(len(fs))
    for _ in range(_MAX_STEPS):
        divisor = trial + shift
        terms = strength / divisor
        value = terms.sum(axis=0)
        terms /= divisor
        step = np.maximum((value / driving - 1) * value / terms.sum(axis=0), 0)
        trial = trial + step
        unsettled = step > _LAST_STEP * (trial - lowest + 1e-6)
        count = np.count_nonzero(unsettled)
        if count > len(index) // 4:
            continue
        fs[index] = np.where(unsettled, np.nan, trial)
        if not count:
            break
        index, trial, driving, lowest = (array[unsettled] for array in (index, trial, driving, lowest))
        strength, shift = strength[:, unsettled], shift[:, unsettled]
    return fs


def _forces(slices: Slices, fs: np.ndarray) -> Forces:
    m_alpha = (1 + slices.slope * slices.tan_phi / fs) / slices.secant
    normal = (slices.vertical - slices.uplift - slices.cohesion * slices.width * slices.slope / fs) / m_alpha
    return Forces(normal, m_alpha)
