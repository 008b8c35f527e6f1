"""Takes a section's rating away when its line or its model is edited by hand, so that the map stays true."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from qgis.core import QgsProject, QgsVectorLayer
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject, QTimer, pyqtSlot

from ..algorithms.framework.layer_kinds import Kind, kind_of
from .followers import Followers
from .section_layer import has_sections, outdated_values

_COMMAND = "Update the rating of edited sections"
_WATCHED = ("model", "result")


class HandEdits(QObject):
    """Watches each of the project's layers that holds results."""

    def __init__(self, tell: Callable[[str], None]) -> None:
        super().__init__()
        self._tell = tell
        self._watches: list[_Watch] = []
        self._add(list(QgsProject.instance().mapLayers().values()))
        QgsProject.instance().layersAdded.connect(self._add)

    def stop(self) -> None:
        QgsProject.instance().layersAdded.disconnect(self._add)
        for watch in self._watches:
            if not sip.isdeleted(watch):
                sip.delete(watch)

    def _add(self, layers: list[Any]) -> None:
        self._watches = [watch for watch in self._watches if not sip.isdeleted(watch)]
        rated = [layer for layer in layers if has_sections(layer) and layer.fields().lookupField("result") >= 0]
        self._watches += [_Watch(layer, self._tell) for layer in rated]


class _Watch(QObject):
    def __init__(self, layer: QgsVectorLayer, tell: Callable[[str], None]) -> None:
        super().__init__(layer)
        self._layer, self._tell = layer, tell
        self._edited: set[int] = set()
        self._place = 0
        self._followers = Followers(layer, tell, self)
        # A layer cannot take an edit while it announces another.
        self._soon = QTimer(self, singleShot=True, interval=0)
        self._soon.timeout.connect(self._follow)
        layer.geometryChanged.connect(self._note)
        layer.featureAdded.connect(self._note)
        layer.attributeValueChanged.connect(self._note_value)
        layer.beforeCommitChanges.connect(self._follow)
        layer.undoStack().indexChanged.connect(self._wait)

    @pyqtSlot("QgsFeatureId")
    def _note(self, feature_id: int) -> None:
        self._edited.add(feature_id)

    @pyqtSlot("QgsFeatureId", int)
    def _note_value(self, feature_id: int, index: int) -> None:
        if self._layer.fields().at(index).name().lower() in _WATCHED:
            self._edited.add(feature_id)

    @pyqtSlot()
    def _wait(self) -> None:
        self._soon.start()

    @pyqtSlot()
    def _follow(self) -> None:
        layer, stack = self._layer, self._layer.undoStack()
        if layer.isEditCommandActive():
            return
        self._followers.note(self._edited)
        if stack.redoText() == _COMMAND:
            # The edit and its update are undone and redone as one.
            stack.undo() if stack.index() < self._place else stack.redo()
        elif layer.isEditable():
            self._update()
        self._followers.follow()
        if self._edited and layer.isModified() and self._is_alone():
            self._tell("No road rating in the project is known to be of this run, so none follows the edit.")
        self._edited.clear()
        self._place = stack.index()

    def _is_alone(self) -> bool:
        """Whether the map has a road rating that the user might take to be this layer's."""
        layers = QgsProject.instance().mapLayers().values()
        kinds = {kind_of(layer) for layer in layers if isinstance(layer, QgsVectorLayer)}
        is_rated = kind_of(self._layer) is Kind.ANALYSED and Kind.ROAD_RATING in kinds
        return is_rated and not self._followers.has_road_rating()

    def _update(self) -> None:
        changes = {key: values for key in sorted(self._edited) if (values := outdated_values(self._layer, key))}
        if changes:
            self._layer.beginEditCommand(_COMMAND)
            for feature_id, values in changes.items():
                self._layer.changeAttributeValues(feature_id, values)
            self._layer.endEditCommand()
            self._layer.triggerRepaint()
            self._tell(
                "An edited section has no rating until it is analysed again. The report is that of the last run."
            )
