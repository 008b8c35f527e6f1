"""Clicking points on the plot: a new shape for a line, or a slip to solve."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QPainter

from ...engine.model.errors import InputError
from ...engine.model.section import Point, Polyline
from ..palette import EDIT_COLOUR
from .dragging import NEAR, nearest_on, paint_handle
from .plot_view import Gesture, PlotView


class Sketch(Gesture):
    """A click near the line that `guide` gives lands on it."""

    def __init__(
        self, plot: PlotView, hint: str, guide: Callable[[], Polyline | None], done: Callable[[Polyline], None]
    ) -> None:
        self.HINT = hint
        self._plot, self._guide, self._done = plot, guide, done
        self._points: list[Point] = []
        self._next: Point | None = None

    def press(self, point: Point, event: Any) -> bool:
        if event.button() == Qt.MouseButton.RightButton:
            self.finish()
        elif self._guide():
            self._points.append(self._snapped(point))
        return True

    def move(self, point: Point) -> None:
        self._next = self._snapped(point) if self._points else None

    def finish(self) -> None:
        points = tuple(dict.fromkeys(self._points))
        self.cancel()
        if len(points) > 1:
            self._done(points)

    def take_back(self) -> None:
        del self._points[-1:]

    def cancel(self) -> None:
        self._points, self._next = [], None

    def paint(self, painter: QPainter) -> None:
        self._plot.stroke(painter, self._guide() or (), EDIT_COLOUR, 1)
        self._plot.stroke(painter, self._outline([*self._points, *filter(None, [self._next])]), EDIT_COLOUR, 2)
        for point in self._points:
            paint_handle(painter, self._plot, point)

    def _outline(self, points: list[Point]) -> list[Point]:
        return points

    def _snapped(self, point: Point) -> Point:
        if guide := self._guide():
            gap, _, place = nearest_on(guide, point)
            if gap * self._plot.scale <= NEAR:
                return place
        return round(point[0], 2), round(point[1], 2)


class CircleSketch(Sketch):
    def release(self) -> None:
        if len(self._points) == 3:
            self.finish()

    def _outline(self, points: list[Point]) -> list[Point]:
        try:
            x, z, radius = circle_through(tuple(points))
        except InputError:
            return points
        angles = np.linspace(np.pi, 2 * np.pi, 200)
        return list(zip(x + radius * np.cos(angles), z + radius * np.sin(angles)))


def circle_through(points: Polyline) -> tuple[float, float, float]:
    if len(points) != 3:
        raise InputError("a circle needs three points")
    chords = np.array(points[1:]) - points[0]
    if abs(np.linalg.det(chords)) <= 1e-4 * np.prod(np.hypot(*chords.T)):
        raise InputError("the three points lie on a straight line")
    to_centre = np.linalg.solve(2 * chords, (chords * chords).sum(axis=1))
    x, z = (points[0] + to_centre).round(3).tolist()
    return x, z, round(float(np.hypot(*to_centre)), 3)
