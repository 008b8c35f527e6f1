"""How deep a tension crack reaches.

Rankine's active pressure is Ka σv − 2c √Ka, with √Ka = tan(45° − φ/2). It is tensile while
σv is under 2c / √Ka, the unconfined strength. The crack ends where the uppermost tensile zone does, which may lie
under a cohesionless cover. It never enters bedrock.
"""

from __future__ import annotations

import numpy as np

from .geometry import Geometry
from .materials import Bedrock


def crack_depths(geometry: Geometry) -> np.ndarray:
    """The depth of the section's crack, were it to open at each breakpoint."""
    crack = geometry.section.tension_crack
    if crack is None:
        return np.zeros_like(geometry.x)
    return _in_soil(geometry, _rankine_depths(geometry) if crack.depth is None else crack.depth)


def deepest_cracks(geometry: Geometry) -> np.ndarray:
    """How deep a crack could open by itself, in a section that is given none."""
    return _in_soil(geometry, 0.0 if geometry.section.tension_crack else _rankine_depths(geometry))


def standing_heights(geometry: Geometry) -> np.ndarray:
    """How high a vertical face could stand in the material at the surface."""
    heights = [
        0.0
        if isinstance(material.strength, Bedrock)
        else material.strength.unconfined_strength / material.unit_weight
        for material in geometry.materials
    ]
    topmost = geometry.presence.argmax(axis=0)
    return np.array(heights)[np.append(topmost, topmost[-1])]


def _in_soil(geometry: Geometry, depth: np.ndarray | float) -> np.ndarray:
    depths = depth + np.zeros_like(geometry.x)
    if geometry.floor is not None:
        depths = np.minimum(depths, geometry.ground - geometry.floor(geometry.x))
    return np.maximum(depths, 0)


def _rankine_depths(geometry: Geometry) -> np.ndarray:
    depth, overburden = np.zeros((2, len(geometry.x)))
    is_open = np.ones(len(geometry.x), dtype=bool)
    bottoms = [*geometry.tops[1:], geometry.tops[-1] - 1e6]
    for material, top, bottom in zip(geometry.materials, geometry.tops, bottoms):
        thickness = top - bottom
        present = thickness > geometry.tolerance
        if isinstance(material.strength, Bedrock):
            is_open &= ~present
            continue
        reach = (material.strength.unconfined_strength - overburden) / material.unit_weight
        tensile = is_open & present & (reach > 0)
        depth = np.where(tensile, geometry.ground - top + np.minimum(reach, thickness), depth)
        is_open &= ~(present & (depth > 0) & (reach < thickness))
        overburden = overburden + material.unit_weight * thickness
    return depth
