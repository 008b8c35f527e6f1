"""Under a profile: the key to its strata and water, and the table of factors. Lengths are in inches."""

from __future__ import annotations

from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle

from ...engine.model.materials import DRAINED, Material
from ...engine.model.result import SIDES
from ...engine.model.section import PARALLEL, SATURATED, Section
from ...engine.studies.assessment import ADEQUATE, Assessment, CaseResult, rate
from ..factors import shown_factor
from ..support_text import describe_elements, describe_piles
from .canvas import FONT_SIZE, GREY, KeyEntry, plain
from .flow_drawing import flow_entries
from .mechanism_drawing import mechanism_entries
from .section_drawing import GIVEN_LEVELS, OWN_TABLE, PILES, REINFORCEMENT, WATER_TABLE, WET_GROUND, material_style

LINE = 0.17
_TABLE_LEFT = 5.15
_COLUMNS = (0.0, 1.0, 2.3, 2.85, 3.35)
_MAX_ROWS = 24
_SATURATION = {
    PARALLEL: "Saturated to the ground, draining parallel to the slope",
    SATURATED: "Saturated to the ground, with steady seepage",
}


def key_height(section: Section, assessment: Assessment) -> float:
    return LINE * (1 + max(len(_entries(section, assessment)), len(_rows(assessment))))


def draw_key(figure: Figure, section: Section, assessment: Assessment, left: float, top: float) -> None:
    page = {"transform": figure.dpi_scale_trans, "va": "top", "size": FONT_SIZE - 0.5}
    governing = assessment.governing
    as_loaded = f", as in case {governing.load_case.name}" if governing and len(assessment.load_cases) > 1 else ""
    figure.text(left, top, plain(f"Ground{as_loaded}", 60), weight="bold", **page)
    for row, (style, text) in enumerate(_entries(section, assessment), 1):
        if style and "color" in style:
            level = [top - LINE * row - 0.055] * 2
            figure.add_artist(Line2D([left, left + 0.24], level, transform=figure.dpi_scale_trans, **style))
        elif style:
            corner = (left, top - LINE * row - 0.115)
            figure.add_artist(Rectangle(corner, 0.24, 0.12, transform=figure.dpi_scale_trans, **style))
        figure.text(left + 0.32, top - LINE * row, text, **page)
    rows = _rows(assessment)
    header = [(text, True) for text in ("Load case", "Method", "Target", "Left", "Right")]
    if rows and not section.location:
        header[3:] = [("Factor", True)]
        rows = [[*cells[:3], max(cells[3:])] for cells in rows]
    for row, cells in enumerate([header, *rows] if rows else []):
        for offset, (text, bold) in zip(_COLUMNS, cells):
            style = {"weight": "bold"} if bold else {"color": GREY}
            figure.text(left + _TABLE_LEFT + offset, top - LINE * row, text, **style, **page)


def _entries(section: Section, assessment: Assessment) -> list[KeyEntry]:
    entries: list[KeyEntry] = [
        (material_style(section, material), _describe(material)) for material in section.materials[:_MAX_ROWS]
    ]
    water = section.water
    if water.table:
        given = (GIVEN_LEVELS, "Water table as given, which the seepage replaces")
        entries.append(given if water.needs_solving else (WATER_TABLE, "Water table"))
    if owners := [material.name for material in section.materials if material.water_table]:
        entries.append((OWN_TABLE, plain(f"Water table of {', '.join(owners)}", 70)))
    if water.seepage in _SATURATION:
        entries.append((WET_GROUND, _SATURATION[water.seepage]))
    entries += flow_entries(section, assessment.governing)
    if section.reinforcement:
        entries.append((REINFORCEMENT, describe_elements(section.reinforcement)))
    entries += [(PILES, text) for text in dict.fromkeys(map(describe_piles, section.piles))]
    crack = section.tension_crack
    if crack:
        depth = "to the Rankine depth" if crack.depth is None else f"{crack.depth:.3g} m deep"
        entries.append((None, f"Tension crack {depth}, {crack.water_fill:.0%} full of water"))
    if section.seismic.kh or section.seismic.kv:
        entries.append((None, f"Seismic coefficients: kh {section.seismic.kh:g}, kv {section.seismic.kv:g}"))
    return entries + mechanism_entries(assessment)


def _describe(material: Material) -> str:
    wet = f" ({material.saturated_weight:.4g} wet)" if material.saturated_weight != material.unit_weight else ""
    ru = f", ru {material.ru:g}" if material.ru else ""
    ru += ", drained" * (material.water_table == DRAINED)
    return (
        f"{plain(material.name, 24)}: {material.strength.describe()}, γ {material.unit_weight:.4g}{wet} kN/m³{ru}"
    )


def _rows(assessment: Assessment) -> list[list[tuple[str, bool]]]:
    """Each cell's text, and whether it is bold: factors under their target are."""
    by_row: dict[tuple[str, str, float], list[CaseResult]] = {}
    for item in assessment.results:
        by_row.setdefault((item.load_case.name, item.result.method, item.load_case.target), []).append(item)
    worst_first = sorted(by_row, key=lambda key: min(item.rank for item in by_row[key]))[:_MAX_ROWS]
    return [
        [
            *((text, False) for text in (plain(key[0], 14), key[1], f"{key[2]:g}")),
            *(_cell([item for item in items if item.result.side in (side, None)]) for side in SIDES),
        ]
        for key, items in by_row.items()
        if key in worst_first
    ]


def _cell(items: list[CaseResult]) -> tuple[str, bool]:
    if not items:
        return "", False
    result = items[0].result
    if result.fs is None:
        return ("none", True) if result.failed else ("level", False)
    return shown_factor(result.fs), rate(result.fs, items[0].load_case.target) != ADEQUATE
