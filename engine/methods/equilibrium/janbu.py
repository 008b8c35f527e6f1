"""Janbu's simplified method (Janbu 1954, 1973), for any shape of slip.

    Σ (c b + (V − u b) tan φ) / (F cos α mα) = Σ (V tan α + H)

Each slice is in vertical equilibrium with no interslice shear, and the mass is in horizontal equilibrium.
The corrected factor makes up for the missing shear, with the usual fit to Janbu's chart:

    f0 = 1 + k (d/L − 1.4 (d/L)²)

L is the chord from toe to head and d the slip's greatest distance from it. k is 0.69 where the whole base has
no friction, 0.31 where it has no cohesion, and otherwise 0.5.
"""

from __future__ import annotations

import numpy as np

from .no_shear import solve_without_shear
from .slices import Slices
from .solution import Solution

# The fit peaks here, where the chart ends.
_DEEPEST = 1 / 2.8


def janbu(slices: Slices) -> Solution:
    return solve_without_shear(slices, None, slices.driving)


def janbu_corrected(slices: Slices) -> Solution:
    plain, factor = janbu(slices), correction(slices)
    return Solution(plain.fs * factor, plain.forces, {"correction": factor})


def correction(slices: Slices) -> np.ndarray:
    x, z = slices.surfaces.x, slices.surfaces.z
    run, rise = x[-1] - x[0], z[-1] - z[0]
    below = ((x - x[0]) * rise - (z - z[0]) * run) * np.sign(run)
    ratio = np.minimum(below.max(axis=0) / (run * run + rise * rise), _DEEPEST)
    soil = slices.as_cut or slices
    no_friction, no_cohesion = ((values < 1e-9).all(axis=0) for values in (soil.tan_phi, soil.cohesion))
    return 1 + np.where(no_cohesion, 0.31, np.where(no_friction, 0.69, 0.5)) * ratio * (1 - 1.4 * ratio)
