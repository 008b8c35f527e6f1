"""Rows of piles: a horizontal force against the slip, where the slip crosses the row.

It is the row's shear capacity, or the push of ground that squeezes between the piles, or the lesser if both are
given. That push is Ito and Matsui's (1975), summed from the ground to the slip. On each metre of one pile:

    p = c (D₁ G ((e^E − 1) / (N tan φ) − 2 / √N) + D₁ K (G − 1) / R + 2 D₂ / √N) + σ (D₁ G e^E − D₂) / N

    N = tan²(45° + φ/2)      R = √N tan φ + N − 1      G = (D₁ / D₂)^R      K = 2 tan φ + 2 √N + 1 / √N
    E = N tan φ tan(22.5° + φ/4) (D₁ − D₂) / D₂

D₁ is the spacing and D₂ the gap between two piles. σ is the paper's γ z, taken here as the effective stress.
"""

from __future__ import annotations

import numpy as np

from ...model.geometry import Geometry
from ...model.section import Pile
from .columns import ColumnTable
from .slices import Loading
from .surfaces import Surfaces

_STEPS = 200
# Metres.
_UNDER_TIP = 0.005
# With no friction the formula is 0 / 0, and this gives its limit.
_LEAST_TAN_PHI = 1e-7
# Piles that almost touch would overflow, and their shear capacity governs long before.
_LARGEST_EXPONENT = 50


class PileRow:
    def __init__(self, pile: Pile, geometry: Geometry, columns: ColumnTable) -> None:
        self._is_passive = pile.passive
        self._x = geometry.on_top(pile.x)
        # A slip that only touches the tip passes under it, as where piles stand on the rock that it follows.
        tip = pile.tip - geometry.origin[1] + _UNDER_TIP
        tops = np.array([np.interp(self._x, geometry.x, top) for top in geometry.tops])
        # From the tip up.
        self._levels = np.union1d(np.linspace(tip, max(tops[0], tip), _STEPS + 1), tops[tops > tip])
        self._forces = np.full(len(self._levels), np.inf if pile.shear_capacity is None else pile.shear_capacity)
        if pile.diameter and pile.spacing and len(self._levels) > 1:
            pressure = squeezing_pressure(*self._ground(geometry, columns), pile.diameter, pile.spacing)
            push = np.cumsum((pressure * np.diff(self._levels))[::-1])[::-1] / pile.spacing
            self._forces = np.minimum(self._forces, np.append(push, 0))

    def add_to(self, loading: Loading) -> None:
        at, from_middle = loading.slices_at(self._x)
        level = loading.z[at] + from_middle * loading.slope[at]
        loading.hold(at, from_middle, self.force_at(level), (1.0, 0.0), self._is_passive)

    def force_at(self, level: np.ndarray) -> np.ndarray:
        """Against a slip that crosses the row at each level."""
        return np.interp(level, self._levels, self._forces, left=0)

    def _ground(self, geometry: Geometry, columns: ColumnTable) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """c, tan φ and σ along the pile, from a narrow slice with its base in the middle of each step."""
        z = np.tile((self._levels[:-1] + self._levels[1:]) / 2, (2, 1))
        x = self._x + np.array([[-0.5], [0.5]]) * geometry.tolerance + np.zeros_like(z)
        base = Loading(Surfaces(x, z))
        found = columns.over(base, geometry.breakpoints.locate(x))
        pond = geometry.section.water.unit_weight * np.interp(self._x, geometry.x, geometry.pond_depth)
        stress = np.maximum((found.weight - (0 if found.uplift is None else found.uplift)) / base.width + pond, 0)
        cohesion, tan_phi = found.curved.at(stress) if found.curved else (found.cohesion, found.tan_phi)
        return cohesion[0], tan_phi[0], stress[0]


def squeezing_pressure(
    cohesion: np.ndarray, tan_phi: np.ndarray, stress: np.ndarray, diameter: float, spacing: float
) -> np.ndarray:
    """p, in kN on each metre of one pile."""
    gap, tan_phi = spacing - diameter, np.maximum(tan_phi, _LEAST_TAN_PHI)
    root = tan_phi + np.hypot(1, tan_phi)
    flow = root * root
    power = root * tan_phi + flow - 1
    exponent = flow * tan_phi * np.tan(np.pi / 8 + np.arctan(tan_phi) / 4) * diameter / gap
    narrowing, wedging = np.expm1(np.minimum([power * np.log(spacing / gap), exponent], _LARGEST_EXPONENT))
    of_cohesion = (
        spacing * (1 + narrowing) * (wedging / (flow * tan_phi) - 2 / root)
        + spacing * (2 * tan_phi + 2 * root + 1 / root) * narrowing / power
        + 2 * gap / root
    )
    return cohesion * of_cohesion + stress * (spacing * (1 + narrowing) * (1 + wedging) - gap) / flow
