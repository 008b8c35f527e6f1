"""The probability of failure of one section, in a form that another process can find."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from ...engine.model.errors import InputError
from ...engine.model.section import Section
from ...engine.studies.assessment import Analysis
from ...engine.studies.probability.study import Reliability, Sampling, reliability_of
from .job import Drawing, Job
from .pool import IsCancelled


@dataclass(frozen=True)
class ProbabilityJob(Job["tuple[Reliability, str | None]"]):
    """`section` is the section, or why there is none. The value has the `result` at the mean values too."""

    section: Section | str
    model: str | None
    analysis: Analysis
    sampling: Sampling
    chart: Path | None = None
    title: str = ""

    def compute(self, is_cancelled: IsCancelled) -> tuple[tuple[Reliability, str | None], Drawing]:
        if isinstance(self.section, str):
            raise InputError(self.section)
        outcome = reliability_of(self.section, self.analysis, self.sampling, is_cancelled)

        def draw(path: Path) -> None:
            from ...ui.charts.probability import save_probability_chart

            save_probability_chart(path, outcome, self.title)

        return (outcome.reliability, outcome.assessment.to_json(self.model)), draw

    def refused(self, reason: str) -> tuple[Reliability, str | None]:
        return Reliability(reason), None
