"""A list of ticked names, for parameters that take several.

QGIS's own list shows such names as blank lines in 3.22, and all as the first name in 3.40.
"""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingModelChildParameterSource
from qgis.gui import QgsCheckableComboBox
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QComboBox, QLabel, QWidget

from .model_links import links
from .wrapper import Wrapper, holder_of


class Choices(Wrapper):
    def __init__(self, parameter: Any, dialog_type: Any, model: Any = None) -> None:
        super().__init__(parameter, dialog_type)
        self._box = QgsCheckableComboBox()
        # Before QGIS 3.44, the modeller takes these two, and calls setValue.
        self.widget, self.label = holder_of(self._box), QLabel(parameter.description())
        self._box.addItems(parameter.options())
        self._box.setMaxVisibleItems(20)
        self._box.setToolTip(parameter.toolTip())
        self._source = QComboBox()
        self._source.addItem("Ticked here")
        self._links: list[Any] = [None]
        for label, link in links(model, parameter.options()) if model is not None else ():
            self._add_link(f"Model input: {label}", link)
        self._source.currentIndexChanged.connect(lambda index: self._box.setEnabled(index == 0))
        if model is not None:
            self._source.setToolTip("To link it, give the model a String input, or an Enum of these names.")
            self.widget.layout().insertWidget(0, self._source)
            self.widget.layout().setStretch(1, 1)
        self.setValue(parameter.defaultValue())
        self._box.checkedItemsChanged.connect(lambda: self.announce())

    def createWidget(self) -> QWidget:
        return self.widget

    def setValue(self, value: Any) -> None:
        if isinstance(value, QgsProcessingModelChildParameterSource):
            if value not in self._links[1:]:
                self._add_link("As linked in the model", value)
            self._source.setCurrentIndex(self._links[1:].index(value) + 1)
            return
        items = value if isinstance(value, (list, tuple)) else [value]
        names = [name.strip() for item in items for name in str(item).split(",")]
        for index in range(self._box.count()):
            is_ticked = self._box.itemText(index) in names or str(index) in names
            self._box.setItemCheckState(index, Qt.CheckState.Checked if is_ticked else Qt.CheckState.Unchecked)
        self._source.setCurrentIndex(0)

    def setWidgetValue(self, value: Any, context: Any) -> None:
        self.setValue(value)
        self.announce()

    def widgetValue(self) -> Any:
        return self._links[self._source.currentIndex()] or ",".join(self._box.checkedItems())

    def _add_link(self, label: str, link: Any) -> None:
        self._links.append(link)
        self._source.addItem(label)
