"""Where a run's jobs are done: in processes on this computer, or on a Dask cluster."""

from __future__ import annotations

import importlib
import re
from collections.abc import Generator, Iterable
from contextlib import closing
from typing import Any, TypeVar

from ...engine.model.errors import InputError
from ..framework.run import Run
from ..jobs.job import Job, run_jobs

Tag = TypeVar("Tag")

_ADDRESS = re.compile(r"((tcp|tls)://)?([\w.-]+|\[[0-9a-f:.]+\]):(?P<port>[0-9]{1,5})")


class Workers:
    def __init__(self, run: Run) -> None:
        self._run = run
        self._count = int(run.number("WORKERS"))
        self._scheduler = _scheduler(run)

    def do(self, jobs: Iterable[tuple[Tag, Job[Any] | None]]) -> Generator[tuple[Tag, Any], None, None]:
        """Each tag in order, with what its job's `run` gave, or None if it has no job."""
        run = self._run
        outcomes = run_jobs(jobs, self._scheduler or self._count, run.feedback.isCanceled, run.feedback.pushInfo)
        # Closed with the run, so that no worker still draws into the charts folder as it is removed.
        return run.cleanup.enter_context(closing(outcomes))


def _scheduler(run: Run) -> str | None:
    given, title = run.value("SCHEDULER"), run.specs["SCHEDULER"].title
    if given is None:
        return None
    address = str(given).strip().rstrip("/").lower()
    match = _ADDRESS.fullmatch(address)
    if not match or not 0 < int(match["port"]) < 2**16:
        raise InputError(
            f"{title}: {given!r} is not a scheduler's address, which is like tcp://name:8786 or tls://name:8786. "
            "Leave it blank to work on this computer."
        )
    try:
        importlib.import_module("distributed")
    except ImportError as error:
        raise InputError(
            f"{title}: a cluster needs Dask, which this QGIS lacks ({error}). Install the Python package "
            "distributed (on Debian, python3-distributed) and restart QGIS, or leave this blank."
        ) from error
    return address
