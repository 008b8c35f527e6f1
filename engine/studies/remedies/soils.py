"""The soils beside and under a wall, as the plain c and φ that its checks need."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ...model.arrays import listed
from ...model.envelopes import Envelope
from ...model.geometry import Geometry
from ...model.materials import Material, MohrCoulomb
from ...model.section import Section
from .lines import level_at


def materials_at(section: Section, x: float | np.ndarray, levels: np.ndarray) -> list[Material]:
    if section.regions:
        geometry = Geometry(section)
        tops = (
            np.interp(x - geometry.origin[0], geometry.x, top) + geometry.origin[1] for top in geometry.tops[1:]
        )
        return [geometry.materials[i] for i in np.sum([top >= levels for top in tops], axis=0)]
    bottoms = (level_at(np.array(layer.bottom), x) if layer.bottom else -np.inf for layer in section.layers)
    return [section.layers[i].material for i in np.argmax([bottom < levels for bottom in bottoms], axis=0)]


def straightened(section: Section, stress: float) -> Section:
    """With each curved envelope replaced by its chord from zero to `stress`, which lies under it."""

    def straight(material: Material) -> Material:
        if not isinstance(material.strength, Envelope):
            return material
        first, last = listed(material.strength.shear_strength(np.array([0.0, stress])))
        return replace(material, strength=MohrCoulomb(first, math.degrees(math.atan((last - first) / stress))))

    return section.with_materials(straight)


def highest_water(section: Section, x: np.ndarray) -> np.ndarray:
    """Of the section's water table and the materials' own, as the analysis takes them."""
    if not (section.water.table or any(material.water_table for material in section.materials)):
        return np.full(len(x), -np.inf)
    geometry = Geometry(section)
    levels = [np.interp(x - geometry.origin[0], geometry.x, table) for table in geometry.tables.values()]
    return np.asarray(np.max(levels, axis=0) + geometry.origin[1])


def strength_of(material: Material) -> tuple[float, float] | None:
    """c and tan φ of a straightened material. None for bedrock."""
    strength = material.strength
    if not isinstance(strength, MohrCoulomb):
        return None
    return strength.cohesion, math.tan(math.radians(strength.friction_angle))
