"""The shape of all work that another process does: compute a value for one section, then draw it.

A new study adds one subclass of `Job`, and hands instances of it to `run_jobs`.
"""

from __future__ import annotations

import tempfile
from abc import ABC, abstractmethod
from collections.abc import Callable, Generator, Iterable
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import Any, Generic, TypeVar

from ...engine.model.codes.drawing import CHART_NOT_DRAWN
from ...engine.model.errors import CancelledError, InputError
from ...engine.model.finding import Finding
from .crew import IsCancelled
from .pool import ordered_pairs

Value = TypeVar("Value")
Tag = TypeVar("Tag")
# It imports its chart only when called: matplotlib is slow to load, and some QGIS installers lack it.
Drawing = Callable[[Path], None]
GIVEN_UP = "its process stopped each time that it was tried, perhaps for lack of memory"


class Job(ABC, Generic[Value]):
    """Jobs and their values cross between processes as JSON; messages.py says what they may hold."""

    chart: Path | None

    def folder_of(self, chart: Path) -> Path:
        """Where drawing to `chart` puts files."""
        return chart.parent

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
    workers: int | str,
    is_cancelled: IsCancelled,
    log: Callable[[str], None],
) -> Generator[tuple[Tag, Any], None, None]:
    """Each tag in order, with what its job's `run` gave, or None if it has no job.

    `workers` is a number of processes, or the address of a Dask scheduler.
    """
    if isinstance(workers, str):
        return _on_cluster(jobs, workers, is_cancelled, log)
    return ordered_pairs(_run, jobs, workers, is_cancelled, log, lambda job: job.given_up())


def _run(job: Job[Any], is_cancelled: IsCancelled) -> Any:
    """Workers import their function by its name, which a method lacks."""
    return job.run(is_cancelled)


def _on_cluster(
    jobs: Iterable[tuple[Tag, Any]], address: str, is_cancelled: IsCancelled, log: Callable[[str], None]
) -> Generator[tuple[Tag, Any], None, None]:
    """Its workers share no disk with this process, so they are told no folder, and send their charts back."""
    from .cluster import cluster_pairs

    def without_folder(tag: Tag, job: Any) -> tuple[tuple[Tag, Path | None], Any]:
        folder = job.folder_of(job.chart) if job and job.chart else None
        return (tag, folder), replace(job, chart=job.chart.relative_to(folder)) if folder else job

    pairs = (without_folder(*pair) for pair in jobs)
    outcomes = cluster_pairs(_run_with_files, pairs, address, is_cancelled, log, lambda job: (*job.given_up(), {}))
    with closing(outcomes):
        for (tag, folder), outcome in outcomes:
            yield tag, outcome and _with_files_saved(folder, *outcome)


def _run_with_files(job: Any, is_cancelled: IsCancelled) -> tuple[Any, tuple[Finding, ...], dict[str, bytes]]:
    if not job.chart:
        return (*job.run(is_cancelled), {})
    with tempfile.TemporaryDirectory() as folder:
        value, findings = replace(job, chart=folder / job.chart).run(is_cancelled)
        return value, findings, {path.name: path.read_bytes() for path in Path(folder).iterdir()}


def _with_files_saved(
    folder: Path, value: Value, findings: tuple[Finding, ...], files: dict[str, bytes]
) -> tuple[Value, tuple[Finding, ...]]:
    try:
        for name, content in files.items():
            (folder / Path(name).name).write_bytes(content)
    except OSError as error:
        return value, (*findings, CHART_NOT_DRAWN(reason=repr(error)))
    return value, findings
