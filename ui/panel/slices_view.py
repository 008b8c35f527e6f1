"""The slice table, and the chosen slice as a free body."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from qgis.PyQt.QtCore import QLineF, QPointF, QRectF, Qt, pyqtSignal
from qgis.PyQt.QtGui import QColor, QPainter, QPen, QPolygonF
from qgis.PyQt.QtWidgets import QAbstractItemView, QBoxLayout, QWidget

from ...engine.methods import slice_forces
from ...engine.methods.slice_forces import Force, base_of, forces_on, has_vertical_sides
from ...engine.methods.slice_table import COLUMNS
from ...engine.model.section import Point
from ..palette import CASE_COLOURS, SOIL_COLOURS, WATER_COLOUR
from .details import Cell, CellTable, plain_label, stack_in
from .showing import Sliced

_COLOURS = {
    slice_forces.WEIGHT: "#222222",
    slice_forces.OTHER: CASE_COLOURS[6],
    slice_forces.WATER: WATER_COLOUR,
    slice_forces.NORMAL: CASE_COLOURS[1],
    slice_forces.SHEAR: CASE_COLOURS[4],
    slice_forces.TOE_SIDE: CASE_COLOURS[2],
    slice_forces.HEAD_SIDE: CASE_COLOURS[5],
    slice_forces.BOTH_SIDES: CASE_COLOURS[5],
}
# In kN/m.
_NOTHING = 0.005


class SlicesView(QWidget):
    chosen = pyqtSignal()

    def __init__(self) -> None:
        super().__init__()
        self.sliced: Sliced | None = None
        self.note, self.table, self.body = plain_label(), CellTable(), FreeBody()
        self.table.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.table.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self._pair = QBoxLayout(QBoxLayout.Direction.LeftToRight)
        self._pair.addWidget(self.body, 3)
        self._pair.addWidget(self.table, 2)
        stack_in(self, self.note, self._pair)
        self.layout().setStretch(1, 1)
        self.table.itemSelectionChanged.connect(self._take_row)

    @property
    def index(self) -> int | None:
        return next((index.row() for index in self.table.selectedIndexes()), None)

    def show_slices(self, sliced: Sliced | None) -> None:
        self.sliced, rows = sliced, sliced.rows if sliced else []
        names = [name for name in COLUMNS if any(row[name] is not None for row in rows)]
        self.note.setText(sliced.note if sliced else "There is no slip to list.")
        self.table.show_cells(names, [[Cell(_text(name, row[name]), False) for name in names] for row in rows])
        for column, name in enumerate(names):
            self.table.horizontalHeaderItem(column).setToolTip(COLUMNS[name])
        if rows and self.index is None:
            self.table.selectRow(len(rows) // 2)
        self._take_row()

    def resizeEvent(self, event: Any) -> None:
        is_tall = self.height() > 0.8 * self.width()
        self._pair.setDirection(QBoxLayout.Direction.TopToBottom if is_tall else QBoxLayout.Direction.LeftToRight)
        self._pair.setStretch(1, 5 if is_tall else 2)
        self.table.scrollTo(self.table.currentIndex())

    def _take_row(self) -> None:
        rows, slip = (self.sliced.rows, self.sliced.item.result.slip) if self.sliced else ([], None)
        if slip and self.index is not None and has_vertical_sides(rows, slip):
            self.body.show_forces(forces_on(rows, self.index, slip), base_of(rows[self.index], slip))
        else:
            self.body.show_forces([], ((0, 0), (1, 0)))
        self.chosen.emit()


def _text(name: str, value: float | None) -> str:
    return "" if value is None else f"{value:.0f}" if name == "slice" else f"{value:.2f}"


class FreeBody(QWidget):
    """A sketch of the slice with the way that each force acts, their polygon to scale, and their sizes."""

    def __init__(self) -> None:
        super().__init__()
        self.setToolTip("Left: the slice, not to scale. Middle: its forces head to tail, to scale, in kN/m.")
        self.forces: list[Force] = []
        self._base: tuple[Point, Point] = ((0, 0), (1, 0))

    def show_forces(self, forces: list[Force], base: tuple[Point, Point]) -> None:
        self.forces, self._base = [force for force in forces if force.size > _NOTHING], base
        self.setVisible(bool(self.forces))
        self.update()

    def paintEvent(self, event: Any) -> None:
        painter = QPainter(self)
        painter.fillRect(self.rect(), QColor("white"))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        line = min(self.fontMetrics().height() + 1, self.height() / max(len(self.forces), 1))
        key = self.fontMetrics().horizontalAdvance("Other loads 00000.0")
        half, top = (self.width() - key) / 2, (self.height() - line * len(self.forces)) / 2
        for row, force in enumerate(self.forces):
            box = QRectF(2 * half, top + row * line, key - 4, line + 2)
            painter.setPen(QColor(_COLOURS[force.name]))
            painter.drawText(box, Qt.AlignmentFlag.AlignLeft, force.name)
            painter.drawText(box, Qt.AlignmentFlag.AlignRight, f"{force.size:.1f}")
        if self.forces:
            self._paint_slice(painter, QRectF(0, 0, half, self.height()))
            self._paint_polygon(painter, QRectF(half, 0, half, self.height()).adjusted(8, 8, -8, -8))
        painter.end()

    def _paint_slice(self, painter: QPainter, box: QRectF) -> None:
        unit = min(box.width(), box.height()) / 6

        def at(x: float, z: float) -> QPointF:
            return box.center() + QPointF(x * unit, -z * unit)

        (x0, z0), (x1, z1) = self._base
        way, slope = math.copysign(1, x1 - x0), float(np.clip((z1 - z0) / (x1 - x0), -1.5, 1.5))
        painter.setPen(QColor("#8A7B60"))
        painter.setBrush(QColor(SOIL_COLOURS[0]))
        painter.drawPolygon(QPolygonF([at(-1, -0.8 - slope), at(1, -0.8 + slope), at(1, 1.6), at(-1, 1.6)]))
        tips = {
            slice_forces.WEIGHT: (0, -0.2),
            slice_forces.OTHER: (0, 1.6),
            slice_forces.WATER: (0.6, -0.8 + 0.6 * slope),
            slice_forces.NORMAL: (-0.1, -0.8 - 0.1 * slope),
            slice_forces.SHEAR: (way * 0.7, -1.1 + way * 0.7 * slope),
            slice_forces.TOE_SIDE: (-way, 0.8),
        }
        for force in self.forces:
            x, z = tips.get(
                force.name, (way if force.name == slice_forces.HEAD_SIDE else -math.copysign(1, force.x), 0.8)
            )
            tail = at(x - 1.4 * force.x / force.size, z - 1.4 * force.z / force.size)
            _arrow(painter, tail, at(x, z), _COLOURS[force.name])

    def _paint_polygon(self, painter: QPainter, box: QRectF) -> None:
        corners = np.cumsum([(0, 0), *((force.x, -force.z) for force in self.forces)], axis=0)
        low, high = corners.min(axis=0), corners.max(axis=0)
        scale = (np.array([box.width(), box.height()]) / np.maximum(high - low, _NOTHING)).min()
        points = [box.center() + QPointF(*point) for point in (corners - (low + high) / 2) * scale]
        for force, tail, tip in zip(self.forces, points, points[1:]):
            _arrow(painter, tail, tip, _COLOURS[force.name])


def _arrow(painter: QPainter, tail: QPointF, tip: QPointF, colour: str) -> None:
    painter.setPen(QPen(QColor(colour), 1.6))
    shaft = QLineF(tip, tail)
    painter.drawLine(shaft)
    for turn in (-22, 22):
        painter.drawLine(QLineF.fromPolar(min(7, shaft.length() / 2), shaft.angle() + turn).translated(tip))
