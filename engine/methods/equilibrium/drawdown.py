"""Rapid drawdown in three stages (Duncan, Wright and Wong 1990), round any method of slices.

1. Before the fall, with drained strengths: σ' and τ on each base.
2. After it, ground that cannot drain has the strength that this consolidation gave it:

       τff = ((Kf − K1) (d + σ' tan ψ) + (K1 − 1) (c + σ' tan φ)) / (Kf − 1)

   K1 is the ratio of the principal stresses in stage 1, and Kf that ratio at failure.
3. A base whose drained strength after the fall is lower takes that, and the slip is solved again.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from .slices import CurvedStrength, Drawdown, Slices
from .solution import Solution


def in_three_stages(
    solve: Callable[[Slices], tuple[Slices, Solution]], slices: Slices, drawdown: Drawdown
) -> tuple[Slices, Solution]:
    after = replace(slices, drawdown=None)
    # The forces of surfaces that have no solution are not numbers, and are not used.
    with np.errstate(all="ignore"):
        first = solve(drawdown.before)[1]
        strength = _consolidated(drawdown, first)
        second = solve(_undrained(after, drawdown.share, strength))[1]
        stress = _stress(after, second)
        cohesion, tan_phi = _drained(after, stress)
        drains = cohesion + stress * tan_phi < strength
    used, third = solve(_undrained(after, drawdown.share * ~drains, strength))
    return used, replace(third, fs=np.minimum(second.fs, third.fs))


def _stress(slices: Slices, solution: Solution) -> np.ndarray:
    """A mass that nothing drives just rests on its base."""
    solved = solution.forces().normal / (slices.width * slices.secant)
    return np.maximum(
        np.where(np.isfinite(solution.fs), solved, (slices.vertical - slices.uplift) / slices.width), 0
    )


def _drained(slices: Slices, stress: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    return slices.curved.at(stress) if slices.curved else (slices.cohesion, slices.tan_phi)


def _consolidated(drawdown: Drawdown, solution: Solution) -> np.ndarray:
    stress = _stress(drawdown.before, solution)
    cohesion, tan_phi = _drained(drawdown.before, stress)
    at_failure = cohesion + stress * tan_phi
    isotropic = (drawdown.intercept + stress * drawdown.tan_angle) / np.maximum(drawdown.share, 1e-12)
    shear, cos = at_failure / solution.fs, 1 / np.hypot(1, tan_phi)
    sin = tan_phi * cos
    minor, minor_at_failure = stress + shear * (sin - 1) / cos, (stress - cohesion * cos) * (1 - sin)
    k1 = (stress + shear * (sin + 1) / cos) / minor
    kf = (stress + cohesion * cos) * (1 + sin) / minor_at_failure
    between = isotropic + np.clip((k1 - 1) / (kf - 1), 0, 1) * (at_failure - isotropic)
    # In tension the ratios mean nothing, and the lower line holds.
    is_sound = (minor > 0) & (minor_at_failure > 0) & np.isfinite(between)
    return np.where(is_sound, between, np.minimum(isotropic, at_failure))


def _undrained(slices: Slices, share: np.ndarray, strength: np.ndarray) -> Slices:
    rest = 1 - share
    cohesion, tan_phi = rest * slices.cohesion + share * strength, rest * slices.tan_phi
    curved = slices.curved and CurvedStrength(
        cohesion, tan_phi, [(envelope, part * rest) for envelope, part in slices.curved.shares]
    )
    return replace(slices, cohesion=cohesion, tan_phi=tan_phi, curved=curved)
