"""The surfaces that a slip may run along: the bedrock's top, and the base of each layer on stronger ground."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...model.geometry import NO_FLOOR, Geometry
from ...model.materials import Bedrock, MohrCoulomb
from ...model.piecewise import Piecewise

# Of the section's width. A slip rides this far over a boundary, so that rounding leaves it in its layer.
CLEARANCE = 1e-5
# A seam has under this share of the strength of some layer above it.
_SEAM = 0.75


class Floor(NamedTuple):
    level: Piecewise
    # The layer that lies on it; None for the bedrock, on which any may lie.
    layer: int | None
    is_seam: bool


def floors_of(geometry: Geometry) -> list[Floor]:
    """The first is the bedrock, or lies far under everything where there is none."""
    materials = geometry.materials
    rock = geometry.floor or Piecewise.through(geometry.breakpoints, np.full_like(geometry.x, NO_FLOOR))
    on_soil, has_seam_on_rock = [], False
    for index, material in enumerate(materials[:-1]):
        present = geometry.presence[index]
        if material.is_bedrock or not present.any():
            continue
        strength = _strengths(geometry, index)
        # Layers pinch out, so several may lie next under this one.
        under = np.unique(index + 1 + geometry.presence[index + 1 :, present].argmax(axis=0))
        soils = [other for other in under if not materials[other].is_bedrock]
        above = strength[:index, 1][geometry.presence[:index, present].any(axis=1)]
        is_seam = bool(strength[index, 1] < _SEAM * above[np.isfinite(above)].max(initial=0))
        has_seam_on_rock |= is_seam and len(soils) < len(under)
        if (strength[soils] > strength[index] * 1.001).any():
            bottom = np.minimum(_base_of(geometry, index) + CLEARANCE * geometry.section.width, geometry.ground)
            on_soil.append(Floor(Piecewise.through(geometry.breakpoints, bottom).higher(rock), index, is_seam))
    return [Floor(rock, None, has_seam_on_rock), *on_soil]


def _base_of(geometry: Geometry, index: int) -> np.ndarray:
    """Regions cut layers short. A slip runs on beyond their ends, along the whole layer's base or else level."""
    base = geometry.tops[index + 1]
    is_inside = geometry.presence[index] & (geometry.breakpoints.lengths > 2 * geometry.tolerance)
    if not (geometry.section.regions and is_inside.any()):
        return base
    is_known, source = np.append(is_inside, False) | np.append(False, is_inside), geometry.sources[index]
    if source + 1 < len(geometry.layer_tops):
        return np.where(is_known, base, geometry.layer_tops[source + 1])
    level = np.interp(geometry.x, geometry.x[is_known], base[is_known])
    return level if geometry.floor is None else np.maximum(level, geometry.floor(geometry.x))


def _strengths(geometry: Geometry, index: int) -> np.ndarray:
    """Each layer's strength under a low, a usual and a high stress for the base of this one."""
    materials, present = geometry.materials, geometry.presence[index]
    middles = (geometry.tops[:, 1:] + geometry.tops[:, :-1])[:, present] / 2
    levels = np.average(middles, axis=1, weights=geometry.breakpoints.lengths[present])
    total = (levels[0] - levels[index + 1]) * materials[0].unit_weight * np.array([0.2, 0.7, 2])
    strengths = np.full((len(materials), len(total)), np.inf)
    for row, material in enumerate(materials):
        strength = material.strength
        if not isinstance(strength, Bedrock):
            cohesion, tan_phi = strength.tangent(total)
            strengths[row] = cohesion + total * (1 - material.ru) * tan_phi
        if isinstance(strength, MohrCoulomb) and row == index:
            strengths[row] += strength.cohesion_gradient * (levels[row] - levels[row + 1]) * np.array([0, 0.5, 1])
    return strengths
