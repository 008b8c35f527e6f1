"""The sheet of one piece of works: its elevation and plan along the road, typical sections, and its bill."""

from __future__ import annotations

import textwrap
from collections.abc import Callable, Mapping, Sequence
from itertools import groupby
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ...engine.model.result import OK, SIDES
from ...engine.studies.remedies.costs import Item, Rates
from ...engine.studies.remedies.kinds import BERM
from ...engine.studies.remedies.lines import level_at
from ...engine.studies.remedies.runs import Built
from ...engine.studies.remedies.sizing import Sized
from ...engine.studies.remedies.slopes import Slope
from ...engine.studies.remedies.wall_design import BASE_STEP, walls_of
from ...engine.studies.remedies.wall_geometry import Wall
from ...engine.studies.scheme.pieces import Piece
from ...engine.studies.stretches import Station
from ..factors import shown_factor
from ..palette import REMEDY_COLOURS
from .canvas import FONT_SIZE, GREY, plain, style_axes
from .page import HALF, INNER, Page
from .wall_drawing import BACKED, LABEL, ROAD, draw_details
from .works_drawing import (
    TITLE,
    Box,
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
)

_MOST_SECTIONS, _MOST_FACTORS = 4, 24
_LEGEND = {
    "fontsize": FONT_SIZE - 1,
    "frameon": False,
    "ncol": 5,
    "loc": "lower right",
    "bbox_to_anchor": (1, 0.98),
}


def piece_chart(piece: Piece, run: Sequence[Built], rates: Rates) -> Figure:
    chainage = piece.span and "{:.0f} to {:.0f} m".format(*piece.span)
    place = ", ".join(filter(None, ((piece.stations[0].road or "")[:24], piece.side, chainage)))
    page, sized = headed_page(f"{(piece.kind or '').capitalize()}: {place}"), [item.sized[0] for item in run]
    cost = shown_cost(piece.quantities, rates) + " for one metre of road" * (not piece.stations[0].length)
    page.paragraph(f"{sentence(piece.description)} Cost {cost}.")
    if piece.status != OK:
        page.paragraph(sentence(piece.status), weight="bold")
    if piece.span and piece.stations[0].length:
        along = _Along(piece, sized)
        page.plots(INNER, 2.4, [along.draw_elevation])
        page.plots(INNER, 1.3, [along.draw_plan])
    typical = _typical(sized)
    _add_sections(page, typical, {item.slope: _place(station) for item, station in zip(sized, piece.stations)})
    built = [item.slope.treatment.trial for item in typical]
    works = [works for trial in built if trial for works in trial.earthworks.works]
    page.key(key_of([trial.section for trial in built if trial], works, True))
    rows = list(map(_bill_row, rates.bill(piece.quantities)))
    heading = "Item", "Quantity", "Unit", "Rate", "Premium", f"Cost {(rates.currency or '')[:12]}"
    page.table((0, 1.6, 2.9, 4.1, 5.3, 6.4), [heading, *rows])
    add_findings(page, piece.findings)
    return page.figure()


def _place(station: Station) -> str:
    chainage = station.chainage
    return f"Section {station.section_id}" if chainage is None else f"Chainage {round(chainage, 1):.10g}"


def _bill_row(line: Item) -> tuple[str, ...]:
    price = ("no rate",) if line.cost is None else (f"{line.rate:,.6g}", f"{line.premium:g}", f"{line.cost:,.0f}")
    return line.item.capitalize(), f"{line.quantity:,.0f}", line.unit, *price


class _Along:
    """Against chainage. Each section's works hold to the ends of its own length of road, and the tapers beyond."""

    def __init__(self, piece: Piece, sized: Sequence[Sized]) -> None:
        self._piece, self._sized, self._colour = piece, sized, REMEDY_COLOURS[piece.kind or ""]
        spans = np.array([station.span for station in piece.stations], dtype=float)
        start, end = piece.span or (0, 0)
        self._edges = np.append(spans[:, 0], spans[-1, 1])
        self._middles = np.array([item.slope.chainage for item in sized])
        self._chainage = np.array([start, spans[0, 0], *self._middles, spans[-1, 1], end])

    def draw_elevation(self, axes: Any) -> None:
        works, x = [item.works for item in self._sized], self._chainage
        road = np.array([level_at(item.slope.task.ground, 0) for item in self._sized])
        gradient = np.polyfit(self._middles, road, 1)[0] if len(road) > 1 else 0.0
        low, high = (self._carried(levels, gradient) for levels in np.array([item.levels for item in works]).T)
        walls = walls_of(works)
        front = self._carried([wall.outfall for wall in walls], gradient) if walls else low
        # Works run out at their foot, or on a fill at its crest.
        for line in (front, low, high):
            line[[0, -1]] = np.where(
                x[[0, -1]] == x[[1, -2]],
                line[[0, -1]],
                (front if works[0].site.is_cut or self._piece.kind == BERM else high)[[0, -1]],
            )
        axes.fill_between(x, front, high, color=self._colour, alpha=0.45, linewidth=0, label="Works")
        axes.plot(x, high, color=self._colour)
        if walls:
            axes.plot(x, front, color=GREY, linewidth=0.9, dashes=(4, 2), label="Ground in front")
            # It follows the ground between the sections, or on a steep road it would come out into the air.
            along = np.linspace(x[0], x[-1], 500)
            base = np.interp(along, x, low) - walls[0].tiers[0].base
            base = walls[0].tiers[0].base + BASE_STEP * np.floor(base / BASE_STEP + 0.25)
            axes.step(along, base, color="black", linewidth=1.4, label="Base")
        axes.plot(x, self._carried(road, gradient), label="Road", **ROAD | {"linewidth": 2})
        self._label_sizes(axes)
        style_axes(axes, "", "Elevation (m)")
        axes.margins(x=0.02, y=0.22)
        axes.set_title("Elevation, with each section's governing factor", **TITLE)
        axes.legend(**_LEGEND)

    def draw_plan(self, axes: Any) -> None:
        x, criteria = self._chainage, self._sized[0].slope.task.criteria
        offsets = [
            np.array([item.works.setting_out, *item.works.span])
            * item.works.site.sign
            / item.slope.task.analysis.road.stretching
            for item in self._sized
        ]
        line, first, last = (self._carried(column, 0) for column in np.transpose(offsets))
        for edge in (first, last):
            edge[[0, -1]] = np.where(x[[0, -1]] == x[[1, -2]], edge[[0, -1]], line[[0, -1]])
        half = criteria.road_width / 2 / self._sized[0].slope.task.analysis.road.stretching
        axes.axhspan(-half, half, color=ROAD["color"], alpha=0.35, linewidth=0, label="Road")
        axes.fill_between(x, first, last, color=self._colour, alpha=0.35, linewidth=0, label="Ground disturbed")
        tails = [
            max(item.works.anchorage, key=abs) / item.slope.task.analysis.road.stretching
            for item in self._sized
            if item.works.anchorage
        ]
        if tails:
            axes.plot(x[1:-1], self._carried(tails, 0)[1:-1], color=GREY, dashes=(4, 2), label="Ends of the nails")
        axes.plot(x, line, color=self._colour, linewidth=2, label="Setting-out line")
        style_axes(axes, "Chainage (m)", f"Offset, {SIDES[0]} up (m)")
        axes.margins(x=0.02, y=0.1)
        axes.invert_yaxis()
        axes.set_title("Plan, with the road drawn straight", **TITLE)
        axes.legend(**_LEGEND)

    def _carried(self, values: Any, gradient: float) -> np.ndarray:
        """Beyond the end sections, they follow the road's own gradient."""
        x = self._chainage
        return np.asarray(np.interp(x, self._middles, values) + gradient * (x - x.clip(*self._middles[[0, -1]])))

    def _label_sizes(self, axes: Any) -> None:
        place = {"transform": axes.get_xaxis_transform(), "ha": "center", "size": FONT_SIZE - 1}
        for size, band in groupby(range(len(self._sized)), lambda i: self._sized[i].works.size):
            first, *others = band
            start, end = self._edges[first], self._edges[first + len(others) + 1]
            axes.text((start + end) / 2, 0.97, size, va="top", weight="bold", **place)
            for edge in (start, end):
                axes.axvline(edge, color=GREY, linewidth=0.6, dashes=(2, 2))
        for chainage, item in list(zip(self._middles, self._sized))[:: len(self._sized) // _MOST_FACTORS + 1]:
            fs = item.verdict.lowest and item.verdict.lowest.result.fs
            backing = {"facecolor": "white", "edgecolor": "none", "pad": 1}
            axes.text(chainage, 0.02, shown_factor(fs) if fs else "", va="bottom", bbox=backing, **place)


def _typical(sized: Sequence[Sized]) -> list[Sized]:
    """The section that failed worst, the greatest of each size, and to fill a row the least of all."""
    rising = sorted(sized, key=lambda item: np.ptp(item.works.levels))
    greatest = {item.works.size: item for item in rising}.values()
    wanted = {item.slope: item for item in (min(sized, key=lambda item: item.slope.margin), *greatest)}
    if len(wanted) % 2:
        wanted[rising[0].slope] = rising[0]
    return sorted(list(wanted.values())[:_MOST_SECTIONS], key=lambda item: item.slope.chainage)


def _box(item: Sized) -> Box:
    """With room for a wall's labels in front of it."""
    labels = [
        wall.site.sign * (wall.tiers[0].face - 4 - 0.3 * np.ptp(wall.span)) for wall in walls_of([item.works])
    ]
    slips = [item.verdict.lowest] if item.verdict.lowest else []
    left, right, bottom, top = box_round(item.slope.task.section, [*extent_of(item.works), *labels], slips)
    tails = (element.tail[1] for element in item.works.elements(item.slope.task.criteria))
    return left, right, min(bottom, min([item.works.levels[0], *tails]) - 2), top


def _add_sections(page: Page, typical: Sequence[Sized], places: Mapping[Slope, str]) -> None:
    def drawer(item: Sized, box: Any) -> Callable[[Any], None]:
        task, trial, lowest = item.slope.task, item.slope.treatment.trial, item.verdict.lowest

        def draw(axes: Any) -> None:
            if trial:
                draw_ground(axes, task.section, trial.section, trial.earthworks.works, box, task.criteria)
            # The title has the factor, whose label would lie among the dimensions.
            draw_slips(axes, [lowest] if lowest else [], has_labels=False)
            if isinstance(item.works, Wall):
                draw_details(axes, item.works)
            else:
                words = textwrap.fill(sentence(item.works.describe()), 60)
                axes.text(0.02, 0.03, words, transform=axes.transAxes, va="bottom", bbox=BACKED, **LABEL)
            askew = ", askew" * (task.analysis.road.stretching != 1)
            title = f"{places[item.slope]}{askew}. {verdict_of(lowest, 'nothing can slide')}"
            axes.set_title(plain(title, 70), **TITLE)

        return draw

    for first in range(0, len(typical), 2):
        pair = typical[first : first + 2]
        width = HALF if len(typical) > 1 else INNER
        boxes = list(map(_box, pair))
        height = max(fitted(box, width, (1.8, 3.2))[1] for box in boxes)
        page.plots(
            width,
            height,
            [drawer(item, fitted(box, width, (height, height))[0]) for item, box in zip(pair, boxes)],
        )
