"""One section under rain, in a form that another process can follow."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from ...engine.model.errors import InputError
from ...engine.model.rain import Rain
from ...engine.model.section import Section
from ...engine.studies.assessment import Analysis
from ...engine.studies.rain.lines import rainfall_of_lines
from ...engine.studies.rain.study import Rainfall
from .crew import IsCancelled
from .job import Drawing, Job


@dataclass(frozen=True)
class RainJob(Job[Rainfall]):
    """`lines` has the section's own first, or says why it has none."""

    lines: tuple[Section, ...] | str
    analysis: Analysis
    rain: Rain | None
    chart: Path | None = None
    title: str = ""

    def compute(self, is_cancelled: IsCancelled) -> tuple[Rainfall, Drawing]:
        if isinstance(self.lines, str):
            raise InputError(self.lines)
        outcome = rainfall_of_lines(self.lines, self.analysis, self.rain, is_cancelled)

        def draw(path: Path) -> None:
            from ...ui.charts.rain import save_rain_chart

            if outcome.result.slip:
                save_rain_chart(path, outcome, self.rain, self.title)

        return outcome.rainfall, draw

    def refused(self, reason: str) -> Rainfall:
        return Rainfall(reason)
