"""Section lines that the user drew, given their side, centreline and chainage by the road that they cross."""

from __future__ import annotations

from collections import defaultdict
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ...engine.model.codes.ground import OFF_ROAD
from ...engine.model.errors import InputError
from ...engine.site.road.drawn import Meeting, meeting, stretch_of
from ..framework.crs import NO_CRS, Crs
from ..framework.run import Run
from ..reading.records import Record, stretch_text
from .roads import Roads, Route
from .stream import LayerSections, Stream


class DrawnSections(LayerSections):
    PARAMETER_NAMES = Roads.PARAMETER_NAMES

    def __init__(self, run: Run, ground_crs: Crs = NO_CRS) -> None:
        self._has_road = run.value("ROAD") is not None
        super().__init__(run, ground_crs, is_placed=self._has_road)
        if self._has_road:
            self._roads = Roads(run, self.map.crs)
            self._to_road = self.map.transform_to(self._roads.map.crs)

    def read(self) -> Stream:
        if not self._has_road:
            return super().read()
        routes = self._roads.routes()
        boxes = np.array([_box(route.frame.to_map(route.alignment.points)) for route in routes])
        found = [self._crossed(record, routes, boxes) for record in super().read().records]
        chainages = defaultdict(list)
        for route, place in filter(None, found):
            chainages[route].append(place.chainage)
        if not chainages:
            raise InputError(f"{self._title}: no line crosses the road. Check the CRS of each.")
        others = {route: np.array(values) for route, values in chainages.items()}
        stream = super().read()
        placed = (
            self._placed(record, *crossed, others[crossed[0]])
            if crossed
            else replace(record, stretch=None, x_start=None).with_findings(OFF_ROAD())
            for record, crossed in zip(stream.records, found)
        )
        return Stream(stream.count, placed)

    def _crossed(self, record: Record, routes: list[Route], boxes: np.ndarray) -> tuple[Route, Meeting] | None:
        found = []
        # A line that is no section is refused by the next step, with the reason.
        with suppress(InputError):
            ends = self._to_road(record.line[[0, -1], :2])
            low, high = _box(ends)
            for i in np.flatnonzero(((boxes[:, 0] <= high) & (boxes[:, 1] >= low)).all(axis=1)):
                if place := meeting(routes[i].frame.to_ground(ends), routes[i].alignment):
                    found.append((routes[i], place))
        return min(found, key=lambda item: item[1], default=None)

    def _placed(self, record: Record, route: Route, place: Meeting, others: np.ndarray) -> Record:
        start, end = stretch_of(place.chainage, others, route.alignment, route.spans)
        return replace(
            route.marked(record, place.chainage),
            points=record.line[::-1] if place.is_right_to_left else record.line,
            road=route.name,
            chainage=route.chainage(place.chainage),
            x_start=-round(place.from_left, 3),
            stretch=stretch_text(route.frame.to_map(route.alignment.between(start, end)), self._roads.map),
            ch_from=route.chainage(start),
            ch_to=route.chainage(end),
        )


def _box(points: np.ndarray) -> np.ndarray:
    """With a margin, for a line that is snapped to the very end of a road."""
    margin = np.ptp(points, axis=0).max() / 100
    return np.array([points.min(axis=0) - margin, points.max(axis=0) + margin])
