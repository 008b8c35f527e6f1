"""Draws a chart with Qt's painter, as lines and real text. Qt's own reader of SVG drops clipping and hatching."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from matplotlib.backend_bases import RendererBase
from matplotlib.path import Path
from matplotlib.transforms import Affine2D
from qgis.PyQt.QtCore import QPointF, QRectF, Qt
from qgis.PyQt.QtGui import QBrush, QColor, QImage, QPainter, QPainterPath, QPen

from .fonts import POINT, RESOLUTION, Face, Faces

_CAPS = {"butt": Qt.PenCapStyle.FlatCap, "round": Qt.PenCapStyle.RoundCap, "projecting": Qt.PenCapStyle.SquareCap}
_NARROWER = Qt.ClipOperation.IntersectClip
_HATCH_WIDTH = 0.6 * POINT


def draw_figure(painter: QPainter, figure: Any, box: QRectF, faces: Faces) -> None:
    figure.set_dpi(RESOLUTION)
    width, height = figure.bbox.size
    painter.save()
    painter.translate(box.topLeft())
    painter.scale(box.width() / width, box.height() / height)
    figure.draw(_Renderer(painter, width, height, faces))
    painter.restore()


class _Renderer(RendererBase):
    """matplotlib's y runs up and Qt's down, but text comes already flipped."""

    def __init__(self, painter: QPainter, width: float, height: float, faces: Faces) -> None:
        super().__init__()
        self._painter, self._faces = painter, faces
        self.width, self.height, self.dpi = width, height, RESOLUTION
        self._flip = Affine2D().scale(1, -1).translate(0, height)

    def get_canvas_width_height(self) -> tuple[float, float]:
        return self.width, self.height

    def points_to_pixels(self, points: Any) -> Any:
        return points * POINT

    def option_scale_image(self) -> bool:
        return True

    def option_image_nocomposite(self) -> bool:
        return True

    def draw_path(self, gc: Any, path: Any, transform: Any, rgbFace: Any = None) -> None:  # noqa: N803
        shape = self._shape(path, transform)
        with self._clipped(gc):
            if rgbFace is not None:
                self._painter.fillPath(shape, QBrush(_colour(rgbFace, gc)))
            if gc.get_hatch():
                self._hatch(gc, shape)
            if gc.get_linewidth() and _colour(gc.get_rgb(), gc).alpha():
                self._painter.strokePath(shape, _pen(gc))

    def draw_image(self, gc: Any, x: float, y: float, im: Any, transform: Any = None) -> None:
        rows, columns = im.shape[:2]
        spread = transform or Affine2D().scale(columns, rows)
        first, last = self._flip.transform(spread.transform([(0, 0), (1, 1)]) + np.array([x, y]))
        # Its first row lies at the first corner.
        pixels = np.ascontiguousarray(im[:: 1 if first[1] < last[1] else -1]).tobytes()
        image = QImage(pixels, columns, rows, 4 * columns, QImage.Format.Format_RGBA8888).copy()
        with self._clipped(gc):
            self._painter.drawImage(QRectF(QPointF(*first), QPointF(*last)).normalized(), image)

    def draw_text(
        self, gc: Any, x: float, y: float, s: str, prop: Any, angle: float, ismath: Any = False, mtext: Any = None
    ) -> None:
        if ismath:
            super().draw_text(gc, x, y, s, prop, angle, ismath)
            return
        with self._clipped(gc):
            self._painter.translate(x, y)
            self._painter.rotate(-angle)
            self._painter.setFont(self._face(prop).font)
            self._painter.setPen(_colour(gc.get_rgb(), gc))
            self._painter.drawText(QPointF(0, 0), s)

    def get_text_width_height_descent(self, s: str, prop: Any, ismath: Any) -> Any:
        if ismath:
            return super().get_text_width_height_descent(s, prop, ismath)
        face = self._face(prop)
        ink = face.metrics.tightBoundingRect(s)
        return face.width(s), ink.height(), ink.bottom()

    def _face(self, prop: Any) -> Face:
        return self._faces(prop.get_size_in_points(), prop.get_weight() == "bold")

    @contextmanager
    def _clipped(self, gc: Any) -> Iterator[None]:
        self._painter.save()
        if (box := gc.get_clip_rectangle()) is not None:
            self._painter.setClipRect(QRectF(box.x0, self.height - box.y1, box.width, box.height))
        path, transform = gc.get_clip_path()
        if path is not None:
            self._painter.setClipPath(self._shape(path, transform), _NARROWER)
        yield
        self._painter.restore()

    def _shape(self, path: Any, transform: Any) -> QPainterPath:
        shape = QPainterPath()
        shape.setFillRule(Qt.FillRule.WindingFill)
        add = {Path.MOVETO: shape.moveTo, Path.LINETO: shape.lineTo}
        add |= {Path.CURVE3: shape.quadTo, Path.CURVE4: shape.cubicTo}
        for points, code in path.iter_segments(transform + self._flip):
            if code == Path.CLOSEPOLY:
                shape.closeSubpath()
            else:
                add[code](*points.tolist())
        return shape

    def _hatch(self, gc: Any, shape: QPainterPath) -> None:
        """The pattern is an inch square. Only the squares that the shape touches are drawn."""
        painter, size, colour = self._painter, RESOLUTION, QColor.fromRgbF(*gc.get_hatch_color())
        tile = self._shape(gc.get_hatch_path(), Affine2D().scale(size).translate(0, self.height - size))
        box = shape.boundingRect().intersected(QRectF(0, 0, self.width, self.height))
        box = box.intersected(painter.clipBoundingRect()) if painter.hasClipping() else box
        painter.save()
        painter.setClipPath(shape, _NARROWER)
        painter.setPen(QPen(colour, _HATCH_WIDTH))
        painter.setBrush(colour)
        for x in range(math.floor(box.left()), math.ceil(box.right()), size):
            for y in range(math.floor(box.top()), math.ceil(box.bottom()), size):
                if shape.intersects(square := QRectF(x, y, size, size)):
                    painter.save()
                    painter.setClipRect(square, _NARROWER)
                    painter.drawPath(tile.translated(x, y))
                    painter.restore()
        painter.restore()


def _colour(channels: Any, gc: Any) -> QColor:
    is_forced = gc.get_forced_alpha() or len(channels) == 3
    return QColor.fromRgbF(*channels[:3], gc.get_alpha() if is_forced else channels[3])


def _pen(gc: Any) -> QPen:
    pen = QPen(_colour(gc.get_rgb(), gc), gc.get_linewidth() * POINT)
    pen.setCapStyle(_CAPS[getattr(gc.get_capstyle(), "name", gc.get_capstyle())])
    pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
    if (dashes := gc.get_dashes()[1]) is not None:
        pen.setDashPattern([length / gc.get_linewidth() for length in dashes])
    return pen
