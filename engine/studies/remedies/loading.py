"""What acts on each tier of a wall, and what it stands on, in one load case."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ...methods.equilibrium.slicer import Slicer
from ...model.geometry import Geometry
from ...model.load_cases import LoadCase
from ...model.materials import Material
from ...model.section import Section
from .bearing import Footing, bearing_capacity
from .block import Backing, Block, Topping, active_coefficient
from .design_criteria import DesignCriteria
from .lines import facing, level_at
from .soils import materials_at, straightened, strength_of
from .thrust import wedge_thrust
from .wall_geometry import Tier, Wall

_SAMPLES = (np.arange(40) + 0.5) / 40
# Rankine's value for a clay with no friction is 1, as for a liquid. The wedges tell what such soil really needs.
_GREATEST_COEFFICIENT = 0.5


class Loading:
    def __init__(self, built: Section, wall: Wall, case: LoadCase, criteria: DesignCriteria) -> None:
        """`built` has the wall's fill as its first layer."""
        self.case, self._wall, self._criteria, self._sign = case, wall, criteria, wall.site.sign
        stress = 2 * criteria.fill_unit_weight * (wall.height + wall.embedment)
        self._section = straightened(replace(case.apply(built), reinforcement=(), piles=()), stress)
        self._ground = facing(np.array(built.ground), self._sign)
        self._geometry = Geometry(self._section)
        self._slicer = Slicer(self._geometry)

    def block(self, tier: Tier) -> Block:
        criteria = self._criteria
        tan_phi = max(criteria.fill_tan_phi * self.case.friction_factor, 1e-3)
        top, back = self._topping(tier), self._backing(tier)
        return Block(
            tier.height, tier.length, criteria.fill_unit_weight, tan_phi, top, back, self._section.seismic
        )

    def sliding(self, tier: Tier, block: Block) -> float:
        """On the base, or just under it where the soil there is the weaker."""
        weight = max(block.weight - self._uplift(tier) * tier.length, 0)
        soils = [
            strength_of(materials_at(self._section, self._sign * u, np.array([tier.base - 0.05]))[0])
            for u in tier.face + tier.length * _SAMPLES[2::5]
        ]
        on_base = self._criteria.base_friction * weight
        holding = [min(on_base, soil[0] * tier.length + soil[1] * weight) if soil else on_base for soil in soils]
        return float(np.mean(holding)) / block.push

    def bearing_capacity(self, tier: Tier, block: Block) -> float:
        """As if all the ground were the weakest soil within half a width of the base. Bedrock has no limit."""
        width = max(tier.length - 2 * block.eccentricity, 0.01)
        ahead = tier.face - tier.length * np.array([0.5, 1, 2])
        fall = max(float(((self._wall.outfall - level_at(self._ground, ahead)) / (tier.face - ahead)).max()), 0)
        x = self._sign * (tier.face + width / 2)
        water_weight = self._section.water.unit_weight
        submerged = float(np.clip(1 - (tier.base - self._water_level(tier)) / width, 0, 1))
        beside = materials_at(self._section, self._sign * (tier.face - 0.01), np.array([tier.base + 0.01]))[0]
        overburden = max(beside.unit_weight * (1 - beside.ru) * self._wall.embedment - self._uplift(tier), 0)
        footing = Footing(width, block.load, block.push, overburden, fall)

        def capacity(material: Material) -> float:
            strength = strength_of(material)
            wet = material.saturated_weight - water_weight
            weight = min(
                material.unit_weight * (1 - material.ru),
                material.unit_weight + submerged * (wet - material.unit_weight),
            )
            return bearing_capacity(footing, *strength, max(weight, 0)) if strength else math.inf

        return min(map(capacity, set(materials_at(self._section, x, tier.base - width / 2 * _SAMPLES))))

    def _water_level(self, tier: Tier) -> float:
        """Under a tier. The drains hold it down to the ground in front."""
        if self._section.water.seepage:
            return self._wall.outfall
        geometry = self._geometry
        x = self._sign * (tier.face + tier.length * _SAMPLES) - geometry.origin[0]
        levels = (np.interp(x, geometry.x, table).max() + geometry.origin[1] for table in geometry.tables.values())
        return min(float(max(levels, default=-math.inf)), self._wall.outfall)

    def _uplift(self, tier: Tier) -> float:
        return self._section.water.unit_weight * max(self._water_level(tier) - tier.base, 0)

    def _surcharge(self, u: np.ndarray, variable: bool) -> np.ndarray:
        pressure = np.zeros_like(u)
        for load in self._section.loads:
            if load.variable == variable:
                ends = [load.start, load.end], [load.start_pressure, load.end_pressure]
                pressure += np.interp(self._sign * u, *ends, left=0, right=0)
        for force in () if variable else self._section.line_loads:
            # Spread over the width between two samples.
            pressure += force.force / (u[1] - u[0]) * (np.abs(self._sign * force.x - u) <= (u[1] - u[0]) / 2)
        return pressure

    def _topping(self, tier: Tier) -> Topping:
        back = tier.length * _SAMPLES
        cover = level_at(self._ground, tier.face + back) - tier.top
        permanent = self._criteria.fill_unit_weight * cover + self._surcharge(tier.face + back, False)
        variable, held = self._surcharge(tier.face + back, True), np.maximum(permanent, 0) + 1e-9
        return Topping(
            permanent=float(permanent.mean()),
            arm=float(np.average(back, weights=held)),
            lift=float(np.average(np.maximum(cover, 0) / 2, weights=held)),
            variable=float(variable.mean()),
            greatest=float((held + variable).max()),
            least=max(float(min(permanent.mean(), permanent[len(back) // 2 :].mean())), 0),
        )

    def _backing(self, tier: Tier) -> Backing:
        """As in the paper, the soil's cohesion is left out. Where trial wedges give more, the rest is added."""
        rise = max(float(level_at(self._ground, tier.heel)) - tier.top, 0)
        height = tier.height + rise
        # Half a height back, so as to be in the soil behind the backfilled cut.
        x, levels = self._sign * (tier.heel + height / 2), tier.base + height * _SAMPLES
        fill, *natural = self._section.layers
        top = level_at(self._wall.site.ground, self._sign * x)
        found = materials_at(replace(self._section, layers=tuple(natural)), x, np.minimum(levels, top))
        soils = [fill.material if material.is_bedrock else material for material in found]
        coefficient = np.mean([active_coefficient((strength_of(soil) or (0, 0))[1]) for soil in soils])
        behind = tier.heel + height * _SAMPLES
        backing = Backing(
            min(float(coefficient), _GREATEST_COEFFICIENT),
            float(np.mean([soil.unit_weight for soil in soils])),
            float((self._surcharge(behind, False) + self._surcharge(behind, True)).mean()),
            rise,
        )
        wedges = wedge_thrust(self._slicer, self._sign * tier.heel, tier.base, self._sign, self._wall.outfall)
        # Seed and Whitman's increment (1970), which cohesion might otherwise hide.
        shaking = 3 / 8 * self._section.seismic.kh * backing.unit_weight * height**2
        return replace(backing, extra=max(wedges - backing.thrust(tier.height), shaking) / height)
