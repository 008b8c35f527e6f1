"""A section before and after its remedies, to true scale, over the table of a wall's checks or of the costs."""

from __future__ import annotations

import textwrap
from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from ...engine.model.finding import ACT, distinct
from ...engine.model.result import SIDES
from ...engine.model.section import Section
from ...engine.studies.assessment import Assessment, rate
from ...engine.studies.remedies.comparison import Comparison
from ...engine.studies.remedies.costs import Rates
from ...engine.studies.remedies.design_criteria import DesignCriteria
from ...engine.studies.remedies.remedy import Remedy
from ...engine.studies.remedies.wall_design import walls_of
from ...engine.studies.remedies.wall_geometry import Check, Wall
from ..factors import shown_factor
from ..palette import GRID_COLOUR, RATING_COLOURS
from .canvas import FONT_SIZE, GREY, plain, style_axes
from .page import HALF, INNER, Page
from .section_drawing import WATER_TABLE, draw_section, material_style
from .wall_drawing import FACING, OLD_GROUND, PIPE, ROAD, draw_details, draw_facing, draw_road

_PRELIMINARY = "Preliminary design: not for construction."
Box = tuple[float, float, float, float]


def remedy_chart(
    section: Section, study: Comparison, criteria: DesignCriteria, rates: Rates, length: float, title: str
) -> Figure:
    page, chosen = Page(), study.chosen(rates)
    page.text(textwrap.shorten(title, 60, placeholder="…"), advance=0, size=12, weight="bold")
    page.text(_PRELIMINARY, INNER, 0.3, ha="right", weight="bold", color=RATING_COLOURS["unstable"])
    working = [remedy for remedy in study.remedies.values() if remedy.section]
    if chosen:
        page.paragraph(
            f"{_sentence(chosen.description)} Cost {_cost(chosen, rates, length)} for {length:.4g} m of road."
        )
    else:
        page.paragraph(_sentence(study.status))
    _add_sections(page, section, study, working, criteria)
    is_comparison = len(study.remedies) > 1
    walls = [] if is_comparison or not chosen else walls_of(chosen.earthworks)
    page.key(_key(section, working, bool(walls)))
    if is_comparison and chosen:
        _add_comparison(page, study, chosen, rates, length)
    for wall in walls:
        _add_wall(page, section, chosen, wall, criteria)
    for finding in distinct(chosen.all_findings if chosen else study.before.findings):
        page.paragraph("⚠ " * (finding.level == ACT) + finding.text, color=GREY, size=FONT_SIZE - 0.5)
    return page.figure()


def _add_sections(
    page: Page, section: Section, study: Comparison, working: list[Remedy], criteria: DesignCriteria
) -> None:
    views = [
        ("Before", section, study.before, None),
        *((f"After: {item.kind}", item.section, item.after, item) for item in working),
    ]
    levels = [z for _, z in section.ground]
    for _, _, assessment, _ in views:
        levels += (
            [z for item in assessment.results if item.result.slip for _, z in item.result.slip.points]
            if assessment
            else []
        )
    margin = 0.05 * section.width
    box = (section.ground[0][0], section.ground[-1][0], min(levels) - margin, max(levels) + margin)
    box, height = _fitted(box, HALF, (1.3, 3.2))

    def drawer(name: str, shown: Any, assessment: Any, remedy: Remedy | None) -> Callable[[Any], None]:
        def draw(axes: Any) -> None:
            _draw_ground(axes, section, shown, remedy, box, criteria)
            _draw_slips(axes, assessment)
            axes.set_title(
                plain(f"{name}. {_verdict(assessment)}", 70), size=FONT_SIZE + 0.5, weight="bold", loc="left"
            )

        return draw

    for first in range(0, len(views), 2):
        page.plots(HALF, height, [drawer(*view) for view in views[first : first + 2]])


def _add_wall(page: Page, section: Section, remedy: Any, wall: Wall, criteria: DesignCriteria) -> None:
    start, end = wall.span
    start = min(start, wall.tiers[0].face - 0.35 * (end - start) - 2)
    if not wall.site.is_cut or wall.tiers[0].face < criteria.clearance + 5:
        start, end = min(start, -criteria.road_width / 2), max(end, criteria.road_width / 2)
    left, right = sorted(wall.site.sign * u for u in (start - 1, end + 1))
    top = max(wall.surface[:, 1].max(), wall.formation[:, 1].max())
    margin = 1 + 0.03 * (right - left)
    box, height = _fitted((left, right, wall.tiers[0].base - margin, top + margin), INNER, (2.2, 4.2))

    def draw(axes: Any) -> None:
        _draw_ground(axes, section, remedy.section, remedy, box, criteria)
        draw_details(axes, wall)
        axes.set_title(f"The wall on the {wall.site.name}", size=FONT_SIZE + 0.5, weight="bold", loc="left")

    page.plots(INNER, height, [draw])
    worst: dict[str, Check] = {}
    for check in sorted(wall.checks, key=lambda check: -check.margin):
        worst[check.name] = check
    rows = [_check_row(worst[name]) for name in dict.fromkeys(check.name for check in wall.checks)]
    for case in remedy.after.load_cases:
        if (fs := remedy.after.of_case(case.name).fs) is not None:
            rows.append(
                (
                    "Slips, by search",
                    f"at least {case.target:g}",
                    shown_factor(fs),
                    "all",
                    case.name[:24],
                    "passes",
                )
            )
    page.table(
        (0, 1.8, 3.6, 5.0, 6.0, 7.8),
        [("Check", "Required", "Result", "Worst tier", "Load case", "Verdict"), *rows],
    )


def _check_row(check: Check) -> tuple[str, ...]:
    required = f"{'at most' if check.is_upper_limit else 'at least'} {check.required:.2f} {check.unit}"
    result = f"{check.result:.2f} {check.unit}" if check.unit else shown_factor(check.result)
    return (
        check.name,
        required,
        result,
        str(check.tier),
        check.load_case[:24],
        "passes" if check.passes else "FAILS",
    )


def _add_comparison(page: Page, study: Comparison, chosen: Remedy, rates: Rates, length: float) -> None:
    rows = [("Remedy", "Factor", "Cost", "Earthwork (m³)", "Land (m²)", "")]
    for kind, remedy in study.remedies.items():
        earth, land = (
            sum(remedy.quantities.get(item, 0) for item in items) * length
            for items in (("excavation", "fill"), ("land",))
        )
        if remedy.after:
            factor = shown_factor(remedy.after.fs) if remedy.after.fs else "no slope"
            mark = "The cheapest that works" if remedy is chosen else ""
            rows.append(
                (kind.capitalize(), factor, _cost(remedy, rates, length), f"{earth:,.0f}", f"{land:,.0f}", mark)
            )
        else:
            rows.append((kind.capitalize(), "", "", "", "", "Does not work"))
    page.table((0, 1.3, 2.3, 4.2, 5.6, 6.8), rows, (0, 1 + list(study.remedies).index(chosen.kind)))
    for kind, remedy in study.remedies.items():
        page.paragraph(f"{kind.capitalize()}: {remedy.failure or remedy.description}.")


def _fitted(box: Box, width: float, heights: tuple[float, float]) -> tuple[Box, float]:
    """The box, widened or deepened to be true to scale in a plot of this width, and the plot's height."""
    left, right, bottom, top = box
    height = float(np.clip(width * (top - bottom) / (right - left), *heights))
    scale = max((right - left) / width, (top - bottom) / height)
    x, z = (left + right) / 2, (bottom + top) / 2
    return (x - scale * width / 2, x + scale * width / 2, z - scale * height / 2, z + scale * height / 2), height


def _draw_ground(
    axes: Any, before: Section, shown: Section, remedy: Remedy | None, box: Box, criteria: DesignCriteria
) -> None:
    axes.set(xlim=box[:2], ylim=box[2:])
    draw_section(axes, shown, box[2])
    for label in axes.texts:
        label.set_clip_on(True)
    if shown.ground != before.ground:
        axes.plot(*zip(*before.ground), zorder=4, **OLD_GROUND)
    draw_road(axes, shown, criteria.road_width)
    for wall in walls_of(remedy.earthworks if remedy else None):
        draw_facing(axes, wall)
    style_axes(axes, "Offset from the centreline (m)", "Elevation (m)")


def _draw_slips(axes: Any, assessment: Assessment) -> None:
    """The worst of each side. They may be of different load cases, with different targets."""
    for side in SIDES:
        found = [item for item in assessment.results if item.result.slip and item.result.slip.side == side]
        item = min(found, key=lambda item: item.rank, default=None)
        if item and item.result.slip and item.result.fs:
            points, colour = (
                np.array(item.result.slip.points),
                RATING_COLOURS[rate(item.result.fs, item.load_case.target)],
            )
            axes.plot(*points.T, color=colour, linewidth=1.6, zorder=6)
            x, z = points[len(points) // (3 if side == SIDES[0] else 2)]
            style = {"boxstyle": "round,pad=0.15", "facecolor": "white", "edgecolor": colour}
            case = f" ({item.load_case.name[:17]})" if len(assessment.load_cases) > 1 else ""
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
            )


def _key(section: Section, working: list[Remedy], has_details: bool) -> list[Any]:
    owners = {
        material: shown
        for shown in (section, *(item.section for item in working))
        if shown
        for material in shown.materials
    }
    handles: list[Any] = [
        Patch(label=plain(material.name, 20), **material_style(shown, material))
        for material, shown in list(owners.items())[-15:]
    ]
    lines = {"Road": ROAD, "Water table": WATER_TABLE if section.water.table else None}
    if any(item.earthworks for item in working):
        lines["Ground before"] = OLD_GROUND
    if any(walls_of(item.earthworks) for item in working):
        lines |= {"Geogrid": {"color": GRID_COLOUR}, "Facing": FACING, "Drain pipe": PIPE if has_details else None}
    return handles + [Line2D([], [], label=name, **style) for name, style in lines.items() if style]


def _verdict(assessment: Assessment) -> str:
    item = assessment.governing
    if item is None or item.result.fs is None:
        return _sentence(assessment.status)
    return f"F = {shown_factor(item.result.fs)}, target {item.load_case.target:g} ({item.load_case.name[:17]})"


def _cost(remedy: Remedy, rates: Rates, length: float) -> str:
    cost = rates.cost(remedy.quantities_along(length))
    return "not priced" if cost is None else f"{cost:,.0f} {(rates.currency or '')[:12]}".strip()


def _sentence(text: str) -> str:
    return f"{text[:1].upper()}{text[1:]}."
