"""The earthquake analysis of one section, in a form that another process can do."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from ...engine.model.errors import CancelledError, InputError
from ...engine.model.section import Section
from ...engine.studies.assessment import Analysis
from ...engine.studies.seismic.displacement import Earthquake, Movement, movement_of
from .pool import GIVEN_UP


@dataclass(frozen=True)
class MovementJob:
    """`section` is the section, or why there is none."""

    section: Section | str
    analysis: Analysis
    earthquake: Earthquake
    chart: Path | None = None
    title: str = ""


def run_movement_job(job: MovementJob, is_cancelled: Callable[[], bool]) -> tuple[Movement, tuple[str, ...]]:
    """The movement, and any warning about its chart. No fault in one section may end the run."""
    if isinstance(job.section, str):
        return Movement(job.section), ()
    movement = None
    try:
        movement, shaker = movement_of(job.section, job.analysis, job.earthquake, is_cancelled)
        if job.chart:
            from ...ui.charts.shaking import draw_shaking

            draw_shaking(job.chart, movement, shaker, job.earthquake, job.title)
    except CancelledError:
        raise
    except Exception as error:
        if movement:
            return movement, (f"The chart could not be drawn: {error!r}",)
        return Movement(
            str(error) if isinstance(error, InputError) else f"internal error, please report it: {error!r}"
        ), ()
    return movement, ()


def give_up(job: MovementJob) -> tuple[Movement, tuple[str, ...]]:
    return Movement(GIVEN_UP), ()
