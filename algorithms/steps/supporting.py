"""The table of existing supports of a run, and which of its rows each section gets."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from ...engine.formats.tables.support_columns import SUPPORTS
from ...engine.formats.tables.support_table import describe, read_supports
from ...engine.model.codes.supports import SUPPORTS_LEFT_OUT
from ...engine.model.errors import InputError
from ...engine.site.geology.strata import name_key
from ...engine.site.road.axis import Axis
from ...engine.site.supports.placing import Cut, Placed, drift_of, place
from ...engine.site.supports.sets import SupportSet
from ..framework.run import Run
from ..reading.ground_map import GroundMap
from ..reading.records import Record
from .roads import Route
from .stream import Stream
from .table_input import read_table

_SHOWN = 10


class Supporting:
    def __init__(self, run: Run, ground_map: GroundMap) -> None:
        self._run, self._map = run, ground_map
        self._table = read_supports(read_table(run, "SUPPORTS", SUPPORTS.vocabulary.knows))
        self._by_road: dict[str | None, list[SupportSet]] = defaultdict(list)
        for item in self._table.sets:
            self._by_road[item.road].append(item)
            run.info(describe(item))
        for warning in self._table.warnings:
            run.warn(warning)
        self._roads: dict[str, None] = {}
        self._used: set[SupportSet] = set()

    def changes(self, route: Route) -> list[float]:
        """The distances along a route at which supports start or end."""
        route.require_unit("supports'", self._table.has_bare_chainages)
        sets = self._of_road(route.name)
        return [route.distance(end) for item in sets for end in (item.from_chainage, item.to_chainage)]

    def checked(self, stream: Stream) -> Stream:
        """A table that does not say which road it is for stops the run, and not only one section."""

        def records() -> Iterator[Record]:
            for record in stream.records:
                self._of_road(record.road)
                yield record

        return Stream(stream.count, records())

    def _of_road(self, name: str | None) -> list[SupportSet]:
        """Raises at a second road if the table names none, or one road's supports would hold up the other."""
        if name:
            self._roads[name] = None
        if None in self._by_road and len(self._roads) > 1:
            raise InputError(
                f"{self._run.specs['SUPPORTS'].title}: there is more than one route ({', '.join(self._roads)}), "
                "so the table needs a column named road. Add it, or select one route."
            )
        return self._by_road.get(None) or self._by_road.get(name_key(name or ""), [])

    def placed(self, record: Record, axis: Axis, ground: np.ndarray) -> Placed:
        chainage = record.strata_chainage
        if chainage is None:
            return Placed(findings=[SUPPORTS_LEFT_OUT(supports="supports", reason="it has no chainage")])
        sets = self._of_road(record.road)
        if not any(item.from_chainage <= chainage < item.to_chainage for item in sets):
            return Placed()
        start, end = sorted(chainage if limit is None else limit for limit in (record.ch_from, record.ch_to))
        road = record.stretch_points(self._map)
        placed = place(sets, Cut(ground, chainage, (start, end), 0.0 if road is None else drift_of(axis, road)))
        self._used.update(placed.used)
        return placed

    def report(self) -> None:
        """Once every section has been seen."""
        if unused := [item for item in self._table.sets if item not in self._used]:
            names = "; ".join(item.title for item in unused[:_SHOWN]) + "; and others" * (len(unused) > _SHOWN)
            roads = f", and its road against: {', '.join(list(self._roads)[:_SHOWN])}" * (
                None not in self._by_road
            )
            self._run.warn(
                f"No section has these supports, so no rating allows for them: {names}. "
                f"Check each one's chainages and their unit, its side and its position{roads}."
            )
