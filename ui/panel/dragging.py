"""Dragging a section's lines, loads and supports on the plot."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np
from qgis.PyQt.QtCore import QRectF, Qt
from qgis.PyQt.QtGui import QColor, QPainter, QPen

from ...engine.model.section import Point, Polyline, Section
from ...engine.studies.edits import parts
from ...engine.studies.edits.changes import Change, ChangedRow, MovedLine
from ...engine.studies.edits.polylines import pulled, top_at
from ..palette import EDIT_COLOUR
from .plot_view import Gesture, PlotView
from .shape_table import ShapeTable

# In pixels.
NEAR, _TREMBLE = 7, 3
# It is given a function, since making a change may fail.
Propose = Callable[[Callable[[Section], Change]], None]


class Handle(NamedTuple):
    kind: str
    row: int
    # The key that it moves.
    key: str
    point: Point


def nearest_on(line: Polyline, point: Point) -> tuple[float, int, Point]:
    """The distance, the segment and the place."""
    starts, runs = np.array(line[:-1]), np.diff(line, axis=0)
    shares = (((point - starts) * runs).sum(axis=1) / np.maximum((runs * runs).sum(axis=1), 1e-12)).clip(0, 1)
    places = starts + runs * shares[:, None]
    gaps = np.hypot(*(places - point).T)
    segment = int(gaps.argmin())
    x, z = places[segment].round(3).tolist()
    return float(gaps[segment]), segment, (x, z)


def paint_handle(
    painter: QPainter, plot: PlotView, point: Point, size: float = 3, is_chosen: bool = False
) -> None:
    at = plot.pixel(point)
    painter.setPen(QPen(QColor(EDIT_COLOUR), 1))
    painter.setBrush(QColor(EDIT_COLOUR if is_chosen else "white"))
    painter.drawRect(QRectF(at.x() - size, at.y() - size, 2 * size, 2 * size))


class Dragging(Gesture):
    HINT = "Drag a line or a handle. Shift moves a whole line; a right click removes."

    def __init__(
        self, plot: PlotView, table: ShapeTable, section: Callable[[], Section | None], propose: Propose
    ) -> None:
        self._plot, self._table, self._section, self._propose = plot, table, section, propose
        self._start: Point = (0, 0)
        # From where the mouse is to the line or the row that it makes; and the last of those.
        self._follow: Callable[[Point], Any] | None = None
        self._made: Any = None
        self._target: tuple[str, int] = ("", 0)

    def press(self, point: Point, event: Any) -> bool:
        section, reach = self._section(), NEAR / self._plot.scale
        self.cancel()
        if section is None:
            return False
        self._start, removes = point, event.button() == Qt.MouseButton.RightButton
        handles = [(np.hypot(*np.subtract(item.point, point)), item) for item in _handles(section)]
        gap, handle = min(handles, default=(np.inf, None))
        if handle and gap <= reach:
            self._grab_handle(section, handle, removes)
            return True
        lines = {name: nearest_on(line, point) for name, line in parts.lines_of(section).items()}
        # Where lines lie on one another, the one that is chosen in the table is taken.
        name = min(lines, key=lambda name: lines[name][0] - 0.5 * reach * (name == self._table.name))
        if lines[name][0] <= reach:
            is_whole = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
            self._grab_line(section, name, *lines[name][1:], removes, is_whole)
        return lines[name][0] <= reach

    def _grab_handle(self, section: Section, handle: Handle, removes: bool) -> None:
        self._target = kind, index = handle.kind, handle.row
        self._table.choose(kind, index)
        if removes:
            self._propose(lambda section: ChangedRow.at(section, kind, index, None))
        else:
            self._follow = lambda point: _moved_row(section, handle, point)

    def _grab_line(
        self, section: Section, name: str, segment: int, place: Point, removes: bool, is_whole: bool
    ) -> None:
        line = parts.lines_of(section)[name]
        gaps = np.hypot(*(np.array(line) - self._start).T)
        index, is_vertex = int(gaps.argmin()), gaps.min() <= NEAR / self._plot.scale
        self._target = name, index
        self._table.choose(name, index if is_vertex else None)
        if removes:
            if is_vertex:
                self._propose(lambda section: MovedLine.to(section, name, line[:index] + line[index + 1 :]))
            return
        if not is_vertex and not is_whole:
            index, line = segment + 1, (*line[: segment + 1], place, *line[segment + 1 :])

        def follow(point: Point) -> Polyline:
            run, rise = np.subtract(point, self._start).round(2).tolist()
            if is_whole:
                return tuple((x, round(z + rise, 3)) for x, z in line)
            to = round(line[index][0] + run, 3), round(line[index][1] + rise, 3)
            return pulled(line, index, to, self._table.reach.value())

        self._follow = follow

    def move(self, point: Point) -> None:
        has_moved = np.hypot(*np.subtract(point, self._start)) * self._plot.scale > _TREMBLE
        if self._follow and (has_moved or self._made):
            self._made = self._follow(point)

    def release(self) -> None:
        (name, index), made = self._target, self._made
        self.cancel()
        if made and name in parts.KINDS:
            self._propose(lambda section: ChangedRow.at(section, name, index, made))
        elif made:
            self._propose(lambda section: MovedLine.to(section, name, made))

    def cancel(self) -> None:
        self._follow = self._made = None

    def paint(self, painter: QPainter) -> None:
        section, plot, table = self._section(), self._plot, self._table
        if section is None:
            return
        name, index = self._target
        if self._made and name in parts.KINDS:
            rows = parts.rows_of(section, name)
            section = parts.with_rows(section, name, [*rows[:index], self._made, *rows[index + 1 :]])
        lines = parts.lines_of(section) | ({name: self._made} if self._made and name not in parts.KINDS else {})
        for own, line in lines.items():
            plot.stroke(painter, line, EDIT_COLOUR, 1.8 if own == table.name else 0.6)
        line = lines.get(table.name, ())
        # Crowded points would hide the line.
        has_room = len(line) * 2 * NEAR < section.width * plot.scale
        chosen = () if self._made else table.rows
        for row, point in enumerate(line):
            if has_room or row in chosen:
                paint_handle(painter, plot, point, is_chosen=row in chosen)
        handles = list(_handles(section))
        for first, second in zip(handles, handles[1:]):
            if first[:2] == second[:2] == self._target and self._made:
                plot.stroke(painter, (first.point, second.point), EDIT_COLOUR, 1.8)
        for handle in handles:
            paint_handle(painter, plot, handle.point, 4, handle.kind == table.name and handle.row in table.rows)


def _handles(section: Section) -> Iterator[Handle]:
    for kind in parts.KINDS:
        rows: list[Any] = parts.rows_of(section, kind)
        for index, row in enumerate(rows):
            for key in parts.OFFSETS[kind]:
                z = row[key.replace("_x", "_z")] if kind == parts.ELEMENTS else top_at(section.ground, row[key])
                yield Handle(kind, index, key, (row[key], z))
            if kind == parts.PILES:
                yield Handle(kind, index, "tip", (row["x"], row["tip"]))


def _moved_row(section: Section, handle: Handle, point: Point) -> parts.Values:
    """A nail's head and a pile's top stay on the ground, and take the rest with them."""
    row: Any = parts.rows_of(section, handle.kind)[handle.row]
    x, z = (round(value, 2) for value in point)
    if handle.key == "tip":
        return row | {"tip": z}
    if handle.key == "tail_x":
        return row | {"tail_x": x, "tail_z": z}
    if handle.key == "head_x":
        x, z = nearest_on(section.ground, point)[2]
        tail = round(row["tail_x"] + x - row["head_x"], 3), round(row["tail_z"] + z - row["head_z"], 3)
        return row | {"head_x": x, "head_z": z, "tail_x": tail[0], "tail_z": tail[1]}
    x = min(max(x, section.ground[0][0]), section.ground[-1][0])
    rise = top_at(section.ground, x) - handle.point[1]
    return row | {handle.key: x} | {key: round(row[key] + rise, 3) for key in parts.LEVELS[handle.kind]}
