"""Water pressure on the sides of slices: in a tension crack, and under the level of a pond.

Still water's thrust between slices is taken as known. A method's assumption about interslice forces then
covers only the rest, and a submerged slope has the factor of the same slope with buoyant weight.
"""

from __future__ import annotations

import numpy as np

from ...model.geometry import Geometry
from ...model.materials import DRAINED
from ...model.section import PARALLEL
from .slices import Loading, differences


def add_side_water(loading: Loading, geometry: Geometry) -> None:
    x, z = loading.surfaces.x, loading.surfaces.z
    if geometry.table is not None and (ponded := geometry.pond_depth > 0).any():
        level = np.minimum(np.interp(x, geometry.x, geometry.table), geometry.table[ponded].min())
        thrust, moment = _thrust(geometry, level, z, geometry.ground_at(x))
        for row in (row for row, material in enumerate(geometry.materials) if material.relies_on_drains):
            top, *under = (np.maximum(np.interp(x, geometry.x, line), z) for line in geometry.tops[row : row + 2])
            thrust, moment = np.subtract((thrust, moment), _thrust(geometry, level, under[0] if under else z, top))
        thrust[-1] = moment[-1] = 0
        net = differences(thrust)
        loading.horizontal += net
        loading.moment += differences(moment) - net * loading.z

    ground = geometry.ground_at(x[-1])
    if (ground - z[-1] > geometry.tolerance).any():
        thrust, moment = _thrust(geometry, crack_level(geometry, x[-1], z[-1], ground), z[-1], ground)
        loading.crack_thrust = thrust
        loading.horizontal[-1] += thrust
        loading.moment[-1] += moment - thrust * loading.z[-1]


def crack_level(geometry: Geometry, x: np.ndarray, foot: np.ndarray, ground: np.ndarray) -> np.ndarray:
    """Groundwater fills a crack at least to its own level."""
    section = geometry.section
    fill = section.tension_crack.water_fill if section.tension_crack else 0.0
    level = foot + (1.0 if section.water.seepage == PARALLEL else fill) * (ground - foot)
    if wetting := section.water.wetting:
        # Water that has perched in any layer that the crack reaches runs into it.
        tops = [ground - np.interp(x, geometry.x, top) for top in geometry.tops]
        for row, (top, bottom) in enumerate(zip(tops, [*tops[1:], ground - foot])):
            depth = np.atleast_1d(np.minimum(ground - foot, bottom))
            if not geometry.materials[row].is_bedrock and geometry.materials[row].water_table != DRAINED:
                wet = wetting.at(np.atleast_1d(x), depth, np.full(depth.shape, row))
                table = -np.inf if geometry.table is None else np.interp(x, geometry.x, geometry.table)
                head = wet.raised(np.maximum(table - ground + depth, 0))
                perched = np.where((depth > top) & (wet.gain > 0), np.minimum(head - depth, 0) + ground, -np.inf)
                level = np.maximum(level, perched.reshape(np.shape(level)))
    for material, top in zip(geometry.materials, geometry.tops):
        if material.water_table:
            # A layer that the crack reaches may feed it.
            own = np.minimum(np.interp(x, geometry.x, geometry.tables[material.water_table]), ground)
            level = np.where(np.interp(x, geometry.x, top) > foot, np.maximum(level, own), level)
    return level if geometry.table is None else np.maximum(level, np.interp(x, geometry.x, geometry.table))


def _thrust(
    geometry: Geometry, level: np.ndarray, foot: np.ndarray, top: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The thrust on a vertical side, and its moment about z = 0."""
    unit_weight = geometry.section.water.unit_weight
    deep, shallow = np.maximum(level - foot, 0), np.maximum(level - np.maximum(top, foot), 0)
    deep_squared, shallow_squared = deep * deep, shallow * shallow
    thrust = unit_weight / 2 * (deep_squared - shallow_squared)
    return thrust, level * thrust - unit_weight / 3 * (deep_squared * deep - shallow_squared * shallow)
