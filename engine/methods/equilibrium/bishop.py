"""Bishop's simplified method (Bishop 1955).

    Σ y (c b + (V − u b) tan φ) / (F cos α mα) = Σ (y (V tan α + H) − M),    mα = cos α + sin α tan φ / F

Each slice is in vertical equilibrium with no interslice shear, and the mass is in moment equilibrium about the
circle's centre, which lies y above the base. On the arc y = R cos α, which gives the textbook's form; written
with y, it holds along bedrock too.
"""

from __future__ import annotations

import numpy as np

from .no_shear import solve_without_shear
from .slices import Slices
from .solution import Solution


def bishop(slices: Slices) -> Solution:
    arm = np.maximum(slices.centre()[1] - slices.z, 0)
    driving = arm * slices.driving - slices.moment
    return solve_without_shear(slices, arm, driving)
