"""Draws a wall's facing, pipes and dimensions, and the road, over a section that is already drawn."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from ...engine.model.section import Section
from ...engine.studies.remedies.lines import between
from ...engine.studies.remedies.wall_geometry import Wall
from ..palette import WATER_COLOUR
from .canvas import FONT_SIZE, GREY

FACING = {"color": "#333333", "linewidth": 3.0, "solid_capstyle": "butt"}
PIPE = {"color": WATER_COLOUR, "linewidth": 1.0, "dashes": (1, 1.5)}
OLD_GROUND = {"color": GREY, "linewidth": 0.9, "dashes": (4, 2)}
ROAD = {"color": "#777777", "linewidth": 4.0, "solid_capstyle": "butt"}
LABEL = {"size": FONT_SIZE - 1, "zorder": 7, "clip_on": True}
BACKED = {"boxstyle": "round,pad=0.15", "facecolor": "white", "edgecolor": "none", "alpha": 0.85}


def draw_road(axes: Any, section: Section, width: float) -> None:
    ground = np.array(section.ground)
    start, end = max(-width / 2, ground[0, 0]), min(width / 2, ground[-1, 0])
    if end > start:
        axes.plot(*between(ground, start, end).T, zorder=3, **ROAD)


def draw_facing(axes: Any, wall: Wall) -> None:
    for tier in wall.tiers:
        axes.plot([wall.site.sign * tier.face] * 2, [tier.base, tier.top], zorder=5, **FACING)


def draw_details(axes: Any, wall: Wall) -> None:
    sign = wall.site.sign
    for tier, level in wall.pipes:
        axes.plot([sign * tier.face, sign * tier.heel], [level, level], zorder=3, **PIPE)
    lowest = wall.tiers[0]
    # One label for all the tiers, since at a wide section's scale a tier is lower than its own words.
    axes.annotate(
        "\n".join(reversed(list(_dimensions(wall)))),
        (sign * lowest.face, (max(lowest.base, wall.outfall) + wall.tiers[-1].top) / 2),
        (-7 * sign, 0),
        textcoords="offset points",
        ha="right" if sign > 0 else "left",
        va="center",
        bbox=BACKED,
        **LABEL,
    )
    axes.annotate(
        f"Base at {lowest.base:.2f} m, {wall.embedment:.1f} m deep",
        (sign * lowest.face, lowest.base),
        (0, -5),
        textcoords="offset points",
        ha="left" if sign > 0 else "right",
        va="top",
        bbox=BACKED,
        **LABEL,
    )


def _dimensions(wall: Wall) -> Iterator[str]:
    for number, tier in enumerate(wall.tiers, 1):
        spacings = sorted({round(grid.spacing, 1) for grid in tier.grids})
        apart = " to ".join(f"{value:g}" for value in dict.fromkeys((spacings[0], spacings[-1])))
        name = f"Tier {number}: " if len(wall.tiers) > 1 else ""
        height = tier.top - max(tier.base, wall.outfall)
        yield f"{name}{height:.1f} m high\n{len(tier.grids)} grids of {tier.length:g} m\nat {apart} m"
