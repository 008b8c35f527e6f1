"""The earthquake analysis of one section, in a form that another process can do."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from ..engine.assessment import Analysis
from ..engine.errors import CancelledError, InputError
from ..engine.parallel.pool import GIVEN_UP
from ..engine.section.model import Section
from ..engine.seismic.displacement import Earthquake, Movement, Shaker, factor_history, movement_of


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


def draw_shaking(path: Path, movement: Movement, shaker: Shaker, earthquake: Earthquake, title: str) -> None:
    """A slope that fails with no shaking has no sliding block, and gets no chart."""
    motion, figures = earthquake.motion, movement.figures
    if motion and "ky" in figures:
        from .charts.shaking import save_shaking_chart

        worse = motion.scaled(1 if figures["displacement_normal"] >= figures["displacement_inverse"] else -1)
        factors = factor_history(shaker, figures["ky"], worse.acceleration)
        save_shaking_chart(path, worse, figures["ky"], factors, title)
