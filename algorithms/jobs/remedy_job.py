"""The remedies of one section, in a form that another process can do."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from ...engine.studies.assessment import Assessment
from ...engine.studies.remedies.comparison import Analysed, Comparison, study
from ...engine.studies.remedies.costs import Rates
from ...engine.studies.remedies.design_criteria import DesignCriteria
from .crew import IsCancelled
from .job import Drawing, Job


@dataclass(frozen=True)
class RemedyJob(Job[Comparison]):
    # The section's own line, and then any others through the same point of the road.
    lines: tuple[Analysed, ...]
    criteria: DesignCriteria
    kinds: tuple[str, ...]
    rates: Rates
    # Of the road that the section stands for.
    length: float = 1.0
    chart: Path | None = None
    title: str = ""

    def compute(self, is_cancelled: IsCancelled) -> tuple[Comparison, Drawing]:
        (section, analysis), *others = self.lines
        found = study(section, analysis, self.criteria, self.kinds, is_cancelled, self.rates, others)

        def draw(path: Path) -> None:
            from ...ui.charts.canvas import save
            from ...ui.charts.remedies import remedy_chart

            if found.remedies:
                save(remedy_chart(section, found, self.criteria, self.rates, self.length, self.title), path)

        return found, draw

    def refused(self, reason: str) -> Comparison:
        return Comparison(Assessment(refusal=reason))
