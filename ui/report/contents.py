"""What a report says. It holds a summary of every section in memory, and the rest in a scratch file."""

from __future__ import annotations

import bisect
import json
import math
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import IO, Any, NamedTuple

import numpy as np

from ...engine.model.codes.remedies import REMEDY_BUILT
from ...engine.model.finding import Finding, distinct
from ...engine.model.load_cases import LoadCase
from ...engine.model.materials import Material
from ...engine.model.result import Options
from ...engine.model.section import Section
from ...engine.model.section_reading import section_from_json
from ...engine.studies.assessment import Assessment, CaseResult, rank
from ...engine.studies.stretches import Station, Stretch, Verdict, WeakSide, leading_slips, ranked
from ..charts.plan import Terrain
from ..ratings import shown_rating
from ..support_text import describe_supports

# In metres.
_ON_GROUND = 0.01


class TitleBlock(NamedTuple):
    title: str
    project: str = ""
    prepared_by: str = ""
    checked_by: str = ""


class Place(NamedTuple):
    section_id: int
    title: str
    road: str | None = None
    chainage: float | None = None
    ch_from: float | None = None
    ch_to: float | None = None
    # Map points: the section's two ends, and the part of the road that it rates.
    line: np.ndarray | None = None
    stretch: np.ndarray | None = None
    model_digest: str = ""

    @property
    def drawn(self) -> np.ndarray | None:
        """What stands for it in a plan."""
        return self.line if self.stretch is None else self.stretch

    @property
    def station(self) -> Station:
        return Station(self.road, self.section_id, self.chainage, self.ch_from, self.ch_to)


class Line(NamedTuple):
    """A section, or another line that was tried through the same point of the road."""

    model: str
    section: Section
    # Its two ends on the map.
    ends: np.ndarray
    skew: float = 0.0

    def to_map(self, *offsets: float) -> np.ndarray:
        shares = (np.array(offsets) - self.section.ground[0][0]) / self.section.width
        return np.asarray(self.ends[0] + shares[:, None] * (self.ends[1] - self.ends[0]))

    def gap(self, item: CaseResult) -> float:
        """How far the ends of a slip are from its ground, which tells the line that it was found on."""
        points = item.result.slip.points if item.result.slip else self.section.ground
        return sum(abs(_level_at(self.section.ground, x) - z) for x, z in (points[0], points[-1]))


def line_of(item: CaseResult, assessment: Assessment, lines: Sequence[Line]) -> Line | None:
    """`lines` has the section's own first."""
    if not any(item is other for other in assessment.other_line):
        return lines[0]
    nearest = min(lines[1:], key=lambda line: line.gap(item), default=None)
    return nearest if nearest and nearest.gap(item) < _ON_GROUND else None


class Entry(NamedTuple):
    place: Place
    rating: str
    status: str
    fs: float | None
    target: float | None
    # By load case: the factor and its rating.
    cases: dict[str, tuple[float | None, str]]
    findings: tuple[Finding, ...]
    # On the map, where it crosses the road.
    crossing: np.ndarray | None
    # Where the scratch file has its lines and results, if it has a factor.
    offset: int | None

    @property
    def rank(self) -> float:
        return rank(self.fs, self.target)


class Weak(NamedTuple):
    entry: Entry
    # The two ends of the leading slip, on the map.
    slip: np.ndarray | None


class Row(NamedTuple):
    """Of a layer that another algorithm wrote."""

    place: Place
    fields: Mapping[str, Any]


@dataclass
class Contents:
    """Its cached properties are read only once every section has been added."""

    title_block: TitleBlock
    scratch: IO[bytes]
    crs: str = ""
    terrain: Terrain = field(default_factory=Terrain)
    has_slice_tables: bool = False
    # Whether the user picked its sections out, each for a calculation sheet.
    is_selection: bool = False
    inputs: list[tuple[str, str]] = field(default_factory=list)
    log: list[str] = field(default_factory=list)
    entries: list[Entry] = field(default_factory=list)
    weak_sides: list[WeakSide[Weak]] = field(default_factory=list)
    roads: dict[tuple[float, float], None] = field(default_factory=dict)
    # How many sections have each.
    materials: Counter[Material] = field(default_factory=Counter)
    supports: Counter[str] = field(default_factory=Counter)
    # By material, the least and the greatest at the centreline.
    thicknesses: dict[Material, tuple[float, float]] = field(default_factory=dict)
    with_water: int = 0
    # The least and the greatest depth of the water table at the centreline.
    water_depths: tuple[float, float] | None = None
    load_cases: dict[LoadCase, None] = field(default_factory=dict)
    searches: dict[tuple[str, Options], None] = field(default_factory=dict)
    movements: list[Row] = field(default_factory=list)
    remedies: list[Row] = field(default_factory=list)
    works: list[Mapping[str, Any]] = field(default_factory=list)
    rain: list[Row] = field(default_factory=list)
    probabilities: list[Row] = field(default_factory=list)

    def add(
        self,
        place: Place,
        line: Line | None,
        assessment: Assessment,
        findings: tuple[Finding, ...],
        others: Callable[[], list[Line]] = list,
    ) -> None:
        governing, leading = assessment.governing, list(leading_slips(assessment))
        by_case = {case.name: assessment.of_case(case.name) for case in assessment.load_cases}
        lines = [line, *(others() if leading and assessment.other_line else ())] if line else []
        stored = [[item.model, item.ends.tolist(), item.skew] for item in lines]
        entry = Entry(
            place,
            shown_rating(assessment.rating, assessment.status),
            assessment.status,
            assessment.fs,
            governing.load_case.target if governing else None,
            {name: (part.fs, part.rating) for name, part in by_case.items()},
            distinct(findings + assessment.findings),
            line.to_map(0)[0] if line else None,
            self.keep([stored, assessment.to_json(line.model)]) if line and (governing or leading) else None,
        )
        self.entries.append(entry)
        for side, lowest, item in leading:
            found_on, slip = line_of(item, assessment, lines) if lines else None, item.result.slip
            weak = Weak(entry, found_on.to_map(slip.x_toe, slip.x_crest) if found_on and slip else None)
            self.weak_sides.append(WeakSide(place.station, side, Verdict.of(lowest), Verdict.of(item), weak))
        if any(item.result.threat for item in assessment.results):
            self.roads[assessment.road.width, assessment.road.reach_angle] = None
        self.load_cases.update(dict.fromkeys(assessment.load_cases))
        self.searches.update({(item.result.method, assessment.options): None for item in assessment.results})
        if line:
            self._count(line.section)

    def _count(self, section: Section) -> None:
        self.with_water += bool(
            section.water.table or section.water.seepage or any(item.water_table for item in section.materials)
        )
        self.supports.update(describe_supports(section))
        self.materials.update(section.materials)
        top = _level_at(section.ground, 0)
        if section.water.table:
            depths = top - _level_at(section.water.table, 0), *(self.water_depths or ())
            self.water_depths = min(depths), max(depths)
        for layer in section.layers[:-1]:
            thickness = max(top - _level_at(layer.bottom or section.ground, 0), 0)
            least, greatest = self.thicknesses.get(layer.material, (math.inf, 0))
            self.thicknesses[layer.material] = min(least, thickness), max(greatest, thickness)
            top -= thickness

    def keep(self, value: Any) -> int:
        """Puts it aside, and says where `kept` will find it."""
        offset = self.scratch.seek(0, 2)
        self.scratch.write(json.dumps(value).encode() + b"\n")
        return offset

    def kept(self, offset: int) -> Any:
        self.scratch.seek(offset)
        return json.loads(self.scratch.readline())

    def solved(self, offset: int) -> tuple[list[Line], Assessment]:
        stored, result = self.kept(offset)
        lines = [Line(model, section_from_json(model), np.array(ends), skew) for model, ends, skew in stored]
        return lines, Assessment.from_json(result)

    @cached_property
    def shows_remedied(self) -> bool:
        return any(item.code == REMEDY_BUILT.name for entry in self.entries for item in entry.findings)

    @cached_property
    def stretches(self) -> list[Stretch[Weak]]:
        """Those under target, by rank."""
        return ranked(self.weak_sides)

    @cached_property
    def by_id(self) -> dict[tuple[str | None, int], Entry]:
        return {(entry.place.road, entry.place.section_id): entry for entry in self.entries}

    @cached_property
    def by_road(self) -> dict[str, list[Entry]]:
        """In order of chainage, whatever the order of the features."""
        roads: dict[str, list[Entry]] = defaultdict(list)
        for entry in sorted(self.entries, key=lambda entry: entry.place.section_id):
            roads[entry.place.road or ""].append(entry)
        for entries in roads.values():
            entries.sort(key=lambda entry: math.inf if entry.place.chainage is None else entry.place.chainage)
        return dict(roads)

    def runs_rated(self, rating: str) -> list[list[Entry]]:
        """The unbroken runs of sections with this rating, along each road."""
        runs: list[list[Entry]] = []
        for entry in (entry for entries in self.by_road.values() for entry in entries if entry.rating == rating):
            if runs and entry.place.station.follows(runs[-1][-1].place.station):
                runs[-1].append(entry)
            else:
                runs.append([entry])
        return runs


def _level_at(line: Sequence[tuple[float, float]], x: float) -> float:
    after = min(max(bisect.bisect(line, (x,)), 1), len(line) - 1)
    (x0, z0), (x1, z1) = line[after - 1], line[after]
    return float(np.interp(x, (x0, x1), (z0, z1)))
