"""Works at one site, and the section that they leave."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...model.codes import remedies as codes
from ...model.finding import Finding
from ...model.geometry import Geometry
from ...model.load_cases import LoadCase
from ...model.materials import Material, MohrCoulomb
from ...model.section import Layer, Reinforcement, Section, Water
from .design_criteria import DesignCriteria
from .lines import Line, area_over, between, facing, higher, level_at, lower, sloped, spliced, stored
from .sites import Site

FILL_NAME = "Granular fill"
# Of a clean sand, in m/s.
_FILL_PERMEABILITY = 1e-4


class NoRemedyError(Exception):
    """This remedy cannot be built here. The message says why."""


@dataclass(frozen=True, eq=False)
class Works:
    """Lines are on the site's axis. Fill lies between the formation and the finished ground."""

    site: Site
    # The new ground, over the stretch where it changes.
    surface: Line
    # The bottom of the excavation.
    formation: Line
    # Water drains out of the fill down to this level.
    outfall: float

    @property
    def span(self) -> tuple[float, float]:
        ends = self.surface[[0, -1], 0], self.formation[[0, -1], 0]
        return float(np.min(ends)), float(np.max(ends))

    @property
    def offsets(self) -> tuple[float, float]:
        """The span, on the section's axis."""
        start, end = self.span
        return (start, end) if self.site.sign > 0 else (-end, -start)

    @property
    def land(self) -> float:
        """The width taken beyond the present face: behind a cut's crest, or in front of a fill's toe."""
        start, end = self.span
        return max(end - self.site.crest if self.site.is_cut else self.site.toe - start, 0.0)

    @property
    def quantities(self) -> dict[str, float]:
        """Per metre of road, besides earth and land."""
        return {}

    def describe(self) -> str:
        raise NotImplementedError

    def on_section(self, line: Line) -> Line:
        return facing(line, self.site.sign)


@dataclass(frozen=True, eq=False)
class Earthworks:
    """All the works of one section together, on its own axis."""

    before: Section
    works: Sequence[Works]
    finished: Line
    dug: Line

    @classmethod
    def of(cls, section: Section, works: Sequence[Works]) -> Earthworks:
        ground = finished = np.array(section.ground)
        spans = sorted(tuple(item.on_section(item.surface)[[0, -1], 0]) for item in works)
        if any(first[1] > second[0] for first, second in zip(spans, spans[1:])):
            raise NoRemedyError("the works for two slopes would run into each other")
        for item in works:
            finished = spliced(finished, item.on_section(item.surface))
        dug = lower(ground, finished)
        for item in works:
            dug = lower(dug, spliced(ground, item.on_section(item.formation)))
        return cls(section, works, finished, dug)

    @property
    def excavation(self) -> float:
        return area_over(np.array(self.before.ground), self.dug)

    @property
    def fill(self) -> float:
        return area_over(self.finished, self.dug)

    def section(self, criteria: DesignCriteria) -> Section:
        layers = self.before.layers
        if self.fill > 1e-6:
            # Away from the works, the fill's bottom is in the air.
            bottom = np.column_stack([self.finished[[0, -1], 0], np.full(2, self.finished[:, 1].max() + 1)])
            for item in self.works:
                bottom = spliced(bottom, between(self.dug, *item.offsets))
            layers = (Layer(fill_material(self.before, criteria), stored(sloped(bottom))), *layers)
        return replace(self._cut_to(self.finished), layers=layers)

    def open_excavation(self) -> Section:
        return self._cut_to(self.dug)

    def findings(self) -> Iterator[Finding]:
        if any(map(self._is_dug_up, self.before.reinforcement)):
            yield codes.REINFORCEMENT_DUG_UP()
        for load in self.before.without_variable_loads().loads:
            if (
                area_over(between(self.finished, load.start, load.end), self.dug)
                + area_over(between(np.array(self.before.ground), load.start, load.end), self.dug)
                > 0.01
            ):
                yield codes.WORKS_UNDER_LOAD(start=load.start, end=load.end)

    def _cut_to(self, ground: Line) -> Section:
        kept = tuple(element for element in self.before.reinforcement if not self._is_dug_up(element))
        return replace(self.before, ground=stored(ground), water=self._drained(ground), reinforcement=kept)

    def _is_dug_up(self, element: Reinforcement) -> bool:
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


def fill_material(section: Section, criteria: DesignCriteria) -> Material:
    name, taken = FILL_NAME, {material.name for material in section.materials}
    while name in taken:
        name += " (new)"
    # Seepage needs a permeability for every soil, or for none.
    has_flow = any(material.permeability is not None for material in section.materials)
    strength = MohrCoulomb(0.0, criteria.fill_friction_angle)
    return Material(
        name, strength, criteria.fill_unit_weight, permeability=_FILL_PERMEABILITY if has_flow else None
    )


def is_flooded(section: Section, case: LoadCase) -> bool:
    """Whether a case sets the water, whatever the drains."""
    water = case.apply(section).water
    is_seeping = water.seepage is not None and not (water.table and case.water == "seepage")
    return is_seeping or (case.water_depth is not None and case.water != "dry")


def buoyancy(section: Section, case: LoadCase, criteria: DesignCriteria) -> float:
    """The share of the fill's weight that water carries."""
    return min(section.water.unit_weight / criteria.fill_unit_weight, 0.95) if is_flooded(section, case) else 0.0
