"""Spreads work over processes, with results in order. Where no worker can start, this process does the work."""

from __future__ import annotations

import itertools
import os
import queue
import time
from collections import Counter, deque
from collections.abc import Callable, Generator, Iterable, Iterator
from pathlib import Path
from typing import Any, TypeVar

from ...engine.model.errors import CancelledError
from .messages import FAILED
from .worker_process import DIED, Reply, WorkerProcess, interpreters

Tag = TypeVar("Tag")
Item = TypeVar("Item")
IsCancelled = Callable[[], bool]

# Fewer items than this are done before workers would have started, unless each takes many seconds.
_WORTH_WORKERS = 12
_SLOW_SECONDS = 2
# Each worker holds further items, so that it never waits for this process.
_ITEMS_PER_WORKER = 3
# Results that may wait for a slow earlier one, per worker. This bounds memory.
_AHEAD = 16
_POLL_SECONDS = 0.1
_TRIES = 3
GIVEN_UP = "its process stopped each time that it was tried, perhaps for lack of memory"


def ordered_pairs(
    function: Callable[[Item, IsCancelled], Any],
    pairs: Iterable[tuple[Tag, Item | None]],
    workers: int,
    is_cancelled: IsCancelled,
    log: Callable[[str], None],
    give_up: Callable[[Item], Any],
) -> Generator[tuple[Tag, Any], None, None]:
    """Each tag stays here, and comes back with its item's outcome. An item of None has the outcome None.

    `function` is a module-level function that needs no QGIS. Zero workers is one per core.
    `give_up` gives the outcome of an item that keeps killing workers.
    """
    source = iter(pairs)
    first = deque(itertools.islice(source, _WORTH_WORKERS))
    count = workers or _cores()

    def here(item: Item | None) -> Any:
        _stop_if(is_cancelled)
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


def _stop_if(is_cancelled: IsCancelled) -> None:
    if is_cancelled():
        raise CancelledError


class _Pool:
    def __init__(
        self,
        function: Callable[..., Any],
        give_up: Callable[[Any], Any],
        is_cancelled: IsCancelled,
        log: Callable[[str], None],
    ) -> None:
        self._function = function
        self._give_up = give_up
        self._is_cancelled = is_cancelled
        self._log = log
        self._interpreter = Path()
        self._replies: queue.Queue[Reply] = queue.Queue()
        # The numbered items that each living worker holds, oldest first.
        self._held: dict[WorkerProcess, deque[tuple[int, Any]]] = {}
        self._done: dict[int, Any] = {}
        self._deaths: Counter[int] = Counter()

    def start(self, count: int) -> None:
        for self._interpreter in interpreters():
            self._hire(count)
            if self._held:
                self._log(f"Working in {len(self._held)} processes.")
                return
        self._log("No Python interpreter for worker processes was found; working in one process.")

    def run(self, pairs: Iterator[tuple[Any, Any]]) -> Iterator[tuple[Any, Any]]:
        """Stops early, leaving the rest of `pairs`, if no worker is left."""
        tags: deque[Any] = deque()
        given = 0
        while True:
            while self._has_room(len(tags)) and (pair := next(pairs, None)):
                self._hand_out(given + len(tags), pair[1])
                tags.append(pair[0])
            if not tags:
                return
            if given in self._done:
                yield tags.popleft(), self._done.pop(given)
                given += 1
            else:
                self._collect()
            _stop_if(self._is_cancelled)

    def stop(self) -> None:
        for worker in list(self._held):
            self._drop(worker)

    def _hire(self, count: int) -> None:
        new = [WorkerProcess(self._interpreter, self._function, self._replies) for _ in range(count)]
        self._held.update((worker, deque()) for worker in new)
        for worker in new:
            if not worker.is_proven(self._is_cancelled):
                self._drop(worker)
            _stop_if(self._is_cancelled)

    def _has_room(self, waiting: int) -> bool:
        is_free = any(len(items) < _ITEMS_PER_WORKER for items in self._held.values())
        return is_free and waiting < _AHEAD * len(self._held)

    def _hand_out(self, number: int, item: Any) -> None:
        if item is None:
            self._done[number] = None
        elif self._deaths[number] >= _TRIES:
            self._done[number] = self._give_up(item)
        elif not self._held:
            self._done[number] = self._function(item, self._is_cancelled)
        else:
            worker = min(self._held, key=lambda worker: len(self._held[worker]))
            self._held[worker].append((number, item))
            worker.send(item)

    def _collect(self) -> None:
        try:
            worker, state, outcome = self._replies.get(timeout=_POLL_SECONDS)
        except queue.Empty:
            return
        if worker not in self._held:
            return
        if state == DIED:
            self._replace(worker)
            return
        number, item = self._held[worker].popleft()
        # Done again here, so that a real error surfaces with its own type.
        self._done[number] = self._function(item, self._is_cancelled) if state == FAILED else outcome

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
