"""What a report is made of. The HTML and the PDF are two ways to set the same blocks, whose text is plain."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Union

from ..factors import shown_factor

PLAIN, NOTE, ALERT = "", "note", "alert"
# However long the road, a table stops here. The layers have every row.
MOST_ROWS = 500


class Cell(NamedTuple):
    text: str
    is_number: bool = False
    # Colours it.
    rating: str = ""


@dataclass(frozen=True)
class Text:
    text: str
    style: str = PLAIN


@dataclass(frozen=True)
class Heading:
    text: str
    starts_page: bool = False


@dataclass(frozen=True)
class Items:
    texts: Sequence[str]
    is_numbered: bool = False


@dataclass(frozen=True)
class Table:
    # Empty for a list of names and values.
    headings: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    caption: str = ""
    # On a screen, the rows after these are folded away.
    shown: int = MOST_ROWS

    @property
    def number_columns(self) -> list[bool]:
        return [item.is_number for item in self.rows[0]]


@dataclass(frozen=True)
class Picture:
    figure: Any
    description: str


class Card(NamedTuple):
    figure: str
    rating: str
    detail: str


@dataclass(frozen=True)
class Cards:
    cards: Sequence[Card]


Block = Union[Text, Heading, Items, Table, Picture, Cards]


class Part(NamedTuple):
    heading: str
    blocks: list[Block]


class Document(NamedTuple):
    title: str
    title_block: list[tuple[str, str]]
    # For the foot of each page.
    byline: str
    first_page: list[Part]
    parts: list[Part]


def cell(text: object, rating: str = "") -> Cell:
    """Set to the right, as a number is."""
    return Cell("" if text is None else str(text), True, rating)


def number(value: Any, decimals: int) -> Cell:
    return cell(f"{value:,.{decimals}f}" if isinstance(value, (int, float)) else None)


def factor(value: Any, rating: str = "") -> Cell:
    return cell(shown_factor(value) if isinstance(value, float) and value < float("inf") else None, rating)


def chainage(value: float | None) -> str:
    return "" if value is None else f"{value:,.1f}".removesuffix(".0")


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def table(
    headings: Sequence[str],
    rows: Sequence[Sequence[object]],
    caption: str = "",
    shown: int = 40,
    most: int = MOST_ROWS,
) -> Iterator[Block]:
    """Without the columns that are blank in every row."""
    cells = [
        [item if isinstance(item, Cell) else Cell("" if item is None else str(item)) for item in row]
        for row in rows[:most]
    ]
    if not cells:
        return
    used = [i for i in range(len(cells[0])) if any(row[i].text for row in cells)]
    yield Table([headings[i] for i in used if headings], [[row[i] for i in used] for row in cells], caption, shown)
    if len(rows) > most:
        yield Text(f"These are the first {most:,} rows of {len(rows):,}. The layer has them all.", ALERT)
