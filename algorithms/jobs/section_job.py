"""The work on one section, in a form that another process can do: assess it, and draw its chart.

Sections and results travel as the text of their fields, which the run needs in any case.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from ...engine.model.errors import CancelledError
from ...engine.model.section_reading import section_from_json
from ...engine.studies.assessment import Analysis, Assessment, assess
from .pool import GIVEN_UP

# The `result` field, and any warning about the chart.
Outcome = tuple[str, tuple[str, ...]]


@dataclass(frozen=True)
class SectionJob:
    model: str
    # What to run; or its results, where they are known and only the chart is wanted.
    analysis: Analysis | Assessment
    chart: Path | None = None
    title: str = ""
    notes: tuple[str, ...] = ()


def run_job(job: SectionJob, is_cancelled: Callable[[], bool]) -> Outcome:
    """No fault in one section may end the run."""
    try:
        section, asked = section_from_json(job.model), job.analysis
        assessment = asked if isinstance(asked, Assessment) else assess(section, asked, is_cancelled)
        result = assessment.to_json(job.model)
    except CancelledError:
        raise
    except Exception as error:
        return Assessment(refusal=f"internal error, please report it: {error!r}").to_json(), ()
    if job.chart:
        try:
            # Imported late: matplotlib is slow to load, and some QGIS installers lack it.
            from ...ui.charts.profile import save_profile_chart

            save_profile_chart(job.chart, section, assessment, job.title, job.notes)
        except Exception as error:
            return result, (f"The chart could not be drawn: {error!r}",)
    return result, ()


def give_up(job: SectionJob) -> Outcome:
    if isinstance(job.analysis, Assessment):
        return job.analysis.to_json(job.model), ("The chart could not be drawn: its process stopped each time.",)
    return Assessment(refusal=GIVEN_UP).to_json(), ()
