"""Gathers the failing slopes of neighbouring sections into runs, and gives each run its works, worst first."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..assessment import CaseResult
from ..stretches import Station
from .costs import Rates
from .sites import Obstacle, Site, Sliding
from .sizing import BlockedError, Sized, cheapest
from .slopes import Slope, Treatment

# In metres: faces this near each other in neighbouring sections are one slope, and works run on unbroken over so
# much adequate road.
_SAME_SLOPE, _BRIDGED = 3.0, 10.5


@dataclass(frozen=True, eq=False)
class Place:
    """A point of the road. Its own line comes first, and then any others through it."""

    station: Station
    lines: tuple[Treatment, ...]


class Part(NamedTuple):
    """One place's share of a run."""

    place: Place
    slopes: tuple[Slope, ...]

    @property
    def is_failing(self) -> bool:
        return any(slope.margin < 1 for slope in self.slopes)


class Built(NamedTuple):
    """In one place. The first of `sized` is the one that is measured."""

    place: Place
    sized: tuple[Sized, ...]
    # Per metre of road.
    quantities: dict[str, float]


def bridged(stations: Sequence[Station], failing: set[Station]) -> set[Station]:
    """Those that lie in a short gap between failing ones."""
    found: set[Station] = set()
    gap: list[Station] | None = None
    ordered = sorted(stations, key=lambda item: item.order)
    for last, station in zip([None, *ordered], ordered):
        gap = gap if last and station.follows(last) else None
        if station in failing:
            found.update(gap if gap and sum(item.length for item in gap) <= _BRIDGED else ())
            gap = []
        elif gap is not None:
            gap.append(station)
    return found


@dataclass(frozen=True)
class Runs:
    # In order along each road.
    places: Sequence[Place]
    kinds: Sequence[str]
    rates: Rates
    # The works that stand in a line's way at the time.
    obstacles: Callable[[Place, Treatment], Sequence[Obstacle]] = lambda place, line: ()

    def treat(self) -> Iterator[list[Built]]:
        """Each piece of works as it is settled. A slope that none can cure is left in its line's `refusals`."""
        while True:
            waiting = [
                (_waits(site, line), item.rank, index, order, site, line)
                for index, place in enumerate(self.places)
                for order, line in enumerate(place.lines)
                for item, site in line.untreated
            ]
            if not waiting:
                break
            _, _, index, _, site, line = min(waiting, key=lambda item: item[:4])
            slip = _squared(site, line)
            before, after = (list(self._along(index, step, slip, site.is_cut)) for step in (-1, 1))
            yield from self._pieces([*reversed(before), self._part(self.places[index], slip, site.is_cut), *after])
        for place in self.places:
            for line in place.lines:
                line.finish()

    def _along(self, index: int, step: int, slip: Sliding, is_cut: bool) -> Iterator[Part]:
        gap = 0.0
        while 0 <= index + step < len(self.places) and gap <= _BRIDGED:
            last, following = (self.places[i].station for i in sorted((index, index + step)))
            if not following.follows(last):
                return
            index += step
            part = self._part(self.places[index], slip, is_cut)
            if not part.slopes:
                return
            failing = [slope for slope in part.slopes if slope.margin < 1]
            slip = _squared(failing[0].site, failing[0].treatment) if failing else slip
            gap = 0 if failing else gap + part.place.station.length
            yield part

    def _part(self, place: Place, slip: Sliding, is_cut: bool) -> Part:
        """The slopes that lie where this slip does. Another line counts only if it fails."""
        slopes: list[Slope] = []
        for line in place.lines:
            stretching = line.task.analysis.road.stretching
            near = slip._replace(toe=slip.toe * stretching, head=slip.head * stretching)
            found: list[tuple[CaseResult | None, Site]] = [
                (item, site)
                for item, site in line.untreated
                if site.is_cut == is_cut
                and near.meets(site.sign, (site.sliding[0] - _SAME_SLOPE, site.sliding[1] + _SAME_SLOPE))
            ]
            is_free = not any(near.meets(works.site.sign, works.span) for works in line.works)
            is_free &= not any(refusal.covers(near) for refusal in line.refusals)
            if not found and line is place.lines[0] and is_free and line.now.results:
                found = [(None, site) for site in [line.site_for(near)] if site and site.is_cut == is_cut]
            for worst, site in found[:1]:
                length = 0 if slopes else (place.station.length or 1.0) / stretching
                obstacles = (*line.roads, *self.obstacles(place, line))
                slopes.append(Slope(line, site, worst, place.station.chainage or 0.0, length, obstacles))
        return Part(place, tuple(slopes))

    def _pieces(self, parts: Sequence[Part]) -> Iterator[list[Built]]:
        """One piece if any kind holds throughout. Otherwise the run is split where it is stopped."""
        failing = [i for i, part in enumerate(parts) if part.is_failing]
        if not failing:
            return
        parts = parts[failing[0] : failing[-1] + 1]
        try:
            sized = self._cheapest(parts)
        except BlockedError as error:
            at = next(i for i, part in enumerate(parts) if error.slope in part.slopes)
            is_curable = len(parts) > 1 and parts[at].is_failing and self._is_curable(parts[at])
            if not is_curable:
                for slope in parts[at].slopes:
                    slope.give_up(self.kinds)
            half = len(parts) // 2
            for rest in (parts[:half], parts[half:]) if is_curable else (parts[:at], parts[at + 1 :]):
                yield from self._pieces(rest)
        else:
            yield [_accepted(part, [item for item in sized if item.slope in part.slopes]) for part in parts]

    def _cheapest(self, parts: Sequence[Part]) -> list[Sized]:
        return cheapest([slope for part in parts for slope in part.slopes], self.kinds, self.rates)

    def _is_curable(self, part: Part) -> bool:
        try:
            return bool(self._cheapest([part]))
        except BlockedError:
            return False


def _waits(site: Site, line: Treatment) -> tuple[bool, bool]:
    """Works for a smaller slip may cure one that spans the road.

    A bank between two roads is first treated from the lower, where it can be nailed; but only the upper one's
    sections have the traffic on top of it.
    """
    has_traffic = any(case.surcharge for case in line.task.analysis.load_cases)
    return site.slip.toe * site.slip.head < 0, site.is_over_a_road and not (site.is_cut or has_traffic)


def _squared(site: Site, line: Treatment) -> Sliding:
    """The face that slides, as a section square to the road would show it."""
    toe, head = (u / line.task.analysis.road.stretching for u in site.sliding)
    return site.slip._replace(toe=toe, head=head)


def _accepted(part: Part, sized: Sequence[Sized]) -> Built:
    slope, works, _ = sized[0]
    stretching = slope.task.analysis.road.stretching
    quantities = {item: quantity / stretching for item, quantity in slope.quantities(works).items()}
    for item in sized:
        if item.verdict.trial:
            item.slope.treatment.accept(item.verdict.trial)
    return Built(part.place, tuple(sized), quantities)
