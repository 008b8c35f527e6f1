"""A section's steady seepage: its boundary conditions, and the pore pressures that the methods take from it.

saturated     Zero pressure on the whole ground, and no flow through the sides (Saada and others 2012, eq. 21).
unconfined    The water table gives the level at each side. The free surface and any seepage face are found.

In both, ground under a pond has the pond's head, and no water crosses the base, or bedrock that has no
permeability. Suction is left out of the pore pressure; suction.py makes it a strength.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from ..model.errors import InputError
from ..model.geometry import Geometry
from ..model.materials import Bedrock, Material, MohrCoulomb
from ..model.section import SATURATED, Section
from .darcy import Darcy
from .mesh import Mesh
from .meshing import build_mesh
from .verticals import Verticals

# The share of the width over which an end's gradient is taken, and the gradient that counts as level.
_END_SHARE, _LEVEL = 0.08, 0.01


@dataclass(frozen=True, eq=False)
class Flow:
    """In the coordinates of the section's Geometry."""

    mesh: Mesh
    head: np.ndarray
    # At each node, in m³/s per metre of road.
    inflow: np.ndarray
    pressure_head: Verticals
    # z on each line of `pressure_head`.
    free_surface: np.ndarray

    @property
    def discharge(self) -> float:
        return float(self.inflow.clip(0).sum())

    def head_over(self, x: np.ndarray, depth: np.ndarray) -> np.ndarray:
        """Pore pressure, in metres of water, at these depths under the ground."""
        return np.maximum(self.pressure_head.at(x, depth), 0)

    def saturating(self, geometry: Geometry) -> Geometry:
        """The section's geometry with the free surface as its table."""
        if geometry.section.water.seepage == SATURATED:
            return geometry.saturated_to(geometry.x, geometry.ground)
        return geometry.saturated_to(self.pressure_head.x, self.free_surface)

    def level_at(self, x: np.ndarray) -> np.ndarray:
        return np.interp(x, self.pressure_head.x, self.free_surface)


def flow_of(section: Section) -> Flow | None:
    """None unless the section asks for seepage. Sections that differ only in strength or load share one flow."""
    if not section.water.needs_solving:
        return None
    ground = Section(
        section.ground,
        section.layers,
        replace(section.water, unit_weight=1.0, wetting=None),
        regions=section.regions,
    )
    return _remembered(ground.with_materials(_hydraulic))


def has_permeabilities(section: Section) -> bool:
    return any(material.permeability is not None for material in section.materials)


def solve_flow(section: Section, fineness: float = 2.0) -> Flow:
    geometry = Geometry(section)
    permeability = _permeabilities(geometry)
    mesh = build_mesh(geometry, fineness)
    mesh = mesh.part(permeability[mesh.layer, 0] > 0)
    if not len(mesh.triangles):
        raise InputError("the section is all bedrock, through which no water flows")
    given, on_ground = _boundary(geometry, mesh)
    curves = [item.unsaturated_permeability for item in geometry.given_materials]
    unsaturated = np.array([(item.a, item.n) if item else (0.0, 1.0) for item in curves])
    darcy = Darcy(mesh, permeability[mesh.layer], given, unsaturated[mesh.layer])
    is_saturated = section.water.seepage == SATURATED
    head, inflow = darcy.saturated() if is_saturated else darcy.unconfined(on_ground)
    pressure = Verticals(mesh, head - mesh.points[:, 1])
    return Flow(mesh, head, inflow, pressure, pressure.ground if is_saturated else pressure.highest_over(0.0))


_remembered = lru_cache(maxsize=4)(solve_flow)


def _hydraulic(material: Material) -> Material:
    strength = Bedrock() if material.is_bedrock else MohrCoulomb(0, 0)
    kept = {key: getattr(material, key) for key in ("permeability", "anisotropy", "unsaturated_permeability")}
    return Material(material.name, strength, 1, **kept)


def _permeabilities(geometry: Geometry) -> np.ndarray:
    """kh and kv of each layer. Where none is given the soils are alike, and the heads do not depend on it."""
    rows, section = [], geometry.section
    for material in geometry.given_materials:
        if material.permeability is None and not material.is_bedrock and has_permeabilities(section):
            raise InputError(f"{material.name} has no permeability; seepage needs one for every soil, or for none")
        horizontal = material.permeability or float(not material.is_bedrock)
        rows.append((horizontal, horizontal / material.anisotropy))
    return np.array(rows)


def _boundary(geometry: Geometry, mesh: Mesh) -> tuple[np.ndarray, np.ndarray]:
    """The head that is given at each node, or NaN; and which nodes lie on the ground."""
    x, z = mesh.points.T
    given, on_ground = np.full(len(x), np.nan), np.zeros(len(x), dtype=bool)
    ends = np.array([mesh.triangles[mesh.on_ground], np.roll(mesh.triangles, -1, axis=1)[mesh.on_ground]])
    on_ground[ends] = True
    if geometry.section.water.seepage == SATURATED:
        given[on_ground] = z[on_ground]
        for end in (0, -1):
            at_end = (x == mesh.outline.x[end]) & ~on_ground
            given[at_end] = _head_of_endless_slope(geometry, end, z[at_end])
    elif geometry.table is None:
        raise InputError("unconfined seepage needs a water table, for the water's level at the section's ends")
    else:
        for end in (0, -1):
            level = geometry.table[end]
            given[(x == mesh.outline.x[end]) & (z <= level)] = level
    level = pond_level(geometry, mesh.points[ends], mesh.sides[mesh.on_ground])
    ponded = (level >= z[ends] - geometry.tolerance) & (level > z[ends] + geometry.tolerance).any(axis=0)
    given[ends[ponded]] = level[ponded]
    return _with_still_pockets(mesh, given), on_ground


def _head_of_endless_slope(geometry: Geometry, end: int, z: np.ndarray) -> np.ndarray:
    """Where the ground slopes on, so does the flow: a closed end would dam it. NaN for no flow."""
    x, ground = geometry.x[end], geometry.ground[end]
    reach = _END_SHARE * geometry.section.width * (-1 if end else 1)
    run = np.linspace(0, reach, 21)
    rise = geometry.ground_at(x + run) - ground
    # A parabola shows ground that levels out at the end, as on a ridge or in a valley, where no water crosses.
    gradient, at_end = rise[-1] / reach, np.polyfit(run, rise, 2)[1]
    is_ponded = geometry.table is not None and geometry.table[end] > ground + geometry.tolerance
    if is_ponded or min(abs(gradient), abs(at_end)) < _LEVEL:
        return np.full_like(z, np.nan)
    return ground - (ground - z) * gradient**2 / (1 + gradient**2)


def pond_level(geometry: Geometry, points: np.ndarray, sides: np.ndarray) -> np.ndarray:
    """The level of any pond over points on these edges of the ground; −∞ where there is none."""
    if geometry.table is None:
        return np.full(points.shape[:-1], -np.inf)
    # Looked up just downhill, which is on the open side of a vertical face and in the water at a shore.
    x = points[..., 0] + 20 * geometry.tolerance * np.sign(sides[:, 1])
    is_pond = np.interp(x, geometry.x, geometry.pond_depth) > 0
    return np.where(is_pond, np.interp(x, geometry.x, geometry.table), -np.inf)


def _with_still_pockets(mesh: Mesh, given: np.ndarray) -> np.ndarray:
    """Soil that rock cuts off from every given head has no flow. It is taken as full to its lowest outlet."""
    from scipy.sparse import coo_matrix
    from scipy.sparse.csgraph import connected_components

    ends, count = mesh.edges[0], len(given)
    _, body = connected_components(coo_matrix((np.ones(len(ends)), tuple(ends.T)), (count, count)), directed=False)
    for pocket in np.setdiff1d(body, body[np.isfinite(given)]):
        outlets = mesh.corners[mesh.on_ground & (body[mesh.triangles] == pocket)][:, 1]
        given[body == pocket] = outlets.min(initial=mesh.points[body == pocket, 1].max())
    return given
