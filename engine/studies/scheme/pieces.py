"""A piece of works: one kind along a run of sections, with its line in plan, its tapers and its quantities."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ...model.finding import Finding
from ..assessment import CaseResult
from ..remedies.sites import Span, Use
from ..stretches import Station
from .plan import Area, Centreline, Crossing, Plan, steps

# In metres. Works run out over a taper beyond the last road that needs them, and are seldom worth setting up for
# less than the shortest run.
_TAPER, _SHORTEST = 5.0, 20.0
_VERTEX_SPACING, _GRAIN = 2.0, 0.5
_LEAST_BEND_RATIO = 0.25


class Setting(NamedTuple):
    """Where works lie in one section, as offsets in it."""

    station: Station
    line: Crossing
    # How much longer offsets are in this line than square to the road.
    stretching: float
    offset: float
    span: Span
    # Per metre of road.
    quantities: dict[str, float]
    # The ground that nails hold on to.
    anchorage: Span | None = None


@dataclass(frozen=True, eq=False)
class Piece:
    """With no kind, it is a length of slope that is left as it is, and the status says why."""

    kind: str | None
    side: str
    status: str
    description: str
    stations: tuple[Station, ...]
    # With its tapers. None where sections have no chainage.
    span: Span | None
    # In ground metres on the map.
    line: np.ndarray
    # The worst slip of its slope, before and after.
    fs_before: float | None
    after: CaseResult | None = None
    quantities: dict[str, float] = field(default_factory=dict)
    # What building it entails.
    findings: tuple[Finding, ...] = ()


class Alignment:
    """Works between their sections. Where the road's line is not known, they lie from one section to the next."""

    def __init__(self, settings: Sequence[Setting], plan: Plan) -> None:
        self._settings, self._plan = settings, plan
        self._centreline = plan.centreline_of(settings[0].station)
        first, last = settings[0].station.span, settings[-1].station.span
        self.body = (first[0], last[1]) if first and last else None
        self.tapers = [0.0, 0.0]
        self._taken: list[Area] = []

    @property
    def span(self) -> Span | None:
        return self.body and (self.body[0] - self.tapers[0], self.body[1] + self.tapers[1])

    @property
    def shares(self) -> list[dict[str, float]]:
        """Each section's quantities. A taper goes with the section at its thick end, and has half as much."""
        lengths = [item.station.length or 1.0 for item in self._settings]
        lengths[0] += self.tapers[0] / 2
        lengths[-1] += self.tapers[1] / 2
        lengths = [length * self._bend_ratio(setting) for setting, length in zip(self._settings, lengths)]
        return [
            {item: round(quantity * length, 2) for item, quantity in setting.quantities.items()}
            for setting, length in zip(self._settings, lengths)
        ]

    @property
    def line(self) -> np.ndarray:
        if self._centreline and self.span:
            chainage = steps(*self.span, _VERTEX_SPACING)
            return self._centreline.beside(chainage, _offsets(self._centreline, self._settings, chainage)[0])
        if len(self._settings) == 1:
            return self._settings[0].line.at(self._settings[0].span)
        return np.vstack([item.line.at([item.offset]) for item in self._settings])

    def take_ground(self, name: str, use: Use) -> None:
        """Later works keep off it."""
        road = self._centreline
        if road is None or self.body is None:
            return
        anchored = [item._replace(span=item.anchorage) for item in self._settings if item.anchorage]
        for settings, how in ((self._settings, use), (anchored, Use.ANCHORING)):
            if not settings:
                continue
            points = [_covered(road, settings, *self.body)]
            # Along a line that crosses the road askew, they reach the ground beside other chainages.
            for item in settings:
                if not item.line.is_square:
                    line = item.line.at(steps(*item.span, _GRAIN))
                    points.append(np.column_stack([line, np.full(len(line), item.station.chainage or 0.0)]))
            self._taken.append(Area(name, road.road, np.vstack(points), how))
        self._plan.areas += self._taken

    def taper(self) -> None:
        """At each end where the road goes on and nothing stands in the way."""
        road = self._centreline
        if road is None or self.body is None:
            return
        start, end = self.body
        for i, (place, way, room) in enumerate(((start, -1, start - road.start), (end, 1, road.end - end))):
            wanted = max(_TAPER, (_SHORTEST - (end - start) - sum(self.tapers)) / (2 - i))
            length = round(min(wanted, room), 3)
            if length > 2 * _GRAIN:
                ends = sorted((place + way * 2 * _GRAIN, place + way * length))
                area = self._taken[0]._replace(points=_covered(road, self._settings, *ends))
                if self._plan.is_free(area, self._taken):
                    self.tapers[i] = length
                    self._taken.append(area)
                    self._plan.areas.append(area)

    def _bend_ratio(self, setting: Setting) -> float:
        """Works are longer than the road on the outside of a bend, and shorter on the inside."""
        road, span = self._centreline, setting.station.span
        if road is None or span is None:
            return 1.0
        middle = _offsets(road, self._settings, np.array([setting.station.chainage or 0.0]))[1:].mean()
        (east, north), (later_east, later_north) = road.right_at(np.array(span))
        turn = np.arctan2(east * later_north - north * later_east, east * later_east + north * later_north)
        return max(float(1 + middle * turn / setting.station.length), _LEAST_BEND_RATIO)


def summed(shares: Iterable[dict[str, float]]) -> dict[str, float]:
    totals: dict[str, float] = defaultdict(float)
    for share in shares:
        for item, quantity in share.items():
            totals[item] += quantity
    return {item: round(quantity, 2) for item, quantity in totals.items()}


def _covered(road: Centreline, settings: Sequence[Setting], start: float, end: float) -> np.ndarray:
    chainage = steps(start, end, _GRAIN)
    return road.covered(chainage, *np.sort(_offsets(road, settings, chainage)[1:], axis=0))


def _offsets(road: Centreline, settings: Sequence[Setting], chainage: np.ndarray) -> np.ndarray:
    """Of the line and of the two edges, to the right facing up-chainage."""
    places = np.array([item.station.chainage or 0.0 for item in settings])
    ways = np.sign((road.right_at(places) * [item.line.right for item in settings]).sum(axis=1))
    offsets = np.array([np.array([item.offset, *item.span]) / item.stretching for item in settings])
    return np.array([np.interp(chainage, places, column) for column in offsets.T * ways])
