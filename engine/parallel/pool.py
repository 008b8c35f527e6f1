"""Spreads work over processes, with results in order. Where no worker can start, this process does the work."""

from __future__ import annotations

import itertools
import os
import queue
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from typing import Any, TypeVar

from ..errors import CancelledError
from .worker_process import Reply, WorkerProcess, interpreters

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")
IsCancelled = Callable[[], bool]

# Fewer items than this are done before workers would have started.
_WORTH_WORKERS = 12
# Each worker holds a second item, so that it never waits for this process.
_ITEMS_PER_WORKER = 2
# Results that may wait for a slow earlier one, per worker. This bounds memory.
_AHEAD = 16
_POLL_SECONDS = 0.1


def ordered_map(
    function: Callable[[Item, IsCancelled], Outcome],
    items: Iterable[Item],
    workers: int,
    is_cancelled: IsCancelled,
    log: Callable[[str], None],
) -> Generator[Outcome, None, None]:
    """`function` is a module-level function that needs no QGIS. Zero workers is one per core."""
    remaining = iter(items)
    first = list(itertools.islice(remaining, _WORTH_WORKERS))
    remaining = itertools.chain(first, remaining)
    count = workers or _cores()
    if count > 1 and len(first) == _WORTH_WORKERS:
        pool = _Pool(function, is_cancelled, log)
        try:
            pool.start(count)
            yield from pool.run(remaining)
        finally:
            pool.stop()
    for item in remaining:
        _stop_if(is_cancelled)
        yield function(item, is_cancelled)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _stop_if(is_cancelled: IsCancelled) -> None:
    if is_cancelled():
        raise CancelledError


class _Pool:
    def __init__(
        self, function: Callable[..., Any], is_cancelled: IsCancelled, log: Callable[[str], None]
    ) -> None:
        self._function = function
        self._is_cancelled = is_cancelled
        self._log = log
        self._replies: queue.Queue[Reply] = queue.Queue()
        # The numbered items that each living worker holds, oldest first.
        self._held: dict[WorkerProcess, deque[tuple[int, Any]]] = {}
        self._done: dict[int, Any] = {}

    def start(self, count: int) -> None:
        for interpreter in interpreters():
            for _ in range(count):
                self._held[WorkerProcess(interpreter, self._function, self._replies)] = deque()
            for worker in list(self._held):
                if not worker.is_proven(self._is_cancelled):
                    self._drop(worker)
                _stop_if(self._is_cancelled)
            if self._held:
                self._log(f"Working in {len(self._held)} processes.")
                return
        self._log("No Python interpreter for worker processes was found; working in one process.")

    def run(self, items: Iterator[Any]) -> Iterator[Any]:
        """Stops early, leaving the rest of `items`, if no worker is left."""
        sent = given = 0
        while True:
            while self._held and sent - given < _AHEAD * len(self._held):
                worker = min(self._held, key=lambda worker: len(self._held[worker]))
                batch = [] if len(self._held[worker]) >= _ITEMS_PER_WORKER else list(itertools.islice(items, 1))
                if not batch:
                    break
                self._held[worker].append((sent, batch[0]))
                worker.send(batch[0])
                sent += 1
            if given == sent:
                return
            if given in self._done:
                yield self._done.pop(given)
                given += 1
            else:
                self._collect()
            _stop_if(self._is_cancelled)

    def _collect(self) -> None:
        try:
            worker, succeeded, outcome = self._replies.get(timeout=_POLL_SECONDS)
        except queue.Empty:
            return
        if worker not in self._held:
            return
        if succeeded:
            self._done[self._held[worker].popleft()[0]] = outcome
            return
        # Done again here, so that a real error surfaces with its own type and a dead worker costs only time.
        self._log("A worker process stopped; its work is being done again.")
        for number, item in self._drop(worker):
            self._done[number] = self._function(item, self._is_cancelled)

    def _drop(self, worker: WorkerProcess) -> deque[tuple[int, Any]]:
        worker.stop()
        return self._held.pop(worker)

    def stop(self) -> None:
        for worker in list(self._held):
            self._drop(worker)
