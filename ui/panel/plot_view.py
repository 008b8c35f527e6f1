"""The section's plot, to true scale, with zoom and pan. Only its picture is drawn off the GUI thread."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any

import numpy as np
from qgis.PyQt.QtCore import QLineF, QPointF, QRectF, Qt
from qgis.PyQt.QtGui import QColor, QImage, QPainter, QPen, QPolygonF

from ...engine.model.section import Point
from .chart_view import PIXELS_PER_INCH, ChartView, png_of

# Left, right, bottom and top, in metres.
Extent = tuple[float, float, float, float]
# In pixels to the metre.
_SCALES = (0.05, 2000.0)
_INK = "#444444"


class Gesture:
    """What the mouse and the keys do on the plot. Points are in the section's metres."""

    HINT = ""

    def press(self, point: Point, event: Any) -> bool:
        """False leaves the press to pan the view."""
        return False

    def move(self, point: Point) -> None:
        pass

    def release(self) -> None:
        pass

    def finish(self) -> None:
        pass

    def take_back(self) -> None:
        pass

    def cancel(self) -> None:
        pass

    def paint(self, painter: QPainter) -> None:
        pass


class PlotView(ChartView):
    def __init__(self) -> None:
        super().__init__()
        self.setMinimumSize(240, 120)
        self.setMouseTracking(True)
        self.gesture = Gesture()
        self.overlay: Callable[[QPainter], None] | None = None
        self._picture: Callable[[Extent, tuple[float, float]], Any] | None = None
        self._centre, self.scale = np.zeros(2), 1.0
        # What is kept in view until the user zooms or pans, and what the image shows.
        self._framed: Extent | None = None
        self._imaged: Extent = (0, 1, 0, 1)
        self._held: np.ndarray | None = None
        self._cursor: Point | None = None

    @property
    def is_busy(self) -> bool:
        return bool(self.background.is_busy or self._after_resize.isActive())

    def show_picture(self, picture: Callable[[Extent, tuple[float, float]], Any]) -> None:
        self._picture, self._message = picture, ""
        self._draw()

    def fade(self) -> None:
        self._picture = None
        super().fade()

    def frame(self, points: Sequence[Point]) -> None:
        (left, bottom), (right, top) = np.min(points, axis=0), np.max(points, axis=0)
        width = right - left
        self._framed = left - 0.07 * width, right + 0.02 * width, bottom - 0.06 * width, top + 0.09 * width
        self._look()

    def pixel(self, point: Point) -> QPointF:
        x, z = (np.array(point) - self._centre) * self.scale
        return QPointF(self.width() / 2 + x, self.height() / 2 - z)

    def point(self, pixel: Any) -> Point:
        x, z = self._centre + np.array([pixel.x() - self.width() / 2, self.height() / 2 - pixel.y()]) / self.scale
        return float(x), float(z)

    def stroke(
        self,
        painter: QPainter,
        points: Iterable[Point],
        colour: str,
        width: float,
        style: Any = Qt.PenStyle.SolidLine,
    ) -> None:
        painter.setPen(QPen(QColor(colour), width, style))
        painter.drawPolyline(QPolygonF(list(map(self.pixel, points))))

    def resizeEvent(self, event: Any) -> None:
        self._look()

    def wheelEvent(self, event: Any) -> None:
        fixed = np.array(self.point(event.position()))
        scale = float(np.clip(self.scale * 1.002 ** event.angleDelta().y(), *_SCALES))
        self._centre = fixed + (self._centre - fixed) * self.scale / scale
        self.scale, self._framed = scale, None
        self._look()

    def mousePressEvent(self, event: Any) -> None:
        point = self.point(event.pos())
        is_taken = event.button() != Qt.MouseButton.MiddleButton and self.gesture.press(point, event)
        self._held = None if is_taken else np.array(point)
        self.update()

    def mouseMoveEvent(self, event: Any) -> None:
        self._cursor = self.point(event.pos())
        if self._held is None:
            self.gesture.move(self._cursor)
            self.update()
        else:
            self._centre, self._framed = self._centre + self._held - self._cursor, None
            self._look()

    def mouseReleaseEvent(self, event: Any) -> None:
        self._held = None
        self.gesture.release()
        self.update()

    def mouseDoubleClickEvent(self, event: Any) -> None:
        self.gesture.finish()
        self.update()

    def leaveEvent(self, event: Any) -> None:
        self._cursor = None
        self.update()

    def keyPressEvent(self, event: Any) -> None:
        gesture, key = self.gesture, Qt.Key
        calls = {key.Key_Return: gesture.finish, key.Key_Enter: gesture.finish, key.Key_Escape: gesture.cancel}
        calls |= {key.Key_Backspace: gesture.take_back}
        calls.get(event.key(), event.ignore)()
        self.update()

    def paintEvent(self, event: Any) -> None:
        if self.image.isNull():
            super().paintEvent(event)
            return
        painter = QPainter(self)
        painter.fillRect(self.rect(), QColor("white"))
        painter.setRenderHints(QPainter.RenderHint.SmoothPixmapTransform | QPainter.RenderHint.Antialiasing)
        left, right, bottom, top = self._imaged
        painter.setOpacity(0.3 if self._is_faded else 1)
        painter.drawImage(QRectF(self.pixel((left, top)), self.pixel((right, bottom))), self.image)
        painter.setOpacity(1)
        if self.overlay:
            self.overlay(painter)
        self.gesture.paint(painter)
        self._paint_scales(painter)
        painter.end()

    def _paint_scales(self, painter: QPainter) -> None:
        font = painter.font()
        font.setPointSizeF(max(font.pointSizeF() - 1.5, 7))
        painter.setFont(font)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.setPen(QColor(_INK))
        line, (left, right, bottom, top) = painter.fontMetrics().height(), self._extent()

        def write(text: str, x: float, y: float, share: float) -> None:
            width = painter.fontMetrics().horizontalAdvance(text) + 4
            box = QRectF(x - share * width, y, width, line)
            painter.fillRect(box, QColor(255, 255, 255, 200))
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)

        for x in self._ticks(left, right, 60):
            at = self.pixel((x, 0)).x()
            painter.drawLine(QLineF(at, self.height() - 4, at, self.height()))
            write(f"{x:.6g}", at, self.height() - 4 - line, 0.5)
        for z in self._ticks(bottom, top, 40):
            at = self.pixel((0, z)).y()
            if 1.5 * line < at < self.height() - 1.8 * line:
                painter.drawLine(QLineF(0, at, 4, at))
                write(f"{z:.6g}", 5, at - line / 2, 0)
        write(
            "Offset {:.2f} m, level {:.2f} m".format(*self._cursor) if self._cursor else "m, true scale", 2, 1, 0
        )
        if self.gesture.HINT:
            write(self.gesture.HINT, self.width() - 2, 1 + line, 1)
        painter.drawRect(QRectF(self.rect()))

    def _ticks(self, low: float, high: float, gap: float) -> list[float]:
        power = 10 ** math.floor(math.log10(gap / self.scale))
        step = next(power * size for size in (1, 2, 5, 10) if power * size * self.scale >= gap)
        return [step * i for i in range(math.ceil(low / step), math.floor(high / step) + 1)]

    def _extent(self) -> Extent:
        (x, z), wide, high = self._centre.tolist(), self.width() / self.scale / 2, self.height() / self.scale / 2
        return x - wide, x + wide, z - high, z + high

    def _look(self) -> None:
        if self._framed:
            left, right, bottom, top = self._framed
            self._centre = np.array([left + right, bottom + top]) / 2
            self.scale = min(self.width() / (right - left), self.height() / (top - bottom))
        self._after_resize.start()
        self.update()

    def _draw(self) -> None:
        self._after_resize.stop()
        if self._picture:
            extent, size = self._extent(), (self.width() / PIXELS_PER_INCH, self.height() / PIXELS_PER_INCH)
            draw = partial(
                png_of, partial(self._picture, extent), size, PIXELS_PER_INCH * self.devicePixelRatioF()
            )
            self.background.start(lambda _: draw(), partial(self._take_picture, extent))

    def _take_picture(self, extent: Extent, data: bytes) -> None:
        self.image, self._imaged, self._is_faded = QImage.fromData(data), extent, False
        self.update()
