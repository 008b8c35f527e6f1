"""Load cases: each turns a Section into the Section to be analysed."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..errors import InputError, unknown_name
from .materials import Material, MohrCoulomb
from .model import Section, Seismic, TensionCrack


@dataclass(frozen=True)
class LoadCase:
    name: str
    target: float = 1.5
    water: str = "site"  # or "dry" or "saturated"
    crack: bool = False
    # With None, the section's own depth holds, or else the Rankine depth.
    crack_depth: float | None = None
    cohesion_factor: float = 1.0
    friction_factor: float = 1.0  # on tan φ
    kh: float | None = None
    kv: float | None = None

    def apply(self, section: Section) -> Section:
        layers = tuple(replace(layer, material=self._material(layer.material)) for layer in section.layers)
        water, crack = section.water, section.tension_crack
        if self.water == "dry":
            water = replace(water, table=None, seepage=None)
            crack = replace(crack, water_fill=0.0) if crack else None
        elif self.water == "saturated":
            water = replace(water, seepage="parallel")
        if self.crack:
            own_depth = crack.depth if crack else None
            crack = TensionCrack(own_depth if self.crack_depth is None else self.crack_depth, water_fill=1.0)
        seismic = Seismic(
            section.seismic.kh if self.kh is None else self.kh,
            section.seismic.kv if self.kv is None else self.kv,
        )
        return replace(section, layers=layers, water=water, tension_crack=crack, seismic=seismic)

    def _material(self, material: Material) -> Material:
        strength = material.strength
        if isinstance(strength, MohrCoulomb):
            strength = replace(strength, cohesion=strength.cohesion * self.cohesion_factor)
            if self.friction_factor != 1:
                tangent = math.tan(math.radians(strength.friction_angle)) * self.friction_factor
                strength = replace(strength, friction_angle=math.degrees(math.atan(tangent)))
        return replace(material, strength=strength, ru=0.0 if self.water == "dry" else material.ru)


STANDARD_CASES = {
    "site": "groundwater and loads as given",
    "dry": "no groundwater",
    "crack": "as site, with a tension crack full of water",
    "saturated": "water up to the ground, draining parallel to the slope",
    "no-cohesion": "as site, with the soils' cohesion lost to shaking",
    "seismic": "as site, with the seismic coefficients and their own target",
}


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
    }
    for name in names:
        if name not in cases:
            raise InputError(unknown_name("load case", name, cases))
    if "seismic" in names and not kh:
        raise InputError("The seismic load case needs a horizontal seismic coefficient (KH) above zero.")
    return tuple(cases[name] for name in dict.fromkeys(names))
