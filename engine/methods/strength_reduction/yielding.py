"""The yield condition in plane strain, with the shear strength divided by F.

    √(q² + τ²) ≤ R = (c + p tan φ) / √(F² + tan²φ)

This is Mohr and Coulomb's condition with c / F and tan φ / F. On a curved envelope, c and φ belong to the
tangent where the largest Mohr circle about p touches the reduced envelope.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...fields.elements import Elements
from ...fields.loads import wet_at
from ...fields.seepage import flow_of
from ...fields.suction import has_suction, suction_cohesion
from ...model.envelopes import Envelope
from ...model.geometry import Geometry
from ...model.materials import MohrCoulomb
from ...model.tangent_table import TangentTable, tangent_table
from .minimum_depth import Skin

# In kPa. Ground with no strength at all would leave the solver no stress to start from.
_LEAST_COHESION = 1e-4


class Radius(NamedTuple):
    value: np.ndarray
    by_pressure: np.ndarray
    by_log_factor: np.ndarray
    # −∂²R/∂p², which is never negative.
    curvature: np.ndarray
    # The part of R that is a skin's or a facing's.
    lent: np.ndarray


class Yielding:
    def __init__(self, elements: Elements, geometry: Geometry, skin: Skin, facing: np.ndarray) -> None:
        """`facing` is the least cohesion at each point."""
        x, z = elements.points.T
        self._cohesion, self._tan_phi = np.zeros((2, len(x)))
        self._curved = []
        tops = elements.mesh.outline.tops_at(x)
        for index, (material, top) in enumerate(zip(geometry.materials, tops)):
            strength, inside = material.strength, elements.layer == index
            if isinstance(strength, Envelope):
                self._curved.append((tangent_table(strength), inside))
                self._cohesion[inside] = strength.shear_strength(np.zeros(1))
            elif isinstance(strength, MohrCoulomb):
                cohesion, self._tan_phi[inside] = strength.tangent(z[inside])
                datum = geometry.datum(index)
                depth = top - z if datum is None else np.maximum(np.interp(x, geometry.x, datum) - z, 0)
                self._cohesion[inside] = cohesion + strength.cohesion_gradient * depth[inside]
        self._suction = np.zeros(len(x))
        if has_suction(geometry):
            flow, wet = flow_of(geometry.section), wet_at(geometry, elements, tops[0] - z)
            for row in range(len(tops)):
                self._suction += (elements.layer == row) * suction_cohesion(
                    geometry, flow, wet, row, x, tops[0] - z
                )
        least = np.maximum(skin.cohesion * (tops[0] - z < skin.depth), facing)
        self._lent = np.maximum(least - self._cohesion - self._suction, 0)

    def radius(self, pressure: np.ndarray, fs: float) -> Radius:
        cohesion, tan_phi, curvature = self._cohesion.copy(), self._tan_phi.copy(), np.zeros_like(pressure)
        for table, inside in self._curved:
            cohesion[inside], tan_phi[inside], curvature[inside] = _touching(table, pressure[inside], fs)
        hypotenuse = np.hypot(fs, tan_phi)
        strength = np.maximum(cohesion, _LEAST_COHESION) + self._lent + self._suction + pressure * tan_phi
        # Beyond the apex R is negative; it must still count as falling with F.
        by_log_factor = -np.abs(strength) * fs * fs / hypotenuse**3
        return Radius(
            strength / hypotenuse, tan_phi / hypotenuse, by_log_factor, curvature, self._lent / hypotenuse
        )


def _touching(table: TangentTable, pressure: np.ndarray, fs: float) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    centres = table.stress + (table.cohesion + table.stress * table.tan_phi) * table.tan_phi / fs**2
    # Where the envelope bends more sharply than a circle, no circle touches it.
    kept = np.append(centres[:-1] < np.minimum.accumulate(centres[::-1])[-2::-1], True)
    centres, cohesion, tan_phi = centres[kept], table.cohesion[kept], table.tan_phi[kept]
    step = 0.05 * np.abs(pressure - table.cut_off) + 1e-6
    here, beyond = np.interp([pressure, pressure + step], centres, tan_phi)
    curvature = (here / np.hypot(fs, here) - beyond / np.hypot(fs, beyond)) / step
    return np.interp(pressure, centres, cohesion), here, np.maximum(curvature, 0)
