"""What the charts of remedies share: a section with its works and its slips, to true scale."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from ...engine.model.finding import ACT, Finding, distinct
from ...engine.model.result import SIDES
from ...engine.model.section import Section
from ...engine.studies.assessment import Assessment, CaseResult, rate
from ...engine.studies.remedies.costs import Rates
from ...engine.studies.remedies.design_criteria import DesignCriteria
from ...engine.studies.remedies.kinds import NAILS, WALL
from ...engine.studies.remedies.lines import between
from ...engine.studies.remedies.wall_design import walls_of
from ...engine.studies.remedies.works import Works
from ..factors import shown_factor
from ..palette import GRID_COLOUR, RATING_COLOURS
from .canvas import FONT_SIZE, GREY, plain, style_axes
from .page import INNER, Page
from .section_drawing import WATER_TABLE, draw_section, material_style
from .wall_drawing import FACING, OLD_GROUND, PIPE, ROAD, draw_facing, draw_road

Box = tuple[float, float, float, float]
TITLE = {"size": FONT_SIZE + 0.5, "weight": "bold", "loc": "left"}
_ELEMENTS = {WALL: "geogrid", NAILS: "soil nail"}


def headed_page(title: str) -> Page:
    page = Page()
    page.text(textwrap.shorten(title, 60, placeholder="…"), advance=0, size=12, weight="bold")
    warning = "Preliminary design: not for construction."
    page.text(warning, INNER, 0.3, ha="right", weight="bold", color=RATING_COLOURS["unstable"])
    return page


def add_findings(page: Page, findings: Iterable[Finding]) -> None:
    for finding in distinct(tuple(findings)):
        page.paragraph("⚠ " * (finding.level == ACT) + finding.text, color=GREY, size=FONT_SIZE - 0.5)


def fitted(box: Box, width: float, heights: tuple[float, float]) -> tuple[Box, float]:
    """The box, widened or deepened to be true to scale in a plot of this width, and the plot's height."""
    left, right, bottom, top = box
    height = float(np.clip(width * (top - bottom) / (right - left), *heights))
    scale = max((right - left) / width, (top - bottom) / height)
    x, z = (left + right) / 2, (bottom + top) / 2
    return (x - scale * width / 2, x + scale * width / 2, z - scale * height / 2, z + scale * height / 2), height


def draw_ground(
    axes: Any, before: Section, shown: Section, works: Sequence[Works], box: Box, criteria: DesignCriteria
) -> None:
    axes.set(xlim=box[:2], ylim=box[2:])
    draw_section(axes, shown, box[2])
    for label in axes.texts:
        label.set_clip_on(True)
    if shown.ground != before.ground:
        axes.plot(*zip(*before.ground), zorder=4, **OLD_GROUND)
    draw_road(axes, shown, criteria.road_width)
    for wall in walls_of(works):
        draw_facing(axes, wall)
    style_axes(axes, "Offset from the centreline (m)", "Elevation (m)")


def worst_slips(assessment: Assessment) -> list[CaseResult]:
    """Of each side, with its worst threat to the road. They may be of different load cases."""
    results = [item for item in (*assessment.results, *assessment.nearer) if item.result.slip]
    groups = [[item for item in results if item.result.side == side] for side in SIDES]
    groups += [[item for item in group if item.threatens] for group in groups]
    return list(
        {id(item): item for item in (min(group, key=lambda item: item.rank) for group in groups if group)}.values()
    )


def extent_of(works: Works) -> tuple[float, ...]:
    return (*works.offsets, *(works.anchorage or ()))


def box_round(section: Section, offsets: Sequence[float], slips: Sequence[CaseResult]) -> Box:
    """The road, these offsets and these slips, with the ground between them."""
    points = [point for item in slips if item.result.slip for point in item.result.slip.points]
    x = [-5.0, 5.0, *offsets, *(point[0] for point in points)]
    margin = 2 + 0.08 * (max(x) - min(x))
    ground = between(np.array(section.ground), min(x) - margin, max(x) + margin)
    levels = [*ground[:, 1], *(point[1] for point in points)]
    return min(x) - margin, max(x) + margin, min(levels) - margin, max(levels) + margin / 2


def draw_slips(axes: Any, slips: Sequence[CaseResult], names_cases: bool = False, has_labels: bool = True) -> None:
    for number, item in enumerate(slips):
        if item.result.slip and item.result.fs:
            points, colour = (
                np.array(item.result.slip.points),
                RATING_COLOURS[rate(item.result.fs, item.load_case.target)],
            )
            axes.plot(*points.T, color=colour, linewidth=1.6, zorder=6)
            if not has_labels:
                continue
            x, z = points[len(points) // (2 + number % 2)]
            style = {"boxstyle": "round,pad=0.15", "facecolor": "white", "edgecolor": colour}
            case = f" ({item.load_case.name[:17]})" if names_cases else ""
            axes.annotate(
                plain(shown_factor(item.result.fs) + case),
                (x, z),
                (0, -4),
                textcoords="offset points",
                ha="center",
                va="top",
                size=FONT_SIZE - 1,
                bbox=style,
                zorder=7,
                annotation_clip=True,
            )


def key_of(sections: Sequence[Section], works: Sequence[Works], has_details: bool) -> list[Any]:
    owners = {material: shown for shown in sections for material in shown.materials}
    handles: list[Any] = [
        Patch(label=plain(material.name, 20), **material_style(shown, material))
        for material, shown in list(owners.items())[-15:]
    ]
    kinds = {item.kind for item in works}
    lines = {
        "Road": ROAD,
        "Water table": WATER_TABLE if sections[0].water.table else None,
        "Ground before": OLD_GROUND if kinds - {NAILS} else None,
        " or ".join(name for kind, name in _ELEMENTS.items() if kind in kinds).capitalize(): {
            "color": GRID_COLOUR
        },
        "Facing": FACING if WALL in kinds else None,
        "Drain pipe": PIPE if has_details and WALL in kinds else None,
    }
    return handles + [Line2D([], [], label=name, **style) for name, style in lines.items() if name and style]


def verdict_of(item: CaseResult | None, otherwise: str) -> str:
    if item is None or item.result.fs is None:
        return sentence(otherwise)
    return f"F = {shown_factor(item.result.fs)}, target {item.load_case.target:g} ({item.load_case.name[:17]})"


def shown_cost(quantities: Mapping[str, float], rates: Rates) -> str:
    cost = rates.cost(quantities)
    return "not priced" if cost is None else f"{cost:,.0f} {(rates.currency or '')[:12]}".strip()


def sentence(text: str) -> str:
    return f"{text[:1].upper()}{text[1:]}".rstrip(".") + "."
