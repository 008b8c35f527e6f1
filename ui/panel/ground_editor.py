"""A section's strengths and water, to be changed by hand."""

from __future__ import annotations

from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtGui import QColor
from qgis.PyQt.QtWidgets import (
    QComboBox,
    QDoubleSpinBox,
    QHBoxLayout,
    QLabel,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
    QWidget,
)

from ...engine.model.errors import InputError
from ...engine.model.limits import RANGES
from ...engine.model.section import Section
from ...engine.studies import what_if
from ..palette import material_colour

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
AS_GIVEN, NO_WATER, AT_DEPTH, AT_LEVEL = _WATER = ("As given", "None", "Depth under the ground", "Level")


class GroundEditor(QWidget):
    changed = pyqtSignal()
    refused = pyqtSignal(str)

    def __init__(self) -> None:
        super().__init__()
        self._given: Section | None = None
        self._edited: Section | None = None
        self._keys: list[str] = []
        self.table = QTableWidget()
        self.table.verticalHeader().hide()
        self.table.setToolTip("Click a value and type another. The layer changes only when you apply it.")
        self.table.itemChanged.connect(self._take_value)
        self.water = QComboBox()
        self.water.addItems(_WATER)
        self.water.currentIndexChanged.connect(self._take_water_kind)
        self.water_value = QDoubleSpinBox(suffix=" m", singleStep=0.5, keyboardTracking=False, enabled=False)
        self.water_value.valueChanged.connect(lambda: self.changed.emit())
        row = QHBoxLayout()
        for widget in (QLabel("Water table"), self.water, self.water_value):
            row.addWidget(widget)
        row.addStretch()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 4, 4, 4)
        layout.addWidget(self.table)
        layout.addLayout(row)

    @property
    def section(self) -> Section | None:
        section, kind, value = self._edited, self.water.currentText(), self.water_value.value()
        if section is None or kind == AS_GIVEN:
            return section
        make = {AT_DEPTH: what_if.under_ground, AT_LEVEL: what_if.level_across}.get(kind)
        return what_if.with_water_table(section, make(section.ground, value) if make else None)

    def start_from(self, section: Section | None) -> None:
        self._given = self._edited = section
        self.blockSignals(True)
        self.water.setCurrentIndex(0)
        self.blockSignals(False)
        self.setEnabled(section is not None)
        values = [what_if.editable_values(material) for material in (section.materials if section else ())]
        self._keys = list(dict.fromkeys(key for row in values for key in row))
        self._keys.sort(key=lambda key: key == "ru")
        self.table.blockSignals(True)
        self.table.clear()
        self.table.setRowCount(len(values))
        self.table.setColumnCount(1 + len(self._keys))
        self.table.setHorizontalHeaderLabels(["Layer", *(_HEADINGS.get(key, key) for key in self._keys)])
        for row, material in enumerate(section.materials if section else ()):
            texts = [material.name, *(_text(values[row].get(key)) for key in self._keys)]
            for column, text in enumerate(texts):
                item = QTableWidgetItem(text)
                if not column or not text:
                    item.setFlags(Qt.ItemFlag.ItemIsEnabled)
                self.table.setItem(row, column, item)
            colour = material_colour(section, material)  # type: ignore[arg-type]
            self.table.item(row, 0).setData(Qt.ItemDataRole.DecorationRole, QColor(colour))
        self.table.resizeColumnsToContents()
        self.table.resizeRowsToContents()
        self.table.blockSignals(False)

    def _take_value(self, item: QTableWidgetItem) -> None:
        if self._given is None or self._edited is None:
            return
        key, name, fault = self._keys[item.column() - 1], self._given.materials[item.row()].name, None
        try:
            self._edited = what_if.with_material_value(self._edited, name, key, _number(item.text()))
        except InputError as error:
            fault = f"Not changed: {error}."
        was, now = (what_if.editable_values(one.materials[item.row()])[key] for one in (self._given, self._edited))
        font = item.font()
        font.setBold(now != was)
        self.table.blockSignals(True)
        item.setText(_text(now))
        item.setFont(font)
        self.table.blockSignals(False)
        if fault:
            self.refused.emit(fault)
        else:
            self.changed.emit()

    def _take_water_kind(self) -> None:
        kind, section = self.water.currentText(), self._given
        self.water_value.setEnabled(kind in (AT_DEPTH, AT_LEVEL))
        if section is not None:
            table = section.water.table
            depth = what_if.depth_at_centreline(section, table) if table else 2.0
            ground = what_if.depth_at_centreline(section, what_if.level_across(section.ground, 0))
            self.water_value.blockSignals(True)
            self.water_value.setRange(-RANGES["depth"].high if kind == AT_LEVEL else 0, RANGES["depth"].high)
            self.water_value.setValue(ground - depth if kind == AT_LEVEL else depth)
            self.water_value.blockSignals(False)
        self.changed.emit()


def _text(value: float | None) -> str:
    return "" if value is None else f"{value:.6g}"


def _number(text: str) -> float:
    try:
        return float(text.replace(",", "."))
    except ValueError:
        raise InputError(f"{text!r} is not a number") from None
