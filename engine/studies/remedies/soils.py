"""The soils beside and under a wall, as the plain c and φ that its checks need."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ...model.arrays import listed
from ...model.envelopes import Envelope
from ...model.materials import Material, MohrCoulomb
from ...model.section import Section
from .lines import level_at


def materials_at(section: Section, x: float, levels: np.ndarray) -> list[Material]:
    bottoms = [level_at(np.array(layer.bottom), x) if layer.bottom else -np.inf for layer in section.layers]
    return [section.layers[i].material for i in (np.array(bottoms)[:, None] < levels).argmax(axis=0)]


def straightened(section: Section, stress: float) -> Section:
    """With each curved envelope replaced by its chord from zero to `stress`, which lies under it."""

    def straight(material: Material) -> Material:
        if not isinstance(material.strength, Envelope):
            return material
        first, last = listed(material.strength.shear_strength(np.array([0.0, stress])))
        return replace(material, strength=MohrCoulomb(first, math.degrees(math.atan((last - first) / stress))))

    return replace(
        section, layers=tuple(replace(item, material=straight(item.material)) for item in section.layers)
    )


def strength_of(material: Material) -> tuple[float, float] | None:
    """c and tan φ of a straightened material. None for bedrock."""
    strength = material.strength
    if not isinstance(strength, MohrCoulomb):
        return None
    return strength.cohesion, math.tan(math.radians(strength.friction_angle))
