"""Suction as strength: c grows by s tan φb in a material that has a `suction_angle` φb, and in no other."""

from __future__ import annotations

import math

import numpy as np

from ..model.geometry import Geometry
from ..model.materials import DRAINED
from ..model.section import PARALLEL, SATURATED
from ..model.wetting import Wet
from .seepage import Flow


def has_suction(geometry: Geometry) -> bool:
    is_flooded = geometry.section.water.seepage in (PARALLEL, SATURATED)
    return not is_flooded and any(item.suction_angle for item in geometry.materials)


def suction_cohesion(
    geometry: Geometry, flow: Flow | None, wet: Wet | None, row: int, x: np.ndarray, depth: np.ndarray
) -> np.ndarray:
    """In kPa, for points in this row. With no water table to hang from, or with an ru, there is no suction."""
    material = geometry.materials[row]
    if not material.suction_angle or material.ru or material.water_table == DRAINED:
        return 0 * depth
    heights = [flow.pressure_head.at(x, depth) * -1] if flow else []
    table = geometry.tables[material.water_table] if material.water_table else None if flow else geometry.table
    if table is not None:
        heights.append(np.interp(x, geometry.x, geometry.ground - table) - depth)
    if not heights:
        return 0 * depth
    suction = np.maximum(np.min(heights + ([wet.suction] if wet else []), axis=0), 0)
    return geometry.section.water.unit_weight * suction * math.tan(math.radians(material.suction_angle))
