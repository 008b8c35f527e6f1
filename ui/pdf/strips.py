"""Each block of a report as strips across the page. A page breaks only between strips."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, Union

from ...engine.studies.assessment import MARGINAL, NOT_ANALYSED, UNSTABLE
from ..ratings import SHOWN_COLOURS
from ..report.blocks import ALERT, NOTE, Block, Cards, Cell, Heading, Items, Picture, Table, Text
from .fonts import POINT, Face, Faces

# A4, less its margins.
WIDTH, HEIGHT = 516 * POINT, 752 * POINT
INK, GREY, RULE = "#1c1c1c", "#555555", "#bbbbbb"
BODY, SMALL = 8.5, 7.2
_GAP, _PAD, _THIN = 6 * POINT, 3 * POINT, 0.4 * POINT
_LEAST_SIZE, _TALLEST_FIGURE, _MOST_LINES = 5.2, 0.78 * HEIGHT, 30
_FEWEST_ROWS = 3
_FILLS = {UNSTABLE: SHOWN_COLOURS[UNSTABLE], MARGINAL: "#fbe7bb", NOT_ANALYSED: "#dddddd"}


class Words(NamedTuple):
    x: float
    y: float
    text: str
    face: Face
    colour: str = INK


class Patch(NamedTuple):
    box: tuple[float, float, float, float]
    colour: str


class Drawing(NamedTuple):
    box: tuple[float, float, float, float]
    figure: Any


Mark = Union[Words, Patch, Drawing]


class Strip(NamedTuple):
    height: float
    marks: Sequence[Mark] = ()
    stays_with_next: bool = False
    # What goes above it if it starts a page: its table's head.
    head: Strip | None = None
    starts_page: bool = False


class Typesetter:
    def __init__(self, faces: Faces) -> None:
        self._faces = faces

    def strips(self, block: Block) -> Iterator[Strip]:
        if isinstance(block, Heading):
            yield self.heading(block.text, 10)._replace(starts_page=block.starts_page)
            return
        if isinstance(block, Items):
            for number, text in enumerate(block.texts, 1):
                yield from self._text(Text(text), f"{number}." if block.is_numbered else "•")
                yield Strip(_PAD / 2)
        elif isinstance(block, Table):
            yield from self._table(block)
        elif isinstance(block, Picture):
            across, down = block.figure.get_size_inches()
            scale = min(WIDTH / across, _TALLEST_FIGURE / down)
            yield Strip(down * scale, [Drawing((0, 0, across * scale, down * scale), block.figure)])
        elif isinstance(block, Cards):
            yield self._cards(block)
        else:
            yield from self._text(block)
        yield Strip(_GAP)

    def heading(self, text: str, points: float, is_ruled: bool = False) -> Strip:
        face = self._faces(points, True)
        words = _lines(face.wrap(text, WIDTH)[:3], face, 0, _GAP)
        foot = _GAP + len(words) * face.line
        rule = [Patch((0, foot, WIDTH, 1.5 * _THIN), GREY)] * is_ruled
        return Strip(foot + (_GAP if is_ruled else _PAD), [*words, *rule], True)

    def title_block(self, facts: Sequence[tuple[str, str]]) -> Iterator[Strip]:
        """Three boxes to a row. A blank one has room to sign."""
        small, body, width = self._faces(SMALL), self._faces(BODY + 0.5), WIDTH / 3
        for start in range(0, len(facts), 3):
            row = [(name, body.wrap(text, width - 2 * _GAP)[:4]) for name, text in facts[start : start + 3]]
            height = small.line + body.line * max(len(lines) for _, lines in row) + 2 * _PAD
            marks: list[Mark] = []
            for column, (name, lines) in enumerate(row):
                x = column * width
                marks += [*_frame(x, width, height), *_lines([name], small, x + _GAP, _PAD, GREY)]
                marks += _lines(lines, body, x + _GAP, _PAD + small.line)
            yield Strip(height, marks)

    def contents_line(self, text: str, page: int) -> Strip:
        face = self._faces(BODY)
        marks = [*_lines([text], face, 0, 0), *_lines([str(page)], face, WIDTH / 2, 0, right=True)]
        return Strip(face.line + _THIN, marks)

    def _text(self, block: Text, bullet: str = "") -> Iterator[Strip]:
        face = self._faces(SMALL if block.style == NOTE else BODY)
        left = 15 * POINT if bullet else 8 * POINT * (block.style == ALERT)
        lines = face.wrap(block.text, WIDTH - left)
        # Only a very long paragraph is split between pages.
        for start in range(0, len(lines), _MOST_LINES):
            some, pad = lines[start : start + _MOST_LINES], _PAD * (block.style == ALERT)
            height = len(some) * face.line + 2 * pad
            marks: list[Mark] = [*_lines([bullet] * (not start), face, 0, 0)]
            if block.style == ALERT:
                marks += [Patch((0, 0, WIDTH, height), "#f1f1f1"), Patch((0, 0, _PAD, height), INK)]
            yield Strip(height, marks + _lines(some, face, left, pad, GREY if block.style == NOTE else INK))

    def _cards(self, block: Cards) -> Strip:
        big, body, small = self._faces(13, True), self._faces(BODY), self._faces(SMALL)
        width = (WIDTH + _GAP) / len(block.cards) - _GAP
        details = [small.wrap(card.detail, width - 2 * _PAD) for card in block.cards]
        top = _PAD + big.line + body.line
        height = top + small.line * max(map(len, details)) + _PAD
        marks: list[Mark] = []
        for column, (card, lines) in enumerate(zip(block.cards, details)):
            x = column * (width + _GAP)
            marks += [*_frame(x, width, height), Patch((x, 0, width, _PAD), SHOWN_COLOURS[card.rating])]
            marks += _lines([card.figure], big, x + _PAD, _PAD) + _lines(
                [card.rating], body, x + _PAD, top - body.line
            )
            marks += _lines(lines, small, x + _PAD, top, GREY)
        return Strip(height, marks)

    def _table(self, table: Table) -> Iterator[Strip]:
        size, widths = self._fitted(table)
        titles = [Cell(text, is_number) for text, is_number in zip(table.headings, table.number_columns)]
        head = next(self._row(titles, widths, size, True))._replace(stays_with_next=True) if titles else None
        if table.caption:
            yield self.heading(table.caption, SMALL + 0.6)
        if head:
            yield head
        elif table.caption:
            head = self.heading(f"{table.caption}, continued", SMALL + 0.6)
        for index, row in enumerate(table.rows):
            # A table is split only where several rows stand on each page.
            is_kept = index < len(table.rows) - 1 and min(index, len(table.rows) - 2 - index) < _FEWEST_ROWS - 1
            for strip in self._row(row, widths, size):
                yield strip._replace(head=head, stays_with_next=is_kept)

    def _fitted(self, table: Table) -> tuple[float, list[float]]:
        """Numbers and words stay whole, in smaller type if they must. Text shares the room that is left."""
        face, bold = self._faces(SMALL), self._faces(SMALL, True)
        least, most = [], []
        for index, column in enumerate(zip(*table.rows)):
            whole = max((bold if item.rating else face).width(item.text) for item in column)
            words = {word for item in column for word in item.text.split()}
            word = whole if column[0].is_number else min(max(map(face.width, words), default=0), WIDTH / 5)
            title = table.headings[index] if table.headings else ""
            margins = _PAD * (2 + _indent(table.rows[0], index))
            least.append(max([word, *map(bold.width, title.split(" "))]) + margins)
            most.append(max(whole + margins, least[-1]))
        if sum(least) > WIDTH:
            share = WIDTH / sum(least)
            return max(int(10 * SMALL * (1.3 * share - 0.3)) / 10, _LEAST_SIZE), [share * width for width in least]
        if sum(most) <= WIDTH:
            if not table.headings and not table.number_columns[0]:
                first = max(most[0], min(WIDTH / 4, WIDTH - sum(most[1:])))
                return SMALL, [first, *(width * (WIDTH - first) / sum(most[1:]) for width in most[1:])]
            return SMALL, [width + (WIDTH - sum(most)) / len(most) for width in most]
        # The columns that want least are served first.
        widths, spare = list(least), WIDTH - sum(least)
        for served, index in enumerate(sorted(range(len(most)), key=lambda i: most[i] - least[i])):
            more = min(most[index] - least[index], spare / (len(most) - served))
            widths[index], spare = widths[index] + more, spare - more
        return SMALL, widths

    def _row(
        self, cells: Sequence[Cell], widths: Sequence[float], size: float, is_head: bool = False
    ) -> Iterator[Strip]:
        pad = _PAD * min(size / SMALL, 1) ** 2
        faces = [self._faces(size, is_head or cell.rating in _FILLS) for cell in cells]
        lefts = [pad * (1 + _indent(cells, index)) for index in range(len(cells))]
        wrapped = [
            face.wrap(cell.text, width - left - pad)
            for cell, face, width, left in zip(cells, faces, widths, lefts)
        ]
        for start in range(0, max(map(len, wrapped)), _MOST_LINES):
            parts = [lines[start : start + _MOST_LINES] for lines in wrapped]
            height, x = faces[0].line * max(map(len, parts)) + _PAD, 0.0
            marks: list[Mark] = []
            for cell, face, width, left, lines in zip(cells, faces, widths, lefts, parts):
                if cell.rating in _FILLS:
                    marks.append(Patch((x, 0, width, height), _FILLS[cell.rating]))
                top = height - len(lines) * face.line - _PAD / 2 if is_head else _PAD / 2
                colour = "white" if cell.rating == UNSTABLE else INK
                marks += _lines(
                    lines, face, x + (width - pad if cell.is_number else left), top, colour, cell.is_number
                )
                x += width
            yield Strip(height, [*marks, Patch((0, height - _THIN, WIDTH, _THIN), INK if is_head else RULE)])


def _indent(cells: Sequence[Cell], index: int) -> int:
    """Text is set off from a number just before it."""
    return int(index > 0 and cells[index - 1].is_number and not cells[index].is_number)


def _lines(
    lines: Sequence[str], face: Face, x: float, top: float, colour: str = INK, right: bool = False
) -> list[Mark]:
    return [
        Words(x - face.width(text) * right, top + row * face.line + face.baseline, text, face, colour)
        for row, text in enumerate(lines)
        if text
    ]


def _frame(x: float, width: float, height: float) -> list[Mark]:
    sides = ((x, 0, width, _THIN), (x, height, width, _THIN), (x, 0, _THIN, height), (x + width, 0, _THIN, height))
    return [Patch(side, GREY) for side in sides]
