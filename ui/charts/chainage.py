"""The factor of safety along a road, a line for each load case."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from ...engine.studies.assessment import ADEQUATE, MARGINAL, NOT_ANALYSED, RATINGS, UNSTABLE
from ..palette import CASE_COLOURS, RATING_COLOURS
from ..ratings import SHOWN_COLOURS, STRUCTURE
from .canvas import FONT_SIZE, GREY, new_figure, plain, save, style_axes

_MARKERS = "osD^vPX"
_MAX_MARKED_STATIONS = 150
# In metres. Drawn sections often leave shorter gaps between their stretches.
_LEAST_BREAK = 100.0


@dataclass(frozen=True)
class Station:
    chainage: float
    factors: dict[str, float | None]
    rating: str
    # The chainages that it rates.
    span: tuple[float, float] | None = None


def save_chainage_chart(path: Path, stations: Sequence[Station], targets: dict[str, float], title: str) -> None:
    save(chainage_chart(stations, targets, title), path)


def chainage_chart(stations: Sequence[Station], targets: dict[str, float], title: str) -> Figure:
    stations = sorted(stations, key=lambda station: station.chainage)
    chainage = np.array([station.chainage for station in stations], dtype=float)
    factors = {name: np.array([item.factors.get(name) for item in stations], dtype=float) for name in targets}
    figure = new_figure(10, 4.8)
    axes = figure.add_axes((0.07, 0.2, 0.75, 0.7))
    ceiling = _ceiling(factors, targets)
    handles = []
    starts, ends = _spans(chainage, stations)
    # No line runs across a long way that no section rates, as at a station equation.
    breaks = np.flatnonzero(starts[1:] - ends[:-1] > _LEAST_BREAK) + 1
    for index, own in enumerate(factors.values()):
        values = np.insert(own, breaks, np.nan)
        # A station between two gaps has no line, so it always gets a marker.
        known = np.pad(np.isfinite(values), 1)
        marked = (len(stations) <= _MAX_MARKED_STATIONS) | ~(known[:-2] | known[2:])
        handles += axes.plot(
            np.insert(chainage, breaks, np.nan),
            np.minimum(values, ceiling),
            color=CASE_COLOURS[index % len(CASE_COLOURS)],
            marker=_MARKERS[index % len(_MARKERS)],
            markevery=marked.tolist(),
            markersize=3,
            linewidth=1.2,
            clip_on=False,
        )
    labels = [plain(name, 20) for name in factors]
    for target, dashes in zip(sorted(set(targets.values()), reverse=True), itertools.cycle(["--", ":", "-."])):
        handles.append(axes.axhline(target, color="black", linewidth=1, linestyle=dashes))
        cases = [name for name in targets if targets[name] == target]
        labels.append(
            f"target {target:g}" + (f"\n({plain(cases[0], 18)})" if len(cases) == 1 < len(targets) else "")
        )
    axes.axhspan(0, 1, color=RATING_COLOURS[UNSTABLE], alpha=0.07, linewidth=0)
    axes.set_ylim(0, ceiling)
    capped = any((values > ceiling).any() for values in factors.values())
    style_axes(axes, "", "Factor of safety" + (f" (shown as {ceiling:g} where higher)" if capped else ""))
    axes.tick_params(labelbottom=False)
    axes.set_title(plain(title, 90), loc="left", size=12, weight="bold", pad=10)

    _draw_ratings(figure.add_axes((0.07, 0.125, 0.75, 0.05), sharex=axes), starts, ends, stations)
    shown = [*RATINGS, *{STRUCTURE} & {item.rating for item in stations}]
    handles += [Patch(**_rating_style(rating)) for rating in shown]
    # Labels are set afterwards, since matplotlib drops those that start with an underscore.
    legend = axes.legend(handles, ["-"] * len(handles), loc="upper left", bbox_to_anchor=(1.01, 1), frameon=False)
    for text, label in zip(legend.get_texts(), [*labels, *shown]):
        text.set(text=label, size=FONT_SIZE)
    return figure


def _ceiling(factors: dict[str, np.ndarray], targets: dict[str, float]) -> float:
    """Nearly level ground has huge factors, which would flatten the part that matters."""
    target = max(targets.values(), default=1.5)
    highest = max((values[np.isfinite(values)].max(initial=0) for values in factors.values()), default=0)
    return float(np.ceil(2 * np.clip(highest, 1.15 * target, 2 * target)) / 2)


def _spans(chainage: np.ndarray, stations: Sequence[Station]) -> tuple[np.ndarray, np.ndarray]:
    """A station with none of its own reaches half-way to its neighbours."""
    reach = np.median(np.diff(chainage)) / 2 if len(chainage) > 1 else 5.0
    middles = (chainage[1:] + chainage[:-1]) / 2
    starts = np.maximum(np.append(-np.inf, middles), chainage - reach)
    ends = np.minimum(np.append(middles, np.inf), chainage + reach)
    for index, station in enumerate(stations):
        if station.span and station.span[0] < station.span[1]:
            starts[index], ends[index] = station.span
    return starts, ends


def _draw_ratings(strip: Any, starts: np.ndarray, ends: np.ndarray, stations: Sequence[Station]) -> None:
    # The worst is drawn last and outlined, so that one bad section shows on a long road.
    for rating in (STRUCTURE, ADEQUATE, MARGINAL, NOT_ANALYSED, UNSTABLE):
        chosen = np.array([station.rating == rating for station in stations], dtype=bool)
        joined = chosen[1:] & chosen[:-1] & (starts[1:] <= ends[:-1] + 1e-6)
        lefts, rights = starts[chosen & ~np.append(False, joined)], ends[chosen & ~np.append(joined, False)]
        strip.broken_barh(list(zip(lefts, rights - lefts)), (0, 1), **_rating_style(rating))
    strip.set(ylim=(0, 1), yticks=[])
    if len(starts):
        strip.set_xlim(starts[0], ends[-1])
    style_axes(strip, "Chainage (m)", "")
    strip.grid(False)
    strip.set_ylabel("Rating", size=FONT_SIZE, rotation=0, ha="right", va="center", color=GREY)


def _rating_style(rating: str) -> dict[str, Any]:
    colour = SHOWN_COLOURS[rating]
    if rating == NOT_ANALYSED:
        return {"facecolor": "white", "edgecolor": colour, "hatch": "xxxx", "linewidth": 0.4}
    return {"facecolor": colour, "edgecolor": colour, "linewidth": 0.4}
