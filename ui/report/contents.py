"""What a report says. It holds a summary of every section in memory, and the rest in a scratch file."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import IO, Any, NamedTuple

import numpy as np

from ...engine.model.codes.remedies import REMEDY_BUILT
from ...engine.model.finding import Finding, distinct
from ...engine.model.load_cases import LoadCase
from ...engine.model.materials import Material
from ...engine.model.result import Options
from ...engine.model.section import Section
from ...engine.model.section_reading import section_from_json
from ...engine.model.section_writing import section_to_json
from ...engine.studies.assessment import MARGINAL, UNSTABLE, Assessment, rank
from ...engine.studies.stretches import Station, Verdict, WeakSide, leading_slips
from ..ratings import shown_rating
from ..support_text import describe_supports

_LEAST_CHARTED, _MOST_CHARTED = 6, 12
UNDER_TARGET = (UNSTABLE, MARGINAL)
# Stretches whose chainages meet within this, in metres, are one.
_TOUCHING = 0.01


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
    def station(self) -> Station:
        return Station(self.road, self.section_id, self.chainage, self.ch_from, self.ch_to)


class Entry(NamedTuple):
    place: Place
    rating: str
    status: str
    fs: float | None
    target: float | None
    governing: str
    # By load case: the factor and its rating.
    cases: dict[str, tuple[float | None, str]]
    findings: tuple[Finding, ...]
    # Where the scratch file has its section and results, if it has a factor.
    offset: int | None

    @property
    def rank(self) -> float:
        return rank(self.fs, self.target)


class Worst(NamedTuple):
    entry: Entry
    section: Section
    assessment: Assessment


class Stretch(NamedTuple):
    """Neighbouring sections of one road."""

    entries: list[Entry]

    @property
    def worst(self) -> Entry:
        return min(self.entries, key=lambda entry: entry.rank)

    @property
    def span(self) -> tuple[float, float] | None:
        first, last = self.entries[0].place, self.entries[-1].place
        if first.ch_from is None or last.ch_to is None:
            return None if first.chainage is None else (first.chainage, first.chainage)
        return first.ch_from, last.ch_to


@dataclass
class Contents:
    title: str
    scratch: IO[bytes]
    crs: str = ""
    # Ground metres in one map unit, along x and along y.
    scale: tuple[float, float] = (1.0, 1.0)
    inputs: list[tuple[str, str]] = field(default_factory=list)
    log: list[str] = field(default_factory=list)
    entries: list[Entry] = field(default_factory=list)
    weak_sides: list[WeakSide[Place]] = field(default_factory=list)
    roads: dict[tuple[float, float], None] = field(default_factory=dict)
    # How many sections have each.
    materials: dict[Material, int] = field(default_factory=lambda: defaultdict(int))
    supports: dict[str, int] = field(default_factory=lambda: defaultdict(int))
    with_water: int = 0
    load_cases: dict[LoadCase, None] = field(default_factory=dict)
    searches: dict[tuple[str, Options], None] = field(default_factory=dict)
    # The fields of layers that other algorithms wrote.
    movements: list[tuple[Place, Mapping[str, Any]]] = field(default_factory=list)
    remedies: list[tuple[Place, Mapping[str, Any]]] = field(default_factory=list)
    rain: list[tuple[Place, Mapping[str, Any]]] = field(default_factory=list)
    probabilities: list[tuple[Place, Mapping[str, Any]]] = field(default_factory=list)

    @property
    def shows_remedied(self) -> bool:
        return any(item.code == REMEDY_BUILT.name for entry in self.entries for item in entry.findings)

    def add(
        self, place: Place, section: Section | None, assessment: Assessment, findings: tuple[Finding, ...]
    ) -> None:
        governing = assessment.governing
        by_case = {case.name: assessment.of_case(case.name) for case in assessment.load_cases}
        entry = Entry(
            place,
            shown_rating(assessment.rating, assessment.status),
            assessment.status,
            assessment.fs,
            governing.load_case.target if governing else None,
            governing.label if governing else "",
            {name: (part.fs, part.rating) for name, part in by_case.items()},
            distinct(findings + assessment.findings),
            self.scratch.tell() if section and governing else None,
        )
        self.entries.append(entry)
        for side, lowest, leading in leading_slips(assessment):
            self.weak_sides.append(WeakSide(place.station, side, Verdict.of(lowest), Verdict.of(leading), place))
        if any(item.result.threat for item in assessment.results):
            self.roads[assessment.road.width, assessment.road.reach_angle] = None
        self.load_cases.update(dict.fromkeys(assessment.load_cases))
        self.searches.update({(item.result.method, assessment.options): None for item in assessment.results})
        if section is None:
            return
        self.with_water += bool(
            section.water.table or section.water.seepage or any(item.water_table for item in section.materials)
        )
        for text in describe_supports(section):
            self.supports[text] += 1
        for material in section.materials:
            self.materials[material] += 1
        if governing:
            self.scratch.write(f"{section_to_json(section)}\n{assessment.to_json()}\n".encode())

    def by_road(self) -> dict[str, list[Entry]]:
        """In order of chainage, whatever the order of the features."""
        roads: dict[str, list[Entry]] = defaultdict(list)
        for entry in sorted(self.entries, key=lambda entry: entry.place.section_id):
            roads[entry.place.road or ""].append(entry)
        for entries in roads.values():
            entries.sort(key=lambda entry: math.inf if entry.place.chainage is None else entry.place.chainage)
        return roads

    def stretches(self, *ratings: str) -> list[Stretch]:
        """The unbroken runs of sections with these ratings, worst first."""
        found: list[Stretch] = []
        for entries in self.by_road().values():
            end = None
            for entry in (entry for entry in entries if entry.rating in ratings):
                start = entry.place.ch_from
                if start is not None and end is not None and abs(start - end) < _TOUCHING:
                    found[-1].entries.append(entry)
                else:
                    found.append(Stretch([entry]))
                end = entry.place.ch_to
        return sorted(found, key=lambda stretch: stretch.worst.rank)

    def worst(self) -> list[Worst]:
        """The worst of each stretch under target, since its neighbours look much the same; then the next worst."""
        chosen = {stretch.worst.offset: stretch.worst for stretch in self.stretches(*UNDER_TARGET)[:_MOST_CHARTED]}
        for entry in sorted(self.entries, key=_rank):
            if len(chosen) < _LEAST_CHARTED:
                chosen.setdefault(entry.offset, entry)
        found = []
        for entry in sorted(chosen.values(), key=_rank):
            if entry.offset is not None:
                self.scratch.seek(entry.offset)
                model, result = (self.scratch.readline().decode() for _ in range(2))
                found.append(Worst(entry, section_from_json(model), Assessment.from_json(result)))
        return found


def _rank(entry: Entry) -> tuple[float, int]:
    return entry.rank, entry.place.section_id
