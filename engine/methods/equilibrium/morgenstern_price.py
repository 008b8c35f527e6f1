"""Morgenstern and Price's method (1965), and Spencer's (1967), which is its case of a constant f.

The shear between slices is X = λ f E. With t = tan α, force equilibrium carries E from one edge to the next:

    (F + t tan φ) ΔE + (F t − tan φ) ΔX = c b (1 + t²) + (V − H t − u b (1 + t²)) tan φ − F (V t + H)

F and λ are the pair for which E returns to zero at the head and the mass is in moment equilibrium:

    Σ (u ΔX − z ΔE + M) = 0

Newton's method finds them from Janbu's factor. The equations have false roots, which `_is_admissible` refuses.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from .janbu import janbu
from .slices import Slices, differences
from .solution import MIN_FACTOR, Forces, Solution

_MAX_STEPS = 16
_TOLERANCE = 1e-4
_MAX_RATIO_STEP = 0.4
_MAX_RATIO = 6.0


class _Terms(NamedTuple):
    """The parts of the equations that depend on neither F nor λ. Every array ends in the axis of surfaces."""

    slope: np.ndarray
    tan_phi: np.ndarray
    resisting: np.ndarray
    driving: np.ndarray
    # f at each edge.
    shape: np.ndarray
    # From the middle of one base to the next; the run is already multiplied by f.
    run: np.ndarray
    rise: np.ndarray
    moment: np.ndarray
    weight: np.ndarray
    # Whether a passive support holds the surface.
    is_tied: np.ndarray

    def pick(self, chosen: np.ndarray) -> _Terms:
        return _Terms(*(array[..., chosen] for array in self))


def spencer(slices: Slices) -> Solution:
    return _solve(slices, np.ones_like(slices.surfaces.x))


def morgenstern_price(slices: Slices) -> Solution:
    """f is a half-sine from toe to head."""
    x = slices.surfaces.x
    return _solve(slices, np.sin(np.pi * (x - x[0]) / (x[-1] - x[0])))


def _solve(slices: Slices, shape: np.ndarray) -> Solution:
    terms = _terms(slices, shape)
    start = janbu(slices)
    fs, ratio = start.fs.copy(), np.zeros_like(start.fs)
    index = np.nonzero(np.isfinite(fs) & (fs > MIN_FACTOR * 1.001))[0]
    z = slices.surfaces.z
    chord_slope = (z[-1] - z[0]) / slices.width.sum(axis=0)
    if len(index):
        fs[index], ratio[index] = _newton(terms.pick(index), fs[index], 0.7 * chord_slope[index].clip(-1, 1.5))
    return Solution(fs, lambda: _forces(slices, terms, fs, ratio), {"lambda": ratio})


def _terms(slices: Slices, shape: np.ndarray) -> _Terms:
    slope, vertical, horizontal = slices.slope, slices.vertical, slices.horizontal
    bond = (slices.cohesion * slices.width - slices.uplift * slices.tan_phi) * (1 + slope * slope)
    return _Terms(
        slope=slope,
        tan_phi=slices.tan_phi,
        resisting=bond + (vertical - horizontal * slope) * slices.tan_phi,
        driving=vertical * slope + horizontal,
        shape=shape,
        run=differences(slices.u) * shape[1:-1],
        rise=differences(slices.z),
        moment=slices.moment.sum(axis=0),
        weight=np.abs(vertical).sum(axis=0),
        is_tied=slices.is_reinforced & (slices.as_cut is not None),
    )


def _newton(terms: _Terms, janbu_fs: np.ndarray, guess: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    solved = np.full((2, len(guess)), np.nan)
    index = np.arange(len(guess))
    fs, ratio, sides = _step(terms, janbu_fs, np.zeros_like(guess), 0.05 * janbu_fs, guess)
    for _ in range(_MAX_STEPS):
        fs_step, ratio_step, is_proper = _newton_step(terms, fs, ratio, sides)
        settled = (np.abs(fs_step) < _TOLERANCE * fs) & (np.abs(ratio_step) < 30 * _TOLERANCE)
        accepted = settled & _is_admissible(fs + fs_step, janbu_fs[index], is_proper | terms.is_tied)
        solved[:, index[accepted]] = (fs + fs_step)[accepted], (ratio + ratio_step)[accepted]
        going = ~settled & (np.abs(ratio) < _MAX_RATIO) & (fs > MIN_FACTOR / 2)
        if not going.any():
            break
        if not going.all():
            terms = terms.pick(going)
            index, fs, ratio, fs_step, ratio_step = (
                item[going] for item in (index, fs, ratio, fs_step, ratio_step)
            )
        size = np.maximum(np.abs(ratio_step) / (_MAX_RATIO_STEP * (1 + np.abs(ratio))), 2 * np.abs(fs_step) / fs)
        size = np.maximum(size, 1)
        fs, ratio, sides = _step(terms, fs, ratio, fs_step / size, ratio_step / size)
    return np.maximum(solved[0], MIN_FACTOR), solved[1]


class _Sides(NamedTuple):
    """What multiplies E on each slice's toe side and head side, and what multiplies ΔX."""

    toe: np.ndarray
    head: np.ndarray
    of_shear: np.ndarray

    def carrier(self) -> Callable[[np.ndarray], np.ndarray]:
        """Solves head · E[i + 1] − toe · E[i] = source[i], from E = 0 at the toe, with no loop over slices."""
        growth = np.cumprod(self.toe / self.head, axis=0)
        scale = 1 / (self.head * growth)

        def carry(source: np.ndarray) -> np.ndarray:
            thrust = np.zeros((len(source) + 1, source.shape[1]))
            np.multiply(np.cumsum(source * scale, axis=0), growth, out=thrust[1:])
            return thrust

        return carry


def _sides(terms: _Terms, fs: np.ndarray, ratio: np.ndarray) -> _Sides:
    of_thrust, of_shear = fs + terms.slope * terms.tan_phi, fs * terms.slope - terms.tan_phi
    inclined = of_shear * ratio
    return _Sides(of_thrust + inclined * terms.shape[:-1], of_thrust + inclined * terms.shape[1:], of_shear)


def _step(
    terms: _Terms, fs: np.ndarray, ratio: np.ndarray, fs_step: np.ndarray, ratio_step: np.ndarray
) -> tuple[np.ndarray, np.ndarray, _Sides]:
    """Takes the step, or as much of it as keeps every mα positive: past that pole lie only false roots."""
    share = np.ones_like(fs)
    for smaller in (0.4, 0.12, 0.0, 0.0):
        new_fs, new_ratio = fs + share * fs_step, ratio + share * ratio_step
        sides = _sides(terms, new_fs, new_ratio)
        past_pole = np.minimum(sides.toe, sides.head).min(axis=0) <= 1e-6 * new_fs
        if not past_pole.any():
            break
        share[past_pole] = smaller
    # A surface that cannot move off the pole is given up.
    return new_fs, np.where(share > 0, new_ratio, 2 * _MAX_RATIO), sides


def _newton_step(
    terms: _Terms, fs: np.ndarray, ratio: np.ndarray, sides: _Sides
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The steps in F and λ, and whether the force factor rises through the moment factor as λ grows."""
    carry = sides.carrier()
    thrust = carry(terms.resisting - fs * terms.driving)
    shear_change = differences(thrust * terms.shape)
    by_fs = carry(-terms.driving - differences(thrust) - terms.slope * shear_change * ratio)
    by_ratio = carry(-sides.of_shear * shear_change)
    arm = terms.rise - ratio * terms.run
    moment = (thrust[1:-1] * arm).sum(axis=0) + terms.moment
    moment_by_fs = (by_fs[1:-1] * arm).sum(axis=0)
    moment_by_ratio = (by_ratio[1:-1] * arm - thrust[1:-1] * terms.run).sum(axis=0)

    # F follows λ along the curve of force equilibrium, which leaves one equation in λ.
    force_by_fs = np.minimum(by_fs[-1], -1e-12 * terms.weight / fs)
    fs_step, fs_by_ratio = -thrust[-1] / force_by_fs, -by_ratio[-1] / force_by_fs
    residual, gradient = moment + moment_by_fs * fs_step, moment_by_ratio + moment_by_fs * fs_by_ratio
    # With no force between the slices, as on a plane in sand, any λ will do.
    negligible = 1e-9 * terms.weight * terms.run.sum(axis=0)
    ratio_step = -residual * gradient / (gradient * gradient + negligible * negligible)
    ratio_step[(np.abs(gradient) < negligible) & (np.abs(residual) > negligible)] = _MAX_RATIO
    return fs_step + fs_by_ratio * ratio_step, ratio_step, gradient < 0


def _is_admissible(fs: np.ndarray, janbu_fs: np.ndarray, is_proper: np.ndarray) -> np.ndarray:
    """Shear between compressed slices adds resistance; a root far under Janbu's takes it from tension.

    Nails do put the slices in front of them in tension, so the published roots of nailed walls are not proper.
    """
    return fs > np.where(is_proper, 0.9, 0.999) * janbu_fs


def _forces(slices: Slices, terms: _Terms, fs: np.ndarray, ratio: np.ndarray) -> Forces:
    sides = _sides(terms, fs, ratio)
    thrust = sides.carrier()(terms.resisting - fs * terms.driving)
    shear = thrust * ratio * terms.shape
    vertical, horizontal = slices.vertical + differences(shear), slices.horizontal + differences(thrust)
    normal = (vertical - horizontal * slices.slope) / slices.secant - slices.uplift * slices.secant
    m_alpha = sides.head / (fs * slices.secant * np.hypot(1, ratio * terms.shape[1:]))
    return Forces(normal, m_alpha, thrust, shear)
