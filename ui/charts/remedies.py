"""A section before and after its remedies, to true scale, over the table of a wall's checks or of the costs."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from matplotlib.figure import Figure

from ...engine.model.section import Section
from ...engine.studies.remedies.comparison import NONE_WORKS, OK_FOR_THE_ROAD, Comparison, status_of
from ...engine.studies.remedies.costs import Rates
from ...engine.studies.remedies.design_criteria import DesignCriteria
from ...engine.studies.remedies.remedy import Remedy
from ...engine.studies.remedies.wall_design import walls_of
from ...engine.studies.remedies.wall_geometry import Wall
from ..factors import shown_factor
from ..stored_design import CHECK_HEADINGS, worst_checks
from .canvas import plain
from .page import HALF, INNER, Page
from .wall_drawing import draw_details
from .works_drawing import (
    TITLE,
    add_findings,
    box_round,
    draw_ground,
    draw_slips,
    extent_of,
    fitted,
    headed_page,
    key_of,
    sentence,
    shown_cost,
    verdict_of,
    worst_slips,
)

_NONE_OF_MANY = f"{NONE_WORKS.format('remedy')}. "
_HARMLESS_LEFT = "A slip that cannot reach the road stays under its target."


def remedy_chart(
    section: Section, study: Comparison, criteria: DesignCriteria, rates: Rates, length: float, title: str
) -> Figure:
    page, chosen = headed_page(title), study.chosen(rates)
    working = [remedy for remedy in study.remedies.values() if remedy.section]
    if chosen:
        cost = shown_cost(chosen.quantities_along(length), rates)
        page.paragraph(f"{sentence(chosen.description)} Cost {cost} for {length:.4g} m of road.")
        if status_of(chosen) == OK_FOR_THE_ROAD:
            page.paragraph(_HARMLESS_LEFT)
    else:
        # With several kinds, each one's reason follows the table.
        status = study.status(rates)
        page.paragraph(sentence(status.partition(". ")[0] if status.startswith(_NONE_OF_MANY) else status))
    _add_sections(page, section, study, working, criteria)
    is_comparison = len(study.remedies) > 1
    walls = [] if is_comparison or not chosen else walls_of(chosen.works)
    sections = [section, *(item.section for item in working if item.section)]
    page.key(key_of(sections, [works for item in working for works in item.works], bool(walls)))
    if is_comparison:
        _add_comparison(page, study, chosen, rates, length)
    for wall in walls:
        _add_wall(page, section, chosen, wall, criteria)
    add_findings(page, chosen.all_findings if chosen else study.before.findings)
    return page.figure()


def _add_sections(
    page: Page, section: Section, study: Comparison, working: list[Remedy], criteria: DesignCriteria
) -> None:
    views = [
        ("Before", section, study.before, None),
        *((f"After: {item.kind}", item.section, item.after, item) for item in working),
    ]
    near = [item for _, _, found, _ in views if found for item in worst_slips(found) if item.margin < 1.1]
    offsets = [x for item in working for works in item.works for x in extent_of(works)]
    box, height = fitted(box_round(section, offsets, near), HALF, (1.3, 3.2))

    def drawer(name: str, shown: Any, assessment: Any, remedy: Remedy | None) -> Callable[[Any], None]:
        def draw(axes: Any) -> None:
            draw_ground(axes, section, shown, remedy.works if remedy else (), box, criteria)
            draw_slips(axes, worst_slips(assessment), len(assessment.load_cases) > 1)
            axes.set_title(plain(f"{name}. {verdict_of(assessment.governing, assessment.status)}", 70), **TITLE)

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
    box, height = fitted((left, right, wall.tiers[0].base - margin, top + margin), INNER, (2.2, 4.2))

    def draw(axes: Any) -> None:
        draw_ground(axes, section, remedy.section, remedy.works, box, criteria)
        draw_details(axes, wall)
        axes.set_title(f"The wall on the {wall.site.name}", **TITLE)

    page.plots(INNER, height, [draw])
    rows = worst_checks(wall)
    for case in remedy.after.load_cases:
        found = remedy.after.of_case(case.name)
        worst_slip = found.governing if status_of(remedy) != OK_FOR_THE_ROAD else found.worst_threat()
        if worst_slip and (fs := worst_slip.result.fs):
            name = "Slips, by search" if worst_slip is found.governing else "Slips at the road"
            rows.append((name, f"at least {case.target:g}", shown_factor(fs), "all", case.name[:24], "passes"))
    page.table((0, 1.8, 3.6, 5.0, 6.0, 7.8), [CHECK_HEADINGS, *rows])


def _add_comparison(page: Page, study: Comparison, chosen: Remedy | None, rates: Rates, length: float) -> None:
    rows = [("Remedy", "Factor", "Cost", "Earthwork (m³)", "Land (m²)", "")]
    for kind, remedy in study.remedies.items():
        earth, land = (
            sum(remedy.quantities.get(item, 0) for item in items) * length
            for items in (("excavation", "fill", "rock fill"), ("land",))
        )
        if remedy.after:
            factor = shown_factor(remedy.after.fs) if remedy.after.fs else "no slope"
            mark = "The cheapest that works" if remedy is chosen else ""
            rows.append(
                (
                    kind.capitalize(),
                    factor,
                    shown_cost(remedy.quantities_along(length), rates),
                    f"{earth:,.0f}",
                    f"{land:,.0f}",
                    mark,
                )
            )
        else:
            rows.append((kind.capitalize(), "", "", "", "", "Unproven" if remedy.is_unproven else "Does not work"))
    page.table(
        (0, 1.3, 2.3, 4.2, 5.6, 6.8), rows, (0, 1 + list(study.remedies).index(chosen.kind) if chosen else 0)
    )
    for kind, remedy in study.remedies.items():
        page.paragraph(f"{kind.capitalize()}: {remedy.failure or remedy.description}.")
