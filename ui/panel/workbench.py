"""The plot with its tools, and what it shows of why the answer is what it is."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from qgis.PyQt.QtCore import QSize, Qt, pyqtSignal
from qgis.PyQt.QtGui import QColor, QPainter, QPolygonF
from qgis.PyQt.QtWidgets import QButtonGroup, QComboBox, QHBoxLayout, QVBoxLayout, QWidget

from ...engine.methods.slice_forces import base_of, has_vertical_sides
from ...engine.model.errors import InputError
from ...engine.model.section import Point, Polyline, Section
from ...engine.studies.assessment import Assessment
from ...engine.studies.edits import parts
from ...engine.studies.edits.changes import Change, MovedLine
from ...engine.studies.edits.polylines import redrawn, top_at
from ...engine.studies.tried_slips import TriedSlips, factor_map, tried_slips
from ..factors import shown_factor
from .background import Background
from .details import tool_button
from .draft import Draft
from .dragging import Dragging
from .plot_view import Gesture, PlotView
from .search_options import SearchOptions
from .shape_table import ShapeTable
from .showing import Shown, Sliced, Solved
from .sketching import CircleSketch, Sketch, circle_through
from .slices_view import SlicesView

SLIPS, TRIALS, FACTORS, SLICES = _VIEWS = ("Critical slips", "Trial slips", "Map of factors", "Slices and thrust")
LOOK, DRAG, REDRAW, CIRCLE, POLYLINE = "look", "drag", "redraw", "circle", "polyline"
_TOOLS = {
    LOOK: ("mActionPan", "Look: drag to pan, scroll to zoom, click a slice"),
    DRAG: ("mActionVertexToolActiveLayer", "Drag the ground, a boundary, the water table, a load or a support"),
    REDRAW: ("mActionReshape", "Redraw part of the line that is chosen on the Shape tab"),
    CIRCLE: ("mActionCircle3Points", "Draw a slip circle, and get its factor"),
    POLYLINE: ("mActionCaptureLine", "Draw a slip of any shape, and get its factor"),
}
_ENDS = "A right click or Enter ends it."
_THRUST, _CHOSEN = "#B0007A", "#990072B2"


class _Looking(Gesture):
    def __init__(self, click: Callable[[Point], None]) -> None:
        self._click = click

    def press(self, point: Point, event: Any) -> bool:
        self._click(point)
        return False


class Workbench(QWidget):
    proposed = pyqtSignal(object)
    refused = pyqtSignal(str)
    # Its `note` has changed.
    noted = pyqtSignal()

    def __init__(self, shapes: ShapeTable, slices: SlicesView, search: SearchOptions) -> None:
        super().__init__()
        self._shapes, self._slices, self._search = shapes, slices, search
        self._draft: Draft | None = None
        self._shown: Shown | None = None
        self._tried: dict[Any, TriedSlips] = {}
        self._is_new = False
        self.note = ""
        self.plot, self.background = PlotView(), Background(self)
        self.view, self.side = QComboBox(toolTip="What the plot shows"), QComboBox(toolTip="Which side's slip")
        self.view.addItems(_VIEWS)
        self.side.addItems(["Worst", "Left", "Right"])
        self._gestures = {
            LOOK: _Looking(self._pick_slice),
            DRAG: Dragging(self.plot, shapes, lambda: self._draft.section if self._draft else None, self._propose),
            REDRAW: Sketch(self.plot, f"Click the line's new shape. {_ENDS}", self._chosen_line, self._redraw),
            CIRCLE: CircleSketch(self.plot, "Click three points of the circle.", self._ground, self._take_circle),
            POLYLINE: Sketch(self.plot, f"Click from ground to ground. {_ENDS}", self._ground, search.give_points),
        }
        self.tools = {name: tool_button(icon, "", tip) for name, (icon, tip) in _TOOLS.items()}
        self.whole_button = tool_button("mActionZoomFullExtent", "", "Zoom to the whole section")
        self.slip_button = tool_button("mActionZoomToSelected", "", "Zoom to the slip")
        self._lay_out()
        self.plot.overlay = self._paint
        self.whole_button.clicked.connect(self.frame)
        self.slip_button.clicked.connect(self._frame_slip)
        self.view.currentIndexChanged.connect(self._show)
        self.side.currentIndexChanged.connect(self._show)
        self.background.failed.connect(self._say)
        for part in (shapes, slices):
            part.chosen.connect(self.plot.update)
        self._use(LOOK)

    def _lay_out(self) -> None:
        column, layout, group = QVBoxLayout(spacing=0), QHBoxLayout(self, spacing=2), QButtonGroup(self)
        for button in (*self.tools.values(), self.whole_button, self.slip_button):
            button.setAutoRaise(True)
            button.setIconSize(QSize(18, 18))
            button.setMinimumHeight(16)
            column.addWidget(button)
        for name, button in self.tools.items():
            button.setCheckable(True)
            button.clicked.connect(lambda _, name=name: self._use(name))
            group.addButton(button)
        column.addStretch(1)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(column)
        layout.addWidget(self.plot, 1)

    def show_draft(self, draft: Draft | None, is_new: bool) -> None:
        """It has no results yet."""
        self._draft, self._shown, self._tried = draft, None, {}
        self.plot.gesture.cancel()
        self.background.cancel()
        self.plot.fade()
        self._slices.show_slices(None)
        self._say("")
        if is_new:
            # Framed again once its slips are known. An edit must not move the view from under the mouse.
            self._is_new = True
            self.frame()

    def show_results(self, shown: Shown) -> None:
        self._shown = shown
        if self._is_new:
            self._is_new = False
            self.frame()
        self._show()

    def show_unsolved(self) -> None:
        """So that it can still be edited."""
        if self._draft:
            self.plot.show_picture(partial(_picture, Solved(self._draft.section, Assessment()), None))

    def frame(self) -> None:
        if self._draft:
            section = self._draft.section
            slips = [item.item.result.slip for item in self._shown.sliced] if self._shown else []
            points = [*section.ground, *(point for slip in slips if slip for point in slip.points)]
            self.plot.frame([*points, *((pile.x, pile.tip) for pile in section.piles)])

    def _frame_slip(self) -> None:
        if (sliced := self._sliced()) and (slip := sliced.item.result.slip):
            margin = 0.15 * (slip.x_crest - slip.x_toe)
            ends = (slip.x_toe - margin, slip.points[0][1]), (slip.x_crest + margin, slip.points[-1][1])
            self.plot.frame([*slip.points, *ends])

    def _use(self, name: str) -> None:
        self.plot.gesture.cancel()
        self.plot.gesture = self._gestures[name]
        self.tools[name].setChecked(True)
        self.plot.setCursor(Qt.CursorShape.OpenHandCursor if name == LOOK else Qt.CursorShape.CrossCursor)
        self.plot.setFocus()
        self.plot.update()
        if name not in (CIRCLE, POLYLINE):
            self._search.give("")

    def _sliced(self) -> Sliced | None:
        side = self.side.currentText().lower()
        found = self._shown.sliced if self._shown else ()
        return next(
            (item for item in found if not self.side.currentIndex() or item.item.result.side == side), None
        )

    def _show(self) -> None:
        shown, sliced, view = self._shown, self._sliced(), self.view.currentText()
        if shown is None:
            return
        self.background.cancel()
        self._slices.show_slices(sliced)
        self._say(_about_thrust(sliced) if view == SLICES else "")
        if view in (TRIALS, FACTORS) and sliced and not self._search.has_slip:
            self._say("Searching again, to show the trials…")
            self.background.start(partial(_search, shown.own, sliced, view, self._tried), self._take_search)
        self.plot.show_picture(partial(_picture, shown.own, None))

    def _take_search(self, found: tuple[Any, str]) -> None:
        if self._shown:
            self.plot.show_picture(partial(_picture, self._shown.own, found[0]))
            self._say(found[1])

    def _say(self, note: str) -> None:
        self.note = note
        self.noted.emit()

    def _ground(self) -> Polyline | None:
        return self._draft.section.ground if self._draft else None

    def _chosen_line(self) -> Polyline | None:
        return parts.lines_of(self._draft.section).get(self._shapes.name, self._ground()) if self._draft else None

    def _redraw(self, points: Polyline) -> None:
        name = parts.GROUND if self._shapes.name in parts.KINDS else self._shapes.name
        self._propose(lambda section: MovedLine.to(section, name, redrawn(parts.lines_of(section)[name], points)))

    def _propose(self, make: Callable[[Section], Change]) -> None:
        if self._draft:
            try:
                self.proposed.emit((*self._draft.changes, make(self._draft.section)))
            except InputError as error:
                self.refused.emit(str(error))

    def _take_circle(self, points: Polyline) -> None:
        try:
            self._search.give_circle(circle_through(points))
        except InputError as error:
            self.refused.emit(str(error))

    def _outlines(self) -> list[Polyline]:
        """Of the slices, where they are on show."""
        sliced, ground = self._slices.sliced, self._ground()
        slip = sliced.item.result.slip if sliced else None
        if not (
            self.view.currentText() == SLICES
            and sliced
            and slip
            and ground
            and has_vertical_sides(sliced.rows, slip)
        ):
            return []
        bases = [base_of(row, slip) for row in sliced.rows]
        return [(toe, head, *((x, max(top_at(ground, x), z)) for x, z in (head, toe))) for toe, head in bases]

    def _pick_slice(self, point: Point) -> None:
        for index, outline in enumerate(self._outlines()):
            low, high = np.min(outline, axis=0), np.max(outline, axis=0)
            if (low <= point).all() and (point <= high).all():
                self._slices.table.selectRow(index)

    def _paint(self, painter: QPainter) -> None:
        plot, draft, sliced = self.plot, self._draft, self._slices.sliced
        if draft and draft.changes:
            now = parts.lines_of(draft.section)
            for name, line in parts.lines_of(draft.given).items():
                if now.get(name) != line:
                    plot.stroke(painter, line, "#999999", 1, Qt.PenStyle.DotLine)
        outlines = self._outlines()
        for index, outline in enumerate(outlines):
            plot.stroke(painter, outline[1:3], "#555555", 0.6)
            if index == self._slices.index:
                painter.setBrush(QColor(_CHOSEN))
                painter.drawPolygon(QPolygonF(list(map(plot.pixel, outline))))
        thrust = sliced.thrust if sliced and outlines else None
        for pair in () if thrust is None else np.stack([thrust[:-1], thrust[1:]], axis=1):
            if np.isfinite(pair).all():
                plot.stroke(painter, pair, _THRUST, 2)


def _picture(solved: Solved, search: Any, extent: Any, size: tuple[float, float]) -> Any:
    # Imported late: matplotlib is slow to load, and some QGIS installers lack it.
    from ..charts.panel_plot import panel_plot

    return panel_plot(*solved, search, extent, size)


def _search(
    solved: Solved, sliced: Sliced, view: str, known: dict[Any, TriedSlips], is_cancelled: Callable[[], bool]
) -> tuple[Any, str]:
    key = case, method = sliced.item.load_case, sliced.item.result.method
    if key not in known:
        options = replace(solved.assessment.options, is_cancelled=is_cancelled)
        known[key] = tried_slips(case.apply(solved.section), method, options)
    tried = known[key]
    note = f"{len(tried.fs):,} trial slips ({case.name}, {method})."
    if refused := int(tried.is_refused.sum()):
        lowest = shown_factor(tried.fs[tried.is_refused][0])
        note += f" {refused:,} rough ones scored under their side's answer, down to {lowest}, and were not upheld."
    return tried if view == TRIALS else factor_map(tried), note


def _about_thrust(sliced: Sliced | None) -> str:
    slip = sliced.item.result.slip if sliced else None
    if not (sliced and slip and has_vertical_sides(sliced.rows, slip)):
        return "This result has no vertical slices."
    if sliced.thrust is None or np.isnan(sliced.thrust[:, 1]).all():
        return "There is no line of thrust: the forces between slices are nil, or have no solution."
    by = ", by Spencer's method on this slip" * (sliced.rows[0]["thrust"] is None)
    return f"Magenta: the line of thrust{by}. It has gaps where the sides do not push."
