"""Sets of supports, each along one side of a range of chainage. Forces are per metre of road."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ...model.section import Pile, Reinforcement

NAILS, ANCHORS, PILES = KINDS = ("nails", "anchors", "piles")
# In metres. A shorter piece of road gets no section of its own.
_GAP = 0.2


@dataclass(frozen=True)
class Rows:
    """Nails or anchors in a face. `element` lies with its head at the origin, and points toward +x."""

    element: Reinforcement
    # Of the lowest head, over the ground at the centreline.
    height: float
    count: int
    rise: float

    @property
    def heights(self) -> np.ndarray:
        return self.height + self.rise * np.arange(self.count)


@dataclass(frozen=True)
class SupportSet:
    row: int
    name: str
    kind: str
    # None is the only road.
    road: str | None
    from_chainage: float
    to_chainage: float
    # −1 on the left, and +1 on the right.
    side: int
    # A pile's x is its distance from the centreline, and its tip counts from the ground.
    members: Rows | Pile

    @property
    def side_name(self) -> str:
        return "left" if self.side < 0 else "right"

    @property
    def title(self) -> str:
        return f"{self.kind} of row {self.row}{f' ({self.name})' * bool(self.name)} on the {self.side_name}"

    def repeats(self, other: SupportSet) -> bool:
        """Whether the two put supports in one place, which would then count twice."""
        shared = min(self.to_chainage, other.to_chainage) - max(self.from_chainage, other.from_chainage)
        if shared <= 0 or (self.kind, self.road, self.side) != (other.kind, other.road, other.side):
            return False
        own, others = (
            item.heights if isinstance(item, Rows) else np.array([item.x])
            for item in (self.members, other.members)
        )
        return bool(np.abs(own[:, None] - others).min() < 0.01)


def cover(sets: Iterable[SupportSet], start: float, end: float) -> bool:
    """Whether these leave no gap between two chainages."""
    reached = start
    for item in sorted(sets, key=lambda item: item.from_chainage):
        if item.from_chainage <= reached + _GAP:
            reached = max(reached, item.to_chainage)
    return reached >= end - _GAP
