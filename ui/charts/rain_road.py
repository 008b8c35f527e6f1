"""Critical rain along a road, and one section's intensity against duration."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ...engine.model.result import NO_SLOPE
from ...engine.studies.assessment import UNSTABLE
from ...engine.studies.rain.study import FAILS_DRY, THRESHOLDS
from ..palette import CASE_COLOURS, RATING_COLOURS
from ..rain_text import is_solved, thresholds_in
from .canvas import FONT_SIZE, new_figure, plain, style_axes
from .rain import draw_thresholds


def rain_road_chart(rows: Sequence[Mapping[str, Any]], road: str) -> Figure:
    rows = sorted(rows, key=lambda row: row["chainage"])
    figure, chainages = new_figure(10, 5.4), np.array([row["chainage"] for row in rows])
    rain = figure.add_axes((0.08, 0.54, 0.72, 0.39))
    factors = figure.add_axes((0.08, 0.09, 0.72, 0.36), sharex=rain)

    def values(name: str) -> np.ndarray:
        return np.array([row[name] if isinstance(row.get(name), float) else np.nan for row in rows])

    # They often coincide, so each mark fits inside the one before.
    for (name, hours), colour, size in zip(THRESHOLDS.items(), CASE_COLOURS[1:], (13, 10, 7, 3.5)):
        rain.plot(chainages, values(name), marker="o", markersize=size, color=colour, label=f"In {hours} h")
    for label, marker, colour, chosen in (
        ("Fails with no rain", "X", RATING_COLOURS[UNSTABLE], [row.get("status") == FAILS_DRY for row in rows]),
        ("Not analysed", "$?$", "black", [not is_solved(row) and row.get("status") != NO_SLOPE for row in rows]),
    ):
        if any(chosen):
            rain.plot(
                chainages[chosen],
                0 * chainages[chosen],
                linestyle="",
                marker=marker,
                color=colour,
                label=label,
                clip_on=False,
            )
    rain.set_ylim(0, 1.1 * max([10, *(depth for row in rows for depth in thresholds_in(row).values())]))
    lines = (
        ("fs_start", "Before the rain", "-"),
        ("fs_min", "Least in the storm", "-"),
        ("fs_soaked", "Soaked", ":"),
    )
    for (name, label, dashes), colour in zip(lines, ("black", RATING_COLOURS[UNSTABLE], CASE_COLOURS[3])):
        if np.isfinite(values(name)).any():
            factors.plot(chainages, values(name), dashes, marker=".", color=colour, label=label)
    factors.axhline(1, color="black", linewidth=0.6, dashes=(4, 2))
    factors.set_ylim(0, min(max(factors.get_ylim()[1], 1.5), 3))
    style_axes(rain, "", "Rain that brings failure (mm)")
    style_axes(factors, "Chainage (m)", "Factor of safety")
    rain.set_title(
        f"{plain(road, 60)}: where there is no mark, no rain of that length is enough", size=10, loc="left"
    )
    for axes in (rain, factors):
        if axes.get_legend_handles_labels()[0]:
            axes.legend(loc="upper left", bbox_to_anchor=(1.01, 1), frameon=False, fontsize=FONT_SIZE)
    return figure


def threshold_charts(sections: Sequence[tuple[str, Mapping[str, Any]]]) -> Figure:
    """Up to three, side by side."""
    figure = new_figure(10, 3)
    for place, (title, fields) in enumerate(sections):
        axes = figure.add_axes((0.07 + place / 3, 0.16, 0.25, 0.74))
        draw_thresholds(axes, fields)
        axes.set_title(plain(title, 45), size=FONT_SIZE, loc="left")
    return figure
