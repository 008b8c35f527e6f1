"""The earthquake analysis of one section, in a form that another process can do."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from ...engine.model.errors import InputError
from ...engine.model.section import Section
from ...engine.studies.assessment import Analysis
from ...engine.studies.seismic.displacement import Earthquake, Movement, movement_of
from .crew import IsCancelled
from .job import Drawing, Job


@dataclass(frozen=True)
class MovementJob(Job[Movement]):
    """`section` is the section, or why there is none."""

    section: Section | str
    analysis: Analysis
    earthquake: Earthquake
    chart: Path | None = None
    title: str = ""

    def compute(self, is_cancelled: IsCancelled) -> tuple[Movement, Drawing]:
        if isinstance(self.section, str):
            raise InputError(self.section)
        movement, shaking = movement_of(self.section, self.analysis, self.earthquake, is_cancelled)

        def draw(path: Path) -> None:
            from ...ui.charts.shaking import draw_shaking

            if shaking:
                draw_shaking(path, shaking, self.earthquake, self.title)

        return movement, draw

    def refused(self, reason: str) -> Movement:
        return Movement(reason)
