"""A table of text cells under a header, wherever it came from."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ...model.errors import InputError

MAX_ROWS = 100_000
# Titles and notes may stand above the header, within this many rows.
HEADER_WITHIN = 50

# Drops invisible marks, and narrows the full-width forms of East Asian keyboards.
_PLAIN = {0x200B: None, 0xFEFF: None, **{wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)}}

# A spreadsheet's closing row, whose numbers would pass for data.
_SUMMARIES = ("total", "totals", "grand total", "subtotal", "sum", "average", "mean")

# Says whether a cell is a heading that the table's reader knows.
IsHeading = Callable[[str], bool]


class Row(NamedTuple):
    # As a spreadsheet or text editor would number it.
    number: int
    cells: Sequence[str]


class NoHeaderError(InputError):
    """It keeps the rows, for a reader that can tell its columns by what they hold."""

    expects_commas = False

    def __init__(self, source: str, rows: list[Row]) -> None:
        super().__init__(f"{source}: no row of column names was found; row {rows[0].number} is not one")
        self.source, self.rows = source, rows

    def with_advice(self, advice: str) -> InputError:
        return InputError(f"{self}; {advice}")


@dataclass(frozen=True)
class Table:
    source: str
    header: tuple[str, ...]
    rows: tuple[Row, ...]
    # Whether the form of the file hints at decimal commas, as semicolons do.
    expects_commas: bool = False
    # Assumptions made in reading it.
    notes: tuple[str, ...] = ()

    @classmethod
    def from_rows(cls, source: str, rows: Iterable[Row], is_heading: IsHeading) -> Table:
        """Finds the header, and drops titles, empty rows, comments and repeats of the header."""
        filled = []
        for number, cells in rows:
            cleaned = tuple(map(clean_cell, cells))
            if any(cleaned):
                filled.append(Row(number, cleaned))
            if len(filled) > MAX_ROWS:
                raise InputError(f"{source}: has more than the limit of {MAX_ROWS:,} rows")
        if not filled:
            raise InputError(f"{source}: the table is empty")
        first, known = find_header([row.cells for row in filled], is_heading)
        if not known:
            raise NoHeaderError(source, filled)
        header = tuple(filled[first].cells)
        body = []
        for number, cells in filled[first + 1 :]:
            if is_comment(cells[0]) and any(cell[:1].isdigit() for cell in cells[1:]):
                raise InputError(
                    f"{source}, row {number}: starts with # but holds numbers; delete the row or the #"
                )
            if cells == header or is_comment(cells[0]):
                continue
            if (label := next(filter(None, cells))).casefold().rstrip(": ") in _SUMMARIES:
                raise InputError(f"{source}, row {number}: {label!r} looks like a summary; delete or rename it")
            if any(cells[len(header) :]):
                raise InputError(
                    f"{source}, row {number}: has more cells than the header has columns; "
                    "look for a decimal comma, or a name that needs quotes"
                )
            body.append(Row(number, (*cells, *[""] * len(header))[: len(header)]))
        return cls(source, header, tuple(body))

    def error(self, message: str, row: int | None = None, column: int | None = None) -> InputError:
        return InputError(self.locate(message, row, column))

    def locate(self, message: str, row: int | None = None, column: int | None = None) -> str:
        place = [self.source]
        if row is not None:
            place.append(f"row {row}")
        if column is not None:
            place.append(f"column {self.header[column]!r}" if self.header[column] else f"column {column + 1}")
        return f"{', '.join(place)}: {message}"


def find_header(rows: Sequence[Sequence[str]], is_heading: IsHeading) -> tuple[int, int]:
    """The index of the first row with the most known headings, and how many it has."""
    counts = [sum(map(is_heading, cells)) for cells in rows[:HEADER_WITHIN]] or [0]
    return counts.index(max(counts)), max(counts)


def is_comment(text: str) -> bool:
    """A name such as "#1 fill" is not one. Backticks come with a table that was pasted from a message."""
    return text.startswith(("#", "```")) and not text[1:2].isdigit()


def clean_cell(cell: str) -> str:
    return " ".join(cell.translate(_PLAIN).split())
