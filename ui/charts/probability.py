"""One section's spread of factors, and its tornado chart."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ...engine.studies.assessment import ADEQUATE, MARGINAL, UNSTABLE
from ...engine.studies.probability.inputs import WATER
from ...engine.studies.probability.study import Bar, Outcome
from ..chance_text import chance_summary
from ..palette import RATING_COLOURS
from .canvas import FONT_SIZE, GREY, new_figure, plain, save, style_axes

_MOST_BARS = 10
_LOW, _HIGH = "#7B6BA8", "#9CC9B4"


def save_probability_chart(path: Path, outcome: Outcome, title: str) -> None:
    """A section with no probability gets no chart."""
    if outcome.sampled is None:
        return
    figures, figure = outcome.reliability.figures, new_figure(10, 4.6)
    _draw_spread(figure.add_axes((0.07, 0.12, 0.33, 0.66)), outcome.sampled.factors, figures["target"])
    _draw_tornado(figure.add_axes((0.62, 0.12, 0.36, 0.66)), outcome.reliability.tornado, figures["fs"])
    figure.text(0.07, 0.93, plain(title, 90), size=12, weight="bold")
    run = f" {figures['samples']:,} samples; {plain(figures['load_case'], 30)}, {figures['method']}."
    figure.text(0.07, 0.87, chance_summary(figures) + run, size=FONT_SIZE + 1)
    save(figure, path)


def tornado_chart(bars: Sequence[Bar], fs: float, title: str, size: tuple[float, float] | None = None) -> Figure:
    """`size` is in inches, and shows as many bars as fit."""
    width, height = size or (10, 1.3 + 0.3 * min(len(bars), _MOST_BARS))
    top, left = 0.55 if title else 0.25, min(2.6, 0.42 * width)
    figure, room = new_figure(width, height), max(height - 0.45 - top, 0.2)
    axes = figure.add_axes((left / width, 0.45 / height, 0.98 - left / width, room / height))
    _draw_tornado(axes, bars[: max(int(room / 0.16), 1)], fs)
    figure.text(0.01, 1 - 0.2 / height, plain(title, 110), size=FONT_SIZE + 1, weight="bold")
    return figure


def _draw_spread(axes: Any, factors: np.ndarray, target: float) -> None:
    low, high = np.percentile(factors, (0.1, 99))
    step = max(float(f"{(high - low) / 35:.1g}"), 0.001)
    # One edge lies on 1, so that no bar is partly failing.
    edges = 1 + step * np.arange(np.floor((low - 1) / step), np.ceil((high - 1) / step) + 2)
    counts, middles = np.histogram(factors, edges)[0], edges[:-1] + step / 2
    colours = [RATING_COLOURS[UNSTABLE if fs < 1 else MARGINAL if fs < target else ADEQUATE] for fs in middles]
    axes.bar(middles, 100 * counts / len(factors), step, color=colours, edgecolor="white", linewidth=0.3)
    for limit, dashes, label in ((1, "-", "fails"), (target, "--", "target"))[: 1 + (target > 1)]:
        axes.axvline(limit, color="black", linewidth=1, linestyle=dashes)
        axes.text(
            limit, 1.01, label, transform=axes.get_xaxis_transform(), ha="center", size=FONT_SIZE, color=GREY
        )
    style_axes(axes, "Factor of safety", "Share of samples (%)")


def _value_text(bar: Bar, value: float) -> str:
    if bar.input == WATER:
        return f"{abs(value):.2g} m {'up' if value > 0 else 'down'}"
    unit = "°" if bar.unit == "degrees" else f" {plain(bar.unit, 12)}".rstrip()
    return f"{value:,.0f}{unit}" if value >= 1000 else f"{value:.3g}{unit}"


def _draw_tornado(axes: Any, bars: Sequence[Bar], fs: float) -> None:
    bars = bars[:_MOST_BARS]
    ends = [fs, *(end for bar in bars for end in (bar.fs_at_low, bar.fs_at_high))]
    least, most = min(ends), min(max(ends), 3 * fs)
    for row, bar in enumerate(bars):
        is_rising = bar.fs_at_high >= bar.fs_at_low
        for value, end, colour, is_right in (
            (bar.low, bar.fs_at_low, _LOW, not is_rising),
            (bar.high, bar.fs_at_high, _HIGH, is_rising),
        ):
            axes.barh(row, min(end, most) - fs, 0.7, fs, color=colour)
            axes.annotate(
                _value_text(bar, value),
                (min(max(end, fs), most) if is_right else min(end, fs), row),
                (3 if is_right else -3, 0),
                textcoords="offset points",
                ha="left" if is_right else "right",
                va="center",
                size=FONT_SIZE - 1,
            )
    axes.axvline(fs, color=GREY, linewidth=0.8)
    axes.axvspan(0, 1, color=RATING_COLOURS[UNSTABLE], alpha=0.07, linewidth=0, zorder=0)
    margin = 0.36 * (most - least) + 0.005
    axes.set(xlim=(least - margin, most + margin), ylim=(max(len(bars), 3) - 0.4, -0.6))
    style_axes(axes, "Factor of safety", "")
    axes.set_yticks(range(len(bars)))
    axes.set_yticklabels([plain(bar.input.replace("_", " "), 34) for bar in bars])
    axes.set_title("Each input alone, at its 5th and 95th percentiles", size=FONT_SIZE - 0.5, color=GREY, pad=4)
