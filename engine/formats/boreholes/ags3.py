"""The rows of an AGS3 file, as AGS4 would have them.

A group starts with "**NAME". Its headings start with *, and its units with <UNITS>; both may run over several
lines. A row that starts with <CONT> continues the cells of the row above. A ? marks what AGS 3.0 did not have.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import zip_longest

from ...model.errors import InputError
from ..tables.table import Row

_HEADINGS = {
    "HOLE_INCL": "HORN_INCL",
    "WSTK_DEP": "WSTG_DPTH",
    "WSTK_POST": "WSTD_POST",
    "WSTK_FLOW": "WSTG_REM",
    **dict.fromkeys(("MONP_ID", "MONR_ID"), "MONG_ID"),
    **dict.fromkeys(("MONP_DIS", "MONR_DIS", "PREF_TDEP"), "MONG_DIS"),
    "MONP_TYPE": "MONG_TYPE",
}
_GROUPS = {"HOLE": ("LOCA", "HORN"), "WSTK": ("WSTG", "WSTD"), "MONP": ("MONG",)}
# AGS3 has a column for each type of reading, where AGS4 has a row.
_READINGS = {"POBS_DEP": "WDEP", "POBS_HEAD": "WHD", "MONR_WDEP": "WDEP", "MONR_WHD": "WHD", "MONR_PRES": "PRES"}
_READING_KEYS = ("LOCA_ID", "MONG_ID", "MONG_DIS")


@dataclass
class _Group:
    name: str
    line: int
    headings: list[str] = field(default_factory=list)
    units: list[str] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)


def as_ags4(source: str, rows: Iterable[Row]) -> Iterator[Row]:
    for group in _groups(source, rows):
        headings = [_HEADINGS.get(name, name.replace("HOLE_", "LOCA_")) for name in group.headings]
        if group.name in ("POBS", "MONR"):
            yield from _readings(group, headings)
            continue
        for name in _GROUPS.get(group.name, (group.name,)):
            yield Row(group.line, ["GROUP", name])
            yield Row(group.line + 1, ["HEADING", *headings])
            yield Row(group.line + 2, ["UNIT", *group.units])
            yield from (Row(number, ["DATA", *cells]) for number, cells in group.rows)


def _groups(source: str, rows: Iterable[Row]) -> list[_Group]:
    groups: list[_Group] = []
    units_go_on = False
    for number, cells in rows:
        if any("\n" in cell for cell in cells):
            raise InputError(f"{source}, row {number}: a quote is not closed")
        first = cells[0].strip().upper() if cells else ""
        if first.startswith("**"):
            groups.append(_Group(first.lstrip("*?"), number))
            units_go_on = False
        elif groups and any(cells):
            group = groups[-1]
            if first.startswith("*") and not group.rows:
                group.headings += [cell.strip().upper().lstrip("*?") for cell in cells if cell.strip()]
            elif first == "<UNITS>" or (units_go_on and len(cells) < len(group.headings)):
                group.units += ["", *cells[1:]] if first == "<UNITS>" else cells
                # A line that is to be continued ends with a comma, which looks like one more cell.
                units_go_on = len(group.units) <= len(group.headings) and not cells[-1]
                group.units = group.units[: -1 if units_go_on else None]
            elif first == "<CONT>" and group.rows:
                pairs = zip_longest(group.rows[-1].cells, ["", *cells[1:]], fillvalue="")
                group.rows[-1] = Row(group.rows[-1].number, [above + more for above, more in pairs])
            else:
                group.rows.append(Row(number, cells))
                units_go_on = False
    return groups


def _readings(group: _Group, headings: list[str]) -> Iterator[Row]:
    units = dict(zip(headings, group.units))
    yield Row(group.line, ["GROUP", "MOND"])
    yield Row(group.line + 1, ["HEADING", *_READING_KEYS, "MOND_TYPE", "MOND_RDNG", "MOND_UNIT"])
    yield Row(group.line + 2, ["UNIT", *(units.get(key, "") for key in _READING_KEYS)])
    for number, cells in group.rows:
        record = dict(zip(headings, cells))
        # A row's depth and head are one reading, given twice.
        if heading := next((name for name in _READINGS if record.get(name)), None):
            keys = [record.get(key, "") for key in _READING_KEYS]
            yield Row(number, ["DATA", *keys, _READINGS[heading], record[heading], units.get(heading, "")])
