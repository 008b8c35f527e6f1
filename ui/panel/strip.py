"""Factor of safety against chainage, which a click picks from and the wheel zooms."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

import numpy as np
from qgis.PyQt.QtCore import QLineF, QRectF, Qt, pyqtSignal
from qgis.PyQt.QtGui import QColor, QPainter, QPen
from qgis.PyQt.QtWidgets import QWidget

from ...engine.studies.assessment import ADEQUATE, MARGINAL, NOT_ANALYSED, UNSTABLE
from ..palette import EDIT_COLOUR
from ..ratings import SHOWN_COLOURS, STRUCTURE

_CEILING = 3.0
# Where several sections share a column of pixels, the first of these shows.
_WORST_FIRST = (UNSTABLE, NOT_ANALYSED, MARGINAL, ADEQUATE, STRUCTURE)
_WIDEST_BAR = 9
_SELECTED = "#FFF176"


class Station(NamedTuple):
    feature_id: int
    road: str
    chainage: float
    fs: float | None
    target: float | None
    rating: str
    # The factors between which nine samples in ten lie.
    band: tuple[float, float] | None = None
    is_edited: bool = False


class ChainageStrip(QWidget):
    picked = pyqtSignal("qlonglong")

    def __init__(self) -> None:
        super().__init__()
        self.setFixedHeight(4 * self.fontMetrics().height())
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setToolTip(
            "Factor of safety against chainage. Grey marks along the top are bridges and tunnels. "
            "Purple dots are edits. Whiskers hold nine samples in ten. "
            "Click a section, or use the arrow keys. Scroll to zoom."
        )
        self.current: int | None = None
        self.selected: Collection[int] = ()
        self._stations: Sequence[Station] = ()
        self._chainages: np.ndarray = np.empty(0)
        self._view = (0.0, 1.0)

    def show_stations(self, stations: Sequence[Station], current: int | None, selected: Collection[int]) -> None:
        """`stations` are those of one road, in order."""
        if stations is not self._stations:
            chainages = np.array([station.chainage for station in stations], dtype=float)
            is_same_road = np.array_equal(chainages, self._chainages)
            self._stations, self._chainages = stations, chainages
            self._view = self._view if is_same_road else self._whole()
        self.current, self.selected = current, set(selected)
        low, high = self._view
        for station in stations:
            if station.feature_id == current and not low <= station.chainage <= high:
                self._look_at(station.chainage - (high - low) / 2, high - low)
        self.update()

    def x_of(self, chainage: Any) -> Any:
        plot, (low, high) = self._plot(), self._view
        return plot.left() + (chainage - low) / (high - low) * plot.width()

    def mousePressEvent(self, event: Any) -> None:
        if self._stations:
            nearest = np.abs(self.x_of(self._chainages) - event.pos().x()).argmin()
            self.picked.emit(self._stations[nearest].feature_id)

    def wheelEvent(self, event: Any) -> None:
        plot, (low, high) = self._plot(), self._view
        share = (event.position().x() - plot.left()) / plot.width()
        span = max((high - low) * 0.998 ** event.angleDelta().y(), 10)
        self._look_at(low + share * (high - low - span), span)
        self.update()

    def paintEvent(self, event: Any) -> None:
        painter, plot = QPainter(self), self._plot()
        painter.fillRect(self.rect(), QColor("white"))
        self._paint_bars(painter, plot)
        painter.setPen(QColor("#444444"))
        line = self.fontMetrics().height()
        for value in (0, 1, 2, 3) if plot.height() > 3 * line else (1, 3):
            box = QRectF(0, self._y_of(value) - line / 2, plot.left() - 4, line)
            painter.drawText(box, Qt.AlignmentFlag.AlignRight, str(value))
        painter.drawRect(plot)
        if self._stations:
            under = QRectF(plot.left(), plot.bottom() + 1, plot.width(), line)
            painter.drawText(under, Qt.AlignmentFlag.AlignLeft, f"{max(self._view[0], self._chainages[0]):,.0f}")
            painter.drawText(under, Qt.AlignmentFlag.AlignHCenter, "Factor against chainage (m); target dashed")
            painter.drawText(under, Qt.AlignmentFlag.AlignRight, f"{min(self._view[1], self._chainages[-1]):,.0f}")
        painter.end()

    def _paint_bars(self, painter: QPainter, plot: QRectF) -> None:
        x = self.x_of(self._chainages)
        width = float(np.clip(0.8 * np.median(np.diff(x)), 1, _WIDEST_BAR)) if len(x) > 1 else _WIDEST_BAR
        columns: dict[int, list[Station]] = {}
        for index in np.flatnonzero((x >= plot.left()) & (x <= plot.right())):
            columns.setdefault(round(x[index]), []).append(self._stations[index])
        targets = set()
        for column, stations in columns.items():
            worst = min(stations, key=lambda station: (_WORST_FIRST.index(station.rating), station.fs or _CEILING))
            bar = QRectF(column - width / 2, plot.top(), width, plot.height())
            if any(station.feature_id in self.selected for station in stations):
                painter.fillRect(bar.adjusted(-1, 0, 1, 0), QColor(_SELECTED))
            colour = QColor(SHOWN_COLOURS[worst.rating])
            if worst.rating == NOT_ANALYSED:
                painter.fillRect(bar, QColor("#BBBBBB"))
                painter.fillRect(bar, Qt.BrushStyle.DiagCrossPattern)
            elif worst.rating == STRUCTURE:
                # A deck along the top, which cannot be read as a factor.
                painter.fillRect(QRectF(bar.left(), bar.top(), width, bar.height() / 10), colour)
            else:
                bar.setTop(min(self._y_of(worst.fs or _CEILING), plot.bottom() - 2))
                painter.fillRect(bar, colour)
            if worst.band:
                self._paint_band(painter, column, width, worst.band)
            if any(station.is_edited for station in stations):
                painter.setPen(QColor("white"))
                painter.setBrush(QColor(EDIT_COLOUR))
                painter.drawEllipse(QRectF(column - 3.5, plot.top() - 6, 7, 7))
                painter.setBrush(Qt.BrushStyle.NoBrush)
            targets.add(worst.target)
        painter.setPen(QPen(QColor("black"), 1, Qt.PenStyle.DashLine))
        for target in filter(None, targets):
            painter.drawLine(QLineF(plot.left(), self._y_of(target), plot.right(), self._y_of(target)))
        painter.setPen(QPen(QColor("black"), 1.5))
        for column, stations in columns.items():
            if any(station.feature_id == self.current for station in stations):
                painter.drawRect(QRectF(column - width / 2 - 1, plot.top() - 2, width + 2, plot.height() + 4))

    def _paint_band(self, painter: QPainter, x: float, width: float, band: tuple[float, float]) -> None:
        low, high = map(self._y_of, band)
        painter.fillRect(QRectF(x - width / 2, high, width, low - high), QColor(255, 255, 255, 90))
        painter.setPen(QPen(QColor(0, 0, 0, 255 if width > 2 else 110), 1))
        for line in ((x, low, x, high), *((x - width / 2, y, x + width / 2, y) for y in (low, high))):
            painter.drawLine(QLineF(*line))

    def _plot(self) -> QRectF:
        line = self.fontMetrics().height()
        return QRectF(self.rect()).adjusted(1.2 * line, line / 2, -6, -line - 3)

    def _y_of(self, fs: float) -> float:
        return float(self._plot().bottom() - min(fs, _CEILING) / _CEILING * self._plot().height())

    def _whole(self) -> tuple[float, float]:
        if not len(self._chainages):
            return 0.0, 1.0
        first, last = self._chainages[[0, -1]]
        margin = max((last - first) * 0.015, 1)
        return first - margin, last + margin

    def _look_at(self, start: float, span: float) -> None:
        low, high = self._whole()
        span = min(span, high - low)
        start = min(max(start, low), high - span)
        self._view = start, start + span
