"""The probability of failure of one section, in a form that another process can find."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from ...engine.model.errors import InputError
from ...engine.model.section import Section
from ...engine.studies.assessment import Analysis
from ...engine.studies.probability.study import Reliability, Sampling, reliability_of_lines
from ...engine.studies.threats import assess_by_road
from .crew import IsCancelled
from .job import Drawing, Job


@dataclass(frozen=True)
class ProbabilityJob(Job["tuple[Reliability, str | None]"]):
    """`lines` has the section's own first, or says why it has none. The value has the `result` at the means."""

    lines: tuple[tuple[Section, Analysis], ...] | str
    model: str | None
    sampling: Sampling
    chart: Path | None = None
    title: str = ""

    def compute(self, is_cancelled: IsCancelled) -> tuple[tuple[Reliability, str | None], Drawing]:
        if isinstance(self.lines, str):
            raise InputError(self.lines)
        outcome = reliability_of_lines(self.lines, self.sampling, is_cancelled, assess_by_road)

        def draw(path: Path) -> None:
            from ...ui.charts.probability import save_probability_chart

            save_probability_chart(path, outcome, self.title)

        return (outcome.reliability, outcome.assessment.to_json(self.model)), draw

    def refused(self, reason: str) -> tuple[Reliability, str | None]:
        return Reliability(reason), None
