"""Chooses between a section square to the road and its other tries, down the fall lines."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from ...engine.model.codes.ground import FALL_LINE_TRIED, OFF_FALL_LINE
from ...engine.site.road.axis import Axis
from ...engine.studies.assessment import Assessment, CaseResult
from ...engine.studies.lowest_line import counts, lowest_line
from ..reading.records import Record
from .solving import Task


class Solved(NamedTuple):
    task: Task
    assessment: Assessment
    # The tries that were not kept.
    others: tuple[Solved, ...] = ()

    def axis_of(self, item: CaseResult) -> Axis | None:
        """The line on which a result was found."""
        for other in self.others:
            if any(item is own for own in (*other.assessment.results, *other.assessment.nearer)):
                return other.task.axis
        return self.task.axis


def each_line(records: Iterable[Record]) -> Iterator[Record]:
    for record in records:
        for attempt, line in enumerate(sorted((record, *record.others), key=_place)):
            yield replace(line, others=(), attempt=attempt)


def lowest_of_each(solved: Iterable[tuple[Task, Assessment]]) -> Iterator[Solved]:
    tries: list[Solved] = []
    for task, assessment in solved:
        if tries and not task.record.attempt:
            yield _lowest(tries)
            tries = []
        tries.append(Solved(task, assessment))
    if tries:
        yield _lowest(tries)


def _place(record: Record) -> tuple[float, list[float]]:
    """The square line first, and the rest in one order whichever was kept before."""
    return record.skew or 0.0, [] if record.points is None else record.points[0].tolist()


def _lowest(tries: list[Solved]) -> Solved:
    """The square one keeps its warning if no turned one could be solved."""
    place, assessment = lowest_line([item.assessment for item in tries], tries[0].task.record.findings)
    kept = tries[place]
    if len(tries) == 1:
        return kept._replace(assessment=assessment)
    others = tuple(item for item in tries if item is not kept)
    record = replace(kept.task.record, others=tuple(item.task.record for item in others))
    if any(counts(item.assessment) for item in tries[1:]):
        findings = tuple(item for item in record.findings if item.code != OFF_FALL_LINE.name)
        record = replace(record, findings=findings).with_findings(*[FALL_LINE_TRIED()] * (not place))
    return Solved(kept.task._replace(record=record), assessment, others)
