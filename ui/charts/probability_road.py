"""Along a road: the factor of safety with its band, and the probability of failure."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, NullLocator

from ...engine.model.result import NO_SLOPE
from ...engine.studies.assessment import UNSTABLE
from ...engine.studies.probability.study import BOUNDED
from ..chance_text import CHANCE_CLASSES, percent
from ..palette import MOVEMENT_COLOURS, RATING_COLOURS, WATER_COLOUR
from .canvas import FONT_SIZE, GREY, new_figure, plain, style_axes

_KEYS = ("chainage", "mean_fs", "low_fs", "high_fs", "target", "probability_of_failure")
# In metres.
_LEAST_BREAK = 100.0


def probability_road_chart(rows: Sequence[Mapping[str, Any]], title: str) -> Figure:
    """`rows` have the fields of the layer of probabilities."""
    rows = sorted(rows, key=lambda row: row["chainage"])
    chainage, mean, low, high, target, share = (np.array([row.get(key) for row in rows], float) for key in _KEYS)
    figure = new_figure(10, 5.6)
    upper, lower = figure.add_axes((0.08, 0.41, 0.72, 0.5)), figure.add_axes((0.08, 0.09, 0.72, 0.28))
    highest_target = float(np.fmax.reduce(np.append(target, 1)))
    ceiling = float(np.clip(np.fmax.reduce(np.append(high, 0)), 1.15 * highest_target, 2 * highest_target))
    gaps = np.diff(chainage)
    breaks = np.flatnonzero(gaps > max(_LEAST_BREAK, 3 * np.median(gaps) if len(gaps) else 0)) + 1
    x, mean_line, low_line, high_line = (np.insert(item, breaks, np.nan) for item in (chainage, mean, low, high))
    upper.fill_between(
        x, low_line, high_line, color=WATER_COLOUR, alpha=0.25, linewidth=0, label="9 samples in 10"
    )
    if len(rows) <= 150:
        upper.vlines(chainage, low, high, color=WATER_COLOUR, alpha=0.5, linewidth=1)
    upper.plot(x, np.minimum(mean_line, ceiling), ".-", color="#222222", linewidth=1.2, markersize=3, label="mean")
    upper.axhline(highest_target, color="black", linewidth=1, linestyle="--", label=f"target {highest_target:g}")
    upper.axhspan(0, 1, color=RATING_COLOURS[UNSTABLE], alpha=0.07, linewidth=0)
    upper.set_ylim(0, 1.03 * ceiling)
    style_axes(upper, "", "Factor of safety" + f" (shown to {ceiling:.2g})" * bool((high > ceiling).any()))
    upper.tick_params(labelbottom=False)
    upper.set_title(plain(title, 90), loc="left", size=12, weight="bold", pad=10)

    style_axes(lower, "Chainage (m)", "Probability of failure")
    is_bound = np.array([row.get("probability_basis") == BOUNDED for row in rows])
    floor = 0.4 * float(np.fmin.reduce(np.append(share, 0.01)))
    for above, below, colour in zip((2, *CHANCE_CLASSES), CHANCE_CLASSES, MOVEMENT_COLOURS):
        chosen = (share >= below) & (share < above) & ~is_bound
        lower.vlines(
            chainage[chosen], floor, share[chosen], color=colour, linewidth=np.clip(300 / len(rows), 0.8, 6)
        )
    if is_bound.any():
        lower.plot(
            chainage[is_bound],
            share[is_bound],
            "v",
            color=GREY,
            markersize=4,
            label="no sample fails:\nunder this",
        )
    is_unknown = np.isnan(share) & np.array([row.get("status") != NO_SLOPE for row in rows])
    if is_unknown.any():
        lower.plot(chainage[is_unknown], np.ones(is_unknown.sum()), "kx", markersize=4, label="not analysed")
    lower.set(yscale="log", ylim=(floor, 1.4))
    lower.yaxis.set_major_formatter(FuncFormatter(lambda value, _: percent(value)))
    lower.yaxis.set_minor_locator(NullLocator())
    margin = max(0.02 * np.ptp(chainage), 1)
    for axes in (upper, lower):
        axes.set_xlim(chainage[0] - margin, chainage[-1] + margin)
        if axes.get_legend_handles_labels()[0]:
            axes.legend(loc="upper left", bbox_to_anchor=(1.01, 1), frameon=False, fontsize=FONT_SIZE)
    return figure
