"""Morgenstern and Price's method (1965), and Spencer's (1967), which is its case of a constant f.

F and λ are the pair that meets the equations in interslice.py. Newton's method finds them from Janbu's factor.
The equations have false roots, which `_is_admissible` refuses.
"""

from __future__ import annotations

import numpy as np

from .interslice import Terms, Trial, terms_of
from .janbu import janbu
from .slices import Slices, differences, total
from .solution import MIN_FACTOR, Forces, Solution

_MAX_STEPS = 16
_TOLERANCE = 1e-4
_MAX_RATIO_STEP = 0.4
_MAX_RATIO = 6.0


def spencer(slices: Slices) -> Solution:
    return _solve(slices, None)


def morgenstern_price(slices: Slices) -> Solution:
    """f is a half-sine from toe to head."""
    x = slices.surfaces.x
    return _solve(slices, np.sin(np.pi * (x - x[0]) / (x[-1] - x[0])))


def _solve(slices: Slices, shape: np.ndarray | None) -> Solution:
    terms, fs = terms_of(slices, shape), janbu(slices).fs.copy()
    ratio = np.zeros(len(fs))
    (index,) = ((fs > MIN_FACTOR * 1.001) & (fs < np.inf)).nonzero()
    if len(index):
        z = slices.surfaces.z
        guess = 0.7 * np.maximum(np.minimum((z[-1] - z[0]) / total(slices.width), 1.5), -1)
        is_tied = slices.is_reinforced & (slices.as_cut is not None)
        solvable = terms if len(index) == len(fs) else terms.pick(index)
        fs[index], ratio[index] = _newton(solvable, fs[index], guess[index], is_tied[index])
    return Solution(fs, lambda: _forces(slices, Trial(terms, fs, ratio)), {"lambda": ratio})


def _newton(
    terms: Terms, janbu_fs: np.ndarray, guess: np.ndarray, is_tied: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """`is_tied` is whether a passive support holds the surface."""
    solved, is_proper = np.full((2, len(guess)), np.nan), np.zeros(len(guess), dtype=bool)
    index = np.arange(len(guess))
    trial = _step(terms, janbu_fs, np.zeros(len(guess)), 0.05 * janbu_fs, guess)
    for _ in range(_MAX_STEPS):
        fs, ratio = trial.fs, trial.ratio
        fs_step, ratio_step, rises = _newton_step(trial)
        fs_size, ratio_size, lean = np.abs(fs_step) / fs, np.abs(ratio_step), np.abs(ratio)
        settled = np.maximum(30 * fs_size, ratio_size) < 30 * _TOLERANCE
        if len(done := index[settled]):
            solved[0, done], solved[1, done] = (fs + fs_step)[settled], (ratio + ratio_step)[settled]
            is_proper[done] = rises[settled]
        (going,) = (~settled & (lean < _MAX_RATIO) & (fs > MIN_FACTOR / 2)).nonzero()
        if not len(going):
            break
        size = np.maximum(np.maximum(ratio_size / (_MAX_RATIO_STEP * (1 + lean)), 2 * fs_size), 1)
        state = fs, ratio, fs_step / size, ratio_step / size
        if len(going) < len(index):
            terms, index, state = terms.pick(going), index[going], np.array(state).take(going, axis=1)
        trial = _step(terms, *state)
    solved[:, ~_is_admissible(solved[0], janbu_fs, is_proper | is_tied)] = np.nan
    return np.maximum(solved[0], MIN_FACTOR), solved[1]


def _step(terms: Terms, fs: np.ndarray, ratio: np.ndarray, fs_step: np.ndarray, ratio_step: np.ndarray) -> Trial:
    """Takes the step, or as much of it as keeps every mα positive: past that pole lie only false roots."""
    trial = Trial(terms, fs + fs_step, ratio + ratio_step)
    if not np.count_nonzero(past_pole := trial.is_past_pole()):
        return trial
    share = np.ones(len(fs))
    for smaller in (0.4, 0.12, 0.0):
        share[past_pole] = smaller
        trial = Trial(terms, fs + share * fs_step, ratio + share * ratio_step)
        if not np.count_nonzero(past_pole := trial.is_past_pole()):
            break
    # A surface that cannot move off the pole is given up.
    trial.ratio[share == 0] = 2 * _MAX_RATIO
    return trial


def _newton_step(trial: Trial) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The steps in F and λ, and whether the force factor rises through the moment factor as λ grows."""
    terms = trial.terms
    (force, force_by_fs, force_by_ratio), (moment, moment_by_fs, moment_by_ratio) = trial.lack()
    # F follows λ along the curve of force equilibrium, which leaves one equation in λ.
    fall = np.maximum(-force_by_fs, 1e-12 * terms.weight / trial.fs)
    fs_step, fs_by_ratio = force / fall, force_by_ratio / fall
    residual, gradient = moment + moment_by_fs * fs_step, moment_by_ratio + moment_by_fs * fs_by_ratio
    # With no force between the slices, as on a plane in sand, any λ will do.
    negligible = 1e-9 * terms.weight * terms.run[0]
    ratio_step = -residual * gradient / (gradient * gradient + negligible * negligible)
    ratio_step[(np.abs(gradient) < negligible) & (np.abs(residual) > negligible)] = _MAX_RATIO
    return fs_step + fs_by_ratio * ratio_step, ratio_step, gradient < 0


def _is_admissible(fs: np.ndarray, janbu_fs: np.ndarray, is_proper: np.ndarray) -> np.ndarray:
    """Shear between compressed slices adds resistance; a root far under Janbu's takes it from tension.

    Nails do put the slices in front of them in tension, so the published roots of nailed walls are not proper.
    """
    return fs > np.where(is_proper, 0.9, 0.999) * janbu_fs


def _forces(slices: Slices, trial: Trial) -> Forces:
    thrust = np.zeros(slices.surfaces.x.shape)
    np.cumsum(trial.changes()[0][0], axis=0, out=thrust[1:])
    lean = trial.ratio * (np.ones_like(thrust) if trial.terms.shape is None else trial.terms.shape)
    shear = thrust * lean
    vertical, horizontal = slices.vertical + differences(shear), slices.horizontal + differences(thrust)
    normal = (vertical - horizontal * slices.slope) / slices.secant - slices.uplift * slices.secant
    return Forces(normal, trial.head / (trial.fs * slices.secant * np.hypot(1, lean[1:])), thrust, shear)
