"""What the pool and a cluster share: a bounded number of items under way, and their outcomes in order."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable, Iterator
from typing import Any

from ...engine.model.errors import CancelledError

IsCancelled = Callable[[], bool]

POLL_SECONDS = 0.1
# Each worker holds further items, so that it never waits for this process.
_ITEMS_PER_WORKER = 3
# Results that may wait for a slow earlier one, per worker. This bounds memory.
_AHEAD = 16


def stop_if(is_cancelled: IsCancelled) -> None:
    if is_cancelled():
        raise CancelledError


class Crew(ABC):
    """`function` is a module-level function that needs no QGIS.

    `give_up` gives the outcome of an item that keeps killing workers.
    """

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
        # Outcomes by the number of their item.
        self._done: dict[int, Any] = {}

    def run(self, pairs: Iterator[tuple[Any, Any]]) -> Iterator[tuple[Any, Any]]:
        """Each tag stays here, and comes back with its item's outcome. An item of None has the outcome None.

        Stops early, leaving the rest of `pairs`, if no worker is left.
        """
        tags: deque[Any] = deque()
        given = 0
        while True:
            while self._has_room(len(tags)) and (pair := next(pairs, None)):
                if pair[1] is None:
                    self._done[given + len(tags)] = None
                else:
                    self._hand_out(given + len(tags), pair[1])
                tags.append(pair[0])
            if not tags:
                return
            if given in self._done:
                yield tags.popleft(), self._done.pop(given)
                given += 1
            else:
                self._collect()
            stop_if(self._is_cancelled)

    def _has_room(self, waiting: int) -> bool:
        workers, under_way = self._size(), waiting - len(self._done)
        return under_way < _ITEMS_PER_WORKER * workers and waiting < _AHEAD * workers

    def _do_here(self, number: int, item: Any) -> None:
        self._done[number] = self._function(item, self._is_cancelled)

    @abstractmethod
    def _size(self) -> int:
        """How many workers there are to keep busy."""

    @abstractmethod
    def _hand_out(self, number: int, item: Any) -> None:
        """Does not wait for the outcome."""

    @abstractmethod
    def _collect(self) -> None:
        """Waits up to POLL_SECONDS for an outcome."""
