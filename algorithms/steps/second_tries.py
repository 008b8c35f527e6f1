"""Chooses between a section square to the road and its second try, down the fall line."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from ...engine.model.codes.ground import FALL_LINE_TRIED, OFF_FALL_LINE
from ...engine.site.road.axis import Axis
from ...engine.studies.assessment import NOT_ANALYSED, Assessment, rank
from ..reading.records import Record
from .solving import Task


class Solved(NamedTuple):
    task: Task
    assessment: Assessment
    # The try that was not kept.
    other: Task | None = None

    @property
    def other_axis(self) -> Axis | None:
        return self.other.axis if self.other else None


def each_line(records: Iterable[Record]) -> Iterator[Record]:
    for record in records:
        first, *second = sorted(filter(None, (record, record.other)), key=lambda item: bool(item.skew))
        yield replace(first, other=None)
        yield from (replace(item, other=None, is_second_try=True) for item in second)


def lower_of_each(solved: Iterable[tuple[Task, Assessment]]) -> Iterator[Solved]:
    waiting = None
    for task, assessment in solved:
        if waiting and task.record.is_second_try:
            waiting = _lower(waiting, Solved(task, assessment))
            continue
        if waiting:
            yield waiting
        waiting = Solved(task, assessment)
    if waiting:
        yield waiting


def _lower(square: Solved, turned: Solved) -> Solved:
    """The square one keeps its warning if the turned one has no rating."""
    if turned.assessment.rating == NOT_ANALYSED:
        task = square.task._replace(record=replace(square.task.record, other=turned.task.record))
        return Solved(task, square.assessment, turned.task)
    kept, other = sorted((square, turned), key=lambda item: _rank(item.assessment))
    record = kept.task.record
    findings = tuple(item for item in record.findings if item.code != OFF_FALL_LINE.name)
    record = replace(record, findings=findings, other=other.task.record)
    if kept is square:
        record = record.with_findings(FALL_LINE_TRIED())
    return Solved(kept.task._replace(record=record), kept.assessment.beside(other.assessment), other.task)


def _rank(assessment: Assessment) -> tuple[float, bool]:
    """What is unknown comes before what is adequate."""
    if assessment.rating == NOT_ANALYSED:
        return 1.0, False
    governing = assessment.governing
    return (governing.rank if governing else rank(None, None)), True
