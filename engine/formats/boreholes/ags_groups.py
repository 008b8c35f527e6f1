"""The groups of an AGS4 file, each as a table.

Every line starts with what it is: GROUP, HEADING, UNIT, TYPE or DATA.
"""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, field
from pathlib import Path

from ...model.errors import InputError
from ..tables.table import Row, Table, clean_cell
from ..tables.text import DELIMITERS, read_lines, split_lines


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


def read_groups(path: Path, wanted: Collection[str]) -> tuple[dict[str, Group], tuple[str, ...]]:
    """The groups that are wanted, empty where the file lacks them, and what was assumed in reading."""
    lines, notes = read_lines(path)
    groups = {name: Group(f"{path.name}, group {name}") for name in wanted}
    group = None
    for number, raw in split_lines(path.name, lines, _delimiter(path.name, lines), strict=False):
        kind, *cells = map(clean_cell, raw or [""])
        kind = kind.upper()
        if any("\n" in cell and "DATA" in cell for cell in raw):
            raise InputError(f"{path.name}, row {number}: a quote is not closed")
        if kind == "GROUP":
            group = groups.get(cells[0].upper()) if cells else None
        elif group is not None and kind == "HEADING":
            group.headings = [cell.upper() for cell in cells if cell]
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


def _delimiter(source: str, lines: list[str]) -> str:
    """A comma, unless a spreadsheet has saved the file again."""
    for line in lines:
        plain = line.replace('"', "").replace(" ", "").upper()
        if plain.startswith("**"):
            raise InputError(f"{source}: is AGS3; ask for it as AGS4, or convert it")
        if plain.startswith("GROUP") and plain[5:6] in DELIMITERS:
            return plain[5]
    raise InputError(f"{source}: is not an AGS4 file, as it has no GROUP row. Give a table as the collars instead")
