"""The bearing capacity of a strip under an inclined load, with Vesić's factors and Brinch Hansen's for a slope.

    qu = c Nc ic gc + q Nq iq g + γ B′ Nγ iγ g / 2

    Nq = exp(π tan φ) tan²(45° + φ/2)     Nc = (Nq − 1) / tan φ     Nγ = 2 (Nq + 1) tan φ
    iq = (1 − H / (V + B′ c / tan φ))²    ic = iq − (1 − iq) / (Nq − 1)    iγ = iq^1.5
    g = (1 − tan ω / 2)⁵     gc = 1 − 2ω / (π + 2)

B′ is the width less twice the eccentricity, q the effective pressure beside the base, and ω the fall of the
ground in front. The soil is uniform.
"""

from __future__ import annotations

import math
from typing import NamedTuple


class Footing(NamedTuple):
    width: float
    vertical: float
    horizontal: float = 0.0
    overburden: float = 0.0
    # tan ω
    fall: float = 0.0


def bearing_capacity(footing: Footing, cohesion: float, tan_phi: float, unit_weight: float) -> float:
    # The formulas tend to those for φ = 0, so one very small φ stands for it.
    tan_phi = max(tan_phi, 1e-6)
    n_q = math.exp(math.pi * tan_phi) * (math.hypot(1, tan_phi) + tan_phi) ** 2
    n_c, n_gamma = (n_q - 1) / tan_phi, 2 * (n_q + 1) * tan_phi
    upright = max(1 - footing.horizontal / (footing.vertical + footing.width * cohesion / tan_phi), 0)
    i_q = upright**2
    i_c = max(i_q - (1 - i_q) / (n_q - 1), 0)
    g, g_c = max(1 - footing.fall / 2, 0) ** 5, 1 - 2 * math.atan(footing.fall) / (math.pi + 2)
    friction = footing.overburden * n_q * i_q + unit_weight * footing.width * n_gamma * upright**3 / 2
    return cohesion * n_c * i_c * g_c + friction * g
