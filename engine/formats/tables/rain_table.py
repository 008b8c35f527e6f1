"""A gauge's table to a Rain. A row holds what fell in the interval that ends at its time."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

import numpy as np

from ...model.codes.rain import RAIN_GAPS
from ...model.errors import InputError, OptionError
from ...model.rain import Rain, greatest_rain
from .dates import DateError, from_serials, read_dates
from .numbers import NumberReader, is_blank
from .rain_columns import (
    ELAPSED,
    GAUGE,
    HOURS,
    PARTS,
    RAIN,
    RAIN_UNITS,
    STATION,
    TOTAL,
    WHEN,
    RainUnit,
    chosen_unit,
    column_of,
    is_rain_heading,
    unit_in,
)
from .rain_headless import headed
from .rain_totals import RAIN_VALUES, RUNNING_TOTAL, depths_of, looks_like_total
from .table import IsHeading, NoHeaderError, Row, Table

DRY, WETTEST = GAP_FILLINGS = ("dry", "wettest")
_FILLED_AS = {DRY: "dry", WETTEST: "the heaviest rain within a day of them"}
_MISSING, _TRACE = ("nan", "m", "missing", "#n/a", "nodata", "no data", "?"), ("t", "tr", "trace")


@dataclass(frozen=True)
class RainChoices:
    """What the table may leave in doubt. None asks, if it does."""

    unit: str | None = None
    station: str | None = None
    date_order: str | None = None
    gaps: str | None = None
    # The part to use, as ISO dates or times. A last day is included.
    start: str | None = None
    end: str | None = None
    values: str | None = None


def read_rain(read_table: Callable[[IsHeading], Table], choices: RainChoices) -> tuple[Rain, list[str]]:
    """The rain, and what was assumed."""
    try:
        table = read_table(is_rain_heading)
    except NoHeaderError as found:
        table = headed(found)
    table, notes = _with_units_in_header(table), list(table.notes)
    column, rows, station = _gauge(table, choices.station)
    if not rows:
        raise table.error("has no rows of rain")
    origin, ends, is_daily = _times(table, rows, choices.date_order, notes)
    numbers = NumberReader((row.cells[column] for row in rows), table.expects_commas)
    unit = _unit(table, column, choices.unit)
    values = np.array([_value(table, numbers, row, column, unit) for row in rows])
    order = np.argsort(ends, kind="stable")
    ends, values, rows = ends[order], values[order], [rows[place] for place in order]
    for place in np.flatnonzero(np.diff(ends) == 0):
        raise table.error(f"has the same time as row {rows[place].number}; keep one", rows[place + 1].number)
    lengths = np.full(len(ends), 24.0) if is_daily else _lengths(table, ends, origin is not None, notes)
    depths = values * unit.millimetres * (lengths / unit.per if unit.per else 1)
    if _is_total(table, column, unit, depths, choices.values):
        # Elapsed time starts with an empty gauge. A dated record's first reading is only where the count stood.
        depths, resets = depths_of(np.append(0 if origin is None and ends[0] else np.nan, depths))
        depths, lengths = depths[1:], np.append(lengths[0] * (not np.isnan(depths[1])), lengths[1:])
        again = (
            f" It starts again from 0 in {len(resets)} rows, first row {rows[resets[0] - 1].number}."
            if resets
            else ""
        )
        notes.append(table.locate(f"is read as a running total.{again}", column=column))
    # A made-up storm may pass the world's records. In a gauge's record that is a code, such as 999.9.
    most = (1 if origin else 2) * greatest_rain(1) * np.sqrt(lengths)
    for place in np.flatnonzero((depths > most) & (lengths > 0)):
        message = f"{depths[place]:g} mm is more than has ever fallen in {lengths[place]:g} h; leave a gap blank"
        raise table.error(message, rows[place].number, column)
    period, kept = _period(choices, origin), lengths > 0
    intervals = _intervals(ends[kept], lengths[kept], depths[kept], *period)
    if not intervals.size:
        raise table.error("has no rain in the period asked for")
    if -np.inf < period[0] < ends[0] - lengths[0] or ends[-1] < period[1] < np.inf:
        notes.append(f"{table.source} covers only part of the period asked for, and the rest is left out.")
    name = f"{table.source}, {station}" if station else table.source
    rain = _joined(name, origin, intervals, choices.gaps)
    notes.append(
        f"{name}: {rain.depths.sum():.1f} mm in {rain.duration:g} h, at most {rain.most_in(24):.1f} mm in 24 h."
    )
    return rain, notes


def _with_units_in_header(table: Table) -> Table:
    """Loggers put them in a row of their own."""
    cells = table.rows[0].cells if table.rows else ()
    if any(cell[:1].isdigit() for cell in cells) or not any(map(unit_in, cells)):
        return table
    header = (
        f"{name} ({cell})" if (unit_in(cell) and not unit_in(name)) or cell in HOURS else name
        for name, cell in zip(table.header, cells)
    )
    if any(unit_in(name) not in (None, unit_in(cell)) for name, cell in zip(table.header, cells) if unit_in(cell)):
        raise table.error("gives another unit than the heading above it", table.rows[0].number)
    return replace(table, header=tuple(header), rows=table.rows[1:])


def _of_kind(table: Table, *kinds: str) -> list[int]:
    return [i for i, found in enumerate(map(column_of, table.header)) if found and found.kind in kinds]


def _gauge(table: Table, asked: str | None) -> tuple[int, list[Row], str | None]:
    """Stations may be stacked, or side by side."""
    columns, rows = _of_kind(table, RAIN) or _of_kind(table, GAUGE) or _of_kind(table, TOTAL), list(table.rows)
    stations = _of_kind(table, STATION)
    if not columns:
        others = _of_kind(table, WHEN, ELAPSED, STATION, *PARTS)
        columns = [i for i, name in enumerate(table.header) if i not in others and name == asked]
        columns = [i for i, name in enumerate(table.header) if name == f"column {i + 1}"] or columns
    if not columns:
        raise table.error("has no column of rain; name it such as 'rain (mm)' or 'intensity (mm/h)'")
    if stations and len(columns) == 1:
        # A station's number and its name may both be there.
        names = {row.cells[i]: i for i in stations for row in rows}
        if asked is None and len({row.cells[stations[0]] for row in rows}) <= 1:
            return columns[0], rows, None
        name = _chosen(table, list(names), asked)
        return columns[0], [row for row in rows if row.cells[names[name]] == name], name
    if len(columns) == 1 and asked is None:
        return columns[0], rows, None
    name = _chosen(table, [table.header[i] for i in columns], asked)
    return table.header.index(name), rows, name


def _chosen(table: Table, names: list[str], asked: str | None) -> str:
    wanted = (asked or "").strip().casefold()
    found = [name for name in names if name.casefold() in (wanted, f"column {wanted}")] or [
        name for name in names if wanted in name.casefold()
    ]
    if not wanted or len(found) != 1:
        raise OptionError(f"{table.source}: choose one gauge with `station`: {', '.join(names[:30])}")
    return found[0]


def _unit(table: Table, column: int, asked: str | None) -> RainUnit:
    heading = column_of(table.header[column])
    own, given = heading and heading.unit, chosen_unit(asked or "")
    if own and given and own != given:
        raise OptionError(table.locate(f"has a unit of its own, and `rain_unit` is {asked}", column=column))
    if unit := own or given:
        return unit
    raise OptionError(table.locate(f"has no unit; give `rain_unit`: {', '.join(RAIN_UNITS)}", column=column))


def _is_total(table: Table, column: int, unit: RainUnit, readings: np.ndarray, asked: str | None) -> bool:
    """It is asked unless the heading and the readings agree: "accumulated" may mean within each interval."""
    if asked == RUNNING_TOTAL and unit.per:
        raise OptionError(
            table.locate("is an intensity, so `rain_values` cannot be a running total", column=column)
        )
    if asked or unit.per:
        return asked == RUNNING_TOTAL
    is_named = column in _of_kind(table, TOTAL)
    if is_named and not depths_of(readings)[1]:
        return True
    if is_named or looks_like_total(readings):
        doubt = "is named as a total, but falls" if is_named else "keeps rising, as a running total would"
        message = f"{doubt}; say what it holds with `rain_values`: {' or '.join(RAIN_VALUES)}"
        raise OptionError(table.locate(message, column=column))
    return False


def _value(table: Table, numbers: NumberReader, row: Row, column: int, unit: RainUnit) -> float:
    """NaN where it is missing, which gauges also write as a negative number."""
    cell = row.cells[column]
    if is_blank(cell) or cell.casefold() in _MISSING + _TRACE:
        return 0.0 if cell.casefold() in _TRACE else np.nan
    value, rest = _number(table, numbers, row, column)
    if rest and unit_in(rest) != unit:
        raise table.error(f"{cell[:40]!r} is not a number in the column's unit", row.number, column)
    return value if value >= 0 else np.nan


def _number(table: Table, numbers: NumberReader, row: Row, column: int) -> tuple[float, str]:
    try:
        return numbers.read(row.cells[column])
    except InputError as error:
        raise table.error(str(error), row.number, column) from error


def _times(
    table: Table, rows: list[Row], order: str | None, notes: list[str]
) -> tuple[datetime | None, np.ndarray, bool]:
    """The end of each row's interval, in hours from a date if it has one; and whether each row is a day."""
    parts = [_of_kind(table, part)[:1] for part in PARTS]
    dated, clock = _of_kind(table, WHEN)[:2], parts[3] + parts[4]
    if not dated and all(parts[:3]):
        days = ["-".join(row.cells[part[0]] for part in parts[:3]) for row in rows]
    elif dated:
        dated.sort(key=lambda i: -len(rows[0].cells[i]))
        dated = dated[:1] + [i for i in dated[1:] if len(rows[0].cells[i]) <= 11 and ":" in rows[0].cells[i]]
        days = [" ".join(row.cells[i] for i in dated) for row in rows]
        if serials := from_serials(days):
            notes.append(f"{table.source} has a spreadsheet's numbers for dates: {days[0]} is {serials[0]}.")
            days = serials
        elif days[0].replace(".", "").isdigit() and len(days[0]) < 8:
            raise table.error("holds numbers; for elapsed time, name it such as 'time (h)'", column=dated[0])
    else:
        return None, _elapsed(table, rows), False
    if clock and ":" not in days[0]:
        clocks = [":".join([*(row.cells[i].zfill(2) for i in clock), "00"]) for row in rows]
        days = [f"{day} {time}" for day, time in zip(days, clocks)]
    try:
        stamps = read_dates(days, order)
    except DateError as error:
        raise table.error(str(error), rows[error.place].number) from error
    is_daily = not any(stamp.has_clock for stamp in stamps)
    notes += [f"{table.source} has no times, so each row is the rain of that whole day."] * is_daily
    origin = stamps[0].time
    ends = np.array([(item.time - origin) / timedelta(hours=1) + 24 * is_daily for item in stamps])
    return origin, ends, is_daily


def _elapsed(table: Table, rows: list[Row]) -> np.ndarray:
    columns = _of_kind(table, ELAPSED, *PARTS[2:])
    if len(columns) != 1:
        raise table.error("needs one column of times; name it 'date', or such as 'time (h)'")
    heading, numbers = (
        column_of(f"time {table.header[columns[0]]}"),
        NumberReader((row.cells[columns[0]] for row in rows), table.expects_commas),
    )
    times = [_number(table, numbers, row, columns[0]) for row in rows]
    for row, (time, rest) in zip(rows, times):
        if rest or not 0 <= time < 1e9:
            raise table.error("is not a time since the start", row.number, columns[0])
    return np.array([time for time, _ in times]) * (heading.hours if heading else 1)


def _lengths(table: Table, ends: np.ndarray, is_dated: bool, notes: list[str]) -> np.ndarray:
    """In a regular record a row covers one step, however long ago the last row was."""
    spans = np.diff(ends)
    if not len(spans):
        if is_dated or not ends[0]:
            raise table.error("has one row, so the length of its interval is not known")
        return ends
    steps, counts = np.unique(spans.round(4), return_counts=True)
    step = float(np.median(spans[spans.round(4) == steps[counts.argmax()]]))
    # Elapsed time starts at 0. With rain in a row at 0, the record starts a step earlier.
    first = step if is_dated or not ends[0] else ends[0]
    if is_dated or (counts.max() >= 0.75 * len(spans) and len(spans) > 3):
        return np.append(min(first, step) if is_dated else first, np.where(spans > 1.5 * step, step, spans))
    notes += [f"{table.source} has uneven times; each row covers all the time since the one before."] * (
        len(steps) > 1
    )
    return np.append(first, spans)


def _period(choices: RainChoices, origin: datetime | None) -> tuple[float, float]:
    """The part to use, in hours from the origin."""
    limits = {"start": -np.inf, "end": np.inf}
    for name, text in (("start", choices.start), ("end", choices.end)):
        if text is None:
            continue
        if origin is None:
            raise OptionError(f"`rain_{name}` needs a table with dates")
        try:
            (stamp,) = read_dates([text.strip()], choices.date_order)
        except InputError as error:
            raise OptionError(f"`rain_{name}`: {error}") from error
        limits[name] = (stamp.time - origin) / timedelta(hours=1) + 24 * (name == "end" and not stamp.has_clock)
    return limits["start"], limits["end"]


def _intervals(ends: np.ndarray, lengths: np.ndarray, depths: np.ndarray, start: float, end: float) -> np.ndarray:
    """Rows of beginnings, ends and depths in this period, with an interval for each gap that reaches into it."""
    begins = ends - lengths
    after = np.flatnonzero(begins[1:] > ends[:-1] + 1e-6) + 1
    gaps = [np.maximum(ends[after - 1], start), np.minimum(begins[after], end), np.nan * after]
    found = np.insert(np.array([begins, ends, depths]), after, gaps, axis=1)
    return found[:, (found[1] > np.maximum(found[0] + 1e-6, start)) & (found[1] <= end)]


def _joined(name: str, origin: datetime | None, intervals: np.ndarray, gaps: str | None) -> Rain:
    """With its gaps filled."""
    starts_empty = origin is None and intervals[1, 0] == 0 and intervals[:, 1:].size and not intervals[2, 0] > 0
    begins, ends, depths = intervals[:, 1:] if starts_empty else intervals
    hours = ends - begins[0]
    start = origin and origin + timedelta(hours=begins[0])
    lengths, missing, findings = np.diff(hours, prepend=0), np.isnan(depths), []
    if missing.all():
        raise InputError(f"{name}: every reading is missing")
    if missing.any():
        since, total = float((hours - lengths)[missing][0]), round(float(lengths[missing].sum()), 2)
        first = f"{start + timedelta(hours=since):%Y-%m-%d %H:%M}" if start else f"hour {since:g}"
        if gaps is None:
            raise OptionError(
                f"{name} has gaps of {total:g} h in all, first at {first}; fill them, or say how to take them "
                f"with `gaps`: {' or '.join(GAP_FILLINGS)}"
            )
        rates = np.nan_to_num(depths / lengths)
        for place in np.flatnonzero(missing):
            near = slice(*hours.searchsorted([hours[place] - lengths[place] - 24, hours[place] + 24.001]))
            depths[place] = rates[near].max() * lengths[place] * (gaps == WETTEST)
        findings.append(RAIN_GAPS(hours=total, first=first, filling=_FILLED_AS[gaps]))
    return Rain(name, hours, depths, start.isoformat() if start else None, tuple(findings))
