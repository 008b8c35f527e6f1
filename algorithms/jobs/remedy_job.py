"""The remedies of one section, in a form that another process can do."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from ...engine.model.errors import CancelledError
from ...engine.model.section import Section
from ...engine.studies.assessment import Analysis, Assessment
from ...engine.studies.remedies.comparison import Comparison, study
from ...engine.studies.remedies.costs import Rates
from ...engine.studies.remedies.design_criteria import DesignCriteria
from .pool import GIVEN_UP

# The study, and any warning about its chart.
Outcome = tuple[Comparison, tuple[str, ...]]


@dataclass(frozen=True)
class RemedyJob:
    section: Section
    analysis: Analysis
    criteria: DesignCriteria
    kinds: tuple[str, ...]
    rates: Rates
    # Of the road that the section stands for.
    length: float = 1.0
    chart: Path | None = None
    title: str = ""


def run_remedy_job(job: RemedyJob, is_cancelled: Callable[[], bool]) -> Outcome:
    """No fault in one section may end the run."""
    try:
        found = study(job.section, job.analysis, job.criteria, job.kinds, is_cancelled)
    except CancelledError:
        raise
    except Exception as error:
        return Comparison(Assessment(refusal=f"internal error, please report it: {error!r}")), ()
    if job.chart and found.remedies:
        try:
            # Imported late: matplotlib is slow to load, and some QGIS installers lack it.
            from ...ui.charts.canvas import save
            from ...ui.charts.remedies import remedy_chart

            save(remedy_chart(job.section, found, job.criteria, job.rates, job.length, job.title), job.chart)
        except Exception as error:
            return found, (f"The chart could not be drawn: {error!r}",)
    return found, ()


def give_up(job: RemedyJob) -> Outcome:
    return Comparison(Assessment(refusal=GIVEN_UP)), ()
