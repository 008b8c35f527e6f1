"""All the works of one section together, and the section that they leave."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...model.codes import remedies as codes
from ...model.finding import Finding
from ...model.geometry import Geometry
from ...model.load_cases import LoadCase
from ...model.materials import Material, MohrCoulomb
from ...model.section import Layer, Polyline, Region, Reinforcement, Section, Water
from .design_criteria import DesignCriteria
from .lines import Line, area_over, between, higher, level_at, lower, sloped, spliced, stored
from .works import FILL, ROCK_FILL, NoRemedyError, TooLargeError, Works

# The name of each fill, and its permeability in m/s: a clean sand's, and a gravel's.
FILLS = {FILL: ("Granular fill", 1e-4), ROCK_FILL: ("Rock fill", 1e-2)}


@dataclass(frozen=True, eq=False)
class Earthworks:
    """Lines are on the section's own axis."""

    before: Section
    works: Sequence[Works]
    finished: Line
    dug: Line

    @classmethod
    def of(cls, section: Section, works: Sequence[Works]) -> Earthworks:
        ground = finished = np.array(section.ground)
        spans = sorted(tuple(item.on_section(item.surface)[[0, -1], 0]) for item in works)
        if any(first[1] > second[0] for first, second in zip(spans, spans[1:])):
            raise TooLargeError("the works for two slopes would run into each other")
        for item in works:
            finished = spliced(finished, item.on_section(item.surface))
        dug = lower(ground, finished)
        for item in works:
            dug = lower(dug, spliced(ground, item.on_section(item.formation)))
        return cls(section, works, finished, dug)

    @property
    def quantities(self) -> dict[str, float]:
        """By item of the rates table, per metre of road."""
        rock = sum(self._filled(item) for item in self.works if item.filled_with == ROCK_FILL)
        totals: dict[str, float] = defaultdict(float)
        totals["excavation"] = area_over(np.array(self.before.ground), self.dug)
        totals[FILL] = round(max(area_over(self.finished, self.dug) - rock, 0), 9)
        for works in self.works:
            for item, quantity in {**works.quantities, "land": works.land}.items():
                totals[item] += quantity
        return {**totals, ROCK_FILL: rock} if rock else dict(totals)

    def section(self, criteria: DesignCriteria) -> Section:
        fills, regions = [], list(self.before.regions)
        for item in FILLS:
            filled = [works for works in self.works if works.filled_with == item and self._filled(works) > 1e-6]
            # Away from the works, the fill's bottom is in the air.
            bottom = np.column_stack([self.finished[[0, -1], 0], np.full(2, self.finished[:, 1].max() + 1)])
            for works in filled:
                bottom = spliced(bottom, between(self.dug, *works.offsets))
            if filled:
                fills.append(Layer(_fill_material(self.before, item, criteria), stored(sloped(bottom))))
            # Regions lie over the layers, so the fill must be one too, to lie over them.
            regions += [
                Region(fills[-1].material, self._outline(works)) for works in filled if self.before.regions
            ]
        cut = self._cut_to(self.finished)
        elements = [element for works in self.works for element in works.elements(criteria)]
        layers, reinforcement = (*fills, *cut.layers), (*cut.reinforcement, *elements)
        return replace(cut, layers=layers, regions=tuple(regions), reinforcement=reinforcement)

    def open_excavation(self) -> Section:
        return self._cut_to(self.dug)

    def findings(self) -> Iterator[Finding]:
        piles = (self._is_disturbed(pile.x) for pile in self.before.piles)
        if any(map(self.digs_up, self.before.reinforcement)) or any(piles):
            yield codes.REINFORCEMENT_DUG_UP()
        for force in self.before.line_loads:
            if self._is_disturbed(force.x):
                yield codes.WORKS_UNDER_LOAD(start=force.x, end=force.x)
        for load in self.before.without_variable_loads().loads:
            if (
                area_over(between(self.finished, load.start, load.end), self.dug)
                + area_over(between(np.array(self.before.ground), load.start, load.end), self.dug)
                > 0.01
            ):
                yield codes.WORKS_UNDER_LOAD(start=load.start, end=load.end)

    def _filled(self, works: Works) -> float:
        return area_over(between(self.finished, *works.offsets), self.dug)

    def _outline(self, works: Works) -> Polyline:
        """From the bottom of the fill to above the ground, which clips it."""
        bottom, sky = between(self.dug, *works.offsets), self.finished[:, 1].max() + 1
        return stored(np.vstack([bottom, (bottom[-1, 0], sky), (bottom[0, 0], sky)]))

    def _is_disturbed(self, x: float) -> bool:
        return bool(
            np.ptp([level_at(line, x) for line in (np.array(self.before.ground), self.dug, self.finished)]) > 0.01
        )

    def _cut_to(self, ground: Line) -> Section:
        kept = tuple(element for element in self.before.reinforcement if not self.digs_up(element))
        piles = tuple(pile for pile in self.before.piles if not self._is_disturbed(pile.x))
        water = self._drained(ground)
        return replace(self.before, ground=stored(ground), water=water, reinforcement=kept, piles=piles)

    def digs_up(self, element: Reinforcement) -> bool:
        x, z = np.linspace(element.head, element.tail, 50).T
        dug = level_at(self.dug, x)
        return bool(((z > dug) & (level_at(np.array(self.before.ground), x) > dug + 1e-3)).any())

    def _drained(self, ground: Line) -> Water:
        """Drains take the water out of the fill and off a cut face. No drawdown behind them is counted on."""
        if self.before.water.table is None:
            return self.before.water
        table, natural = water_table(self.before), np.array(self.before.ground)
        for item in self.works:
            start, end = item.offsets
            wet = between(table, start, end)
            if area_over(wet, natural) > 0.01:
                raise NoRemedyError(f"water stands on the {item.site.name}, so the works could not be drained")
            drains = higher(between(self.dug, start, end), np.array([(start, item.outfall)]))
            table = spliced(table, lower(lower(wet, drains), ground))
        return replace(self.before.water, table=stored(sloped(table)))


def water_table(section: Section) -> Line:
    """Over the whole section, as the analysis takes it."""
    table, ground = np.array(section.water.table), np.array(section.ground)
    if table[0, 0] <= ground[0, 0] and table[-1, 0] >= ground[-1, 0]:
        return between(table, ground[0, 0], ground[-1, 0])
    geometry = Geometry(section)
    return np.column_stack([geometry.x, np.asarray(geometry.table)]) + geometry.origin


def _fill_material(section: Section, item: str, criteria: DesignCriteria) -> Material:
    (name, permeability), taken = FILLS[item], {material.name for material in section.materials}
    while name in taken:
        name += " (new)"
    criteria = criteria.with_rock_fill if item == ROCK_FILL else criteria
    # Seepage needs a permeability for every soil, or for none.
    has_flow = any(material.permeability is not None for material in section.materials)
    strength = MohrCoulomb(0.0, criteria.fill_friction_angle)
    fill = Material(name, strength, criteria.fill_unit_weight, permeability=permeability if has_flow else None)
    return replace(
        fill,
        shear_wave_velocity=criteria.fill_velocity,
        damping=criteria.fill_damping,
        diffusivity=criteria.fill_diffusivity,
    )


def is_flooded(section: Section, case: LoadCase) -> bool:
    """Whether a case sets the water, whatever the drains."""
    water = case.apply(section).water
    is_seeping = water.seepage is not None and not (water.table and case.water == "seepage")
    return is_seeping or (case.water_depth is not None and case.water != "dry")


def buoyancy(section: Section, case: LoadCase, criteria: DesignCriteria) -> float:
    """The share of the fill's weight that water carries."""
    return min(section.water.unit_weight / criteria.fill_unit_weight, 0.95) if is_flooded(section, case) else 0.0
