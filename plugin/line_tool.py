"""Two clicks on the map, for the ends of a section; and the line that marks the section shown."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsGeometry, QgsPointXY, QgsVectorLayer
from qgis.gui import QgsMapCanvas, QgsMapTool, QgsRubberBand
from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtGui import QColor


class LineTool(QgsMapTool):
    drawn = pyqtSignal(QgsGeometry)

    def __init__(self, canvas: QgsMapCanvas) -> None:
        super().__init__(canvas)
        self.setCursor(Qt.CursorShape.CrossCursor)
        self._start: QgsPointXY | None = None
        self._band: QgsRubberBand | None = None

    def canvasReleaseEvent(self, event: Any) -> None:
        if event.button() != Qt.MouseButton.LeftButton:
            self.rub_out()
        elif self._start is None:
            self.rub_out()
            self._start = event.mapPoint()
        elif event.mapPoint() != self._start:
            line, self._start = self._draw(self._start, event.mapPoint()), None
            self.drawn.emit(line)

    def canvasMoveEvent(self, event: Any) -> None:
        if self._start is not None:
            self._draw(self._start, event.mapPoint())

    def rub_out(self) -> None:
        if self._band is not None:
            self.canvas().scene().removeItem(self._band)
        self._start = self._band = None

    def mark(self, line: QgsGeometry, layer: QgsVectorLayer | None = None) -> None:
        """Over every layer, where a selection would lie hidden under the slip surfaces."""
        if self._band is None:
            self._band = QgsRubberBand(self.canvas())
            self._band.setColor(QColor("#FFF176"))
            self._band.setSecondaryStrokeColor(QColor("black"))
            self._band.setWidth(3)
        self._band.setToGeometry(line, layer)

    def _draw(self, start: QgsPointXY, end: QgsPointXY) -> QgsGeometry:
        line = QgsGeometry.fromPolylineXY([start, end])
        self.mark(line)
        return line
