"""Boreholes from a table of collars and one of intervals, or from one table that holds both."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import replace

from ...model.limits import COORDINATE, RANGES, Range
from ...site.boreholes.logs import MAX_BOREHOLES, Borehole, Interval
from ...site.geology.strata import name_key
from ..tables.cells import Cells
from ..tables.columns import Layout, is_headed_x
from ..tables.table import Row, Table
from .length_units import LengthUnits

_PLAN = ("easting", "northing")
_COLLAR_HEIGHTS = {"ground_level": Range(-3000, 30_000, "m"), "water_depth": Range(-100, 1e4, "m")}
_DEPTHS = {"top_depth": RANGES["depth"], "bottom_depth": RANGES["depth"]}
_ALIASES = {
    "borehole": "bh, hole, hole id, bh id, bh no, borehole id, borehole no, borehole name, boring, boring id, "
    "location, location id, loca id, point id, well",
    "easting": "x, e, east, eastings, loca nate, loca locx",
    "northing": "y, n, north, northings, loca natn, loca locy",
    "ground_level": "z, gl, rl, elev, elevation, level, ground elevation, surface elevation, collar level, "
    "collar elevation, loca gl, loca locz",
    "water_depth": "depth to water, groundwater depth, water table depth, water strike, gw depth",
    "dip": "inclination",
    "top_depth": "top, from, depth from, from depth, depth top, geol top",
    "bottom_depth": "bottom, base, to, depth to, to depth, depth base, depth bottom, "
    "base depth, depth to base, geol base",
    "stratum": "layer, soil, soil type, material, unit, lithology, geology, formation, geol geol",
    "log_text": "geol desc",
    "final_depth": "depth, total depth, hole depth, max depth, eoh, end of hole",
    "longitude": "lon, long",
    "latitude": "lat",
}
COLLARS = Layout(
    texts=("borehole", "stratum", "log_text", "final_depth"),
    quantities={
        **dict.fromkeys(_PLAN, COORDINATE),
        **_COLLAR_HEIGHTS,
        **_DEPTHS,
        "dip": Range(-180, 180, "degrees"),
    },
    aliases=_ALIASES,
    refused={
        "water_level": (
            "water, water table, groundwater, groundwater level, gwl, swl",
            "could be a depth or a level; give the depth under the ground, and name it water_depth",
        )
    },
    fallbacks={"name": "borehole", "id": "borehole", "description": "log_text"},
    stand_ins={"longitude": "easting", "latitude": "northing"},
)
INTERVALS = replace(COLLARS, fallbacks={"name": "stratum", "id": "borehole", "description": "log_text"})
OFF_VERTICAL = 10
# What drillers write for a hole that found no water.
_DRY = re.compile(
    r"dry\b.*|nil|n[./]?e\.?|no (?:ground ?)?water\b.*|(?:not|none) (?:encountered|struck|observed|found|met)",
    re.I,
)


def is_collar_heading(text: str) -> bool:
    return _key(text) in ("borehole", *_PLAN, *_COLLAR_HEIGHTS)


def is_interval_heading(text: str) -> bool:
    return _key(text) in ("borehole", "stratum", *_DEPTHS)


def _key(text: str) -> str | None:
    heading = COLLARS.vocabulary.match(text)
    return COLLARS.stand_ins.get(heading.key, heading.key) if heading else COLLARS.fallbacks.get(text.casefold())


def _leans(angle: float) -> bool:
    """Some count a hole's angle from the vertical, and some from the horizontal."""
    return OFF_VERTICAL < abs(angle) % 90 < 90 - OFF_VERTICAL


class LogReader:
    def __init__(self, collars: Table, places: Mapping[int, tuple[float, float]] | None = None) -> None:
        """`places`, by row number, are those of a layer's points, and hold over any columns."""
        self._collars, self._places = Cells(collars, COLLARS), places
        self.warnings = self._collars.warnings
        # Metres per unit, where the headings say.
        self.plan_unit = None if places is not None else self._collars.unit("easting")
        if places is None and self._collars.unit("northing") != self.plan_unit:
            raise collars.error("the easting and the northing are not in the same unit")
        easting = self._collars.columns.get("easting")
        self.is_easting_x = places is None and easting is not None and is_headed_x(collars.header, easting)

    def length_units(self, intervals: Table | None) -> LengthUnits:
        """Those of the levels and depths."""
        units = LengthUnits()
        for cells in [Cells(intervals, INTERVALS), self._collars] if intervals else [self._collars]:
            units.note(cells, (*_DEPTHS, *_COLLAR_HEIGHTS))
        return units

    def boreholes(self, intervals: Table | None = None, height_unit: float = 1.0) -> list[Borehole]:
        """Sorted by name. `height_unit` is for levels and depths whose headings give none."""
        logs = Cells(intervals, INTERVALS) if intervals else self._collars
        for cells in (logs, self._collars):
            cells.assume_unit((*_COLLAR_HEIGHTS, *_DEPTHS), height_unit)
        holes, unplaced = self._read_collars()
        if not 1 <= len(holes) <= MAX_BOREHOLES:
            raise self._collars.table.error(
                f"needs from 1 to {MAX_BOREHOLES:,} boreholes with coordinates, and has {len(holes):,}"
            )
        found: dict[str, list[Interval]] = {key: [] for key in (*holes, *unplaced)}
        orphans: dict[str, None] = {}
        for row in logs.rows if intervals or "stratum" in logs.columns else ():
            logs.require(row, "borehole")
            key = name_key(logs.text(row, "borehole"))
            if key not in found:
                orphans[logs.text(row, "borehole")] = None
                continue
            found[key] += _interval(logs, row, found[key])
            if intervals and key in holes:
                holes[key] = with_water(holes[key], _water_depth(logs, row))
        if orphans:
            fault = f"{', '.join(map(repr, list(orphans)[:20]))}{' and more' * (len(orphans) > 20)}"
            if not any(found.values()):
                raise logs.table.error(f"no log is among the collars; spell their names alike: {fault}")
            logs.warnings.append(logs.table.locate(f"left out for not being among the collars: {fault}."))
        if intervals:
            self.warnings += logs.warnings
            if not logs.rows:
                self.warnings.append(intervals.locate("has no intervals, so no borehole has a log."))
        return [replace(holes[key], intervals=tuple(sorted(set(found[key])))) for key in sorted(holes)]

    def _read_collars(self) -> tuple[dict[str, Borehole], dict[str, str]]:
        cells = self._collars
        holes: dict[str, Borehole] = {}
        unplaced = {}
        for row in cells.rows:
            cells.require(row, "borehole")
            name, place = cells.text(row, "borehole"), self._place(row)
            values = cells.quantities(row, ("ground_level", "dip"))
            if place is None:
                unplaced[name_key(name)] = name
            elif name_key(name) not in holes:
                holes[name_key(name)] = Borehole(name, place, values.get("ground_level"))
                if _leans(values.get("dip", 90)):
                    cells.warn(row, "dip", f"{name} is inclined, but is taken as vertical.")
            elif holes[name_key(name)].place != place:
                raise cells.error(row, "borehole", f"{name!r} is given at two places")
            if name_key(name) in holes:
                holes[name_key(name)] = with_water(holes[name_key(name)], _water_depth(cells, row))
        if lost := [name for key, name in unplaced.items() if key not in holes]:
            self.warnings.append(cells.table.locate(f"left out for having no coordinates: {', '.join(lost)}."))
        return holes, unplaced

    def _place(self, row: Row) -> tuple[float, float] | None:
        if self._places is not None:
            return self._places.get(row.number)
        cells = self._collars
        for key in _PLAN:
            if key not in cells.columns:
                cells.require(row, key)
        values = [value / (self.plan_unit or 1) for value in cells.quantities(row, _PLAN).values()]
        return (values[0], values[1]) if len(values) == 2 else None


def is_dry(text: str) -> bool:
    return _DRY.fullmatch(text) is not None


def _water_depth(cells: Cells, row: Row) -> float | None:
    if is_dry(cells.text(row, "water_depth")):
        return None
    depth = cells.quantities(row, ("water_depth",)).get("water_depth")
    if depth is not None and depth < 0:
        cells.warn(row, "water_depth", "is negative, and was taken as water above the ground.")
    return depth


def with_water(borehole: Borehole, depth: float | None) -> Borehole:
    """The highest water holds."""
    is_higher = depth is not None and (borehole.water_depth is None or depth < borehole.water_depth)
    return replace(borehole, water_depth=depth) if is_higher else borehole


def _interval(cells: Cells, row: Row, above: list[Interval]) -> list[Interval]:
    stratum, text = cells.text(row, "stratum"), cells.text(row, "log_text")
    if not (stratum or any(cells.text(row, key) for key in _DEPTHS)):
        return []
    cells.require(row, "bottom_depth")
    if "stratum" not in cells.columns:
        cells.require(row, "log_text" if "log_text" in cells.columns else "stratum")
        stratum = text
    depths = cells.quantities(row, tuple(_DEPTHS))
    top, bottom = depths.get("top_depth", above[-1].bottom if above else 0.0), depths["bottom_depth"]
    if bottom < top:
        raise cells.error(
            row, "bottom_depth", "is above the interval's top; give depths under the ground, not levels"
        )
    return [Interval(top, bottom, stratum, text)] if bottom > top else []
