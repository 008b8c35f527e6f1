"""The work on one section, in a form that another process can do: assess it, and draw its chart."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from ..engine.assessment import Analysis, Assessment, assess
from ..engine.errors import CancelledError
from ..engine.section.model import Section


@dataclass(frozen=True)
class SectionJob:
    """A section that cannot be analysed has a `refusal`, and keeps its place in the queue."""

    section: Section | None
    analysis: Analysis
    chart: Path | None = None
    title: str = ""
    notes: tuple[str, ...] = ()
    refusal: str | None = None


def run_job(job: SectionJob, is_cancelled: Callable[[], bool]) -> tuple[Assessment, tuple[str, ...]]:
    """The assessment, and any warning about its chart. No fault in one section may end the run."""
    if job.section is None:
        return Assessment(refusal=job.refusal), ()
    try:
        assessment = assess(job.section, job.analysis, is_cancelled)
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
