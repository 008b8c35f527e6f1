"""The design chart of stability coefficients: a row of panels for each c/γH, a line for each friction angle."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path

import numpy as np
from matplotlib import cm

from ...engine.studies.coefficients import Coefficients, SimpleSlope
from .canvas import FONT_SIZE, new_figure, save, style_axes

_PANELS = {"m": "m′", "n": "n′", "reach": "xe / H"}


def save_coefficient_chart(path: Path, found: Mapping[SimpleSlope, Coefficients]) -> None:
    numbers = sorted({slope.cohesion_number for slope in found})
    angles = sorted({slope.friction_angle for slope in found})
    height = 1.1 + 2.5 * len(numbers)
    figure = new_figure(10, height)
    layout = {
        "left": 0.07,
        "right": 0.88,
        "bottom": 0.55 / height,
        "top": 1 - 0.8 / height,
        "hspace": 0.42,
        "wspace": 0.3,
    }
    lines = {}
    for number, row in zip(numbers, figure.subplots(len(numbers), 3, squeeze=False, gridspec_kw=layout)):
        row[0].set_title(f"c/γH = {number:g}", loc="left", size=FONT_SIZE + 1, weight="bold")
        for axes, (key, label) in zip(row, _PANELS.items()):
            for angle, colour in zip(angles, cm.viridis(np.linspace(0.85, 0, len(angles)))):
                points = sorted(
                    (slope.slope_angle, getattr(values, key))
                    for slope, values in found.items()
                    if (slope.cohesion_number, slope.friction_angle) == (number, angle)
                )
                (lines[angle],) = axes.plot(*np.reshape(points, (-1, 2)).T, color=colour, marker="o", markersize=3)
            axes.set_ylim(bottom=0)
            style_axes(axes, "Slope angle (°)", label)
    labels = [f"φ = {angle:g}°" for angle in lines]
    corner = (0.89, layout["top"])
    figure.legend(
        [*lines.values()][::-1],
        labels[::-1],
        loc="upper left",
        bbox_to_anchor=corner,
        frameon=False,
        fontsize=FONT_SIZE,
    )
    figure.text(0.07, 1 - 0.35 / height, "Stability coefficients: F = m′ − n′ ru", size=12, weight="bold")
    save(figure, path)
