"""The balance of work in a rigid rotation about a pole (Saada, Maghous and Garnier 2012; Michalowski 1995).

For a unit rate of rotation, a base of length l slides at vt and opens at vn = vt tan φ / F.

    P = Σ V (u − U) + H (Z − z) − M + p l vn        the loads, and the pore pressure p, about the pole (U, Z)
    D = Σ c l vt                                    the most that the ground can resist

    Γ = D / P   with F = 1                          F is where D / F = P

The term in p equals the work of buoyancy and seepage forces over the whole mass, since the mass is rigid. On a
curved envelope, c and φ are those of a tangent: c cot φ times the opening is then the support function, the
paper's eq. 17 for Hoek and Brown's criterion.

A spiral drawn for a trial F opens slightly too much or too little. The term Σ N′ (vt tan φ / F − vn), with a rough
N′, allows for that. It vanishes as F settles, so the result does not rest on N′.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..equilibrium.slicer import Slicer
from ..equilibrium.slices import Loading, Passive, Slices
from ..equilibrium.solution import MIN_FACTOR, Forces, Solution, is_driven

# The mean error in tan φ beyond which a surface is not a spiral for the layers that it crosses.
_MISFIT = 0.01


class Rotation(NamedTuple):
    """For each surface: its pole as U + iZ, the F it was drawn for, and the stress at which tangents are taken."""

    pole: np.ndarray
    fs: np.ndarray
    stress: np.ndarray


class _Rates(NamedTuple):
    loads: np.ndarray
    cohesion: np.ndarray
    friction: np.ndarray
    opening: np.ndarray
    scale: np.ndarray
    fits: np.ndarray
    normal: np.ndarray


def strength_factor(rotation: Rotation, slices: Slices) -> Solution:
    """A better F than the one that each spiral was drawn for."""
    rates = _rates(rotation, slices)
    fs = _ratio(rates.cohesion + rates.friction, rates.loads + rates.opening, rates)
    return Solution(np.maximum(fs, MIN_FACTOR), lambda: Forces(rates.normal))


def gravity_factor(slicer: Slicer, rotation: Rotation, slices: Slices) -> Solution:
    """Γ multiplies every load, and the pore pressure. Supports are not loads."""
    rates = _rates(rotation, slices)
    pull = Loading(slices.surfaces)
    slicer.add_supports(pull)
    held = -_work(rotation, slices, pull)
    driving = rates.loads + held + rates.opening - rates.friction
    return Solution(_ratio(rates.cohesion + held, driving, rates), lambda: Forces(rates.normal))


def _ratio(resisting: np.ndarray, driving: np.ndarray, rates: _Rates) -> np.ndarray:
    counts = rates.fits & is_driven(driving, rates.scale)
    return np.divide(resisting, driving, out=np.full_like(driving, np.inf), where=counts)


def _work(rotation: Rotation, slices: Slices, forces: Slices | Loading | Passive) -> np.ndarray:
    across, under = slices.u - rotation.pole.real, rotation.pole.imag - slices.z
    return (forces.vertical * across + forces.horizontal * under - forces.moment).sum(axis=0)


def _rates(rotation: Rotation, slices: Slices) -> _Rates:
    slices = slices.as_cut or slices
    # Passive supports resist as cohesion does.
    held = -_work(rotation, slices, slices.passive) if slices.passive else 0.0
    cohesion, tan_phi = slices.curved.at(rotation.stress) if slices.curved else (slices.cohesion, slices.tan_phi)
    across, under = slices.u - rotation.pole.real, rotation.pole.imag - slices.z
    # vt and vn, each times l / b.
    sliding, opening = under + across * slices.slope, under * slices.slope - across
    normal = np.maximum(slices.vertical - slices.uplift, 0) / slices.secant
    pressing = normal / slices.secant
    misfit = (np.abs(opening - sliding * tan_phi / rotation.fs) * slices.width).sum(axis=0)
    return _Rates(
        loads=_work(rotation, slices, slices) + (slices.uplift * opening).sum(axis=0),
        cohesion=(cohesion * slices.width * sliding).sum(axis=0) + held,
        friction=(pressing * sliding * tan_phi).sum(axis=0),
        opening=(pressing * opening).sum(axis=0),
        scale=(slices.weight * np.abs(sliding)).sum(axis=0),
        fits=misfit <= _MISFIT * ((sliding + 3 * np.abs(opening)) * slices.width).sum(axis=0),
        normal=normal,
    )
