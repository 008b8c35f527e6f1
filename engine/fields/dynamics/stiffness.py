"""What a material is like when it shakes, and how strain softens it.

G / G0 = 1 / (1 + γ / γr)        ξ = ξ0 + 0.2 (1 − G / G0)        γ is 0.65 of the peak shear strain
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ...model.errors import InputError
from ...model.materials import Material

STRAIN_RATIO = 0.65
USUAL_POISSON = 0.3
# Of a soil that has a reference strain, whose damping comes mostly from its strain.
SMALL_STRAIN_DAMPING = 0.01
_DAMPING_GAIN = 0.2
# The hyperbola would otherwise let one band soften without end, and shield all the ground over it.
_SOFTEST = 0.05


class Stiffness(NamedTuple):
    """Of one material, or as arrays, of each triangle."""

    velocity: np.ndarray
    damping: np.ndarray
    poisson: np.ndarray
    reference_strain: np.ndarray

    def pick(self, index: np.ndarray) -> Stiffness:
        return Stiffness(*(values[index] for values in self))

    def softened(self, peak_strain: np.ndarray) -> Stiffness:
        share = np.maximum(1 / (1 + STRAIN_RATIO * peak_strain / self.reference_strain), _SOFTEST)
        return self._replace(
            velocity=self.velocity * np.sqrt(share), damping=self.damping + _DAMPING_GAIN * (1 - share)
        )


def is_rigid(material: Material) -> bool:
    return material.is_bedrock and material.shear_wave_velocity is None


def velocity_of(material: Material) -> float:
    if is_rigid(material):
        return math.inf
    if material.shear_wave_velocity is None:
        raise InputError(f"{material.name} has no shear_wave_velocity, which the ground's response needs")
    return material.shear_wave_velocity


def damping_of(material: Material) -> float:
    if material.damping is not None:
        return material.damping
    if material.is_bedrock:
        return 0.0
    if material.reference_strain is None:
        raise InputError(f"{material.name} has no damping; the ground's response needs that or a reference_strain")
    return SMALL_STRAIN_DAMPING


def stiffness_of(materials: list[Material | None]) -> Stiffness:
    """None is ground that takes no part."""
    rows = [
        (math.inf, 0.0, 0.0, math.inf)
        if item is None
        else (
            velocity_of(item),
            damping_of(item),
            USUAL_POISSON if item.poisson is None else item.poisson,
            item.reference_strain or math.inf,
        )
        for item in materials
    ]
    return Stiffness(*np.array(rows).T)
