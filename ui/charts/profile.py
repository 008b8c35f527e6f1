"""The profile chart: one section to true scale, with each side's critical slip, over a key and its factors."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ...engine.model.finding import ACT, Finding, texts
from ...engine.model.result import SIDES
from ...engine.model.section import Section
from ...engine.studies.assessment import NOT_ANALYSED, Assessment, CaseResult, rate
from ..factors import shown_factor
from ..palette import RATING_COLOURS
from ..stretch_text import side_lines
from .canvas import FONT_SIZE, GREY, new_figure, plain, save
from .mechanism_drawing import draw_mechanisms, mechanisms
from .profile_key import LINE, draw_key, key_height
from .scales import draw_scales
from .section_drawing import draw_section, draw_slip

# Inches.
_WIDTH, _LEFT, _RIGHT, _HEADER, _AXIS_LABELS = 10.0, 0.8, 0.3, 0.72, 0.58
_PLOT_WIDTH = _WIDTH - _LEFT - _RIGHT
_PLOT_HEIGHTS = (2.2, 6.0)
_TITLE, _MAX_NOTES = 0.28, 8


def save_profile_chart(
    path: Path, section: Section, assessment: Assessment, title: str, findings: Sequence[Finding] = ()
) -> None:
    save(profile_chart(section, assessment, title, findings), path)


def profile_chart(
    section: Section, assessment: Assessment, title: str, findings: Sequence[Finding] = ()
) -> Figure:
    """The section is drawn as loaded in the governing case. Each side shows its own worst slip."""
    governing = assessment.governing
    loaded = governing.load_case.apply(section) if governing else section
    worst = _worst_of_each_side(assessment)
    x_range, z_range = _view(loaded, [*worst, *mechanisms(assessment)])
    plot_height = _PLOT_WIDTH * (z_range[1] - z_range[0]) / (x_range[1] - x_range[0])
    lines = side_lines(assessment) + _note_lines(texts([*findings, *assessment.findings], ACT))
    under_plot = key_height(loaded, assessment) + LINE * len(lines) + 0.25
    header = _HEADER if title else _HEADER - _TITLE
    height = header + plot_height + _AXIS_LABELS + under_plot

    figure = new_figure(_WIDTH, height)
    box = (_LEFT / _WIDTH, (under_plot + _AXIS_LABELS) / height, _PLOT_WIDTH / _WIDTH, plot_height / height)
    axes = figure.add_axes(box, xlim=x_range, ylim=z_range)
    draw_plot(axes, section, assessment)
    on_road = section.location is not None
    draw_scales(
        axes, "Offset from the centreline (m), facing up-chainage" if on_road else "x (m)", "Elevation (m)"
    )

    page = {"transform": figure.dpi_scale_trans, "va": "top"}
    figure.text(_LEFT, height - 0.14, plain(title, 90), size=12, weight="bold", **page)
    figure.text(
        _LEFT, height - header + 0.3, plain(_verdict(assessment, on_road), 130), size=FONT_SIZE + 1, **page
    )
    draw_key(figure, loaded, assessment, _LEFT, under_plot)
    for row, line in enumerate(reversed(lines), 1):
        figure.text(_LEFT, 0.12 + LINE * row, plain(line), size=FONT_SIZE - 0.5, color=GREY, **page)
    return figure


def draw_plot(axes: Any, section: Section, assessment: Assessment) -> None:
    """On axes whose limits are set."""
    governing = assessment.governing
    loaded = governing.load_case.apply(section) if governing else section
    draw_section(axes, loaded, axes.get_ylim()[0])
    left, right = axes.get_xlim()
    if section.location is not None and left < 0 < right:
        axes.axvline(0, color=GREY, linewidth=0.8, dashes=(10, 3, 2, 3))
        axes.text(
            0, 0.99, " centreline", transform=axes.get_xaxis_transform(), va="top", size=FONT_SIZE, color=GREY
        )
    draw_mechanisms(axes, assessment)
    worst = _worst_of_each_side(assessment)
    for index, item in enumerate(worst):
        is_second = any(other.result.side == item.result.side for other in worst[:index])
        _draw_result(axes, loaded, item, assessment, 0.11 if is_second else 0.045)


def _worst_of_each_side(assessment: Assessment) -> list[CaseResult]:
    """And each side's worst slip that threatens the road, if one of those hides it."""
    slips = [item for item in assessment.results if item.result.slip]
    sides = ([item for item in slips if item.result.side == side] for side in SIDES)
    worst = [min(items, key=lambda item: item.rank) for items in sides if items]
    threats = map(replace(assessment, other_line=()).worst_threat, SIDES)
    return worst + [threat for threat in threats if threat and threat.rank < 1 and threat not in worst]


def _view(section: Section, shown: list[CaseResult]) -> tuple[tuple[float, float], tuple[float, float]]:
    """Ranges of x and z, padded so that the plot is neither a strip nor a tower."""
    heights = [z for _, z in section.ground]
    slips = [slip for item in shown for slip in (item.result.slip, item.result.spencer_slip) if slip]
    heights += [z for slip in slips for _, z in slip.points]
    heights += [pile.tip for pile in section.piles] + [element.tail[1] for element in section.reinforcement]
    top = max([*heights, *(z for _, z in section.water.table or ())]) + 0.075 * section.width
    bottom = min(heights) - 0.07 * section.width
    left, right = section.ground[0][0], section.ground[-1][0]
    flattest, tallest = (limit / _PLOT_WIDTH for limit in _PLOT_HEIGHTS)
    deeper = max(flattest * section.width - (top - bottom), 0) / 2
    wider = max((top - bottom) / tallest - section.width, 0) / 2
    return (left - wider, right + wider), (bottom - deeper, top + deeper)


def _draw_result(axes: Any, section: Section, item: CaseResult, assessment: Assessment, lift: float) -> None:
    """`lift` is the label's height over the ground, as a share of the plot's width."""
    name_case = len(assessment.load_cases) > 1
    slip, fs = item.result.slip, item.result.fs
    if slip is None or fs is None:
        return
    colour = RATING_COLOURS[rate(fs, item.load_case.target)]
    # A band of shear stands for its own slip, whose line would hide it.
    if item.result.band is None or item not in mechanisms(assessment):
        draw_slip(axes, section, slip, colour)
    x = (slip.x_toe + slip.x_crest) / 2
    ground_x, ground_z = np.array(section.ground).T
    z = np.interp(x, ground_x, ground_z)
    # The label leans out over the toe, where there is open air, and stays on its own side and inside the plot.
    low, high = axes.get_xlim()
    margin = 0.075 * (high - low)
    label_x = x + np.sign(slip.x_toe - slip.x_crest) * 0.04 * (high - low)
    if section.location:
        label_x = min(label_x, -margin) if item.result.side == "left" else max(label_x, margin)
    label_x = np.clip(label_x, low + margin, high - margin)
    label_z = max(z, np.interp(label_x, ground_x, ground_z)) + lift * (high - low)
    label_z = min(label_z, axes.get_ylim()[1] - 0.025 * (high - low))
    axes.annotate(
        f"F = {shown_factor(fs)}" + (f"\n{plain(item.load_case.name, 18)}" if name_case else ""),
        (x, z),
        (label_x, label_z),
        ha="center",
        va="center",
        size=FONT_SIZE + 0.5,
        weight="bold",
        bbox={"boxstyle": "round,pad=0.25", "facecolor": "white", "edgecolor": colour},
        # The box hides the start of the line, which is far cheaper than trimming it.
        arrowprops={"arrowstyle": "-", "color": colour, "patchA": None, "shrinkA": 0, "shrinkB": 0},
        zorder=6,
    )


def _verdict(assessment: Assessment, on_road: bool) -> str:
    governing = assessment.governing
    if governing is None or governing.result.fs is None:
        rating = assessment.rating.capitalize()
        return f"{rating}: {assessment.status}" if rating.lower() == NOT_ANALYSED else f"{rating}: no slope"
    source = governing.label if on_road else governing.result.method
    return (
        f"{assessment.rating.capitalize()}: factor of safety {shown_factor(governing.result.fs)} "
        f"against a target of {governing.load_case.target:g} ({source}). True scale."
    )


def _note_lines(notes: Sequence[str]) -> list[str]:
    distinct = list(dict.fromkeys(notes))
    if len(distinct) > _MAX_NOTES:
        distinct[_MAX_NOTES - 1 :] = [f"{len(distinct) - _MAX_NOTES + 1} more warnings are in the layer."]
    return [
        line
        for note in distinct
        for line in textwrap.wrap(f"⚠ {note}", 150, subsequent_indent="    ", max_lines=3)
    ]
