"""The places along a road where the strata, a zone or a borehole call for a section."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import lru_cache

import numpy as np

from ...engine.model.errors import InputError
from ...engine.site.boreholes.logs import Borehole
from ...engine.site.road.axis import Axis
from ..reading.zones import Zones
from .roads import Route

# In metres: the step at which a road is scanned, and how much thicker a stratum must be to stand out.
_STEP, _THICKER = 0.5, 0.5


def zone_changes(
    zones: Zones, route: Route, even: np.ndarray, half_width: float, widen: Callable[[Axis], Axis]
) -> Iterator[float]:
    """Where a section that slid along the road would meet or leave a zone, on either side, near or far."""
    road = route.alignment

    def axis_at(distance: float, start: float, end: float) -> Axis:
        (centre,), (ahead,) = road.at(np.array([distance])), road.tangents(np.array([distance]))
        right = ahead[::-1] * (1, -1)
        return Axis(route.frame, centre + start * right, right, start, end - start)

    @lru_cache(16)
    def met(distance: float, start: float, end: float) -> set[str | None] | None:
        """None where zones overlap, which is the section's own fault to report."""
        with suppress(InputError):
            return {name for _, name in zones.spans(axis_at(distance, start, end))}
        return None

    places = np.union1d(even, [road.length])
    lines = [widen(axis_at(place, -half_width, half_width)) for place in places]
    for start, end, first, last in zip(places, places[1:], lines, lines[1:]):
        stretch = route.frame.to_map(road.between(start, end))
        edges = sorted({min(first.start, last.start), -half_width, 0.0, half_width, max(first.end, last.end)})
        for part in zip(edges, edges[1:]):
            known = met(start, *part)
            if known != met(end, *part) or (known and zones.beside(axis_at(start, *part), stretch, known)):
                steps = np.linspace(start, end, int(np.ceil((end - start) / _STEP)) + 1)
                seen = [met(step, *part) for step in steps]
                middles = (steps[1:] + steps[:-1]) / 2
                yield from (float(at) for at, before, after in zip(middles, seen, seen[1:]) if before != after)


def telling_boreholes(holes: Sequence[Borehole], places: np.ndarray, route: Route, reach: float) -> list[float]:
    """The distances along the route of those in which a stratum is thicker than in the holes on either side."""
    from scipy.spatial import cKDTree

    steps = np.arange(0, route.alignment.length, _STEP)
    offsets, nearest = cKDTree(route.alignment.at(steps)).query(route.frame.to_ground(places))
    beside = sorted((steps[nearest[i]], i) for i in np.flatnonzero(offsets <= reach))
    logs = [_thicknesses(holes[i]) for _, i in beside]
    telling = []
    for order, ((distance, _), own) in enumerate(zip(beside, logs)):
        others = logs[max(order - 1, 0) : order] + logs[order + 1 : order + 2]
        if others and any(own[name] > max(log.get(name, 0) for log in others) + _THICKER for name in own):
            telling.append(float(distance))
    return telling


def _thicknesses(hole: Borehole) -> dict[str, float]:
    """Without the last stratum, whose base the hole did not reach."""
    found: dict[str, float] = {}
    for interval in hole.intervals[:-1]:
        found[interval.stratum] = found.get(interval.stratum, 0) + interval.bottom - interval.top
    return found
