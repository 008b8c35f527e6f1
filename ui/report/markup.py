"""Pieces of HTML. Whatever is not marked as `Html` is escaped, so users' text stays text."""

from __future__ import annotations

import base64
from collections.abc import Iterable, Sequence
from html import escape
from typing import Any

from ..charts.canvas import svg_bytes

# A browser lays out only the open parts of a long table.
ROWS_SHOWN = 500


class Html(str):
    __slots__ = ()


def join(parts: Iterable[object]) -> Html:
    return Html("".join(part if isinstance(part, Html) else escape(str(part)) for part in parts))


def tag(name: str, *parts: object, **attributes: str) -> Html:
    """A trailing underscore is dropped from an attribute's name, as in class_."""
    listed = "".join(f' {key.rstrip("_")}="{escape(value)}"' for key, value in attributes.items() if value)
    return Html(f"<{name}{listed}>{join(parts)}</{name}>" + "\n" * (name in ("tr", "p", "li", "h2", "section")))


def cell(text: object, style: str = "number") -> Html:
    return tag("td", "" if text is None else text, class_=style)


def number(value: Any, decimals: int) -> Html:
    return cell(f"{value:,.{decimals}f}" if isinstance(value, (int, float)) else None)


def table(headings: Sequence[str], rows: Sequence[Sequence[object]], shown: int = ROWS_SHOWN) -> Html:
    """Rows past `shown` are folded away. A cell that is `Html` is a whole cell already."""

    def part(some: Sequence[Sequence[object]]) -> Html:
        lines = (tag("tr", *(item if isinstance(item, Html) else cell(item, "") for item in row)) for row in some)
        head = tag("tr", *(tag("th", text, class_=style) for text, style in zip(headings, styles)))
        return tag("table", tag("thead", head), tag("tbody", *lines))

    first = rows[0] if rows else headings
    styles = ["number" * (isinstance(item, Html) and item.startswith('<td class="number')) for item in first]
    parts = [part(rows[:shown])] if shown else []
    for start in range(shown, len(rows), ROWS_SHOWN):
        some = rows[start : start + ROWS_SHOWN]
        label = f"Rows {start + 1:,} to {start + len(some):,} of {len(rows):,}"
        parts.append(folded(label, part(some)))
    return join(parts)


def folded(label: str, content: Html) -> Html:
    return tag(
        "details", tag("summary", label, tag("span", " (open on screen to print)", class_="in-print")), content
    )


def picture(figure: Any, description: str, **attributes: str) -> Html:
    data = base64.b64encode(svg_bytes(figure)).decode()
    return tag(
        "figure", Html(f'<img alt="{escape(description)}" src="data:image/svg+xml;base64,{data}">'), **attributes
    )


def chainage(value: float | None) -> str:
    return "" if value is None else f"{value:,.1f}".removesuffix(".0")
