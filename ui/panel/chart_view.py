"""A chart, drawn off the GUI thread at the widget's own size."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from qgis.PyQt.QtCore import QRectF, Qt, QTimer
from qgis.PyQt.QtGui import QColor, QImage, QPainter
from qgis.PyQt.QtWidgets import QSizePolicy, QWidget

from .background import Background

PIXELS_PER_INCH = 92
# From a size in inches to a figure.
Drawing = Callable[[tuple[float, float]], Any]


class ChartView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setMinimumSize(260, 150)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.image = QImage()
        self.background = Background(self)
        self.background.failed.connect(self.show_message)
        self._drawing: Drawing | None = None
        self._message = ""
        self._is_faded = False
        self._after_resize = QTimer(self, singleShot=True, interval=120)
        self._after_resize.timeout.connect(self._draw)

    def show_figure(self, drawing: Drawing) -> None:
        self._drawing = drawing
        self._draw()

    def show_message(self, text: str) -> None:
        self.fade()
        self.image, self._message = QImage(), text

    def fade(self) -> None:
        """Until the next one is drawn, so that an old factor is not read as the new."""
        self.background.cancel()
        self._drawing, self._is_faded = None, True
        self.update()

    def resizeEvent(self, event: Any) -> None:
        self._after_resize.start()

    def paintEvent(self, event: Any) -> None:
        painter, area = QPainter(self), QRectF(self.rect())
        painter.fillRect(area, QColor("white"))
        if self.image.isNull():
            painter.setPen(QColor("#444444"))
            flags = int(Qt.AlignmentFlag.AlignCenter) | int(Qt.TextFlag.TextWordWrap)
            painter.drawText(area.adjusted(20, 0, -20, 0), flags, self._message)
        else:
            fitted = QRectF(self.image.rect())
            fitted.setSize(fitted.size().scaled(area.size(), Qt.AspectRatioMode.KeepAspectRatio))
            fitted.moveCenter(area.center())
            painter.setOpacity(0.3 if self._is_faded else 1)
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
            painter.drawImage(fitted, self.image)
        painter.end()

    def _draw(self) -> None:
        drawing, dpi = self._drawing, PIXELS_PER_INCH * self.devicePixelRatioF()
        size = self.width() / PIXELS_PER_INCH, self.height() / PIXELS_PER_INCH
        if drawing:
            self.background.start(lambda _: png_of(drawing, size, dpi), self._take)

    def _take(self, data: bytes) -> None:
        self.image, self._is_faded = QImage.fromData(data), False
        self.update()


def png_of(drawing: Drawing, size: tuple[float, float], dpi: float) -> bytes:
    # Imported late: matplotlib is slow to load, and some QGIS installers lack it.
    from ..charts.canvas import png_bytes

    return png_bytes(drawing(size), dpi)
