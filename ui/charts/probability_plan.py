"""The sections in plan, coloured by their probability of failure."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from ..chance_text import CHANCE_CLASSES, class_spans
from ..palette import MOVEMENT_COLOURS
from .canvas import FONT_SIZE, new_figure, style_axes


def probability_plan(lines: Sequence[tuple[np.ndarray, float]], scale: tuple[float, float]) -> Figure:
    """Each line has its probability, which is over 1 where it is not known. `scale` is metres to a map unit."""
    figure = new_figure(10, 5)
    axes = figure.add_axes((0.1, 0.1, 0.7, 0.87))
    points, shares = np.array([line for line, _ in lines]), np.array([share for _, share in lines])
    classes = [
        (label, (shares >= low) & (shares < min(high, 1.5)), colour, width, "-")
        for (low, high, label), colour, width in zip(
            class_spans(CHANCE_CLASSES), MOVEMENT_COLOURS, (2.4, 1.8, 1.3, 0.8)
        )
    ]
    classes += [("not analysed", shares > 1, "black", 1.2, ":")] * bool((shares > 1).any())
    for label, chosen, colour, width, dashes in classes:
        style = {"colors": colour, "linewidths": width, "linestyles": dashes, "zorder": 2 + width}
        axes.add_collection(LineCollection(list(points[chosen]), label=label, **style))  # type: ignore[arg-type]
    axes.autoscale_view()
    axes.set_aspect(scale[1] / scale[0], "datalim")
    style_axes(axes, "Map x", "Map y")
    axes.legend(
        title="Probability of failure",
        loc="upper left",
        bbox_to_anchor=(1.01, 1),
        frameon=False,
        fontsize=FONT_SIZE,
        title_fontsize=FONT_SIZE,
    )
    return figure
