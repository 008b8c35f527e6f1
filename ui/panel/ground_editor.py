"""A section's strengths and water, to be changed by hand."""

from __future__ import annotations

from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QComboBox, QDoubleSpinBox, QWidget

from ...engine.model.errors import InputError
from ...engine.model.limits import RANGES
from ...engine.studies import what_if
from ...engine.studies.edits.changes import MovedLine, NewWater, SoilValue, SplitSoil
from ...engine.studies.edits.parts import WATER_TABLE
from ...engine.studies.edits.polylines import levels
from ..palette import material_colour
from .details import Cell, CellTable, number_in, row_of, stack_in, tool_button
from .draft import Draft

_HEADINGS = {
    "cohesion": "c (kPa)",
    "friction_angle": "φ (°)",
    "cohesion_gradient": "c (kPa/m)",
    "unit_weight": "γ (kN/m³)",
    "unit_weight_sat": "γ sat",
    "undrained_strength": "su (kPa)",
    "sigma_ci": "σci (kPa)",
    "sigma_t": "σt (kPa)",
    "c0": "c0 (kPa)",
}
AS_GIVEN, NO_WATER, AT_DEPTH, AT_LEVEL = _WATER = ("As given", "None", "Depth", "Level")


class GroundEditor(QWidget):
    # All of the draft's changes, as they should now be.
    proposed = pyqtSignal(object)
    refused = pyqtSignal(str)

    def __init__(self) -> None:
        super().__init__()
        self._draft: Draft | None = None
        self._keys: list[str] = []
        self.table = CellTable()
        self.table.setToolTip("Click a value and type another. The layer changes only when you apply it.")
        self.water = QComboBox(toolTip="A water table at a depth under the ground, or at one level")
        self.water.addItems(_WATER)
        self.water_value = QDoubleSpinBox(suffix=" m", singleStep=0.5, keyboardTracking=False, enabled=False)
        self.split_button = tool_button(
            "", "Split soil at", "Make the chosen soil's deeper part a soil of its own"
        )
        self.split_depth = QDoubleSpinBox(suffix=" m", minimum=0.1, maximum=500, value=2, singleStep=0.5)
        row = row_of("Water table", self.water, self.water_value, None, self.split_button, self.split_depth)
        stack_in(self, self.table, row)
        self.table.typed.connect(self._take_value)
        self.water.currentIndexChanged.connect(self._take_water_kind)
        self.water_value.valueChanged.connect(self._take_water)
        self.split_button.clicked.connect(self._split)

    def show_draft(self, draft: Draft | None) -> None:
        self._draft = draft
        self.setEnabled(draft is not None)
        if draft is None:
            self.table.show_cells([], [])
            return
        given = {item.name: what_if.editable_values(item) for item in draft.given.materials}
        soils = {item: what_if.editable_values(item) for item in draft.section.materials}
        self._keys = sorted(
            dict.fromkeys(key for row in soils.values() for key in row), key=lambda key: key == "ru"
        )
        rows = [
            [Cell(soil.name, False, colour=material_colour(draft.section, soil))]
            + [
                Cell(f"{row[key]:.6g}", True, row[key] != given.get(soil.name, {}).get(key))
                if key in row
                else Cell("", False)
                for key in self._keys
            ]
            for soil, row in soils.items()
        ]
        self.table.show_cells(["Soil", *(_HEADINGS.get(key, key) for key in self._keys)], rows)
        self._show_water(next((item for item in draft.changes if isinstance(item, NewWater)), None))

    def _show_water(self, water: NewWater | None) -> None:
        figures = {} if water is None else {AT_DEPTH: water.depth, AT_LEVEL: water.level, NO_WATER: 0.0}
        kind, value = next(
            ((kind, value) for kind, value in figures.items() if value is not None), (AS_GIVEN, 0.0)
        )
        for widget in (self.water, self.water_value):
            widget.blockSignals(True)
        self.water.setCurrentText(kind)
        self.water_value.setEnabled(kind in (AT_DEPTH, AT_LEVEL))
        self.water_value.setRange(-RANGES["depth"].high if kind == AT_LEVEL else 0, RANGES["depth"].high)
        self.water_value.setValue(value)
        for widget in (self.water, self.water_value):
            widget.blockSignals(False)

    def _take_value(self, row: int, column: int, text: str) -> None:
        if self._draft:
            try:
                change = SoilValue(
                    self._draft.section.materials[row].name, self._keys[column - 1], number_in(text)
                )
                self.proposed.emit((*self._draft.changes, change))
            except InputError as error:
                self.refused.emit(str(error))

    def _take_water_kind(self) -> None:
        if self._draft:
            section = self._draft.section
            depth = what_if.depth_at_centreline(section, section.water.table) if section.water.table else 2.0
            level = float(levels(section.ground, 0)) - depth
            self._take_water(round(level if self.water.currentText() == AT_LEVEL else max(depth, 0), 2))

    def _take_water(self, value: float) -> None:
        if self._draft:
            new = {NO_WATER: NewWater(), AT_DEPTH: NewWater(depth=value), AT_LEVEL: NewWater(level=value)}
            kind = self.water.currentText()
            kept = [
                item
                for item in self._draft.changes
                if not (isinstance(item, NewWater) or (isinstance(item, MovedLine) and item.line == WATER_TABLE))
            ]
            self.proposed.emit((*kept, new[kind]) if kind in new else kept)
            # The choice stands even if the table lay there already, or its figure could never be changed.
            self._show_water(new.get(kind))

    def _split(self) -> None:
        if self._draft:
            names = [item.name for item in self._draft.section.materials]
            soil = names[max(self.table.currentRow(), 0)]
            lower = next(name for i in range(2, len(names) + 3) if (name := f"{soil} {i}") not in names)
            self.proposed.emit((*self._draft.changes, SplitSoil(soil, lower, self.split_depth.value())))
