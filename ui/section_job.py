"""The work on one section, in a form that another process can do: assess it, and draw its chart."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from ..engine.assessment import Analysis, Assessment, assess
from ..engine.errors import CancelledError
from ..engine.section.model import Section

# The assessment, and any warning about its chart.
Outcome = tuple[Assessment, tuple[str, ...]]


@dataclass(frozen=True)
class SectionJob:
    section: Section
    # What to run; or its results, where they are known and only the chart is wanted.
    analysis: Analysis | Assessment
    chart: Path | None = None
    title: str = ""
    notes: tuple[str, ...] = ()


def run_job(job: SectionJob, is_cancelled: Callable[[], bool]) -> Outcome:
    """No fault in one section may end the run."""
    try:
        asked = job.analysis
        assessment = asked if isinstance(asked, Assessment) else assess(job.section, asked, is_cancelled)
    except CancelledError:
        raise
    except Exception as error:
        return Assessment(refusal=f"internal error, please report it: {error!r}"), ()
    if job.chart:
        try:
            # Imported late: matplotlib is slow to load, and some QGIS installers lack it.
            from .charts.profile import save_profile_chart

            save_profile_chart(job.chart, job.section, assessment, job.title, job.notes)
        except Exception as error:
            return assessment, (f"The chart could not be drawn: {error!r}",)
    return assessment, ()


def give_up(job: SectionJob) -> Outcome:
    if isinstance(job.analysis, Assessment):
        return job.analysis, ("The chart could not be drawn: its process stopped each time.",)
    return Assessment(refusal="its process stopped each time that it was tried, perhaps for lack of memory"), ()
