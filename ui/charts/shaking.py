"""A sliding block through an earthquake: acceleration, factor of safety and displacement against time."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from ...engine.model.motion import Motion
from ...engine.studies.assessment import ADEQUATE, UNSTABLE
from ...engine.studies.seismic.displacement import Earthquake, Movement, Shaker, factor_history
from ...engine.studies.seismic.newmark import newmark_history
from ..palette import RATING_COLOURS
from .canvas import FONT_SIZE, GREY, new_figure, plain, save, style_axes

_LINE, _SLIDING = RATING_COLOURS[ADEQUATE], RATING_COLOURS[UNSTABLE]


def save_shaking_chart(path: Path, motion: Motion, ky: float, factors: np.ndarray, title: str) -> None:
    """`motion` is in the polarity that moves the block further, and `factors` go with it."""
    time = np.arange(len(factors)) * motion.step
    figure = new_figure(10, 7)
    layout = {"left": 0.08, "right": 0.97, "bottom": 0.075, "top": 0.89, "hspace": 0.1}
    shaking, safety, sliding = figure.subplots(3, sharex=True, gridspec_kw=layout)

    ceiling = min(1.15 * factors.max(), 4)
    for axes, values, limit, beyond in (
        (shaking, motion.acceleration, ky, np.maximum),
        (safety, factors, 1, np.minimum),
    ):
        axes.plot(time, values, color=GREY, linewidth=0.5)
        axes.fill_between(time, limit, beyond(values, limit), color=_SLIDING, linewidth=0)
        axes.axhline(limit, color=_SLIDING, linewidth=1, dashes=(5, 2))
    shaking.annotate(
        f"yield, {ky:.3f} g",
        (0.995, ky),
        xycoords=("axes fraction", "data"),
        ha="right",
        va="bottom",
        size=FONT_SIZE,
    )
    safety.set_ylim(0, ceiling)

    worse, other = (newmark_history(motion.scaled(sign), ky) for sign in (1, -1))
    sliding.plot(time, worse, color=_SLIDING, label=f"this polarity: {worse[-1]:.3f} m")
    sliding.plot(time, other, color=_LINE, dashes=(5, 2), label=f"the other: {other[-1]:.3f} m")
    sliding.legend(loc="lower right", frameon=False, fontsize=FONT_SIZE)
    sliding.set(xlim=(0, time[-1]), ylim=(0, max(1.1 * worse[-1], 0.001)))

    style_axes(shaking, "", "Acceleration (g)")
    style_axes(safety, "", "Factor of safety")
    style_axes(sliding, "Time (s)", "Displacement (m)")
    figure.text(0.08, 0.955, plain(title, 90), size=12, weight="bold")
    figure.text(
        0.08,
        0.915,
        plain(f"Newmark's rigid block under {motion.name}, peak {motion.peak:.3g} g", 130),
        size=FONT_SIZE + 1,
    )
    save(figure, path)


def draw_shaking(path: Path, movement: Movement, shaker: Shaker, earthquake: Earthquake, title: str) -> None:
    """A slope that fails with no shaking has no sliding block, and gets no chart."""
    motion, figures = earthquake.motion, movement.figures
    if motion and "ky" in figures:
        worse = motion.scaled(1 if figures["displacement_normal"] >= figures["displacement_inverse"] else -1)
        factors = factor_history(shaker, figures["ky"], worse.acceleration)
        save_shaking_chart(path, worse, figures["ky"], factors, title)
