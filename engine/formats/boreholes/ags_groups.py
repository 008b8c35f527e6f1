"""The groups of an AGS file, each as a table.

Every line of AGS4 starts with what it is: GROUP, HEADING, UNIT, TYPE or DATA. AGS3 is put into that form first.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, field
from pathlib import Path

from ...model.errors import InputError
from ...model.limits import Range
from ..tables.cells import Cells
from ..tables.columns import Layout
from ..tables.table import Row, Table, clean_cell
from ..tables.text import DELIMITERS, read_lines, split_lines
from .ags3 import as_ags4


@dataclass
class Group:
    source: str
    headings: list[str] = field(default_factory=list)
    units: dict[str, str] = field(default_factory=dict)
    # By line number.
    records: dict[int, dict[str, str]] = field(default_factory=dict)

    def has(self, heading: str) -> bool:
        return any(record.get(heading) for record in self.records.values())

    def table(self, *headings: str) -> Table:
        """Of these columns, with their units. One that the group lacks is empty."""
        header = tuple(f"{name} ({self.units[name]})" if self.units.get(name) else name for name in headings)
        rows = (Row(line, [record.get(name, "") for name in headings]) for line, record in self.records.items())
        return Table(self.source, header, tuple(rows))

    def cells(self, quantities: dict[str, Range]) -> Cells:
        """Of these columns and the location's."""
        return Cells(self.table("LOCA_ID", *quantities), Layout(("LOCA_ID",), quantities, {}))


def read_groups(path: Path, wanted: Collection[str]) -> tuple[dict[str, Group], tuple[str, ...]]:
    """The groups that are wanted, empty where the file lacks them, and what was assumed in reading."""
    lines, notes = read_lines(path)
    groups = {name: Group(f"{path.name}, group {name}") for name in wanted}
    group = None
    delimiter, is_ags3 = _form(path.name, lines)
    rows = split_lines(path.name, lines, delimiter, strict=False)
    for number, raw in as_ags4(path.name, rows) if is_ags3 else rows:
        kind, *cells = map(clean_cell, raw or [""])
        kind = kind.upper()
        if any("\n" in cell and "DATA" in cell for cell in raw):
            raise InputError(f"{path.name}, row {number}: a quote is not closed")
        if kind == "GROUP":
            group = groups.get(cells[0].upper()) if cells else None
        elif group is not None and kind == "HEADING":
            group.headings = [cell.upper() for cell in cells if cell]
            if twice := [name for name, count in Counter(group.headings).items() if count > 1]:
                raise InputError(f"{group.source}, row {number}: has the heading {twice[0]} twice; keep one")
        elif group is not None and kind == "UNIT":
            group.units = dict(zip(group.headings, cells))
        elif group is not None and kind != "TYPE" and (kind or any(cells)):
            if kind != "DATA" or len(cells) < len(group.headings) or any(cells[len(group.headings) :]):
                raise InputError(
                    f"{group.source}, row {number}: is not a DATA row with one cell for each heading; "
                    "the file is damaged or cut short"
                )
            group.records[number] = dict(zip(group.headings, cells))
    return groups, notes


def _form(source: str, lines: list[str]) -> tuple[str, bool]:
    """The delimiter, which is a comma unless a spreadsheet has saved the file again, and whether it is AGS3."""
    plain = (line.replace('"', "").replace(" ", "").upper() for line in lines)
    for line in plain:
        if re.match(r"\*\*\??[A-Z]", line):
            return max(DELIMITERS, key=next(plain, "").count), True
        if line.startswith("GROUP") and line[5:6] in DELIMITERS:
            return line[5], False
    raise InputError(f"{source}: is not an AGS file, as it has no GROUP row. Give a table as the collars instead")
