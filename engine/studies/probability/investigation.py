"""The stretches of road whose rating a site investigation is most likely to change."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Generic, NamedTuple, TypeVar

from ..stretches import Station

# A rating with less chance of changing than this is taken as settled.
WORTH_A_LOOK = 0.05
# In metres.
_TOUCHING = 0.01
Tag = TypeVar("Tag")


class Doubt(NamedTuple):
    """Of one section: the share of its samples whose rating is not that at the mean values."""

    station: Station
    chance: float
    rating: str
    driver: str | None


class DoubtfulStretch(Generic[Tag]):
    def __init__(self) -> None:
        self.parts: list[tuple[Doubt, Tag]] = []

    @property
    def best_place(self) -> Doubt:
        return max((doubt for doubt, _ in self.parts), key=lambda doubt: doubt.chance)

    @property
    def span(self) -> tuple[float, float] | None:
        first, last = self.parts[0][0].station.span, self.parts[-1][0].station.span
        return first and last and (first[0], last[1])

    @property
    def length_at_stake(self) -> float:
        """The metres of road that can be expected to change their rating."""
        return sum(doubt.chance * doubt.station.length for doubt, _ in self.parts)


def ranked_for_investigation(doubts: Iterable[tuple[Doubt, Tag]]) -> list[DoubtfulStretch[Tag]]:
    """Neighbours with one rating and one driver are a stretch, since one borehole serves them all."""
    stretches: list[DoubtfulStretch[Tag]] = []
    worthwhile = (pair for pair in doubts if pair[0].chance >= WORTH_A_LOOK)
    for doubt, tag in sorted(worthwhile, key=lambda pair: _place(pair[0].station)):
        if not (stretches and _follows(stretches[-1].parts[-1][0], doubt)):
            stretches.append(DoubtfulStretch())
        stretches[-1].parts.append((doubt, tag))
    return sorted(stretches, key=lambda item: (-round(item.best_place.chance, 2), -item.length_at_stake))


def _place(station: Station) -> tuple[str, tuple[float, float], int]:
    return station.road or "", station.span or (0, 0), station.section_id


def _follows(last: Doubt, doubt: Doubt) -> bool:
    before, after = last.station.span, doubt.station.span
    is_alike = (last.station.road, last.rating, last.driver) == (doubt.station.road, doubt.rating, doubt.driver)
    return is_alike and before is not None and after is not None and abs(after[0] - before[1]) < _TOUCHING
