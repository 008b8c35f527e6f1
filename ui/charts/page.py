"""A page of text, tables and plots, built from the top down. Lengths are in inches."""

from __future__ import annotations

import textwrap
from collections.abc import Callable, Sequence
from typing import Any

from matplotlib.figure import Figure

from .canvas import FONT_SIZE, new_figure, plain

_WIDTH, _LEFT, _RIGHT, _GAP, _LINE = 10.0, 0.75, 0.25, 0.7, 0.18
INNER = _WIDTH - _LEFT - _RIGHT
HALF = (INNER - _GAP) / 2


class Page:
    """Collects what to draw, since the figure's height is known only at the end."""

    def __init__(self) -> None:
        self.depth = 0.14
        self._parts: list[Callable[[Figure, float], Any]] = []

    def text(self, text: str, left: float = 0.0, advance: float = _LINE, **style: Any) -> None:
        depth, style = self.depth, {"size": FONT_SIZE, "va": "top", **style}
        self._parts.append(
            lambda figure, top: figure.text(
                _LEFT + left, top - depth, plain(text), transform=figure.dpi_scale_trans, **style
            )
        )
        self.depth += advance

    def paragraph(self, text: str, **style: Any) -> None:
        for line in textwrap.wrap(text, 138, subsequent_indent="    ", max_lines=5):
            self.text(line, **style)

    def table(self, lefts: Sequence[float], rows: Sequence[Sequence[str]], bold: Sequence[int] = (0,)) -> None:
        for number, row in enumerate(rows):
            for left, cell in zip(lefts, row):
                self.text(cell, left, 0, weight="bold" if number in bold else "normal")
            self.depth += _LINE
        self.depth += _LINE / 2

    def plots(self, width: float, height: float, drawers: Sequence[Callable[[Any], None]]) -> None:
        """Side by side, with room for their titles and labels."""
        self.depth += 0.3 + height
        depth = self.depth

        def add(figure: Figure, top: float) -> None:
            for i, draw in enumerate(drawers):
                left = _LEFT + i * (width + _GAP)
                draw(figure.add_axes((left / _WIDTH, (top - depth) / top, width / _WIDTH, height / top)))

        self._parts.append(add)
        self.depth += 0.5

    def key(self, handles: list[Any]) -> None:
        depth = self.depth
        style = {"loc": "upper left", "ncol": 5, "frameon": False, "fontsize": FONT_SIZE - 0.5, "borderaxespad": 0}
        self._parts.append(
            lambda figure, top: figure.legend(
                handles=handles, bbox_to_anchor=(_LEFT / _WIDTH, 1 - depth / top), **style
            )
        )
        self.depth += _LINE * -(-len(handles) // 5) + 0.2

    def figure(self) -> Figure:
        figure = new_figure(_WIDTH, self.depth + 0.1)
        for part in self._parts:
            part(figure, self.depth + 0.1)
        return figure
