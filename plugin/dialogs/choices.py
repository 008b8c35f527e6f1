"""A list of ticked names, for parameters that take several.

QGIS's own list shows such names as blank lines in 3.22, and all as the first name in 3.40.
"""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingModelChildParameterSource
from qgis.gui import QgsCheckableComboBox
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QLabel, QWidget

from .wrapper import Wrapper, holder_of


class Choices(Wrapper):
    def __init__(self, parameter: Any, dialog_type: Any) -> None:
        super().__init__(parameter, dialog_type)
        self._box = QgsCheckableComboBox()
        # Before QGIS 3.44, the modeller takes these two, and calls setValue.
        self.widget, self.label = holder_of(self._box), QLabel(parameter.description())
        self._box.addItems(parameter.options())
        self._box.setMaxVisibleItems(20)
        self._box.setToolTip(parameter.toolTip())
        self.setValue(parameter.defaultValue())
        self._box.checkedItemsChanged.connect(lambda: self.announce())

    def createWidget(self) -> QWidget:
        return self.widget

    def setValue(self, value: Any) -> None:
        items = value if isinstance(value, (list, tuple)) else [value]
        names = [name.strip() for item in items for name in str(item).split(",")]
        for index in range(self._box.count()):
            is_ticked = self._box.itemText(index) in names or str(index) in names
            self._box.setItemCheckState(index, Qt.CheckState.Checked if is_ticked else Qt.CheckState.Unchecked)
        # A model may take the value from one of its inputs. That stands until a name is ticked.
        self._link = value if isinstance(value, QgsProcessingModelChildParameterSource) else None
        self._box.setDefaultText("" if self._link is None else "As linked in the model")

    def setWidgetValue(self, value: Any, context: Any) -> None:
        self.setValue(value)

    def widgetValue(self) -> Any:
        return ",".join(self._box.checkedItems()) or self._link or ""
