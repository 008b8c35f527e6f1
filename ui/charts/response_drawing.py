"""Draws the peak acceleration over a section, with the slips that move most and are weakest."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patheffects import withStroke
from matplotlib.ticker import MaxNLocator
from matplotlib.tri import Triangulation

from ...engine.fields.dynamics.response import Response
from ...engine.model.geometry import Geometry
from ...engine.studies.seismic.sliding import Shaking
from ..palette import BEDROCK_COLOUR
from .canvas import FONT_SIZE, GREY, style_axes
from .section_drawing import REINFORCEMENT

# A six-node triangle as four plain ones.
_QUARTERS = [[0, 3, 5], [3, 1, 4], [5, 4, 2], [3, 4, 5]]
_HALO = [withStroke(linewidth=3.4, foreground="white")]


def draw_response(
    figure: Figure, box: tuple[float, float, float, float], shaking: Shaking, response: Response
) -> None:
    left, bottom, width, height = box
    axes: Any = figure.add_axes((left, bottom, 0.91 * width, height))
    geometry = Geometry(shaking.section)
    along = response.mesh.corners[..., 0]
    shown = response.mesh.part((along.max(axis=1) > 0) & (along.min(axis=1) < geometry.x[-1]))
    peaks = response.peaks(response.at(shown.node_points)[0])
    x, tops = geometry.x + geometry.origin[0], geometry.tops + geometry.origin[1]
    points = shown.node_points + geometry.origin
    lowest = points[:, 1].min() - 0.1 * np.ptp(points[:, 1]) * (not response.domain.is_compliant)
    axes.fill_between(x, lowest, tops[0], facecolor=BEDROCK_COLOUR, edgecolor="#8A8A8A", hatch="//", linewidth=0)
    # A scale that is too narrow would make much of nothing on stiff ground.
    levels = MaxNLocator(12).tick_values(min(peaks.min(), 0.8 * peaks.max()), peaks.max())
    triangles = Triangulation(points[:, 0], points[:, 1], shown.nodes[:, _QUARTERS].reshape(-1, 3))
    filled = axes.tricontourf(triangles, peaks, levels, cmap="YlOrRd")
    axes.plot(x, tops[1:].T, color=GREY, linewidth=0.5)
    axes.plot(x, tops[0], color="black", linewidth=1.2)
    for element in shaking.section.reinforcement:
        axes.plot(*zip(element.head, element.tail), **REINFORCEMENT)
    _draw_slips(axes, shaking)
    axes.set(xlim=(x[0], x[-1]), ylim=(lowest, tops.max() + 0.2 * (tops.max() - lowest)))
    axes.set_aspect("equal", adjustable="box")
    style_axes(axes, "Offset (m)", "Level (m)")
    scale = figure.colorbar(filled, cax=axes.inset_axes((1.015, 0, 0.015, 1)))
    scale.set_label("Peak acceleration (g)", fontsize=FONT_SIZE)
    scale.ax.tick_params(labelsize=FONT_SIZE - 0.5)


def _draw_slips(axes: Any, shaking: Shaking) -> None:
    moving, weakest = shaking.moves_most, shaking.weakest
    drawn = [(weakest, "moves most, and is weakest" if moving.displacement else "weakest", "solid")]
    if weakest is not moving:
        drawn = [(moving, "moves most", "solid"), (weakest, "weakest", "dashed")]
    for sliding, label, style in drawn:
        line = np.array(sliding.slip.points).T
        axes.plot(*line, color="black", linewidth=1.6, linestyle=style, label=label, path_effects=_HALO)
    axes.legend(loc="best", fontsize=FONT_SIZE, framealpha=0.8, edgecolor="none")
