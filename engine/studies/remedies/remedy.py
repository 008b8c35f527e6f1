"""A remedy for one section: what is built, the section that it leaves, and that section's analysis."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ...model.codes import remedies as codes
from ...model.codes.search import FACING_NEEDED
from ...model.finding import Finding
from ...model.load_cases import LoadCase
from ...model.result import CIRCULAR
from ...model.section import Section
from ..assessment import Analysis, Assessment, assess
from .earthworks import Earthworks, buoyancy
from .failing_section import FailingSection
from .kinds import NAILS, REPLACEMENT, WALL
from .lines import level_at
from .trials import Trial
from .wall_design import walls_of
from .works import Works

_SAFE_WHILE_OPEN = 1.2


@dataclass(frozen=True, eq=False)
class Remedy:
    """`section` and `after` are there only if it reaches every target. Otherwise `failure` says why not."""

    kind: str
    description: str = ""
    section: Section | None = None
    after: Assessment | None = None
    failure: str | None = None
    # By item of the rates table, per metre of road.
    quantities: dict[str, float] = field(default_factory=dict)
    # Its dimensions, by name.
    figures: dict[str, float] = field(default_factory=dict)
    findings: tuple[Finding, ...] = ()
    works: tuple[Works, ...] = ()
    # Whether it fails only for want of ground data.
    is_unproven: bool = False

    @property
    def all_findings(self) -> tuple[Finding, ...]:
        """With those of results near their targets. A search cannot know that walls and nails have a facing."""
        near = [item for item in self.after.results if item.margin < 1.1] if self.after else []
        found = [
            *(self.after.findings if self.after else ()),
            *(finding for item in near for finding in item.result.findings),
        ]
        is_faced = any(works.kind in (WALL, NAILS) for works in self.works)
        return (
            *self.findings,
            *(
                finding
                for finding in dict.fromkeys(found)
                if not (is_faced and finding.code == FACING_NEEDED.name)
            ),
        )

    def quantities_along(self, length: float) -> dict[str, float]:
        """Rounded as they are listed, so that a cost can be checked from its row."""
        return {item: round(quantity * length, 2) for item, quantity in self.quantities.items()}


def built(kind: str, task: FailingSection, trial: Trial) -> Remedy:
    earthworks, section, after = trial
    stretching, works = task.analysis.road.stretching, tuple(earthworks.works)
    quantities = {item: quantity / stretching for item, quantity in earthworks.quantities.items()}
    # Of several works, the figures are those of the greatest: the flattest slope, the highest wall.
    figures: dict[str, float] = {}
    for name, value in (figure for item in works for figure in item.figures.items()):
        figures[name] = (min if name == "angle" else max)(value, figures.get(name, value))
    description = "; ".join(item.describe() for item in works)
    findings = tuple(of_building(task, works))
    return Remedy(kind, description, section, after, None, quantities, figures, findings, works)


def of_building(task: FailingSection, all_works: Sequence[Works]) -> Iterator[Finding]:
    """What it takes to build them."""
    criteria, walls, earthworks = task.criteria, walls_of(all_works), Earthworks.of(task.section, all_works)
    yield from earthworks.findings()
    if any(wall.is_shored for wall in walls):
        yield codes.SHORING()
    elif any(works.kind in (WALL, REPLACEMENT) for works in earthworks.works):
        # By Bishop's method, whatever the design used: this is only a caution.
        options = replace(task.analysis.options, search=CIRCULAR, second_opinions=False)
        analysis = Analysis(("bishop",), (LoadCase("site"),), options)
        fs = assess(earthworks.open_excavation(), analysis, task.is_cancelled).fs
        if fs is not None and fs < _SAFE_WHILE_OPEN:
            yield codes.OPEN_EXCAVATION(fs=math.floor(fs * 100) / 100)
    road = np.linspace(-criteria.road_width / 2, criteria.road_width / 2, 30)
    if (level_at(earthworks.finished, road) - level_at(earthworks.dug, road)).max() > 0.05:
        yield codes.GRIDS_UNDER_ROAD() if walls else codes.DUG_UNDER_ROAD()
    if walls and any(buoyancy(task.section, case, criteria) for case in task.analysis.load_cases):
        yield codes.DRAINS_BLOCKED()
    if criteria.nail_bond is None and any(works.kind == NAILS for works in earthworks.works):
        yield codes.BOND_ASSUMED()
