"""A box for the required factor of each load case that is ticked."""

from __future__ import annotations

from typing import Any

from qgis.gui import QgsDoubleSpinBox
from qgis.PyQt.QtWidgets import QHBoxLayout, QLabel, QLineEdit, QVBoxLayout, QWidget

from ...algorithms.framework.compat import standard_dialog
from ...algorithms.steps.case_targets import parse_targets, targets_text
from ...engine.model.errors import InputError
from ...engine.model.limits import RANGES
from ...engine.model.load_cases import STANDARD_CASES
from .wrapper import Wrapper, holder_of

_STEP = 0.05
# A box at its least value is blank.
_BLANK = RANGES["target"].low - _STEP


class Targets(Wrapper):
    def __init__(self, parameter: Any) -> None:
        super().__init__(parameter, standard_dialog())
        self._form = QWidget()
        self._rows = QVBoxLayout(self._form)
        self._rows.setContentsMargins(12, 0, 0, 0)
        self._boxes = {name: self._box(name) for name in STANDARD_CASES}
        # What the boxes cannot show stays as it was typed, for the run to accept or refuse.
        self._typed = QLineEdit()
        self._rows.addWidget(self._typed)
        self._ticked = list(STANDARD_CASES)
        self._form.setToolTip(parameter.toolTip())

    def createWidget(self) -> QWidget:
        return holder_of(self._form)

    def postInitialize(self, wrappers: list[Any]) -> None:
        (cases,) = (item for item in wrappers if item.parameterDefinition().name() == "LOAD_CASES")
        cases.widgetValueHasChanged.connect(lambda wrapper: self._show(wrapper.parameterValue()))
        self._show(cases.parameterValue())

    def setWidgetValue(self, value: Any, context: Any) -> None:
        text = value if isinstance(value, str) else ""
        try:
            targets = parse_targets(text)
            text = targets_text({name: target for name, target in targets.items() if name not in self._boxes})
        except InputError:
            targets = {}
        for name, box in self._boxes.items():
            box.setValue(targets.get(name, _BLANK))
        self._typed.setText(text)
        self._typed.setVisible(bool(text))

    def widgetValue(self) -> Any:
        values = {name: box.value() for name, box in self._boxes.items() if name in self._ticked}
        given = targets_text({name: value for name, value in values.items() if value > _BLANK + 1e-6})
        return ", ".join(filter(None, (given, self._typed.text()))) or None

    def _box(self, name: str) -> QgsDoubleSpinBox:
        box = QgsDoubleSpinBox()
        box.setObjectName(name)
        box.setDecimals(3)
        box.setRange(_BLANK, RANGES["target"].high)
        box.setSingleStep(_STEP)
        box.setSpecialValueText("The seismic factor, below" if name == "seismic" else "The required factor, above")
        box.setValue(_BLANK)
        box.valueChanged.connect(lambda: self.announce())
        row = QHBoxLayout(QWidget(self._form))
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(QLabel(name), 1)
        row.addWidget(box, 2)
        self._rows.addWidget(row.parentWidget())
        return box

    def _show(self, ticked: Any) -> None:
        self._ticked = str(ticked).split(",")
        for name, box in self._boxes.items():
            box.parentWidget().setVisible(name in self._ticked)
