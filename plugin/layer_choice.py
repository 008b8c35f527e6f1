"""A list of the project's layers of one kind."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from qgis.core import QgsMapLayer, QgsProject
from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QComboBox


class LayerChoice(QComboBox):
    """QGIS's own list filters by geometry alone, and not by fields."""

    changed = pyqtSignal()

    def __init__(self, suits: Callable[[QgsMapLayer], bool], blank: str | None = None) -> None:
        """With `blank`, that is the first choice. Without, the newest layer is chosen as it arrives."""
        super().__init__()
        self._suits, self._follows_newest = suits, blank is None
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        if blank:
            self.addItem(blank, "")
        project = QgsProject.instance()
        self._add(list(project.mapLayers().values()))
        project.layersAdded.connect(self._add)
        project.layersRemoved.connect(self._remove)
        self.currentIndexChanged.connect(self.changed)

    @property
    def layer(self) -> Any:
        return self.layer_at(self.currentIndex())

    def layer_at(self, index: int) -> Any:
        return QgsProject.instance().mapLayer(self.itemData(index) or "")

    def let_go(self) -> None:
        QgsProject.instance().layersAdded.disconnect(self._add)
        QgsProject.instance().layersRemoved.disconnect(self._remove)

    def _add(self, layers: list[QgsMapLayer]) -> None:
        for layer in filter(self._suits, layers):
            self.addItem(layer.name(), layer.id())
            layer.nameChanged.connect(self._rename)
            if self._follows_newest:
                self.setCurrentIndex(self.count() - 1)

    def _remove(self, layer_ids: list[str]) -> None:
        for layer_id in layer_ids:
            self.removeItem(self.findData(layer_id))

    def _rename(self) -> None:
        self.setItemText(self.findData(self.sender().id()), self.sender().name())
