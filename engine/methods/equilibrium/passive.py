"""Passive supports in any method: their forces are divided by the factor of safety, as strength is.

The part of such a force that lies along a base, T, acts exactly as a cohesion of T / l does, so every method
divides it by F unaided. Only the part across the base, N, needs a trial F: it is a known force of N / F. What
that adds to the friction makes F a root of

    F = A + B / F

so each trial is the root for the A and B that the last two solutions imply.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from .slices import Passive, Slices
from .solution import MIN_FACTOR, Solution, Solver

_MAX_ROUNDS = 12
# Between the trial F and the one that it gives. The error in F is smaller, by the share that N has in it.
_CLOSE = 3e-4


def mobilised(slices: Slices, fs: np.ndarray) -> Slices:
    """The slices with their passive forces as they are at these factors."""
    passive = slices.passive
    if passive is None:
        return slices
    squared = 1 + slices.slope * slices.slope
    along = -(passive.vertical * slices.slope + passive.horizontal) / squared
    across = (passive.vertical - passive.horizontal * slices.slope) / squared / fs
    return replace(
        slices,
        cohesion=slices.cohesion + along / slices.width,
        vertical=slices.vertical + across,
        horizontal=slices.horizontal - across * slices.slope,
        moment=slices.moment + passive.moment / fs,
        passive=None,
        as_cut=slices,
    )


def solve_with_passive(solver: Solver, slices: Slices) -> tuple[Slices, Solution]:
    """The solution, and the slices with the forces that it used."""
    if slices.passive is None:
        return slices, solver(slices)
    trial, gain = _first_trial(slices, slices.passive)
    before = None
    for _ in range(_MAX_ROUNDS):
        aided = mobilised(slices, trial)
        solution = solver(aided)
        # Janbu's correction comes after equilibrium, so the supports do not feel it.
        fs = np.where(np.isfinite(solution.fs), solution.fs / solution.figures.get("correction", 1), trial)
        unsettled = np.abs(fs - trial) > _CLOSE * fs
        if not unsettled.any():
            break
        if before is not None:
            gain = (fs - before[1]) / np.where(trial != before[0], 1 / trial - 1 / before[0], np.inf)
        before = trial, fs
        trial = np.where(unsettled, _root(fs - gain / trial, gain), trial)
    return aided, replace(solution, fs=np.where(unsettled, np.nan, solution.fs))


def _first_trial(slices: Slices, passive: Passive) -> tuple[np.ndarray, np.ndarray]:
    """F and B, roughly, from the forces resolved on each base."""
    slope, secant = slices.slope, slices.secant
    pulling = (passive.vertical * slope + passive.horizontal) / secant
    pressing = (passive.vertical - passive.horizontal * slope) / secant
    driving = ((slices.vertical * slope + slices.horizontal) / secant).sum(axis=0)
    driving = np.maximum(driving, 1e-6 * slices.weight.sum(axis=0) + 1e-30)
    normal = np.maximum(slices.vertical - slices.uplift, 0) / secant
    resisting = (slices.cohesion * slices.width * secant + normal * slices.tan_phi - pulling).sum(axis=0)
    gain = (pressing * slices.tan_phi).sum(axis=0) / driving
    return _root(resisting / driving, gain), gain


def _root(steady: np.ndarray, gain: np.ndarray) -> np.ndarray:
    return np.maximum((steady + np.sqrt(np.maximum(steady * steady + 4 * gain, 0))) / 2, MIN_FACTOR)
