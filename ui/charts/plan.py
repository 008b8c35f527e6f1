"""The road in plan, coloured by rating, with its worst stretches numbered."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ...engine.studies.assessment import ADEQUATE, MARGINAL, NOT_ANALYSED, UNSTABLE
from ..ratings import SHOWN_COLOURS, STRUCTURE
from .canvas import FONT_SIZE, GREY, new_figure, plain, style_axes

# In the order of drawing, so that the worst lies on top.
_WIDTHS = {STRUCTURE: 3.4, ADEQUATE: 2.0, NOT_ANALYSED: 3.0, MARGINAL: 3.4, UNSTABLE: 4.8}
_MAX_SECTION_LINES = 400
# Inches.
_WIDTH, _LEFT, _PLOT_WIDTH, _UNDER = 10.0, 0.95, 8.8, 0.85
Lines = Mapping[str, Sequence[np.ndarray]]


def plan_chart(
    stretches: Lines, sections: Lines, marks: Sequence[np.ndarray], scale: tuple[float, float], crs: str
) -> Figure:
    """Lines are by rating. `scale` is the metres in a map unit each way, and `marks` are numbered from 1."""
    points = np.vstack([line for lines in (*stretches.values(), *sections.values()) for line in lines])
    middle = (points.min(axis=0) + points.max(axis=0)) / 2
    metres = np.ptp(points, axis=0) * scale * 1.12 + 10
    plot_height = float(np.clip(_PLOT_WIDTH * metres[1] / metres[0], 2.2, 6.0))
    per_inch = max(metres[0] / _PLOT_WIDTH, metres[1] / plot_height)
    half = per_inch * np.array([_PLOT_WIDTH, plot_height]) / scale / 2
    height = plot_height + _UNDER + 0.1
    figure = new_figure(_WIDTH, height)
    axes = figure.add_axes((_LEFT / _WIDTH, _UNDER / height, _PLOT_WIDTH / _WIDTH, plot_height / height))
    shows_sections = not any(stretches.values()) or sum(map(len, sections.values())) <= _MAX_SECTION_LINES
    for rating, width in _WIDTHS.items():
        if rating == STRUCTURE and rating not in sections:
            continue
        style = {"color": SHOWN_COLOURS[rating], "solid_capstyle": "butt"}
        if rating == NOT_ANALYSED:
            style["linestyle"] = ":"
        if shows_sections:
            axes.plot(*_as_one(sections.get(rating, ())).T, linewidth=width / 4, alpha=0.7, **style)
        axes.plot(*_as_one(stretches.get(rating, ())).T, linewidth=width, label=rating, zorder=3, **style)
    for rank, point in reversed(list(enumerate(marks, 1))):
        axes.annotate(
            str(rank),
            point,
            (0, 20 if rank % 2 else -20),
            textcoords="offset points",
            ha="center",
            va="center",
            size=FONT_SIZE,
            weight="bold",
            bbox={"boxstyle": "circle,pad=0.25", "facecolor": "white", "edgecolor": GREY},
            arrowprops={"arrowstyle": "-", "color": GREY},
            zorder=5,
        )
    axes.set(xlim=middle[0] + half[0] * np.array([-1, 1]), ylim=middle[1] + half[1] * np.array([-1, 1]))
    style_axes(axes, plain(crs, 110), "")
    _scale_bar(axes, per_inch * _PLOT_WIDTH)
    figure.legend(loc="lower center", ncol=len(_WIDTHS), frameon=False, fontsize=FONT_SIZE)
    return figure


def _as_one(lines: Sequence[np.ndarray]) -> np.ndarray:
    """One path with gaps, which stays small in an SVG file. Lines that meet are joined."""
    parts: list[np.ndarray] = [np.empty((0, 2))]
    for line in lines:
        meets = len(parts[-1]) and (parts[-1][-1] == line[0]).all()
        parts += [line[1:]] if meets else [np.full((1, 2), np.nan), line]
    return np.vstack(parts)


def _scale_bar(axes: Any, plot_metres: float) -> None:
    length = np.diff(MaxNLocator(8, steps=[1, 2, 5, 10]).tick_values(0, plot_metres))[0]
    share = length / plot_metres
    place = {"transform": axes.transAxes, "color": "black", "zorder": 4}
    axes.plot([0.98 - share, 0.98], [0.05, 0.05], linewidth=1.2, marker="|", **place)
    text = f"{length / 1000:g} km" if length >= 1000 else f"{length:g} m"
    axes.text(0.98 - share / 2, 0.065, text, ha="center", va="bottom", size=FONT_SIZE, **place)
