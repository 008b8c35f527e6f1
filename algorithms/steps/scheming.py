"""Analysed sections to a scheme: those that need works are gathered into groups, and each group is designed."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import zip_longest
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ...engine.model.errors import InputError
from ...engine.site.road.frames import Frame
from ...engine.studies.assessment import NOT_ANALYSED, Assessment
from ...engine.studies.remedies.comparison import for_design, is_current, status_without_works
from ...engine.studies.remedies.failing_section import failing
from ...engine.studies.remedies.runs import bridged
from ...engine.studies.scheme.design import GivenLine, GivenPlace, Outcome, Scheme
from ...engine.studies.scheme.groups import RoadFinder, grouped
from ...engine.studies.scheme.plan import Crossing, RoadPiece
from ...engine.studies.stretches import Station
from ..framework.progress import Progress
from ..framework.run import Run, require
from ..jobs.scheme_job import SchemeJob
from ..jobs.section_job import SectionJob
from ..reading.records import Record
from .design_brief import DesignBrief, SectionBrief

# Of the progress bar.
_SURVEY_SHARE = 15


class Group(NamedTuple):
    records: Sequence[Record]
    # That of its pieces' lines.
    frame: Frame
    scheme: Scheme


class _Chosen(NamedTuple):
    record: Record
    brief: SectionBrief
    before: Assessment | None


class Scheming:
    def __init__(self, run: Run, brief: DesignBrief, kinds: Sequence[str], charts: Path | None) -> None:
        require("scipy", "to lay out a scheme")
        self._run, self._brief, self._kinds, self._charts = run, brief, tuple(kinds), charts
        self._map = brief.sections.map
        self._stations: list[Station] = []
        self._roads: list[RoadPiece] = []
        self._chosen: dict[Station, _Chosen] = {}

    def survey(self) -> Iterator[tuple[Record, Outcome]]:
        """Keeps the sections that need works, and gives the others."""
        stream = self._brief.sections.read()
        progress = Progress(self._run.feedback, stream.count, end=_SURVEY_SHARE)
        for (record, brief, before), found in self._brief.workers.do(map(self._search, stream.records)):
            before = Assessment.from_json(found[0]) if found else before
            self._stations.append(record.station)
            if (points := record.stretch_points(self._map)) is not None:
                self._roads.append(RoadPiece(record.station, points))
            if brief and self._needs_works(brief, before):
                self._chosen[record.station] = _Chosen(record, brief, before)
            else:
                yield record, Outcome(before, None, status_without_works(before))
            progress.add()

    def groups(self) -> Iterator[Group]:
        """They take in the adequate sections in short gaps between those that need works."""
        self._add(bridged(self._stations, set(self._chosen)))
        progress = Progress(self._run.feedback, len(self._chosen), start=_SURVEY_SHARE)
        for (records, frame), (scheme, findings) in self._brief.workers.do(self._jobs()):
            for finding in findings:
                self._run.warn(finding.text)
            progress.add(len(records))
            yield Group(records, frame, scheme)

    def _search(self, record: Record) -> tuple[tuple[Record, SectionBrief | None, Assessment], SectionJob | None]:
        try:
            brief = self._brief.of(record)
        except InputError as error:
            return (record, None, Assessment(refusal=str(error))), None
        analysis = for_design(brief.lines[0].analysis)
        if brief.stored and is_current(brief.stored, analysis):
            return (record, brief, brief.stored), None
        return (record, brief, Assessment()), SectionJob(record.model or "", analysis)

    def _needs_works(self, brief: SectionBrief, before: Assessment) -> bool:
        """Where only a harmless slip is under its target, another line may yet show a threat."""
        is_under = before.rating != NOT_ANALYSED and bool(failing(before))
        return is_under and (len(brief.lines) > 1 or bool(failing(before, brief.criteria.treats_all)))

    def _add(self, stations: set[Station]) -> None:
        for record in self._brief.sections.read().records if stations else ():
            if record.station in stations:
                (_, brief, _), _ = self._search(record)
                if brief:
                    self._chosen[record.station] = _Chosen(record, brief, brief.stored)

    def _jobs(self) -> Iterator[tuple[tuple[list[Record], Frame], SchemeJob]]:
        stations = sorted(self._chosen, key=lambda item: item.order)
        if not stations:
            return
        chosen = [self._chosen[station] for station in stations]
        # Rough metres will do to tell what is near.
        grounds = [_sliding_ground(item) for item in chosen]
        scale = self._map.metres_per_unit(np.vstack(grounds))
        finder = RoadFinder([road.points * scale for road in self._roads])
        for members in grouped(stations, [ground * scale for ground in grounds]):
            frame = self._map.frame_for(np.vstack([grounds[i] for i in members]))
            near = finder.near([grounds[i] * scale for i in members])
            roads = tuple(self._roads[i]._replace(points=frame.to_ground(self._roads[i].points)) for i in near)
            places = tuple(_given(chosen[i], frame) for i in members)
            job = SchemeJob(places, roads, self._kinds, self._brief.rates, self._charts)
            yield ([chosen[i].record for i in members], frame), job


def _sliding_ground(item: _Chosen) -> np.ndarray:
    """On the map: from the road to the far ends of the slips that fail."""
    offsets = [0.0, *(x for _, slip in failing(item.before or Assessment()) for x in (slip.x_toe, slip.x_crest))]
    return item.brief.lines[0].axis.to_map(np.array([min(offsets), max(offsets)]))


def _given(item: _Chosen, frame: Frame) -> GivenPlace:
    lines, before = [], item.before
    # The layer may already show that the other lines need nothing.
    stored = before if before is item.brief.stored else None
    is_alone = stored and not stored.doubts and all(other.margin >= 1 for other in stored.other_line)
    for (section, analysis, axis), known in zip_longest(item.brief.lines[: 1 if is_alone else None], [before]):
        centre, beside = frame.to_ground(axis.to_map(np.array([0.0, 10.0])))
        crossing = Crossing(
            centre, (beside - centre) / np.hypot(*(beside - centre)), analysis.road.stretching == 1
        )
        lines.append(GivenLine(section, analysis, item.brief.criteria, known, crossing))
    return GivenPlace(item.record.station, tuple(lines))
