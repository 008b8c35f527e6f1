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

# In metres: how far an open base is under the last top, and the run over which δ is taken.
_DEEP, _SLOPE_OVER = 40.0, 1.25
# The top element of a layer in metres, and how each grows on the one above.
_FOR_DIFFUSION, _FOR_FRONTS = (0.03, 1.1), (0.005, 1.03)
# From one column to the next: the change of β, and of the logarithm of a depth that has _SHALLOW metres added.
_BETA_CHANGE, _DEPTH_CHANGE, _SHALLOW = 0.12, 0.02, 1.0
# The spacing of columns in metres, and their number.
_CLOSEST, _WIDEST, _FEWEST, _MOST = 0.1, 2.5, 17, 129
# An element of a layer that has pinched out keeps this length, or the equations would be singular.
SHORTEST = 1e-3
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
        return np.maximum(np.diff(self.depth), SHORTEST)

    @property
    def intake(self) -> np.ndarray:
        """The permeability at the ground."""
        return self.vertical_permeabilities[self.material[:, 0]]

    @property
    def vertical_permeabilities(self) -> np.ndarray:
        """Of `materials`."""
        return np.array([_vertical(item) for item in self.materials])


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
    boundaries, is_open = _boundaries(geometry)
    x = _places(geometry, boundaries, fineness)
    at_columns = np.array([np.interp(x, geometry.x, line) for line in boundaries])
    thickness = np.diff(at_columns, axis=0)
    materials, rows = _materials(geometry, thickness)
    first, ratio = _FOR_FRONTS if any(item.retention for item in materials) else _FOR_DIFFUSION
    growth = ratio ** (1 / fineness)
    needed = np.log1p(np.diff(boundaries, axis=0).max(axis=1) * (ratio - 1) / first) / np.log(growth)
    counts = np.maximum(np.ceil(needed), 1).astype(np.intp)
    parts = [
        top + thick * ((growth ** np.arange(1, count + 1) - 1) / (growth**count - 1))[:, None]
        for top, thick, count in zip(at_columns, thickness, counts)
    ]
    beta = _mean_beta(geometry, x)
    columns = Columns(
        materials,
        np.ascontiguousarray(np.vstack([0 * x, *parts]).T),
        np.ascontiguousarray(np.repeat(rows, counts, axis=0).T),
        beta,
        _water_depth(geometry, x, at_columns),
        np.interp(x, geometry.x, is_open) > 0.999,
    )
    return ColumnGrid(x, beta, geometry.x, boundaries, np.cumsum(counts) - counts, counts, growth), columns


def _places(geometry: Geometry, boundaries: np.ndarray, fineness: float) -> np.ndarray:
    """Closest where the slope, or the depth that can fill, changes, since each column fills at its own time."""
    x = np.linspace(0, geometry.x[-1], 2001)
    lines = np.array([np.interp(x, geometry.x, line) for line in boundaries])
    depths = np.minimum(lines[1:], _water_depth(geometry, x, lines))
    unlike = np.abs(np.diff(np.log(depths + _SHALLOW))).max(axis=0) / _DEPTH_CHANGE
    unlike = np.maximum(unlike, np.abs(np.diff(_mean_beta(geometry, x))) / _BETA_CHANGE)
    needed = np.append(0, np.cumsum(np.clip(unlike, x[1] / _WIDEST, x[1] / min(_CLOSEST, _WIDEST))))
    count = int(np.ceil(np.clip(needed[-1], _FEWEST, _MOST) * fineness))
    return np.interp(np.linspace(0, needed[-1], count), needed, x)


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
    is_present = (thickness > SHORTEST) & passes[:, None]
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
    run, rise = np.diff(geometry.x), np.diff(geometry.ground)
    total = np.append(0, np.cumsum(run**3 / (run**2 + rise**2)))
    edges = np.clip(x[:, None] + [-_SLOPE_OVER / 2, _SLOPE_OVER / 2], 0, geometry.x[-1])
    return np.maximum(np.diff(np.interp(edges, geometry.x, total)) / np.diff(edges), 0.02)[:, 0]


def _water_depth(geometry: Geometry, x: np.ndarray, boundaries: np.ndarray) -> np.ndarray:
    section, ground = geometry.section, geometry.ground_at(x)
    if section.water.seepage == PARALLEL:
        return 0 * x
    levels = [np.interp(x, geometry.x, table) for table in geometry.tables.values()]
    if flow := flow_of(section):
        own = [geometry.tables[item.water_table] for item in section.materials if item.water_table]
        levels = [flow.level_at(x), *(np.interp(x, geometry.x, table) for table in own)]
    if not has_groundwater(section):
        # As wet as a dry slope can be: up to where water would first perch, or else to the foot of the slope.
        materials, rows = _materials(geometry, np.diff(boundaries, axis=0))
        permeability = np.array([_vertical(item) for item in materials])[rows]
        perches = permeability[1:] < _TIGHTER * permeability[:-1]
        depth = np.where(perches, boundaries[1:-1], np.inf).min(axis=0, initial=np.inf)
        levels += [ground - np.minimum(depth, boundaries[-1]), np.full_like(x, geometry.ground.min() - 1)]
    return np.maximum(ground - np.max(levels, axis=0), 0)
