"""Headings for a gauge's file that has none."""

from __future__ import annotations

import re
from dataclasses import replace

from .dates import from_serials, is_date
from .table import NoHeaderError, Row, Table

_CLOCK = re.compile(r"\d{1,2}:\d\d(:\d\d)?( ?[ap]m)?", re.IGNORECASE)


def headed(found: NoHeaderError) -> Table:
    """The dates are known by their look. Other columns get their numbers, and no unit."""
    start = next((i for i, row in enumerate(found.rows) if any(cell[:1].isdigit() for cell in row.cells)), 0)
    rows = found.rows[start:]
    first = rows[0].cells
    dated = [i for i, cell in enumerate(first) if is_date(cell)]
    if not dated and len(rows) > 1 and from_serials([row.cells[0] for row in rows]):
        dated = [0]
    if not dated or len(first) < 2:
        raise found.with_advice("add one above the readings, such as 'date,rain (mm)' or 'time (h),rain (mm)'")
    # With a start and an end, which of them the rain belongs to would be a guess.
    if len(dated) > 1:
        raise found.with_advice("it has several dates, so head the one at which each interval ends 'date'")
    names, after = {dated[0]: "date"}, dated[0] + 1
    if after < len(first) and _CLOCK.fullmatch(first[after]):
        names[after] = "time"
    numbers = [i for i in range(len(first)) if i not in names and any(_is_number(row, i) for row in rows[:50])]
    names |= {i: f"column {i + 1}" for i in numbers}
    # Words before the date name a gauge. Those after it are flags.
    names |= {i: "station" for i in range(dated[0]) if i not in names}
    header = Row(0, [names.get(i, "") for i in range(len(first))])
    table = Table.from_rows(found.source, [header, *rows], lambda cell: cell == "date")
    note = f"{found.source} has no headings; column {dated[0] + 1} is read as the date."
    return replace(table, expects_commas=found.expects_commas, notes=(note,))


def _is_number(row: Row, column: int) -> bool:
    return column < len(row.cells) and bool(re.match(r"[-+.]?\d", row.cells[column]))
