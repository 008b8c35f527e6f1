"""A step runs faster on several sections in a row, while its code is still in the processor's cache."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from time import monotonic
from typing import TypeVar

Item = TypeVar("Item")

_MOST = 16
# Slow items are passed on as they come, so that progress shows and a cancel is prompt.
_LONGEST_SECONDS = 0.25


def in_batches(items: Iterable[Item]) -> Iterator[Item]:
    """The same items, fetched several at a time."""
    batch: list[Item] = []
    started = monotonic()
    for item in items:
        batch.append(item)
        if len(batch) == _MOST or monotonic() - started > _LONGEST_SECONDS:
            yield from batch
            batch, started = [], monotonic()
    yield from batch
