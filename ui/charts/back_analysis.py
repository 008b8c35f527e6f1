"""What fits the slopes that failed and those that stood."""

from __future__ import annotations

import textwrap
from pathlib import Path
from typing import Any

import numpy as np

from ...engine.studies.assessment import ADEQUATE, UNSTABLE
from ...engine.studies.back_analysis.curves import ANGLES, ENDLESS
from ...engine.studies.back_analysis.fitting import Fitted
from ...engine.studies.back_analysis.limits import Unknown
from ..palette import RATING_COLOURS
from .canvas import FONT_SIZE, GREY, new_figure, plain, save, style_axes

_FITS = {"color": "#009E73", "alpha": 0.35, "linewidth": 0, "label": "fits"}
_STYLES = {True: (RATING_COLOURS[UNSTABLE], "-", "X"), False: (RATING_COLOURS[ADEQUATE], "--", "o")}


def save_back_analysis_chart(path: Path, fitted: Fitted, material: str, unknown: Unknown | None) -> None:
    """With no one `unknown`, it is of c and φ together."""
    figure = new_figure(10, 6)
    axes = figure.add_axes((0.08, 0.09, 0.68, 0.72))
    if unknown:
        _draw_limits(axes, fitted, unknown)
    else:
        _draw_region(axes, fitted)
    if axes.get_legend_handles_labels()[0]:
        axes.legend(loc="upper left", bbox_to_anchor=(1.01, 1), frameon=False, fontsize=FONT_SIZE)
    title = f"Back-analysis: {unknown.label if unknown else f'c and φ of {material}'}"
    figure.text(0.08, 0.95, plain(title, 90), size=12, weight="bold")
    lines = textwrap.wrap(f"{fitted.summary} {fitted.caution}", 135, max_lines=3)
    figure.text(0.08, 0.925, "\n".join(map(plain, lines)), size=FONT_SIZE, color=GREY, va="top")
    save(figure, path)


def _draw_region(axes: Any, fitted: Fitted) -> None:
    for has_failed, label in ((True, "failed: c is under this"), (False, "stood: c is over this")):
        colour, dashes, _ = _STYLES[has_failed]
        for index, item in enumerate(item for item in fitted.evidence if item.has_failed == has_failed):
            axes.plot(ANGLES, item.limit, dashes, color=colour, linewidth=0.9, label=None if index else label)
    limits = np.array([item.limit for item in fitted.evidence])
    is_shown = (limits > 0) & (limits < ENDLESS / 100)
    top, floor = 1.05 * limits[is_shown].max(initial=1), np.maximum(fitted.low, 0)
    if fitted.values:
        ceiling = np.minimum(fitted.high, top)
        axes.fill_between(ANGLES, floor, ceiling, where=floor <= ceiling, interpolate=True, **_FITS)
        axes.plot(fitted.values["friction_angle"], fitted.values["cohesion"], "k*", markersize=10, label="taken")
    axes.set(xlim=(0, min(ANGLES[is_shown.any(axis=0)].max(initial=30) + 3, ANGLES[-1])), ylim=(0, top))
    style_axes(axes, "Friction angle φ (degrees)", "Cohesion c at which the factor is 1 (kPa)")


def _draw_limits(axes: Any, fitted: Fitted, unknown: Unknown) -> None:
    is_placed = all(item.chainage is not None for item in fitted.evidence)
    places = np.array([item.chainage if is_placed else i + 1 for i, item in enumerate(fitted.evidence)], float)
    limits = np.array([item.limit[0] for item in fitted.evidence])
    top = 1.25 * limits[np.isfinite(limits)].max(initial=0) or 1.0
    for has_failed, label in ((True, "failed"), (False, "stood")):
        colour, _, marker = _STYLES[has_failed]
        own = np.array([item.has_failed == has_failed for item in fitted.evidence])
        for chosen, face, text in (
            (own & np.isfinite(limits), colour, label),
            (own & np.isinf(limits), "white", f"{label}; off the scale"),
        ):
            if chosen.any():
                shown = limits[chosen].clip(0, top)
                axes.plot(places[chosen], shown, marker, color=colour, mfc=face, label=text, clip_on=False)
    if fitted.values:
        axes.axhspan(max(fitted.low[0], 0), min(fitted.high[0], top), **_FITS)
        axes.axhline(fitted.values[unknown.key], color="black", linewidth=1, label="taken")
    axes.set_ylim(0, top)
    unit = f" ({unknown.unit})" if unknown.unit else ""
    label = f"{unknown.key.replace('_', ' ').capitalize()} at which the factor is 1{unit}"
    style_axes(axes, "Chainage (m)" if is_placed else "Observation", label)
