"""A report as one HTML file. Whatever is not marked as `_Html` is escaped, so users' text stays text."""

from __future__ import annotations

import base64
import re
from collections.abc import Callable, Sequence
from html import escape
from pathlib import Path

from ..charts.canvas import svg_bytes
from ..ratings import SHOWN_COLOURS
from .blocks import MOST_ROWS, Block, Cards, Cell, Document, Heading, Items, Part, Picture, Table


class _Html(str):
    __slots__ = ()


def write_html(path: Path, document: Document, stop_if_cancelled: Callable[[], None]) -> None:
    def section(part: Part) -> _Html:
        pieces = []
        for block in part.blocks:
            stop_if_cancelled()
            pieces.append(_block(block))
        return _tag("section", _tag("h2", part.heading), *pieces, id=_name(part.heading))

    colours = "".join(f"--{_name(rating)}:{colour};" for rating, colour in SHOWN_COLOURS.items())
    style = f":root{{{colours}}}\n" + Path(__file__).with_name("style.css").read_text(encoding="utf-8")
    meta = _Html('<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">')
    facts = (_tag("div", _tag("small", name), value) for name, value in document.title_block)
    links = (_tag("a", part.heading, href=f"#{_name(part.heading)}") for part in document.parts)
    body = [_tag("h1", document.title), _tag("div", *facts, class_="title-block")]
    body += [*map(section, document.first_page), _tag("nav", *links), *map(section, document.parts)]
    head = _tag("head", meta, _tag("title", document.title), _tag("style", _Html(style)))
    page = _tag("html", head, _tag("body", *body), lang="en")
    path.write_text(f"<!DOCTYPE html>\n{page}\n", encoding="utf-8", errors="replace")


def _block(block: Block) -> _Html:
    if isinstance(block, Heading):
        return _tag("h3", block.text)
    if isinstance(block, Items):
        return _tag("ol" if block.is_numbered else "ul", *(_tag("li", text) for text in block.texts))
    if isinstance(block, Table):
        return _table(block)
    if isinstance(block, Picture):
        data = base64.b64encode(svg_bytes(block.figure)).decode()
        image = f'<img alt="{escape(block.description)}" src="data:image/svg+xml;base64,{data}">'
        return _tag("figure", _Html(image))
    if isinstance(block, Cards):
        cards = (
            _tag("div", _tag("strong", count), f" {rating}", _tag("small", detail), class_=f"card {_name(rating)}")
            for count, rating, detail in block.cards
        )
        return _tag("div", *cards, class_="cards")
    return _tag("p", block.text, class_=block.style)


def _table(table: Table) -> _Html:
    """A browser lays out only the open parts of a long table."""
    styles = ("number" * is_number for is_number in table.number_columns)
    head = _tag(
        "thead", _tag("tr", *(_tag("th", text, class_=style) for text, style in zip(table.headings, styles)))
    )

    def part(rows: Sequence[Sequence[Cell]], *caption: _Html) -> _Html:
        body = _tag("tbody", *(_tag("tr", *map(_cell, row)) for row in rows))
        return _tag(
            "table", *caption, *[head] * bool(table.headings), body, class_="" if table.headings else "facts"
        )

    parts = [part(table.rows[: table.shown], *[_tag("caption", table.caption)] * bool(table.caption))]
    for start in range(table.shown, len(table.rows), MOST_ROWS):
        rows = table.rows[start : start + MOST_ROWS]
        label = f"Rows {start + 1:,} to {start + len(rows):,} of {len(table.rows):,}"
        hint = _tag("span", " (open on screen to print)", class_="in-print")
        parts.append(_tag("details", _tag("summary", label, hint), part(rows)))
    return _Html("".join(parts))


def _cell(cell: Cell) -> _Html:
    return _tag("td", cell.text, class_=f"{'number' * cell.is_number} {_name(cell.rating)}".strip())


def _tag(name: str, *parts: str, **attributes: str) -> _Html:
    """A trailing underscore is dropped from an attribute's name, as in class_."""
    listed = "".join(f' {key.rstrip("_")}="{escape(value)}"' for key, value in attributes.items() if value)
    inner = "".join(part if isinstance(part, _Html) else escape(part) for part in parts)
    return _Html(f"<{name}{listed}>{inner}</{name}>" + "\n" * (name in ("tr", "p", "li", "h2", "section")))


def _name(text: str) -> str:
    return re.sub(r"\W+", "-", text.lower())
