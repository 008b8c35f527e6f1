"""Which of a table's headings is which column, and in what unit."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from ...model.limits import Range
from .headings import Heading, Vocabulary, is_dash
from .numbers import is_blank
from .table import Row, Table
from .units import is_unit, measured_from, unit_factor

_REMARKS = "fid, id, no, description, note, notes, comment, comments, remark, remarks, source, colour, color"


@dataclass(frozen=True)
class Layout:
    """The columns of one kind of table. Other names for a key are given as one text, with commas between."""

    texts: tuple[str, ...]
    quantities: Mapping[str, Range]
    aliases: Mapping[str, str]
    # Columns that would change the answer and cannot be used: their other names, and what to tell the user.
    refused: Mapping[str, tuple[str, str]] = field(default_factory=dict)
    # Keys besides the quantities whose misspelling is an error, since ignoring them would change the answer.
    decisive: tuple[str, ...] = ()
    # Vague headings, in small letters, and the key that each stands for where no other column gives it.
    fallbacks: Mapping[str, str] = field(default_factory=dict)
    # Keys that serve as another, and are passed over where the table has that one too.
    stand_ins: Mapping[str, str] = field(default_factory=dict)

    @cached_property
    def vocabulary(self) -> Vocabulary:
        names = {key: self.aliases.get(key, "") for key in (*self.texts, *self.quantities, *self.stand_ins)}
        names |= {key: others for key, (others, _) in self.refused.items()} | {"remarks": _REMARKS}
        return Vocabulary({key: others.split(", ") if others else [] for key, others in names.items()})


class Column(NamedTuple):
    position: int
    # To the engine's unit; None where the heading gives no unit.
    factor: float | None


def find_columns(table: Table, layout: Layout) -> tuple[dict[str, Column], tuple[Row, ...], list[str]]:
    """The columns by key, the rows that hold data, and warnings."""
    has_unit_row = bool(table.rows) and is_unit_row(table.rows[0])
    rows = table.rows[has_unit_row:]
    columns: dict[str, Column] = {}
    warnings = []
    for i, (text, heading) in enumerate(zip(table.header, _headings(table, layout))):
        is_empty = all(is_blank(row.cells[i]) for row in rows)
        if heading is None:
            if not is_empty:
                warnings.append(_unknown(table, layout, i))
        elif heading.key in layout.refused:
            if not is_empty:
                raise table.error(layout.refused[heading.key][1], column=i)
        elif heading.key in columns:
            first = table.header[columns[heading.key].position]
            raise table.error(f"the columns {first!r} and {text!r} both give {heading.key}; keep one")
        elif heading.key != "remarks":
            units = [heading.unit, table.rows[0].cells[i]] if has_unit_row else [heading.unit]
            columns[heading.key] = Column(i, _factor(table, layout, i, heading.key, units))
    return columns, rows, warnings


def _headings(table: Table, layout: Layout) -> list[Heading | None]:
    headings = [layout.vocabulary.match(text) for text in table.header]
    given = {heading.key for heading in headings if heading}
    for i, heading in enumerate(headings):
        if heading and (key := layout.stand_ins.get(heading.key)):
            headings[i] = Heading("remarks" if key in given else key)
    texts = [text.casefold() for text in table.header]
    for vague, key in layout.fallbacks.items():
        if vague in texts and not any(heading and heading.key == key for heading in headings):
            headings[texts.index(vague)] = Heading(key)
    return headings


def is_unit_row(row: Row) -> bool:
    has_units = any(map(is_unit, row.cells)) or all(map(is_dash, row.cells))
    return has_units and not any(cell[:1].isdigit() for cell in row.cells)


def _unknown(table: Table, layout: Layout, position: int) -> str:
    meant = layout.vocabulary.misspelt(table.header[position])
    if meant in layout.quantities or meant in layout.decisive:
        raise table.error(f"is not a known column; rename it if it is {meant}, or else remove it", column=position)
    return table.locate("is not a known column, and was ignored.", column=position)


def _factor(table: Table, layout: Layout, position: int, key: str, units: list[str]) -> float | None:
    if key not in layout.quantities:
        return None
    factors = set()
    for unit in units:
        if not is_dash(unit):
            factor = unit_factor(unit, layout.quantities[key].unit)
            if factor is None:
                expected = layout.quantities[key].unit or "no unit"
                raise table.error(f"unknown unit {unit!r} for {key}; use {expected}", column=position)
            if fault := datum_fault(key, unit):
                raise table.error(fault, column=position)
            factors.add(factor)
    if len(factors) > 1:
        raise table.error("has one unit in its heading and another under it", column=position)
    return factors.pop() if factors else None


def datum_fault(key: str, unit: str) -> str | None:
    """A low level passes for a depth, unless its unit gives it away."""
    wanted = "depth" if key.endswith("_depth") else "level" if key.endswith(("level", "elevation")) else None
    if wanted and (given := measured_from(unit)) not in (None, wanted):
        return f"{unit.strip()} is the unit of a {given}, but {key} is a {wanted}. Give the {wanted} instead"
    return None


def is_headed_x(header: Sequence[str], column: Column) -> bool:
    """X is the easting in GIS, and the northing on many national grids."""
    return re.match(r"x(?![a-z])", header[column.position], re.I) is not None
