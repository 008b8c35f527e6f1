"""Step 3: a ground profile to a section with its model."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cache

import numpy as np

from ...engine.model.arrays import listed
from ...engine.model.codes.strata import OUTSIDE_ZONES, RASTER_FAR_OFF
from ...engine.model.errors import InputError
from ...engine.model.finding import STRATA, Finding
from ...engine.model.limits import MAX_VERTICES
from ...engine.model.result import OK
from ...engine.model.section import Location
from ...engine.site.geology.coverage import Coverage
from ...engine.site.geology.earthworks import natural_trace, with_fill
from ...engine.site.geology.layering import (
    Bed,
    Groundwater,
    Trace,
    build_model,
    datum_findings,
    side_by_side,
    stack,
)
from ...engine.site.geology.strata import Strata
from ...engine.site.road.axis import Axis
from ...engine.site.supports.placing import Placed
from ..framework.input_layer import InputLayer
from ..framework.run import Run
from ..reading.boreholes import Boreholes, Logged
from ..reading.dem import Dem
from ..reading.ground_map import GroundMap
from ..reading.records import NEAREST_BOREHOLE, Record
from ..reading.surface_rasters import SurfaceRaster, strata_rasters
from ..reading.zones import Zones
from .editing import Editing
from .landmarks import telling_boreholes, zone_changes
from .roads import Route
from .strata_input import strata_of
from .stream import Stream
from .supporting import Supporting

# A raster that is nowhere within this many metres of the ground is likely in another unit or datum.
_FAR_OFF = 50.0


class Layering:
    PARAMETER_NAMES = (
        *("STRATA", "STRATA_ROWS", "ZONES", "ZONE_FIELD", "STRATA_RASTERS"),
        *("BOREHOLES", "BOREHOLE_USE", "BOREHOLE_JOIN", "BOREHOLE_REACH"),
        *("WATER_DEPTH", "WATER_LEVEL", "WATER_RASTER", "SUPPORTS", "EDITS"),
    )

    def __init__(self, run: Run, ground_map: GroundMap) -> None:
        self._run = run
        self._map = ground_map
        has_boreholes = run.value("BOREHOLES") is not None
        self._strata = strata = strata_of(run, has_boreholes and run.choices("BOREHOLE_USE") != ["water"])
        self._zones = self._boreholes = None
        if strata.zones:
            field = run.field("ZONE_FIELD", "ZONES") or "zone"
            self._zones = Zones(run.input("ZONES"), field, ground_map, strata.zones, run.log)
        rasters, title = run.rasters("STRATA_RASTERS"), run.specs["STRATA_RASTERS"].title
        self._rasters = strata_rasters(rasters, title, strata, self._open_raster, run.log)
        if has_boreholes:
            (use,), by_level = run.choices("BOREHOLE_USE"), run.choices("BOREHOLE_JOIN") == ["level"]
            self._boreholes = Boreholes(run.input("BOREHOLES"), use, by_level, ground_map, strata, run.log)
        self._reach = run.number("BOREHOLE_REACH")
        if has_boreholes:
            run.carried.update(NEAREST_BOREHOLE)
        self._water = Groundwater(run.optional_number("WATER_DEPTH"), run.optional_number("WATER_LEVEL"))
        self._water_raster = None
        if run.value("WATER_RASTER") is not None:
            self._water_raster = self._open_raster(run.input("WATER_RASTER"))
        elif self._water == Groundwater() and not (self._boreholes and self._boreholes.has_water):
            run.info("No groundwater was given, so the sections have no water table.")
        self._supporting = None if run.value("SUPPORTS") is None else Supporting(run, ground_map)
        self.editing = Editing(run, ground_map)
        self._roads: set[str | None] = set()
        self._coverage = Coverage(strata)

    def landmarks(
        self, route: Route, even: np.ndarray, half_width: float, widen: Callable[[Axis], Axis]
    ) -> tuple[list[float], list[float]]:
        """As `RoadSections.read` asks for them. `widen` gives a line the width that its section will have."""
        route.require_unit("strata's", self._strata.has_bare_chainages)
        changes = [route.distance(limit) for limit in (*self._strata.limits, *Strata(self._strata.fills).limits)]
        changes += zone_changes(self._zones, route, even, half_width, widen) if self._zones else []
        changes += self._supporting.changes(route) if self._supporting else []
        holes, places = self._boreholes.logged if self._boreholes else ((), np.empty((0, 2)))
        return changes, telling_boreholes(holes, places, route, half_width) if holes else []

    def lay(self, stream: Stream) -> Stream:
        def records() -> Iterator[Record]:
            checked = self._supporting.checked(stream) if self._supporting else stream
            yield from checked.then(self._all_layered).records
            for warning in self._coverage.warnings():
                self._run.warn(warning)
            if self._supporting:
                self._supporting.report()

        return self.editing.apply(Stream(stream.count, records()))

    def _open_raster(self, given: InputLayer, is_depth: bool = False) -> SurfaceRaster:
        run, (z_unit,) = self._run, self._run.choices("Z_UNIT")
        dem = Dem(given, self._map.crs, z_unit, run.log, run.cleanup, is_ground=False, is_depth=is_depth)
        return SurfaceRaster(dem, self._map)

    def _all_layered(self, record: Record) -> Record:
        return replace(self._layered(record), others=tuple(map(self._layered, record.others)))

    def _layered(self, record: Record) -> Record:
        self._coverage.reach(record.chainage, record.ch_from, record.ch_to)
        record = replace(record.before(STRATA), edits=None).carrying(**dict.fromkeys(NEAREST_BOREHOLE))
        try:
            axis, offsets = self._placed(record)
            spans = self._zones.spans(axis) if self._zones else [(axis.end, None)]
            finished = Trace.dense(offsets, record.line[:, 2], spans)
            trace = natural_trace(finished, record.natural)
            logged = self._boreholes.along(trace, record.line[[0, -1], :2]) if self._boreholes else None
            if logged:
                record = record.carrying(borehole=logged.nearest, borehole_distance=logged.distance)
                if logged.distance > self._reach:
                    raise InputError(f"no borehole is within {self._reach:g} m (BOREHOLE_REACH)")
            return self._modelled(record, axis, offsets, finished, trace, logged)
        except InputError as error:
            return record.refused(error)

    def _placed(self, record: Record) -> tuple[Axis, np.ndarray]:
        if not record.has_profile:
            raise InputError("the section has no ground profile" if record.status == OK else record.status)
        self._roads.add(record.road)
        if len(self._roads) == 2 and self._strata.limits:
            self._run.warn(
                "There is more than one route, and the strata's chainage ranges apply to each of them alike. "
                "Select one route if that is not what you mean."
            )
        if not np.isfinite(record.line[:, 2]).all():
            raise InputError("some of the profile's heights are missing")
        if len(record.line) > MAX_VERTICES:
            raise InputError(f"the profile is over the limit of {MAX_VERTICES:,} vertices")
        axis = self._map.axis(record.line, record.x_start)
        stretch = record.stretch_points(self._map)
        axis = (None if stretch is None else axis.centred_on(stretch)) or axis
        return axis, np.maximum.accumulate(axis.locate(record.line[:, :2])[0])

    def _modelled(
        self, record: Record, axis: Axis, offsets: np.ndarray, finished: Trace, trace: Trace, logged: Logged | None
    ) -> Record:
        """Strata and water hang from `trace`, which is the natural ground."""
        cautions = list(logged.findings) if logged else []
        if self._zones and None in trace.zones:
            cautions.append(OUTSIDE_ZONES())

        @cache
        def raster(name: str) -> np.ndarray:
            return self._rasters[name](axis.to_map(trace.x))

        def beds_in(zone: str | None) -> list[Bed]:
            if logged and logged.beds:
                rows = self._strata.named([name for name, _ in logged.beds], record.strata_chainage, zone)
                return [Bed((i, row.row), row, bed[1]) for i, (row, bed) in enumerate(zip(rows, logged.beds))]
            return stack(self._strata.at(record.strata_chainage, zone), trace.ground, raster)

        beds = side_by_side(trace, beds_in)
        mapped = {
            bed.stratum.bottom_raster: raster(bed.stratum.bottom_raster)
            for bed in beds
            if bed.stratum.bottom_raster
        }
        tables = [] if logged is None or logged.water is None else [logged.water]
        if self._water_raster:
            tables.append(self._water_raster(axis.to_map(trace.x)))
            mapped["of the water table"] = tables[-1]
            if np.isnan(tables[-1]).any():
                raise InputError("the raster of the water table does not cover the section")
        for name, levels in mapped.items():
            if not (np.abs(levels - trace.ground) <= _FAR_OFF).any():
                cautions.append(RASTER_FAR_OFF(raster=name, distance=_FAR_OFF))

        table = self._water.table(trace.ground, tables, finished.ground)
        if table is None and _has_water(record.model):
            self._run.warn(
                "Sections that had groundwater have none now, and will look safer than they did. "
                "To keep it, give it again (WATER_DEPTH)."
            )
        laid = (
            with_fill(beds, finished, trace, self._strata.fill_at(record.strata_chainage))
            if record.natural
            else beds
        )
        heights = record.line[:, 2]
        start, end = map(tuple, listed(record.line[[0, -1], :2]))
        location = Location(self._map.definition, start, end, record.skew or 0.0)
        ground = np.array([offsets, heights])
        placed = self._supporting.placed(record, axis, ground) if self._supporting else Placed()
        cautions += [*placed.findings, *datum_findings(beds, trace.ground)]
        model = build_model(ground.T, trace, laid, table, location, placed.reinforcement, placed.piles)
        record = replace(record, model=model, axis=replace(axis, start=float(offsets[0].round(3))), status=OK)
        if self._strata.varies:
            self._coverage.use(bed.stratum for bed in beds)
            cautions += self._missed(record, axis, trace)
        return record.with_findings(*self._water.findings(offsets, heights), *cautions)

    def _missed(self, record: Record, axis: Axis, trace: Trace) -> list[Finding]:
        stretch = record.stretch_points(self._map) if self._zones else None
        others = self._zones.beside(axis, stretch, trace.zones) if self._zones and stretch is not None else []
        return self._coverage.missed(record.strata_chainage, (record.ch_from, record.ch_to), trace.zones, others)


def _has_water(model: str | None) -> bool:
    with suppress(ValueError, TypeError, AttributeError):
        return bool(model and '"water"' in model and json.loads(model).get("water"))
    return False
