"""The Ordinary method of slices (Fellenius 1936), as in Fredlund and Krahn (1977).

    N = V cos α − H sin α
    F = Σ (c l + (N − u l) tan φ) r / Σ (V x + H y − M − N f)

Moments are about the circle's centre: x and y are the arms of V and H, r and f those of the base's shear and
normal force (f is zero on the arc itself). Forces on the slices' sides add nothing to N, and nor does water in
a crack. N − u l is never taken below zero.
"""

from __future__ import annotations

import numpy as np

from .slices import Slices
from .solution import MIN_FACTOR, Forces, Solution, is_driven


def ordinary(slices: Slices) -> Solution:
    centre_u, centre_z = slices.centre()
    x, y = slices.u - centre_u, centre_z - slices.z
    cos = 1 / slices.secant
    sin = slices.slope * cos
    normal = slices.vertical * cos - slices.horizontal * sin
    normal[-1] += slices.crack_thrust * sin[-1]
    effective = np.maximum(normal - slices.uplift * slices.secant, 0)
    strength = slices.cohesion * slices.width * slices.secant + effective * slices.tan_phi
    resisting = (strength * (x * sin + y * cos)).sum(axis=0)
    moments = slices.vertical * x + slices.horizontal * y - slices.moment - normal * (x * cos - y * sin)
    driving = moments.sum(axis=0)
    driven = is_driven(driving, np.abs(moments).sum(axis=0))
    fs = np.divide(resisting, driving, out=np.full_like(driving, np.inf), where=driven)
    return Solution(np.maximum(fs, MIN_FACTOR), lambda: Forces(effective))
