"""The shape of all work that another process does: compute a value for one section, then draw it.

A new study adds one subclass of `Job`, and hands instances of it to `run_jobs`.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Generator, Iterable
from pathlib import Path
from typing import Any, Generic, TypeVar

from ...engine.model.codes.drawing import CHART_NOT_DRAWN
from ...engine.model.errors import CancelledError, InputError
from ...engine.model.finding import Finding
from .pool import GIVEN_UP, IsCancelled, ordered_pairs

Value = TypeVar("Value")
Tag = TypeVar("Tag")
# It imports its chart only when called: matplotlib is slow to load, and some QGIS installers lack it.
Drawing = Callable[[Path], None]


class Job(ABC, Generic[Value]):
    """Jobs and their values cross between processes as JSON; messages.py says what they may hold."""

    chart: Path | None

    @abstractmethod
    def compute(self, is_cancelled: IsCancelled) -> tuple[Value, Drawing]:
        """The value, and how to draw it."""

    @abstractmethod
    def refused(self, reason: str) -> Value:
        """The value of a section that has no answer."""

    def run(self, is_cancelled: IsCancelled) -> tuple[Value, tuple[Finding, ...]]:
        """No fault in one section may end the run."""
        try:
            value, draw = self.compute(is_cancelled)
        except CancelledError:
            raise
        except InputError as error:
            return self.refused(str(error)), ()
        except Exception as error:
            return self.refused(f"internal error, please report it: {error!r}"), ()
        try:
            if self.chart:
                draw(self.chart)
        except CancelledError:
            raise
        except Exception as error:
            return value, (CHART_NOT_DRAWN(reason=repr(error)),)
        return value, ()

    def given_up(self) -> tuple[Value, tuple[Finding, ...]]:
        """The outcome if it keeps killing its worker."""
        return self.refused(GIVEN_UP), ()


def run_jobs(
    jobs: Iterable[tuple[Tag, Job[Any] | None]],
    workers: int,
    is_cancelled: IsCancelled,
    log: Callable[[str], None],
) -> Generator[tuple[Tag, Any], None, None]:
    """Each tag in order, with what its job's `run` gave, or None if it has no job."""
    return ordered_pairs(_run, jobs, workers, is_cancelled, log, lambda job: job.given_up())


def _run(job: Job[Any], is_cancelled: IsCancelled) -> Any:
    """Workers import their function by its name, which a method lacks."""
    return job.run(is_cancelled)
