"""Draws the governing case's log-spiral and band of shear strain, whether or not their factors are the lowest."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.colors import LinearSegmentedColormap

from ...engine.model.result import FACE_GRAVITY_FACTOR, GRAVITY_FACTOR, POLE, SPENCER_FACTOR, Band, Result
from ...engine.studies.assessment import Assessment, CaseResult
from ..factors import shown_factor
from .canvas import GREY, KeyEntry

_BAND_COLOURS = ("#E9C6E2", "#B0489B", "#4A1060")
SPENCER_SLIP = {"color": "black", "linewidth": 1.1, "dashes": (4, 2.5)}
SPIRAL = {"color": "#00684A", "linewidth": 1.1, "dashes": (7, 2, 1, 2)}


def mechanisms(assessment: Assessment) -> list[CaseResult]:
    governing = assessment.governing
    return [
        item
        for item in assessment.results
        if governing and item.load_case == governing.load_case
        if item.result.band or POLE[0] in item.result.extras
    ]


def draw_mechanisms(axes: Any, assessment: Assessment) -> None:
    for result in (item.result for item in mechanisms(assessment)):
        if result.band:
            _draw_band(axes, result.band)
        elif result.slip:
            pole, points = [result.extras[name] for name in POLE], result.slip.points
            # A tension crack rises from the spiral's own end.
            head = points[-2 if result.slip.crack_depth else -1]
            axes.plot(*zip(*points), **SPIRAL, zorder=5)
            axes.plot(*zip(points[0], pole, head), color=GREY, linewidth=0.5, marker="+", markevery=[1])
        if result.spencer_slip:
            axes.plot(*zip(*result.spencer_slip.points), **SPENCER_SLIP, zorder=5)


def mechanism_entries(assessment: Assessment) -> list[KeyEntry]:
    return [entry for item in mechanisms(assessment) for entry in _entries(item.result)]


def _entries(result: Result) -> list[KeyEntry]:
    extras, fs = result.extras, shown_factor(result.fs or 0)
    if result.band is None:
        gravity = min(extras.get(name, np.inf) for name in (GRAVITY_FACTOR, FACE_GRAVITY_FACTOR))
        bound = f", gravity factor ≤ {shown_factor(gravity)}" if np.isfinite(gravity) else ""
        return [(SPIRAL, f"Log-spiral, with radii to its pole: F ≤ {fs}{bound}")]
    band = {"facecolor": _BAND_COLOURS[1], "linewidth": 0}
    entries: list[KeyEntry] = [(band, f"Shear strain at collapse, darker for more: strength reduction, F = {fs}")]
    if result.spencer_slip:
        entries.append((SPENCER_SLIP, f"Non-circular slip by Spencer: F = {shown_factor(extras[SPENCER_FACTOR])}"))
    return entries


def _draw_band(axes: Any, band: Band) -> None:
    strain = np.zeros((max(blank + len(digits) for blank, digits in band.columns) + 1, len(band.columns)))
    for column, (blank, digits) in zip(strain.T, band.columns):
        column[blank : blank + len(digits)] = [int(digit) for digit in digits]
    z, x = (
        start + band.spacing * np.array([-0.5, count - 0.5])
        for start, count in zip((band.z, band.x), strain.shape)
    )
    colours = LinearSegmentedColormap.from_list("shear", _BAND_COLOURS)
    place = {"extent": (*x, *z), "origin": "lower", "aspect": "auto", "interpolation": "nearest", "zorder": 1.9}
    axes.imshow(np.ma.masked_equal(strain, 0), cmap=colours, vmin=1, vmax=9, **place)
