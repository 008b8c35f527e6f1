"""A plot's frame, grid and scales as one artist, for the chart that is drawn of every section.

It looks like `style_axes`, whose five artists for each tick would cost as much as the rest of the chart.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.lines import Line2D
from matplotlib.text import Text
from matplotlib.ticker import MaxNLocator, NullLocator, ScalarFormatter
from matplotlib.transforms import IdentityTransform

from .canvas import FONT_SIZE

# Points.
_TICK, _PAD, _TITLE_PAD, _NUMBER_SIZE = 3, 3.5, 4, FONT_SIZE - 0.5


def draw_scales(axes: Any, x_title: str, y_title: str) -> None:
    axes.set_axis_off()
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(NullLocator())
    axes.add_artist(_Scales(x_title, y_title))


class _Scales(Artist):
    """Laid out as it is drawn, so that it follows the size of its plot."""

    # Over filled ground, and under lines.
    zorder = 1.5

    def __init__(self, x_title: str, y_title: str) -> None:
        super().__init__()
        self._titles = x_title, y_title

    def draw(self, renderer: Any) -> None:
        box, point = self.axes.bbox, renderer.points_to_pixels(1)
        (left, bottom), (right, top) = box.get_points()
        across = _ticks(self.axes.get_xlim(), (left, right), 3 * _NUMBER_SIZE * point)
        up = _ticks(self.axes.get_ylim(), (bottom, top), 2 * _NUMBER_SIZE * point)
        grid = [[(x, bottom), (x, top)] for x in across] + [[(left, y), (right, y)] for y in up]
        self._lines(renderer, grid, linewidth=0.5, alpha=0.08)
        corners = [(left, bottom), (right, bottom), (right, top), (left, top)]
        frame = [[corners[i - 1], corners[i]] for i in range(4)]
        frame += [[(x, bottom), (x, bottom - _TICK * point)] for x in across]
        frame += [[(left, y), (left - _TICK * point, y)] for y in up]
        self._lines(renderer, frame, linewidth=0.8)

        gap = (_TICK + _PAD) * point
        under = self._texts(renderer, {(x, bottom - gap): text for x, text in across.items()}, "center", "top")
        beside = self._texts(
            renderer, {(left - gap, y): text for y, text in up.items()}, "right", "center_baseline"
        )
        place = ((left + right) / 2, under.y0 - _TITLE_PAD * point)
        self._texts(renderer, {place: self._titles[0]}, "center", "top", FONT_SIZE)
        place = (beside.x0 - _TITLE_PAD * point, (bottom + top) / 2)
        self._texts(renderer, {place: self._titles[1]}, "right", "center", FONT_SIZE, rotation=90)

    def _lines(self, renderer: Any, ends: list[Any], **style: Any) -> None:
        points = np.array([point for pair in ends for point in (*pair, (np.nan, np.nan))])
        line = Line2D(*points.T, color="black", snap=True, transform=IdentityTransform(), **style)
        line.set_figure(self.figure)
        line.draw(renderer)

    def _texts(
        self,
        renderer: Any,
        texts: dict[Any, str],
        ha: str,
        va: str,
        size: float = _NUMBER_SIZE,
        rotation: float = 0,
    ) -> Any:
        """Gives the extent of the longest."""
        text = Text(size=size, ha=ha, va=va, rotation=rotation, transform=IdentityTransform())
        text.set_figure(self.figure)
        for place in sorted(texts, key=lambda place: len(texts[place])):
            text.set_position(place)
            text.set_text(texts[place])
            text.draw(renderer)
        return text.get_window_extent(renderer)


def _ticks(limits: tuple[float, float], ends: tuple[float, float], room: float) -> dict[float, str]:
    """Round numbers by their places, in pixels."""
    count = int(np.clip((ends[1] - ends[0]) // room, 1, 9))
    values = MaxNLocator(count, steps=[1, 2, 2.5, 5, 10]).tick_values(*limits)
    slack = 1e-9 * (limits[1] - limits[0])
    values = values[(values >= limits[0] - slack) & (values <= limits[1] + slack)]
    formatter = ScalarFormatter(useOffset=False)
    formatter.set_scientific(False)
    formatter.create_dummy_axis()
    formatter.axis.set_view_interval(*limits)
    return dict(zip(np.interp(values, limits, ends), formatter.format_ticks(values)))
