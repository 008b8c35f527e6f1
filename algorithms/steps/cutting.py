"""Step 1: a road layer to section lines."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import count

import numpy as np

from ...engine.model.errors import InputError
from ...engine.model.road import USUAL_HALF_WIDTH, WIDEST
from ..framework.crs import NO_CRS, Crs
from ..framework.run import Run
from ..reading.records import Record, stretch_text
from .roads import Roads, Route
from .stream import MAX_SECTIONS, Stream

# From a route and its evenly spaced sections: where its ground changes, and where else a section is wanted.
Landmarks = Callable[[Route, np.ndarray, float], tuple[Sequence[float], Sequence[float]]]


class RoadSections(Roads):
    PARAMETER_NAMES = ("SPACING", "HALF_WIDTH", *Roads.PARAMETER_NAMES, "FROM_CHAINAGE", "TO_CHAINAGE")

    def __init__(self, run: Run, ground_crs: Crs = NO_CRS) -> None:
        super().__init__(run, ground_crs)
        self._spacing = run.number("SPACING")
        given = run.optional_number("HALF_WIDTH")
        self._half_width = given or USUAL_HALF_WIDTH
        self.max_width = None if given else WIDEST
        first, last = run.optional_number("FROM_CHAINAGE"), run.optional_number("TO_CHAINAGE")
        self._range = (-math.inf if first is None else first, math.inf if last is None else last)
        if self._range[0] > self._range[1]:
            raise InputError(f"{run.specs['TO_CHAINAGE'].title}: is less than the chainage to start from.")

    def read(
        self, landmarks: Landmarks | None = None, edited: Callable[[Route], list[float]] | None = None
    ) -> Stream:
        """`edited` gives the places along a route that keep their sections, whatever the spacing."""
        from ...engine.site.road.stations import station_chainages, with_structures, within

        routes = self.routes()
        ranges = [(route.distance(self._range[0]), route.distance(self._range[1])) for route in routes]
        length = sum(
            max(min(route.alignment.length, last) - max(first, 0), 0)
            for route, (first, last) in zip(routes, ranges)
        )
        if length / self._spacing > MAX_SECTIONS:
            raise InputError(
                f"{length / 1000:,.1f} km of road at a spacing of {self._spacing:g} m is over the limit of "
                f"{MAX_SECTIONS:,} sections. Widen the spacing, or select part of the road."
            )
        stations, added = [], 0
        for route, (first, last) in zip(routes, ranges):
            # A measured chainage has its sections at round figures, wherever the line starts.
            phase = -route.chainage(0) % self._spacing if self._is_measured else 0.0
            even = station_chainages(route.alignment, self._spacing, phase)
            even = np.union1d(even.round(3), np.round(edited(route), 3)) if edited else even
            changes, wanted = landmarks(route, even, self._half_width) if landmarks else ((), ())
            stations.append(with_structures(route.alignment, even, changes, wanted, route.spans))
            added += len(within(stations[-1][0], first, last)) - len(within(even, first, last))
        if added:
            self._run.info(f"Sections added where the ground differs between the evenly spaced ones: {added:,}.")
        total = sum(len(within(chainages, *own)) for (chainages, _), own in zip(stations, ranges))
        if not total:
            raise InputError(
                "No section lies between the chainages given (FROM_CHAINAGE, TO_CHAINAGE). The road runs from "
                f"{routes[0].chainage(0):.10g} to {routes[0].chainage(routes[0].alignment.length):.10g} m, "
                f"with a section every {self._spacing:g} m."
            )
        return Stream(total, self._cut(routes, stations))

    def _cut(self, routes: list[Route], stations: list[tuple[np.ndarray, np.ndarray]]) -> Iterator[Record]:
        from ...engine.site.road.stations import section_lines

        ids = count(1)
        for route, own in zip(routes, stations):
            for line in section_lines(route.alignment, own, self._half_width, *map(route.distance, self._range)):
                record = Record(
                    section_id=next(ids),
                    points=route.frame.to_map(line.ends),
                    road=route.name,
                    chainage=route.chainage(line.chainage),
                    x_start=-self._half_width,
                    stretch=stretch_text(route.frame.to_map(line.stretch), self.map),
                    ch_from=route.chainage(line.from_chainage),
                    ch_to=route.chainage(line.to_chainage),
                    max_width=self.max_width,
                    findings=line.findings,
                )
                yield route.marked(record, (line.from_chainage + line.to_chainage) / 2)
