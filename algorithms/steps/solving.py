"""Sections to assessments: from the checkpoint where it has them, and otherwise from the workers."""

from __future__ import annotations

from collections.abc import Generator, Iterable
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple, cast

from ...engine.model.errors import InputError
from ...engine.model.result import SIDES
from ...engine.model.road import WIDEST
from ...engine.model.section import Section
from ...engine.site.road.axis import Axis
from ...engine.studies.assessment import Analysis, Assessment
from ...engine.studies.lowest_line import unreadable
from ..framework.addresses import Address
from ..framework.outputs.destinations import check_folder
from ..framework.parameter_kinds import OutputFile, OutputLayer
from ..framework.run import Run
from ..jobs.checkpoint import Checkpoint
from ..jobs.section_job import SectionJob
from ..reading.ground_map import GroundMap
from ..reading.models import read_model
from ..reading.records import Record
from .charting import ChartFolder
from .workers import Workers


class Task(NamedTuple):
    """`work` is what to run until the section is solved, and its assessment from then on."""

    record: Record
    section: Section | None
    axis: Axis | None
    work: Analysis | Assessment


def as_crossed(record: Record, analysis: Analysis) -> Analysis:
    """With the road as this line shows it."""
    sides = tuple(side for side in SIDES if side in (record.open_ends or ""))
    road = replace(analysis.road, open_ends=sides).crossed_at(record.skew or 0)
    road = replace(road, widest=min(record.max_width, WIDEST)) if record.max_width else road
    return analysis if road == analysis.road else replace(analysis, road=road)


def read_task(record: Record, ground_map: GroundMap, analysis: Analysis, needs_section: bool) -> Task:
    """A model that this run made is read only by its worker, unless the section is needed here too."""
    analysis = as_crossed(record, analysis)
    if record.model and record.axis and not needs_section:
        return Task(record, None, record.axis, analysis)
    try:
        return Task(record, *read_model(record, ground_map), analysis)
    except InputError as error:
        return Task(record, None, None, unreadable(str(error)) if record.model else Assessment(refusal=str(error)))


class Solving:
    def __init__(self, run: Run, charts: ChartFolder | None) -> None:
        self._run = run
        self._charts = charts
        self._workers = Workers(run)
        self._checkpoint_path = _checkpoint_path(run)

    def solve(self, tasks: Iterable[Task]) -> Generator[tuple[Task, Assessment], None, None]:
        run, checkpoint = self._run, None
        if self._checkpoint_path:
            checkpoint = run.cleanup.enter_context(closing(Checkpoint(self._checkpoint_path)))
        for task, outcome in self._workers.do(self._with_job(task, checkpoint) for task in tasks):
            result, findings = outcome or (None, ())
            assessment = Assessment.from_json(result, task.record.model) if result else cast(Assessment, task.work)
            if checkpoint and isinstance(task.work, Analysis):
                checkpoint.keep(task.record.model or "", task.work, assessment)
            yield task._replace(record=task.record.with_findings(*findings)), assessment
        if checkpoint:
            run.feedback.pushInfo(f"{checkpoint.reused:,} sections were taken from the checkpoint.")
        if checkpoint and checkpoint.outdated:
            run.feedback.pushInfo(f"{checkpoint.outdated:,} were solved again, as this version's solver differs.")

    def _with_job(self, task: Task, checkpoint: Checkpoint | None) -> tuple[Task, SectionJob | None]:
        record = task.record
        if checkpoint and isinstance(task.work, Analysis):
            task = task._replace(work=checkpoint.find(record.model or "", task.work) or task.work)
        chart = self._charts.path_for(record) if self._charts else None
        if isinstance(task.work, Assessment) and not (task.section and chart):
            return task, None
        return task, SectionJob(record.model or "", task.work, chart, record.title, record.findings)


def _checkpoint_path(run: Run) -> Path | None:
    if "CHECKPOINT" not in run.algorithm.PARAMETER_NAMES or run.value("CHECKPOINT") is None:
        return None
    path = Path(run.algorithm.parameterAsFileOutput(run.parameters, "CHECKPOINT", run.context))
    for name in run.algorithm.PARAMETER_NAMES:
        is_other = name != "CHECKPOINT" and isinstance(run.specs[name], (OutputLayer, OutputFile))
        if is_other and run.value(name) and Address.parse(str(run.value(name))).shares_file(Address(path, None)):
            raise InputError(f"{run.specs['CHECKPOINT'].title}: needs a file of its own, not that of {name}.")
    check_folder(run, "CHECKPOINT", path.parent)
    return path
