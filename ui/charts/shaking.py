"""A slip through an earthquake: acceleration, factor of safety and displacement against time."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np

from ...engine.model.motion import Motion
from ...engine.studies.assessment import ADEQUATE, UNSTABLE
from ...engine.studies.seismic.displacement import COUPLED, DECOUPLED, FINITE_ELEMENT, RIGID, Earthquake
from ...engine.studies.seismic.sliding import Shaking, Sliding
from ..palette import RATING_COLOURS
from .canvas import FONT_SIZE, GREY, new_figure, plain, save, style_axes
from .response_drawing import draw_response

_LINE, _SLIDING = RATING_COLOURS[ADEQUATE], RATING_COLOURS[UNSTABLE]
_NAMES = {
    RIGID: "Newmark's rigid block",
    DECOUPLED: "A flexible mass, decoupled,",
    COUPLED: "A flexible mass, coupled,",
    FINITE_ELEMENT: "Finite-element response",
}
_KEY = {"loc": "lower right", "fontsize": FONT_SIZE, "ncol": 3, "framealpha": 0.8, "edgecolor": "none"}
# In inches.
_WIDTH, _HEAD, _SECTION, _HISTORY, _FOOT = 10.0, 0.8, 3.9, 1.85, 0.55


def draw_shaking(path: Path, shaking: Shaking, earthquake: Earthquake, title: str) -> None:
    record, sliding = earthquake.motion, shaking.moves_most
    if record is None:
        return
    rows, over = 2 + bool(sliding.displacements), _HEAD + _SECTION * bool(shaking.response)
    height = over + rows * _HISTORY + _FOOT
    figure = new_figure(_WIDTH, height)
    layout = {"left": 0.08, "right": 0.97, "bottom": _FOOT / height, "top": 1 - over / height, "hspace": 0.1}
    histories = figure.subplots(rows, sharex=True, gridspec_kw=layout)
    sign = _worse_polarity(sliding)
    _draw_acceleration(histories[0], sliding, sign, None if earthquake.response == RIGID else record)
    _draw_factor(histories[1], shaking, sign)
    if sliding.displacements:
        _draw_displacement(histories[2], sliding, sign)
    histories[-1].set_xlabel("Time (s)", fontsize=FONT_SIZE)
    histories[-1].set_xlim(0, _times(record)[-1])
    summary = f"{_NAMES[earthquake.response]} under {record.name}, peak {record.peak:.3g} g"
    if shaking.response:
        box = (0.08, 1 - (over - 0.6) / height, 0.89, (_SECTION - 0.65) / height)
        draw_response(figure, box, shaking, shaking.response)
        summary += f"; first period {shaking.response.period:.3f} s"
    figure.text(0.08, 1 - 0.32 / height, plain(title, 90), size=12, weight="bold")
    figure.text(0.08, 1 - 0.6 / height, plain(summary, 130), size=FONT_SIZE + 1)
    save(figure, path)


def _worse_polarity(sliding: Sliding) -> int:
    if not sliding.displacement:
        return _peak_polarity(sliding.average)
    return 1 if sliding.displacements[0][-1] == sliding.displacement else -1


def _peak_polarity(motion: Motion) -> int:
    return 1 if motion.acceleration.max() == motion.peak else -1


def _times(motion: Motion) -> np.ndarray:
    return np.arange(len(motion.acceleration)) * motion.step


def _draw_acceleration(axes: Any, sliding: Sliding, sign: int, record: Motion | None) -> None:
    time, values = _times(sliding.average), sign * sliding.average.acceleration
    axes.plot(time, values, color=GREY, linewidth=0.5, label=f"sliding mass, peak {sliding.average.peak:.3f} g")
    if record:
        axes.plot(
            _times(record), sign * record.acceleration, color=_LINE, linewidth=0.5, alpha=0.7, label="record"
        )
    if sliding.ky:
        axes.fill_between(time, sliding.ky, np.maximum(values, sliding.ky), color=_SLIDING, linewidth=0)
        axes.axhline(sliding.ky, color=_SLIDING, linewidth=1, dashes=(5, 2), label=f"yield, {sliding.ky:.3f} g")
    axes.legend(**_KEY)
    style_axes(axes, "", "Acceleration (g)")


def _draw_factor(axes: Any, shaking: Shaking, drawn_sign: int) -> None:
    """In the polarity that gives the least factor, which need not be the one that moves the slip further."""
    weakest = shaking.weakest
    sign = _peak_polarity(weakest.average)
    time, factors = _times(weakest.average), shaking.factors(sign)
    label = f"least {factors.min():.3f}" + ", not on the one that moves most" * (weakest is not shaking.moves_most)
    label += ", in the other polarity" * (sign != drawn_sign)
    axes.plot(time, factors, color=GREY, linewidth=0.5, label=label)
    axes.fill_between(
        time, 1, np.minimum(factors, 1), color=_SLIDING, linewidth=0, alpha=1 if weakest.ky else 0.25
    )
    axes.axhline(1, color=_SLIDING, linewidth=1, dashes=(5, 2))
    axes.set_ylim(0, np.clip(1.15 * factors.max(), 1.1, max(4, 1.5 * factors.min())))
    axes.legend(**_KEY)
    style_axes(axes, "", "Factor of safety")


def _draw_displacement(axes: Any, sliding: Sliding, sign: int) -> None:
    time, (worse, other) = _times(sliding.average), sliding.displacements[::sign]
    axes.plot(time, worse, color=_SLIDING, label=f"this polarity: {worse[-1]:.3f} m")
    axes.plot(time, other, color=_LINE, dashes=(5, 2), label=f"the other: {other[-1]:.3f} m")
    axes.legend(loc="lower right", frameon=False, fontsize=FONT_SIZE)
    axes.set_ylim(0, max(1.1 * worse[-1], 0.001))
    style_axes(axes, "", "Displacement (m)")
