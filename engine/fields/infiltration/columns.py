"""A section as vertical columns of elements, and the water in them before the rain.

Each column stands for a long slope at its own angle δ, whose groundwater flows parallel to the ground:

    ψ = β (Z − d),    β = cos²δ

Z is the vertical depth, and d that of the water table. A column ends on bedrock that has no permeability.
With none, it ends far down, where the head does not change.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...model.errors import InputError
from ...model.geometry import Geometry
from ...model.materials import Material
from ...model.section import PARALLEL, Section
from ...model.wetting import ColumnGrid
from ..seepage import flow_of

# In metres: the spacing of columns, the top element of a layer, and how far an open base is under the last top.
_SPACING, _FIRST, _DEEP = 1.25, 0.03, 40.0
_GROWTH = 1.1
_FEWEST, _MOST = 33, 129
# An element of a layer that has pinched out keeps this length, or the equations would be singular.
_SHORTEST = 1e-3
# Water perches on a layer with less than this share of the permeability above it.
_TIGHTER = 0.1


@dataclass(frozen=True, eq=False)
class Columns:
    """Arrays have a row for each column."""

    materials: tuple[Material, ...]
    # The depth of each node, and the place in `materials` of each element between two nodes.
    depth: np.ndarray
    material: np.ndarray
    beta: np.ndarray
    water_depth: np.ndarray
    is_open: np.ndarray

    @property
    def start(self) -> np.ndarray:
        return self.beta[:, None] * (self.depth - self.water_depth[:, None])

    @property
    def ceiling(self) -> np.ndarray:
        """The head with water up to the ground."""
        return self.beta[:, None] * self.depth

    @property
    def lengths(self) -> np.ndarray:
        return np.maximum(np.diff(self.depth), _SHORTEST)

    @property
    def permeability(self) -> np.ndarray:
        return np.array([_vertical(item) for item in self.materials])[self.material]


def at_nodes(upper: np.ndarray, lower: np.ndarray) -> np.ndarray:
    """The sums of what each element gives to its upper node and to its lower one."""
    total = np.zeros((len(upper), upper.shape[1] + 1))
    total[:, :-1] = upper
    total[:, 1:] += lower
    return total


def has_groundwater(section: Section) -> bool:
    return bool(section.water.table or section.water.seepage)


def columns_of(section: Section, fineness: float = 1.0) -> tuple[ColumnGrid, Columns]:
    geometry = Geometry(section)
    x = np.linspace(
        0, geometry.x[-1], int(np.clip(section.width * fineness / _SPACING, _FEWEST, _MOST * fineness))
    )
    boundaries, is_open = _boundaries(geometry)
    at_columns = np.array([np.interp(x, geometry.x, line) for line in boundaries])
    thickness, growth = np.diff(at_columns, axis=0), _GROWTH ** (1 / fineness)
    needed = np.log1p(np.diff(boundaries, axis=0).max(axis=1) * (_GROWTH - 1) / _FIRST) / np.log(growth)
    counts = np.maximum(np.ceil(needed), 1).astype(np.intp)
    parts = [
        top + thick * ((growth ** np.arange(1, count + 1) - 1) / (growth**count - 1))[:, None]
        for top, thick, count in zip(at_columns, thickness, counts)
    ]
    materials, rows = _materials(geometry, thickness)
    permeability = np.array([_vertical(item) for item in materials])[rows]
    beta = _mean_beta(geometry, x)
    columns = Columns(
        materials,
        np.ascontiguousarray(np.vstack([0 * x, *parts]).T),
        np.ascontiguousarray(np.repeat(rows, counts, axis=0).T),
        beta,
        _water_depth(geometry, x, at_columns, permeability),
        np.interp(x, geometry.x, is_open) > 0.999,
    )
    return ColumnGrid(x, beta, geometry.x, boundaries, np.cumsum(counts) - counts, counts, growth), columns


def _vertical(material: Material) -> float:
    return (material.permeability or 0.0) / material.anisotropy


def _boundaries(geometry: Geometry) -> tuple[np.ndarray, np.ndarray]:
    depths = geometry.ground - geometry.tops
    depths = np.vstack([depths, np.maximum(depths[-1], geometry.ground - geometry.ground.min()) + _DEEP])
    base = depths[-1]
    for row, material in enumerate(geometry.materials):
        if material.is_bedrock and material.permeability is None:
            present = np.append(geometry.presence[row], False) | np.append(False, geometry.presence[row])
            base = np.where(present, np.minimum(base, depths[row]), base)
    return np.minimum(depths, base), (base == depths[-1]).astype(float)


def _materials(geometry: Geometry, thickness: np.ndarray) -> tuple[tuple[Material, ...], np.ndarray]:
    """Where a row is absent it takes the ground under it, as does a block of rock, which water passes round."""
    given = geometry.given_materials
    passes = np.array([not item.is_bedrock or item.permeability is not None for item in given])
    is_present = (thickness > _SHORTEST) & passes[:, None]
    used = [row for row in range(len(given)) if passes[row] and geometry.presence[row].any()]
    used = [row for row in used if is_present[row].any() or not given[row].is_bedrock]
    if not used:
        raise InputError("the section is all bedrock, which no rain enters")
    for material in (given[row] for row in used):
        if material.permeability is None:
            raise InputError(f"{material.name} has no permeability, which rain needs for every soil")
        if material.diffusivity is None and material.retention is None:
            hint = "; or leave out its permeability, to make it a tight base" * material.is_bedrock
            raise InputError(f"{material.name} needs a diffusivity or a retention curve for rain{hint}")
    rows = np.zeros(thickness.shape, dtype=np.intp)
    below = np.zeros(thickness.shape[1], dtype=np.intp)
    for place, row in enumerate(used):
        below[is_present[row]] = place
    for row in reversed(range(len(given))):
        rows[row] = below = np.where(is_present[row], used.index(row), below) if row in used else below
    return tuple(given[row] for row in used), rows


def _mean_beta(geometry: Geometry, x: np.ndarray) -> np.ndarray:
    """Over each column's own width."""
    run, rise = np.diff(geometry.x), np.diff(geometry.ground)
    total = np.append(0, np.cumsum(run**3 / (run**2 + rise**2)))
    edges = np.concatenate([x[:1], (x[1:] + x[:-1]) / 2, x[-1:]])
    return np.maximum(np.diff(np.interp(edges, geometry.x, total)) / np.diff(edges), 0.02)


def _water_depth(
    geometry: Geometry, x: np.ndarray, boundaries: np.ndarray, permeability: np.ndarray
) -> np.ndarray:
    section, ground = geometry.section, geometry.ground_at(x)
    if section.water.seepage == PARALLEL:
        return 0 * x
    levels = [np.interp(x, geometry.x, table) for table in geometry.tables.values()]
    if flow := flow_of(section):
        own = [geometry.tables[item.water_table] for item in section.materials if item.water_table]
        levels = [flow.level_at(x), *(np.interp(x, geometry.x, table) for table in own)]
    if not has_groundwater(section):
        # As wet as a dry slope can be: up to where water would first perch, or else to the foot of the slope.
        perches = permeability[1:] < _TIGHTER * permeability[:-1]
        depth = np.where(perches, boundaries[1:-1], np.inf).min(axis=0, initial=np.inf)
        levels += [ground - np.minimum(depth, boundaries[-1]), np.full_like(x, geometry.ground.min() - 1)]
    return np.maximum(ground - np.max(levels, axis=0), 0)
