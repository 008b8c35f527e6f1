"""The panel's picture of a section: any part of it, edge to edge, and what the search tried."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure
from matplotlib.patches import Polygon
from matplotlib.ticker import NullLocator

from ...engine.model.section import Section
from ...engine.studies.assessment import Assessment
from ...engine.studies.tried_slips import FactorMap, TriedSlips
from ..factors import shown_factor
from .canvas import FONT_SIZE, new_figure
from .profile import draw_plot

_COLOURS = "RdYlBu"
# The scale ends under the highest tenth of the factors, and within these multiples of the lowest.
_SPREAD = (1.2, 2.5)
_MOST_DRAWN = 600


def panel_plot(
    section: Section,
    assessment: Assessment,
    search: TriedSlips | FactorMap | None,
    extent: tuple[float, float, float, float],
    size: tuple[float, float],
) -> Figure:
    figure = new_figure(*size)
    axes = figure.add_axes((0, 0, 1, 1), xlim=extent[:2], ylim=extent[2:])
    axes.set_axis_off()
    draw_plot(axes, section, assessment)
    if isinstance(search, FactorMap):
        scale = _scale(figure, search.fs[np.isfinite(search.fs)], "Lowest factor through each point")
        style = {"origin": "lower", "aspect": "auto", "interpolation": "nearest", "zorder": 3.5}
        image = axes.imshow(search.fs, extent=search.extent, cmap=_COLOURS, norm=scale, **style)
        # Its square cells would stand out of the slope.
        ground, floor = section.ground, search.extent[2]
        below = [*ground, (ground[-1][0], floor), (ground[0][0], floor)]
        image.set_clip_path(Polygon(below, transform=axes.transData))
    elif search is not None and not search.is_refused.all():
        _draw_trials(figure, axes, search)
    return figure


def _draw_trials(figure: Figure, axes: Any, tried: TriedSlips) -> None:
    """An even share of them, from the lowest to the highest."""
    kept = np.flatnonzero(~tried.is_refused)
    drawn = kept[np.unique(np.linspace(0, len(kept) - 1, _MOST_DRAWN).astype(int))][::-1]
    scale = _scale(figure, tried.fs[kept], "Factor of each trial slip")
    lines = LineCollection(tried.points[drawn], cmap=_COLOURS, norm=scale, linewidths=0.6, zorder=3.5)
    lines.set_array(tried.fs[drawn])
    axes.add_collection(lines, autolim=False)
    refused = tried.points[tried.is_refused][:_MOST_DRAWN]
    axes.add_collection(LineCollection(refused, colors="#666666", linewidths=0.5, zorder=3.4), autolim=False)


def _scale(figure: Figure, factors: np.ndarray, title: str) -> LogNorm:
    lowest = factors.min()
    spread = np.clip(np.quantile(factors, 0.9) / lowest, *_SPREAD)
    scale, (width, height) = LogNorm(lowest, spread * lowest, clip=True), figure.get_size_inches()

    def placed(left: float, bottom: float, wide: float, high: float) -> Any:
        return figure.add_axes((1 - left / width, bottom / height, wide / width, high / height))

    backing = placed(2.45, 0.22, 2.4, 0.48)
    backing.set(xticks=[], yticks=[], facecolor=(1, 1, 1, 0.9))
    ticks = lowest * spread ** np.linspace(0, 1, 4)
    bar = figure.colorbar(
        ScalarMappable(scale, _COLOURS), placed(2.25, 0.42, 1.95, 0.08), orientation="horizontal"
    )
    bar.ax.xaxis.set_minor_locator(NullLocator())
    bar.set_ticks(ticks)
    bar.set_ticklabels([*map(shown_factor, ticks[:-1]), f"≥ {ticks[-1]:.2f}"])
    bar.ax.tick_params(labelsize=FONT_SIZE - 1, length=2, pad=1)
    bar.ax.set_title(title, size=FONT_SIZE - 1, pad=3)
    return scale
