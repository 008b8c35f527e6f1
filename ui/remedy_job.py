"""The remedies of one section, in a form that another process can do."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from ..engine.assessment import Analysis, Assessment
from ..engine.errors import CancelledError
from ..engine.parallel.pool import GIVEN_UP
from ..engine.remedies.brief import Brief
from ..engine.remedies.costs import Rates
from ..engine.remedies.study import Study, study
from ..engine.section.model import Section

# The study, and any warning about its chart.
Outcome = tuple[Study, tuple[str, ...]]


@dataclass(frozen=True)
class RemedyJob:
    section: Section
    analysis: Analysis
    brief: Brief
    kinds: tuple[str, ...]
    rates: Rates
    # Of the road that the section stands for.
    length: float = 1.0
    chart: Path | None = None
    title: str = ""


def run_remedy_job(job: RemedyJob, is_cancelled: Callable[[], bool]) -> Outcome:
    """No fault in one section may end the run."""
    try:
        found = study(job.section, job.analysis, job.brief, job.kinds, is_cancelled)
    except CancelledError:
        raise
    except Exception as error:
        return Study(Assessment(refusal=f"internal error, please report it: {error!r}")), ()
    if job.chart and found.remedies:
        try:
            # Imported late: matplotlib is slow to load, and some QGIS installers lack it.
            from .charts.canvas import save
            from .charts.remedies import remedy_chart

            save(remedy_chart(job.section, found, job.brief, job.rates, job.length, job.title), job.chart)
        except Exception as error:
            return found, (f"The chart could not be drawn: {error!r}",)
    return found, ()


def give_up(job: RemedyJob) -> Outcome:
    return Study(Assessment(refusal=GIVEN_UP)), ()
