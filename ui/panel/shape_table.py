"""A section's lines, loads and supports, as a table to type in."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QComboBox, QDoubleSpinBox, QWidget

from ...engine.model.errors import InputError
from ...engine.model.section import Section
from ...engine.studies.edits import parts
from ...engine.studies.edits.changes import Change, ChangedRow, MovedLine
from ...engine.studies.edits.polylines import levels, top_at
from .details import Cell, CellTable, number_in, row_of, stack_in, tool_button
from .draft import Draft

_TITLES = {
    parts.LOADS: "Surcharges",
    parts.LINE_LOADS: "Line loads",
    parts.ELEMENTS: "Nails and anchors",
    parts.PILES: "Piles",
}
_COLUMNS = {
    parts.LOADS: {
        "start": "From (m)",
        "end": "To (m)",
        "start_pressure": "q from (kPa)",
        "end_pressure": "q to (kPa)",
    },
    parts.LINE_LOADS: {"x": "Offset (m)", "force": "Force (kN/m)"},
    parts.ELEMENTS: {
        **{"head_x": "Head x", "head_z": "Head z", "tail_x": "Tail x", "tail_z": "Tail z"},
        **{"tensile_capacity": "Tensile (kN/m)", "pullout": "Pullout (kN/m/m)", "plate_capacity": "Plate (kN/m)"},
        "passive": "Passive",
    },
    parts.PILES: {
        **{"x": "Offset (m)", "tip": "Tip level (m)", "shear_capacity": "Shear (kN/m)"},
        **{"diameter": "Diameter (m)", "spacing": "Spacing (m)", "passive": "Passive"},
    },
}
_OPTIONAL = ("pullout", "plate_capacity", "shear_capacity", "diameter", "spacing")
_TIP = (
    "Capacities are for each metre of road. A blank pullout is fully anchored; a blank plate holds everything. "
    "A passive force is divided by the factor of safety."
)
# A line with more points than this is a survey's, on which one moved point would be a spike.
_DENSE, _USUAL_REACH = 30, 4.0


class ShapeTable(QWidget):
    proposed = pyqtSignal(object)
    refused = pyqtSignal(str)
    # The part or the row that is chosen.
    chosen = pyqtSignal()

    def __init__(self) -> None:
        super().__init__()
        self._draft: Draft | None = None
        self._is_dense: bool | None = None
        self.part, self.table = QComboBox(), CellTable()
        self.part.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.add_button = tool_button("symbologyAdd", "Add", "A point after the chosen one, a load or a support")
        self.remove_button = tool_button("symbologyRemove", "Remove", "The chosen rows")
        self.reach = QDoubleSpinBox(suffix=" m", maximum=100, decimals=1)
        self.reach.setToolTip("Points within this distance follow one that you drag")
        row = row_of(self.part, self.add_button, self.remove_button, "Drag reach", self.reach, stretched=self.part)
        stack_in(self, row, self.table)
        self.part.currentIndexChanged.connect(self._take_part)
        self.table.itemSelectionChanged.connect(self.chosen)
        self.table.typed.connect(lambda *cell: self._propose(lambda section: self._typed(section, *cell)))
        self.add_button.clicked.connect(lambda: self._propose(self._added))
        self.remove_button.clicked.connect(lambda: self._propose(self._removed))

    @property
    def name(self) -> str:
        """Of a line, or a kind of load or support."""
        return str(self.part.currentData())

    @property
    def rows(self) -> list[int]:
        return sorted({index.row() for index in self.table.selectedIndexes()})

    def choose(self, name: str, row: int | None = None) -> None:
        self.part.setCurrentIndex(self.part.findData(name))
        if row is not None:
            self.table.selectRow(row)

    def show_draft(self, draft: Draft | None) -> None:
        self._draft, name = draft, self.name
        self.setEnabled(draft is not None)
        self.part.blockSignals(True)
        self.part.clear()
        for key in (*parts.lines_of(draft.section), *parts.KINDS) if draft else ():
            self.part.addItem(_TITLES.get(key, key), key)
        self.part.setCurrentIndex(max(self.part.findData(name), 0))
        self.part.blockSignals(False)
        if draft and self._is_dense != (len(draft.given.ground) > _DENSE):
            self._is_dense = len(draft.given.ground) > _DENSE
            self.reach.setValue(_USUAL_REACH * self._is_dense)
        self._fill()

    def _take_part(self) -> None:
        self.table.clearSelection()
        self._fill()
        self.chosen.emit()

    def _fill(self) -> None:
        if self._draft is None:
            self.table.show_cells([], [])
            return
        section, name = self._draft.section, self.name
        self.table.setToolTip(_TIP if name in (parts.ELEMENTS, parts.PILES) else "")
        if name in _COLUMNS:
            given = parts.rows_of(self._draft.given, name)
            rows = [
                [Cell(_text(row[key]), True, row not in given) for key in _COLUMNS[name]]
                for row in parts.rows_of(section, name)
            ]
            self.table.show_cells(list(_COLUMNS[name].values()), rows)
            return
        line, was = parts.lines_of(section)[name], set(parts.lines_of(self._draft.given).get(name, ()))
        x, z = np.array(line).T
        columns = {"Offset (m)": x, "Level (m)": z}
        if name != parts.GROUND:
            columns["Depth (m)"] = levels(section.ground, x) - z
        rows = [
            [Cell(_text(value), True, point not in was) for value in row]
            for point, *row in zip(line, *columns.values())
        ]
        self.table.show_cells(list(columns), rows)

    def _propose(self, make: Callable[[Section], list[Change]]) -> None:
        if self._draft:
            try:
                self.proposed.emit((*self._draft.changes, *make(self._draft.section)))
            except InputError as error:
                self.refused.emit(str(error))

    def _typed(self, section: Section, row: int, column: int, text: str) -> list[Change]:
        name = self.name
        if name in _COLUMNS:
            key = list(_COLUMNS[name])[column]
            return [
                ChangedRow.at(section, name, row, parts.rows_of(section, name)[row] | {key: _value(key, text)})
            ]
        line, value = parts.lines_of(section)[name], number_in(text)
        x, z = line[row]
        point = ((value, z), (x, value), (x, round(float(levels(section.ground, x)) - value, 3)))[column]
        return [MovedLine.to(section, name, (*line[:row], point, *line[row + 1 :]))]

    def _added(self, section: Section) -> list[Change]:
        if self.name in _COLUMNS:
            return [ChangedRow.at(section, self.name, None, _new_row(section, self.name))]
        line = parts.lines_of(section)[self.name]
        after = min(max(self.rows, default=0), len(line) - 2) + 1
        x, z = np.mean(line[after - 1 : after + 1], axis=0).round(3).tolist()
        return [MovedLine.to(section, self.name, (*line[:after], (x, z), *line[after:]))]

    def _removed(self, section: Section) -> list[Change]:
        rows = self.rows
        if not rows:
            raise InputError("choose the rows to remove")
        self.table.clearSelection()
        if self.name in _COLUMNS:
            return [ChangedRow.at(section, self.name, row, None) for row in reversed(rows)]
        line = parts.lines_of(section)[self.name]
        return [MovedLine.to(section, self.name, tuple(point for i, point in enumerate(line) if i not in rows))]


def _text(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "" if value is None else f"{round(value, 3) + 0:.10g}"


def _value(key: str, text: str) -> float | None:
    word = text.strip().lower()
    if key != "passive":
        return None if key in _OPTIONAL and not word else number_in(text)
    if word not in ("yes", "no", "y", "n"):
        raise InputError(f"Passive is yes or no, not {text!r}")
    return word.startswith("y")


def _new_row(section: Section, kind: str) -> parts.Values:
    """On the steepest ground. A support holds nothing until it is given its capacities."""
    places = np.linspace(section.ground[0][0], section.ground[-1][0], 21)
    rises = np.diff(levels(section.ground, places))
    steepest = int(np.abs(rises).argmax())
    x = round(float(places[steepest : steepest + 2].mean()), 1)
    z, inward = round(top_at(section.ground, x), 3), math.copysign(1, rises[steepest])
    rows: dict[str, Any] = {
        parts.LOADS: {
            "start": x - 2.5,
            "end": x + 2.5,
            "start_pressure": 10.0,
            "end_pressure": 10.0,
            "variable": False,
        },
        parts.LINE_LOADS: {"x": x, "force": 10.0},
        parts.ELEMENTS: {
            **{"head_x": x, "head_z": z, "tail_x": x + 7.7 * inward, "tail_z": z - 2, "passive": True},
            **{"tensile_capacity": 0.0, "pullout": 0.0, "plate_capacity": None, "stripping": None},
        },
        parts.PILES: {
            "x": x,
            "tip": z - 8,
            "shear_capacity": 0.0,
            "diameter": None,
            "spacing": None,
            "passive": True,
        },
    }
    return rows[kind]
