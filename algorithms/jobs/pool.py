"""Spreads work over processes, with results in order. Where no worker can start, this process does the work."""

from __future__ import annotations

import itertools
import os
import queue
import time
from collections import Counter, deque
from collections.abc import Callable, Generator, Iterable
from pathlib import Path
from typing import Any, TypeVar

from .crew import POLL_SECONDS, Crew, IsCancelled, stop_if
from .messages import FAILED
from .worker_process import DIED, Reply, WorkerProcess, interpreters

Tag = TypeVar("Tag")
Item = TypeVar("Item")

# Fewer items than this are done before workers would have started, unless each takes many seconds.
_WORTH_WORKERS = 12
_SLOW_SECONDS = 2
_TRIES = 3


def ordered_pairs(
    function: Callable[[Item, IsCancelled], Any],
    pairs: Iterable[tuple[Tag, Item | None]],
    workers: int,
    is_cancelled: IsCancelled,
    log: Callable[[str], None],
    give_up: Callable[[Item], Any],
) -> Generator[tuple[Tag, Any], None, None]:
    """As `Crew.run`. Zero workers is one per core."""
    source = iter(pairs)
    first = deque(itertools.islice(source, _WORTH_WORKERS))
    count = workers or _cores()

    def here(item: Item | None) -> Any:
        stop_if(is_cancelled)
        return None if item is None else function(item, is_cancelled)

    is_worth = len(first) == _WORTH_WORKERS
    while first and not is_worth:
        started, (tag, item) = time.monotonic(), first.popleft()
        yield tag, here(item)
        is_worth = time.monotonic() - started > _SLOW_SECONDS and len(first) > 1
        count = min(count, len(first)) if is_worth else count
    remaining = itertools.chain(first, source)
    if is_worth and count > 1:
        pool = _Pool(function, give_up, is_cancelled, log)
        try:
            pool.start(count)
            yield from pool.run(remaining)
        finally:
            pool.stop()
    for tag, item in remaining:
        yield tag, here(item)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class _Pool(Crew):
    def start(self, count: int) -> None:
        self._interpreter = Path()
        self._replies: queue.Queue[Reply] = queue.Queue()
        # The numbered items that each living worker holds, oldest first.
        self._held: dict[WorkerProcess, deque[tuple[int, Any]]] = {}
        self._deaths: Counter[int] = Counter()
        for self._interpreter in interpreters():
            self._hire(count)
            if self._held:
                self._log(f"Working in {len(self._held)} processes.")
                return
        self._log("No Python interpreter for worker processes was found; working in one process.")

    def stop(self) -> None:
        for worker in list(self._held):
            self._drop(worker)

    def _hire(self, count: int) -> None:
        new = [WorkerProcess(self._interpreter, self._function, self._replies) for _ in range(count)]
        self._held.update((worker, deque()) for worker in new)
        for worker in new:
            if not worker.is_proven(self._is_cancelled):
                self._drop(worker)
            stop_if(self._is_cancelled)

    def _size(self) -> int:
        return len(self._held)

    def _hand_out(self, number: int, item: Any) -> None:
        if self._deaths[number] >= _TRIES:
            self._done[number] = self._give_up(item)
        elif not self._held:
            self._do_here(number, item)
        else:
            worker = min(self._held, key=lambda worker: len(self._held[worker]))
            self._held[worker].append((number, item))
            worker.send(item)

    def _collect(self) -> None:
        try:
            worker, state, outcome = self._replies.get(timeout=POLL_SECONDS)
        except queue.Empty:
            return
        if worker not in self._held:
            return
        if state == DIED:
            self._replace(worker)
            return
        number, item = self._held[worker].popleft()
        self._done[number] = outcome
        if state == FAILED:
            self._do_here(number, item)

    def _replace(self, worker: WorkerProcess) -> None:
        self._log("A worker process stopped; its work is being done again.")
        unfinished = self._drop(worker)
        self._deaths.update(number for number, _ in itertools.islice(unfinished, 1))
        self._hire(1)
        for number, item in unfinished:
            self._hand_out(number, item)

    def _drop(self, worker: WorkerProcess) -> deque[tuple[int, Any]]:
        worker.stop()
        return self._held.pop(worker)
