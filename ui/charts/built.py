"""A section before and after its remedy, from what a layer stores of them."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ...engine.model.section import Section
from ...engine.studies.assessment import Assessment
from ...engine.studies.remedies.design_criteria import DesignCriteria
from ..palette import GRID_COLOUR
from ..stored_design import Design
from .canvas import plain
from .page import HALF, INNER, Page
from .wall_drawing import FACING, OLD_GROUND
from .works_drawing import TITLE, box_round, draw_ground, draw_slips, fitted, key_of, verdict_of, worst_slips

Solved = tuple[Section, Assessment]


def built_chart(before: Solved | None, after: Solved, design: Design) -> Figure:
    views = {name: view for name, view in (("Before", before), ("After", after)) if view}
    original, built = (before or after)[0], after[0]
    criteria = DesignCriteria(road_width=(design.criteria or {}).get("road_width", after[1].road.width))
    near = [item for _, found in views.values() for item in worst_slips(found) if item.margin < 1.1]
    offsets = [x for item in built.reinforcement for x, _ in (item.head, item.tail)]
    offsets += [x for region in built.regions for x, _ in region.polygon]
    width = HALF if before else INNER
    box, height = fitted(box_round(original, offsets, near), width, (1.8, 3.4))

    def drawer(name: str, section: Section, found: Assessment) -> Callable[[Any], None]:
        def draw(axes: Any) -> None:
            draw_ground(axes, original, section, (), box, criteria)
            for tier in design.tiers if section is built else ():
                axes.plot([tier.offset] * 2, [tier.base, tier.top], zorder=5, **FACING)
            draw_slips(axes, worst_slips(found), len(found.load_cases) > 1)
            axes.set_title(plain(f"{name}. {verdict_of(found.governing, found.status)}", 70), **TITLE)

        return draw

    page = Page()
    page.plots(width, height, [drawer(name, *view) for name, view in views.items()])
    lines: dict[str, Any] = {
        "Facing": design.tiers and FACING,
        "Geogrid or nail": built.reinforcement and {"color": GRID_COLOUR},
    }
    lines["Ground before"] = original.ground != built.ground and OLD_GROUND
    page.key(
        key_of([original, built], (), False)
        + [Line2D([], [], label=name, **style) for name, style in lines.items() if style]
    )
    return page.figure()
