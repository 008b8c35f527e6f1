"""Runs of road under target, on each side, ranked by what they would do to the road."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Generic, NamedTuple, TypeVar

from ..model.result import SIDES
from ..model.road import NO_THREAT
from .assessment import Assessment, CaseResult

# In metres.
_TOUCHING = 0.01
Tag = TypeVar("Tag")


class Station(NamedTuple):
    road: str | None
    section_id: int
    chainage: float | None
    ch_from: float | None
    ch_to: float | None

    @property
    def span(self) -> tuple[float, float] | None:
        """In rising order."""
        ends = (self.chainage,) * 2 if None in (self.ch_from, self.ch_to) else (self.ch_from, self.ch_to)
        known = sorted(end for end in ends if end is not None)
        return (known[0], known[-1]) if known else None

    @property
    def order(self) -> tuple[str, tuple[float, float], int]:
        """Along each road."""
        return self.road or "", self.span or (0, 0), self.section_id

    def follows(self, last: Station) -> bool:
        before, after = last.span, self.span
        return bool(last.road == self.road and before and after and abs(after[0] - before[1]) < _TOUCHING)

    @property
    def length(self) -> float:
        return self.span[1] - self.span[0] if self.span else 0.0


class Verdict(NamedTuple):
    """What a list needs of a result; a long road's results are too large to keep."""

    rank: float
    fs: float
    target: float
    rating: str
    load_case: str
    # None where that was not asked, as in the first release.
    threat: str | None
    depth: float
    area: float

    @classmethod
    def of(cls, item: CaseResult) -> Verdict:
        result, case = item.result, item.load_case
        size = (result.slip.depth, result.slip.area) if result.slip else (0.0, 0.0)
        return cls(item.rank, result.fs or 0, case.target, item.rating, case.name, result.threat, *size)


@dataclass(frozen=True)
class WeakSide(Generic[Tag]):
    """One side of one section that is under its target. `tag` is the caller's own."""

    station: Station
    side: str
    lowest: Verdict
    # The lowest slip that threatens the road, if that is under target too; otherwise the lowest.
    leading: Verdict
    tag: Tag

    @property
    def urgency(self) -> tuple[bool, float]:
        return self.leading.threat == NO_THREAT, self.leading.rank


@dataclass(frozen=True)
class Stretch(Generic[Tag]):
    parts: list[WeakSide[Tag]]

    @property
    def worst(self) -> WeakSide[Tag]:
        return min(self.parts, key=lambda part: part.urgency)

    @property
    def lowest(self) -> Verdict:
        return min(part.lowest for part in self.parts)

    @property
    def span(self) -> tuple[float, float] | None:
        first, last = self.parts[0].station.span, self.parts[-1].station.span
        return first and last and (first[0], last[1])

    @property
    def depth(self) -> float:
        return max(part.leading.depth for part in self.parts)

    @property
    def volume(self) -> float:
        return sum(part.leading.area * part.station.length for part in self.parts)


def leading_slips(assessment: Assessment) -> Iterator[tuple[str, CaseResult, CaseResult]]:
    """For each side under target: its lowest result, and the one that leads."""
    for side in SIDES:
        lowest, threat = assessment.worst_of(side), assessment.worst_threat(side)
        if lowest and lowest.rank < 1:
            yield side, lowest, threat if threat and threat.rank < 1 else lowest


def ranked(weak_sides: Iterable[WeakSide[Tag]]) -> list[Stretch[Tag]]:
    """Those that threaten the road first, then by factor, then the larger."""
    stretches: list[Stretch[Tag]] = []
    for part in sorted(weak_sides, key=_place):
        if stretches and _follows(stretches[-1].parts[-1], part):
            stretches[-1].parts.append(part)
        else:
            stretches.append(Stretch([part]))
    return sorted(
        stretches, key=lambda item: (item.worst.urgency[0], round(item.worst.urgency[1], 2), -item.volume)
    )


def _place(part: WeakSide[Tag]) -> tuple[str, str, tuple[float, float], int]:
    return part.station.road or "", part.side, part.station.span or (0, 0), part.station.section_id


def _follows(last: WeakSide[Tag], part: WeakSide[Tag]) -> bool:
    return last.side == part.side and part.station.follows(last.station)
