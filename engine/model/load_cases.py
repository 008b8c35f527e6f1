"""Load cases: each turns a Section into the Section to be analysed."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from .errors import InputError, unknown_name
from .geometry import Geometry
from .materials import DRAINED, Material, MohrCoulomb
from .section import PARALLEL, SATURATED, UNCONFINED, Point, Polyline, Section, Seismic, TensionCrack, Water

DRAWDOWN = "drawdown"
# What a case's `water` may be besides "site", "dry" and that, with the kind of seepage that each sets.
SEEPAGE_OF = {"saturated": PARALLEL, "seepage": UNCONFINED, "saturated-seepage": SATURATED}


@dataclass(frozen=True)
class LoadCase:
    name: str
    target: float = 1.5
    water: str = "site"
    crack: bool = False
    # With None, the section's own depth holds, or else the Rankine depth.
    crack_depth: float | None = None
    crack_water_fill: float = 1.0
    cohesion_factor: float = 1.0
    friction_factor: float = 1.0  # on tan φ
    kh: float | None = None
    kv: float | None = None
    # A water table this far under the ground, in place of the section's. It raises a material's own.
    water_depth: float | None = None
    undrained: bool = False
    # Traffic on this width of road about x = 0, in place of the section's variable loads.
    surcharge: float | None = None
    road_width: float = 0.0
    # On su, and on the cohesion of a soil with no friction. None is `cohesion_factor`.
    undrained_factor: float | None = None
    variable_load_factor: float = 1.0

    def apply(self, section: Section) -> Section:
        if self.undrained and all(material.undrained_strength is None for material in section.materials):
            raise InputError("no layer has an undrained_strength, which a short-term case needs")
        seismic = Seismic(
            section.seismic.kh if self.kh is None else self.kh,
            section.seismic.kv if self.kv is None else self.kv,
        )
        water, crack = self._water(section), self._crack(section.tension_crack)
        loaded = section.with_materials(lambda material: self._material(material, water))
        loaded = replace(loaded, water=water, tension_crack=crack, seismic=seismic)
        loaded = loaded if self.surcharge is None else loaded.with_traffic(self.surcharge, self.road_width)
        return loaded.with_variable_loads_times(self.variable_load_factor)

    def _water(self, section: Section) -> Water:
        if self.water == "dry":
            return replace(section.water, table=None, seepage=None, wetting=None)
        water = section.water
        if self.water_depth is not None:
            water = replace(water, table=tuple((x, z - self.water_depth) for x, z in section.ground), seepage=None)
        if self.water == DRAWDOWN:
            return _drawn_down(section, water)
        if self.water == "seepage" and water.table is None:
            raise InputError(
                "the section has no water table, from which unconfined seepage takes its water levels"
            )
        return replace(water, seepage=SEEPAGE_OF.get(self.water, water.seepage))

    def _crack(self, own: TensionCrack | None) -> TensionCrack | None:
        if self.crack:
            depth = own.depth if own and self.crack_depth is None else self.crack_depth
            return TensionCrack(depth, self.crack_water_fill)
        return replace(own, water_fill=0.0) if own and self.water == "dry" else own

    def _material(self, material: Material, water: Water) -> Material:
        material = material.undrained() if self.undrained else material
        is_clay = isinstance(material.strength, MohrCoulomb) and not material.strength.friction_angle
        on_cohesion = (
            self.undrained_factor if is_clay and self.undrained_factor is not None else self.cohesion_factor
        )
        strength = material.strength.factored(on_cohesion, self.friction_factor)
        # Saturated ground is so throughout, even where it usually drains.
        is_flooded = material.water_table == DRAINED and SEEPAGE_OF.get(self.water) in (PARALLEL, SATURATED)
        table = None if self.water == "dry" or is_flooded else material.water_table
        if table and water.table and self.water_depth is not None:
            table = _higher(water.table, table)
        # Suction is a cohesion that acts through friction, so it takes the harsher factor.
        on_suction, angle = min(self.cohesion_factor, self.friction_factor), material.suction_angle
        if angle and on_suction != 1:
            angle = math.degrees(math.atan(math.tan(math.radians(angle)) * on_suction))
        ru = 0.0 if self.water == "dry" else material.ru
        if line := material.drawdown_strength:
            material = replace(material, drawdown_strength=line.factored(on_cohesion, self.friction_factor))
        return replace(material, strength=strength, ru=ru, water_table=table, suction_angle=angle)


def _drawn_down(section: Section, water: Water) -> Water:
    """With no table for afterwards, every pond empties and the ground stays as wet as it was."""
    after = water.drawdown_table
    if after is None:
        geometry = Geometry(replace(section, water=water))
        if geometry.table is None or not geometry.pond_depth.any():
            return water
        points = np.column_stack([geometry.x, np.minimum(geometry.table, geometry.ground)]) + geometry.origin
        after = tuple((x, z) for x, z in points.tolist())
    return replace(
        water,
        table=after,
        seepage=water.seepage if water.seepage == PARALLEL else None,
        drawdown_table=None,
        before=water,
    )


def _higher(first: Polyline, second: Polyline) -> Polyline:
    def raised(line: Polyline, other: Polyline) -> list[Point]:
        x, z = np.array(line).T
        return list(zip(x.tolist(), np.maximum(z, np.interp(x, *np.array(other).T)).tolist()))

    taken = {x for x, _ in first}
    more = [point for point in raised(second, first) if point[0] not in taken]
    return tuple(sorted(raised(first, second) + more, key=lambda point: point[0]))


STANDARD_CASES = {
    "site": "groundwater and loads as given",
    "dry": "no groundwater",
    "crack": "as site, with a tension crack full of water",
    "saturated": "water up to the ground, draining parallel to the slope",
    "no-cohesion": "as site, with the soils' cohesion lost to shaking",
    "seismic": "as site, with the seismic coefficients and their own target",
    "short-term": "as site, with the undrained strength of each layer that has one",
    "seepage": "steady flow between the water table's levels at the two ends and in ponds, by finite elements",
    "saturated-seepage": "steady flow with water up to the ground everywhere, by finite elements",
    DRAWDOWN: "ponds fall too fast for tight soils to drain; by Duncan, Wright and Wong's three stages",
}


def with_seepage(cases: Sequence[LoadCase], kind: str) -> tuple[LoadCase, ...]:
    """Each case that takes the site's groundwater takes this kind of seepage instead."""
    water = next(name for name, own_kind in SEEPAGE_OF.items() if own_kind == kind)
    return tuple(
        replace(case, water=water)
        if case.water == "site" and (kind == UNCONFINED or case.water_depth is None)
        else case
        for case in cases
    )


def standard_cases(
    names: Sequence[str],
    target: float = 1.5,
    *,
    kh: float | None = None,
    kv: float | None = None,
    seismic_target: float = 1.1,
    crack_depth: float | None = None,
) -> tuple[LoadCase, ...]:
    cases = {
        "site": LoadCase("site", target),
        "dry": LoadCase("dry", target, water="dry"),
        "crack": LoadCase("crack", target, crack=True, crack_depth=crack_depth),
        "saturated": LoadCase("saturated", target, water="saturated"),
        "no-cohesion": LoadCase("no-cohesion", target, cohesion_factor=0.0),
        "seismic": LoadCase("seismic", seismic_target, kh=kh, kv=kv),
        "short-term": LoadCase("short-term", target, undrained=True),
        "seepage": LoadCase("seepage", target, water="seepage"),
        "saturated-seepage": LoadCase("saturated-seepage", target, water="saturated-seepage"),
        DRAWDOWN: LoadCase(DRAWDOWN, target, water=DRAWDOWN),
    }
    for name in names:
        if name not in cases:
            raise InputError(unknown_name("load case", name, cases))
    if "seismic" in names and not kh:
        raise InputError("The seismic load case needs a horizontal seismic coefficient (KH) above zero.")
    return tuple(cases[name] for name in dict.fromkeys(names))
