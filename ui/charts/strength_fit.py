"""Shear readings and the envelope through them, to true scale: a panel for each soil."""

from __future__ import annotations

import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from ...engine.site.strength_fitting import Fit
from ..palette import CASE_COLOURS, WATER_COLOUR
from .canvas import FONT_SIZE, GREY, new_figure, plain, save, style_axes

# In inches.
_PANEL, _TITLE = (4.4, 3.9), 0.75
_ACROSS = 3


def save_fit_chart(path: Path, fits: Mapping[str, Fit], strength: str) -> None:
    columns, rows = min(len(fits), _ACROSS), math.ceil(len(fits) / _ACROSS)
    width, height = columns * _PANEL[0] + 0.2, rows * _PANEL[1] + _TITLE
    figure = new_figure(width, height)
    for i, (name, fit) in enumerate(fits.items()):
        left, bottom = i % _ACROSS * _PANEL[0] + 0.7, (rows - 1 - i // _ACROSS) * _PANEL[1] + 0.55
        box = (left / width, bottom / height, (_PANEL[0] - 0.8) / width, (_PANEL[1] - 1.05) / height)
        _draw(figure.add_axes(box), name, fit)
    figure.text(0.7 / width, 1 - 0.35 / height, f"Direct shear: {strength} strength", size=12, weight="bold")
    note = "Dashed where the stress is outside the tested range."
    figure.text(0.7 / width, 1 - 0.55 / height, note, size=FONT_SIZE, color=GREY)
    save(figure, path)


def _draw(axes: Any, name: str, fit: Fit) -> None:
    reach = 1.15 * max(fit.normal.max(), fit.shear.max() * (_PANEL[0] - 0.8) / (_PANEL[1] - 1.05))
    for low, high, line in ((0, reach, "--"), (fit.normal.min(), fit.normal.max(), "-")):
        normal = low + (high - low) * np.linspace(0, 1, 100) ** 2
        axes.plot(
            normal, fit.shear_strength(normal), line, color=WATER_COLOUR, linewidth=1.6 if line == "-" else 1
        )
    axes.plot(fit.normal, fit.shear, "o", color=CASE_COLOURS[0], markersize=4, markerfacecolor="none")
    axes.set(xlim=(0, reach), ylim=(0, reach * (_PANEL[1] - 1.05) / (_PANEL[0] - 0.8)), aspect="equal")
    style_axes(axes, "Normal stress (kPa)", "Shear stress (kPa)")
    axes.set_title(plain(name, 45), loc="left", size=FONT_SIZE + 1, weight="bold")
    label = f"{fit.strength.describe()}\n{len(fit.normal)} readings"
    axes.text(0.03, 0.97, label, transform=axes.transAxes, va="top", size=FONT_SIZE)
