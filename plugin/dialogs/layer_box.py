"""QGIS's list of layers, holding only the kinds that the tool takes."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingUtils, QgsProject, QgsVectorLayer
from qgis.gui import (
    QgsMapLayerComboBox,
    QgsProcessingMapLayerComboBox,
)
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject, pyqtSlot
from qgis.PyQt.QtWidgets import QComboBox, QWidget

from ...algorithms.framework.compat import standard_dialog
from ...algorithms.framework.layer_kinds import Takes, kind_of
from .filling import Filling
from .folding import fold
from .wrapper import Wrapper, holder_of, keep_until_deleted


class LayerBox(Wrapper):
    def __init__(self, parameter: Any) -> None:
        super().__init__(parameter, standard_dialog())
        self._algorithm = parameter.algorithm()
        self._spec = self._algorithm.specs()[parameter.name()]
        self._filling: Filling | None = None
        self._context: Any = None

    def createWidget(self) -> QWidget:
        self._box = QgsProcessingMapLayerComboBox(self.live.parameterDefinition())
        self._box.setToolTip(self.live.parameterDefinition().toolTip())
        self._box.setWidgetContext(self.live.widgetContext())
        # Python is not told the inner list's own class.
        self._list = _KindList(sip.cast(self._box.findChild(QComboBox), QgsMapLayerComboBox), self._spec.takes)
        self._box.setLayer(None if self._spec.optional else self._likeliest())
        self._box.valueChanged.connect(lambda: self._follow())
        # It holds the dialog's wrappers, among which is this one.
        keep_until_deleted(self._box, lambda: setattr(self, "_filling", None))
        return holder_of(self._box)

    def postInitialize(self, wrappers: list[Any]) -> None:
        if self._spec.name == self._algorithm.PARAMETER_NAMES[0]:
            self._filling = Filling(
                self._algorithm, wrappers, self._context, self.live.widgetContext().messageBar()
            )
            if self._algorithm.TOPICS:
                for topic in fold(self._algorithm.TOPICS, self._algorithm.specs(), wrappers):
                    keep_until_deleted(topic)
            self._filling.fill(self._layer())

    def setWidgetValue(self, value: Any, context: Any) -> None:
        self._context = context
        if value or self._spec.optional:
            self._list.admit(value if isinstance(value, QgsVectorLayer) else self._found(value))
            self._box.setValue(value, context)

    def widgetValue(self) -> Any:
        return self._box.value()

    def _follow(self) -> None:
        self.announce()
        if self._filling and self._spec.name == "SECTIONS":
            self._filling.fill(self._layer())

    def _layer(self) -> QgsVectorLayer | None:
        layer = self._box.currentLayer()
        return self._found(self._box.currentText()) if layer is None else layer

    def _found(self, value: Any) -> QgsVectorLayer | None:
        text = value.source.staticValue() if hasattr(value, "selectedFeaturesOnly") else value
        layer = (
            QgsProcessingUtils.mapLayerFromString(text, self._context) if text and isinstance(text, str) else None
        )
        return layer if isinstance(layer, QgsVectorLayer) else None

    def _likeliest(self) -> QgsVectorLayer | None:
        """Of the usual kinds, the active layer, or else the top one."""
        listed, active = self._list.layers(), self.live.widgetContext().activeLayer()
        in_tree = [node.layer() for node in QgsProject.instance().layerTreeRoot().findLayers()]
        layers = [layer for layer in (active, *in_tree, *listed) if layer in listed]
        takes = self._spec.takes
        return min(
            layers, key=lambda item: (not takes.is_told(item), kind_of(item) not in takes.usual), default=None
        )


class _KindList(QObject):
    """Keeps other kinds out of the list. As its child, it hears of new layers only while the list exists."""

    def __init__(self, box: QgsMapLayerComboBox, takes: Takes) -> None:
        super().__init__(box)
        self._box, self._takes = box, takes
        self._admitted = ""
        self._filter()
        QgsProject.instance().layersAdded.connect(self._filter)

    def layers(self) -> list[QgsVectorLayer]:
        return [layer for layer in map(self._box.layer, range(self._box.count())) if layer is not None]

    def admit(self, layer: QgsVectorLayer | None) -> None:
        """A layer that was asked for is shown, and refused on Run, rather than swapped for another."""
        if layer is not None and not self._takes.offers(layer):
            self._admitted = layer.id()
            self._filter()

    @pyqtSlot()
    def _filter(self) -> None:
        layers = QgsProject.instance().mapLayers().values()
        vectors = [layer for layer in layers if isinstance(layer, QgsVectorLayer) and layer.id() != self._admitted]
        self._box.setExceptedLayerList([layer for layer in vectors if not self._takes.offers(layer)])
