"""The work on one section, in a form that another process can do: assess it, and draw its chart.

Sections and results travel as the text of their fields, which the run needs in any case.
"""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from ...engine.model.codes.drawing import CHART_NOT_DRAWN
from ...engine.model.finding import Finding
from ...engine.model.section_reading import section_from_json
from ...engine.studies.assessment import Analysis, Assessment
from ...engine.studies.threats import assess_by_road
from .crew import IsCancelled
from .job import Drawing, Job


@dataclass(frozen=True)
class SectionJob(Job[str]):
    """Its value is the `result` field."""

    model: str
    # What to run; or its results, where they are known and only the chart is wanted.
    analysis: Analysis | Assessment
    chart: Path | None = None
    title: str = ""
    findings: tuple[Finding, ...] = ()

    def compute(self, is_cancelled: IsCancelled) -> tuple[str, Drawing]:
        section, asked = section_from_json(self.model), self.analysis
        assessment = asked if isinstance(asked, Assessment) else assess_by_road(section, asked, is_cancelled)

        def draw(path: Path) -> None:
            from ...ui.charts.profile import save_profile_chart

            save_profile_chart(path, section, assessment, self.title, self.findings)

        return assessment.to_json(self.model), draw

    def refused(self, reason: str) -> str:
        return Assessment(refusal=reason).to_json()

    def given_up(self) -> tuple[str, tuple[Finding, ...]]:
        if isinstance(self.analysis, Assessment):
            return self.analysis.to_json(self.model), (CHART_NOT_DRAWN(reason="its process stopped each time"),)
        return super().given_up()
