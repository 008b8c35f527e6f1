"""The horizontal thrust on the back of a block, by trial wedges (Coulomb 1776), with no wall friction.

    P = Σ (V tan α + H − (c b + (V − u b) tan φ) (1 + tan²α) / (1 + tan α tan φ))

The sum is over the slices of a plane from the heel to the ground, and the greatest P counts. It takes in the
slope, its loads, its pore pressure and an earthquake. For level, dry ground with no cohesion it is Rankine's.
"""

from __future__ import annotations

import numpy as np

from ...methods.equilibrium.slicer import Slicer
from ...methods.equilibrium.surfaces import Surfaces

_PLANES, _SLICES = 40, 12


def wedge_thrust(slicer: Slicer, x: float, z: float, sign: int, outfall: float) -> float:
    """On the vertical through (x, z), from the ground on the side that `sign` points to.

    The first layer is the wall's fill, which is drained down to `outfall`.
    """
    geometry = slicer.geometry
    heel = np.array([x, z]) - geometry.origin
    room = geometry.x[-1] - heel[0] if sign > 0 else heel[0]
    height = float(geometry.ground_at(heel[0])) - heel[1]
    if min(room, height) < 0.01:
        return 0.0
    head = heel[0] + sign * np.geomspace(min(0.2 * height, room / 2), room, _PLANES)
    share = np.linspace(0, 1, _SLICES + 1)[:, None]
    planes = Surfaces(heel[0] + share * (head - heel[0]), heel[1] + share * (geometry.ground_at(head) - heel[1]))
    slices = slicer.cut(planes.kept_above(geometry.floor))
    fill_bottom = np.interp(slices.u * sign, geometry.x, geometry.tops[1])
    is_drained = slices.z > np.maximum(fill_bottom, outfall - geometry.origin[1])
    strength = slices.level_strength + is_drained * slices.uplift * slices.tan_phi
    holding = strength * slices.secant**2 / np.maximum(1 + slices.slope * slices.tan_phi, 0.2)
    return max(float((slices.vertical * slices.slope + slices.horizontal - holding).sum(axis=0).max()), 0.0)
