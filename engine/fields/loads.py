"""The loads on the soil's skeleton: weight, shaking, surcharges, ponds and pore pressure."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..model.geometry import Geometry
from ..model.materials import DRAINED
from ..model.section import PARALLEL
from ..model.wetting import Wet
from .elements import Elements
from .seepage import flow_of, pond_level

# In metres: the depth over which the weight that rain has added is measured.
_PROBE = 1e-3


class Loads(NamedTuple):
    nodal: np.ndarray
    # At each point, the effective vertical stress that level ground would have.
    overburden: np.ndarray


def loads_on(elements: Elements, geometry: Geometry, toward: float) -> Loads:
    """kh acts toward greater x if `toward` is 1, and the other way if it is −1."""
    section = geometry.section
    x, z = elements.points.T
    tops = elements.mesh.outline.tops_at(x)
    materials = geometry.materials
    moist, wet, ru = np.array([(item.unit_weight, item.saturated_weight, item.ru) for item in materials]).T
    level, head = _water(geometry, x, z, tops[0])
    own_tables = dict.fromkeys(item.water_table for item in materials if item.water_table)
    follows = np.array([not item.water_table for item in materials])
    parts = [(moist, tops), ((wet - moist) * follows, np.minimum(tops, level))]
    by_seepage = (level, head) if section.water.seepage else (-np.inf, 0.0)
    for table in own_tables:
        owns = np.array([item.water_table == table for item in materials])
        own = np.interp(x, geometry.x, geometry.tables[table])
        own_level, own_head = np.maximum(own, by_seepage[0]), np.maximum(own - z, by_seepage[1])
        parts.append(((wet - moist) * owns, np.minimum(tops, own_level)))
        head = np.where(owns[elements.layer], own_head, head)
    wet_now = wet_at(geometry, elements, tops[0] - z)
    head = wet_now.raised(head) if wet_now else head
    head = head * np.array([item.water_table != DRAINED for item in materials])[elements.layer]
    weight_above = sum(
        (np.diff(weights, prepend=0)[:, None] * np.maximum(lines - z, 0)).sum(axis=0) for weights, lines in parts
    )
    pore_pressure = np.maximum(section.water.unit_weight * head, ru[elements.layer] * weight_above)
    unit_weight = unit_weights(geometry, elements.layer, elements.points)
    if wet_now and (deeper := wet_at(geometry, elements, tops[0] - z + _PROBE)):
        unit_weight += (deeper.load - wet_now.load) / _PROBE
    gravity = [toward * section.seismic.kh, -1 - section.seismic.kv]
    nodal = elements.body_forces(unit_weight[:, None] * gravity) + _from_ground(elements, geometry)
    nodal -= elements.internal_forces(pore_pressure[:, None] * [1.0, 0.0, 0.0])
    pond = section.water.unit_weight * np.interp(x, geometry.x, geometry.pond_depth)
    return Loads(nodal, np.maximum(weight_above + pond - pore_pressure, 0.05 * weight_above))


def wet_at(geometry: Geometry, elements: Elements, depth: np.ndarray) -> Wet | None:
    wetting = geometry.section.water.wetting
    return wetting.at(elements.points[:, 0], depth, elements.layer) if wetting else None


def unit_weights(geometry: Geometry, layer: np.ndarray, points: np.ndarray) -> np.ndarray:
    """At points in these layers."""
    x, z = points.T
    level = _water(geometry, x, z, geometry.ground_at(x))[0]
    by_seepage = level if geometry.section.water.seepage else -np.inf
    weights = np.empty(len(x))
    for row, material in enumerate(geometry.materials):
        table = material.water_table
        own = np.maximum(np.interp(x, geometry.x, geometry.tables[table]), by_seepage) if table else level
        weights[layer == row] = np.where(z < own, material.saturated_weight, material.unit_weight)[layer == row]
    return weights


def _water(geometry: Geometry, x: np.ndarray, z: np.ndarray, ground: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The level under which the ground is saturated, and the pressure head."""
    flow = flow_of(geometry.section)
    if flow:
        return flow.level_at(x), flow.head_over(x, ground - z)
    level = np.full_like(x, -np.inf)
    if geometry.table is not None:
        # A table that lies on the ground stays on the mesh's ground, which has fewer vertices.
        level = np.interp(x, geometry.x, geometry.table)
        level = np.where(np.interp(x, geometry.x, geometry.pond_depth) > 0, level, np.minimum(level, ground))
    head = np.maximum(level - z, 0)
    if geometry.section.water.seepage != PARALLEL:
        return level, head
    slope = (np.diff(geometry.ground) / geometry.breakpoints.lengths)[geometry.breakpoints.locate(x).segment]
    return ground, np.maximum(head, (ground - z) / (1 + slope * slope))


def _from_ground(elements: Elements, geometry: Geometry) -> np.ndarray:
    mesh = elements.mesh
    sides = mesh.sides[mesh.on_ground]
    ends = mesh.corners[mesh.on_ground] + np.array([0, 1])[:, None, None] * sides
    pond = geometry.section.water.unit_weight * np.maximum(pond_level(geometry, ends, sides) - ends[..., 1], 0)
    force = pond[..., None] * sides[:, ::-1] * [-1, 1]
    x = ends[..., 0] + geometry.origin[0]
    for load in geometry.section.loads:
        is_loaded = (x.mean(axis=0) > load.start) & (x.mean(axis=0) < load.end)
        pressure = np.interp(x, [load.start, load.end], [load.start_pressure, load.end_pressure])
        force[..., 1] -= pressure * is_loaded * np.abs(sides[:, 0])
    return elements.ground_forces(force)
