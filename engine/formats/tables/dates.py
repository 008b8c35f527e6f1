"""Dates and times as gauges write them. Day and month are never guessed."""

from __future__ import annotations

import re
from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from ...model.errors import InputError, OptionError

DAY_FIRST, MONTH_FIRST = DATE_ORDERS = ("day-first", "month-first")
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_CLOCK = re.compile(
    r"(.*?)[\sT,_]+(\d{1,2})[:h](\d\d)(?::(\d\d)(?:[.,]\d+)?)?\s*([ap]m)?\s*(?:z|utc|gmt|([+-])(\d\d):?(\d\d)?)?",
    re.IGNORECASE,
)
_PACKED = re.compile(r"((?:18|19|20)\d\d)(\d\d)(\d\d)(?:[T ]?(\d\d)(\d\d)?(\d\d)?)?")
_SHORT_YEAR = re.compile(r"\d\d\D\d\d?\D\d\d(?!\d)")
# From 1927 to 2091, perhaps with a time of day after it.
_SERIAL, _DAY_ZERO = re.compile(r"([1-6]\d{4}(?:[.,]\d+)?)( \d+:.*)?"), datetime(1899, 12, 30)


class Stamp(NamedTuple):
    time: datetime
    has_clock: bool = False
    # From UTC, where the text gives it.
    offset: timedelta = timedelta()


class DateError(InputError):
    def __init__(self, place: int, text: str, fault: str = "is not a date") -> None:
        super().__init__(f"{text[:40]!r} {fault}; write it as 2024-07-31 18:00")
        self.place = place


def read_dates(texts: Sequence[str], order: str | None) -> list[Stamp]:
    """All are moved to the first one's offset from UTC."""
    readings, faults = [], []
    for way in [order] if order else DATE_ORDERS:
        stamps = [_stamp(text, way) for text in texts]
        if None in stamps:
            faults.append(stamps.index(None))
        else:
            readings.append([stamp for stamp in stamps if stamp])
    if not readings:
        raise DateError(max(faults), texts[max(faults)])
    for text, one, other in zip(texts, readings[0], readings[-1]):
        if one != other:
            raise OptionError(
                f"{text!r} could be {one.time:%d %B} or {other.time:%d %B}; say which with `date_order`: "
                + " or ".join(DATE_ORDERS)
            )
    _refuse_year_first(texts, readings[0])
    return [item._replace(time=item.time - item.offset + readings[0][0].offset) for item in readings[0]]


def _refuse_year_first(texts: Sequence[str], stamps: Sequence[Stamp]) -> None:
    """24/07/10 and 24/07/11 also read as one day in two years."""
    for place, (one, other) in enumerate(zip(stamps, stamps[1:]), 1):
        is_same_day = (one.time.day, one.time.month) == (other.time.day, other.time.month)
        if is_same_day and one.time.year != other.time.year and _SHORT_YEAR.match(texts[place]):
            raise DateError(place, texts[place], "seems to start with its year")


def is_date(text: str) -> bool:
    return any(_stamp(text, order) for order in DATE_ORDERS)


def from_serials(texts: Sequence[str]) -> list[str] | None:
    """A spreadsheet's day numbers as dates, to the minute. None if they are not, or are over a day apart."""
    found = [_SERIAL.fullmatch(text) for text in texts]
    days = [float(item[1].replace(",", ".")) for item in found if item]
    steps = sorted(abs(later - day) for day, later in zip(days, days[1:]))
    if len(days) < len(texts) or (steps and steps[len(steps) // 2] > 1.01):
        return None
    form = "%Y-%m-%d %H:%M" if any(day % 1 for day in days) else "%Y-%m-%d"
    dates = (format(_DAY_ZERO + timedelta(minutes=round(day * 1440)), form) for day in days)
    return [date + (item[2] or "") for date, item in zip(dates, found) if item]


def _stamp(text: str, order: str) -> Stamp | None:
    try:
        if packed := _PACKED.fullmatch(text):
            year, month, day, hour, minute, second = (int(part or 0) for part in packed.groups())
            return Stamp(datetime(year, month, day) + _since_midnight(hour, minute, second), bool(packed[4]))
        clock = _CLOCK.fullmatch(text)
        if clock is None:
            return Stamp(_day(text, order))
        hour = int(clock[2]) % 12 + 12 * (clock[5].lower() == "pm") if clock[5] else int(clock[2])
        offset = timedelta(hours=int(clock[7] or 0), minutes=int(clock[8] or 0)) * (-1 if clock[6] == "-" else 1)
        return Stamp(
            _day(clock[1], order) + _since_midnight(hour, int(clock[3]), int(clock[4] or 0)), True, offset
        )
    except ValueError:
        return None


def _since_midnight(hour: int, minute: int, second: int) -> timedelta:
    """Gauges often end a day at 24:00."""
    if (hour, minute, second) > (24, 0, 0) or max(minute, second) > 59:
        raise ValueError
    return timedelta(hours=hour, minutes=minute, seconds=second)


def _day(text: str, order: str) -> datetime:
    if packed := _PACKED.fullmatch(text):
        return datetime(int(packed[1]), int(packed[2]), int(packed[3]))
    first, second, third = re.findall(r"\d+|[A-Za-z]+", text)
    if len(first) == 4 and first.isdigit():
        year, month, day = first, second, third
    elif first.isalpha() or (order == MONTH_FIRST and second.isdigit()):
        month, day, year = first, second, third
    else:
        day, month, year = first, second, third
    number = int(month) if month.isdigit() else _MONTHS.index(month[:3].lower()) + 1
    century = {2: 2000 if int(year) < 60 else 1900, 4: 0}.get(len(year))
    if century is None:
        raise ValueError
    return datetime(century + int(year), number, int(day))
