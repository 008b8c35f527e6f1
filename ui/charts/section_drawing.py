"""Draws a section's ground, water, loads and slips on a pair of axes."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.patches import Polygon

from ...engine.model.geometry import Geometry
from ...engine.model.materials import Material
from ...engine.model.result import Slip
from ...engine.model.section import PARALLEL, SATURATED, Section
from ..palette import BEDROCK_COLOUR, GRID_COLOUR, PILE_COLOUR, WATER_COLOUR, material_colour
from .canvas import FONT_SIZE, GREY
from .flow_drawing import draw_flow

WATER_TABLE = {"color": WATER_COLOUR, "linewidth": 1.2, "dashes": (6, 2)}
GIVEN_LEVELS = {"color": WATER_COLOUR, "linewidth": 0.9, "dashes": (1, 2)}
WET_GROUND = {"color": WATER_COLOUR, "linewidth": 3.5, "alpha": 0.7}
OWN_TABLE = {"color": WATER_COLOUR, "linewidth": 1.0, "dashes": (6, 2, 1, 2)}
REINFORCEMENT = {"color": GRID_COLOUR, "linewidth": 1.3}
PILES = {"color": PILE_COLOUR, "linewidth": 3.2, "solid_capstyle": "butt"}
_LINE_LOAD = {
    "ha": "center",
    "fontsize": FONT_SIZE - 1,
    "arrowprops": {"arrowstyle": "-|>", "color": GREY, "shrinkA": 0, "shrinkB": 0},
}


def material_style(section: Section, material: Material) -> dict[str, Any]:
    if material.is_bedrock:
        return {"facecolor": BEDROCK_COLOUR, "edgecolor": "#8A8A8A", "hatch": "//", "linewidth": 0.5}
    return {"facecolor": material_colour(section, material), "edgecolor": "#8A7B60", "linewidth": 0.5}


def draw_section(axes: Any, section: Section, bottom: float) -> None:
    geometry = Geometry(section)
    x, tops = geometry.x + geometry.origin[0], geometry.tops + geometry.origin[1]
    layers = geometry.layer_tops + geometry.origin[1]
    for layer, top, under in zip(section.layers, layers, [*layers[1:], np.minimum(layers[-1], bottom - 1)]):
        axes.fill_between(x, under, top, **material_style(section, layer.material))
    _draw_regions(axes, section, x, tops[0])
    for table in dict.fromkeys(item.water_table for item in section.materials if item.water_table):
        axes.plot(x, geometry.tables[table] + geometry.origin[1], **OWN_TABLE)
    if geometry.table is not None:
        table = geometry.table + geometry.origin[1]
        axes.fill_between(x, tops[0], np.maximum(table, tops[0]), color=WATER_COLOUR, alpha=0.25, linewidth=0)
        # Seepage takes only the ponds and the end levels from the table.
        axes.plot(x, table, **(GIVEN_LEVELS if section.water.needs_solving else WATER_TABLE))
    if section.water.seepage in (PARALLEL, SATURATED):
        axes.plot(x, tops[0], **WET_GROUND)
    draw_flow(axes, geometry)
    axes.plot(x, tops[0], color="black", linewidth=1.2)
    for element in section.reinforcement:
        axes.plot(*zip(element.head, element.tail), **REINFORCEMENT)
    for pile in section.piles:
        axes.plot(
            [pile.x] * 2, [min(geometry.level_on_top(pile.x), pile.tip), geometry.level_on_top(pile.x)], **PILES
        )
    _draw_surcharges(axes, section, x, tops[0])
    for load in section.line_loads:
        foot = (load.x, geometry.level_on_top(load.x))
        axes.annotate(f"{load.force:.4g} kN/m", foot, (0, 22), textcoords="offset points", **_LINE_LOAD)


def _draw_regions(axes: Any, section: Section, x: np.ndarray, ground: np.ndarray) -> None:
    for region in section.regions:
        (patch,) = axes.fill(*zip(*region.polygon), **material_style(section, region.material))
        lowest = min(ground.min(), *(z for _, z in region.polygon)) - 1
        under_ground = np.column_stack([[*x, x[-1], x[0]], [*ground, lowest, lowest]])
        patch.set_clip_path(Polygon(under_ground, transform=axes.transData))


def _draw_surcharges(axes: Any, section: Section, x: np.ndarray, ground: np.ndarray) -> None:
    greatest = max((max(load.start_pressure, load.end_pressure) for load in section.loads), default=0)
    for load in section.loads if greatest else ():
        # Just inside its ends, or one that starts at a vertical face would stand on the face's foot.
        start, end = max(load.start, x[0]) + 1e-5 * section.width, min(load.end, x[-1]) - 1e-5 * section.width
        if start >= end:
            continue
        along = np.array([start, *x[(x > start) & (x < end)], end])
        pressure = np.interp(along, [load.start, load.end], [load.start_pressure, load.end_pressure])
        under = np.interp(along, x, ground)
        over = under + pressure / greatest * 0.02 * section.width
        axes.fill_between(along, under, over, facecolor="none", edgecolor=GREY, hatch="|||", linewidth=0.6)
        label = " to ".join(f"{value:g}" for value in dict.fromkeys((load.start_pressure, load.end_pressure)))
        axes.text((start + end) / 2, over.max(), f"{label} kPa", ha="center", va="bottom", fontsize=FONT_SIZE - 1)


def draw_slip(axes: Any, section: Section, slip: Slip, colour: str) -> None:
    points, ground = np.array(slip.points), np.array(section.ground)
    low, high = sorted((slip.x_toe, slip.x_crest))
    between = ground[(ground[:, 0] >= low - 1e-6 * section.width) & (ground[:, 0] <= high)]
    outline = np.vstack([points if slip.x_toe > slip.x_crest else points[::-1], between])
    axes.fill(*outline.T, facecolor="none", edgecolor=colour, hatch="...", linewidth=0, zorder=3)
    for side in slip.sides:
        axes.plot(*zip(*side), color="black", linewidth=1, zorder=4)
    axes.plot(*points.T, color="black", linewidth=2.8, zorder=4)
    axes.plot(*points.T, color=colour, linewidth=1.8, zorder=4)
