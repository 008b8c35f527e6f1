"""Keeps a run's road rating, slip surfaces and stretches in step with its edited sections.

While the sections have unsaved edits, so have these layers. Once the sections are saved or rolled back, what
agrees with them is saved. The values come from the sections as they stand, so there is no history to keep.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from qgis.core import QgsFeatureRequest, QgsProject, QgsVectorLayer
from qgis.PyQt.QtCore import QObject, QTimer, pyqtSlot

from ..algorithms.framework.compat import plain
from ..algorithms.framework.layer_kinds import Kind, kind_of
from ..algorithms.framework.outputs.run_marks import run_of
from ..engine.studies.stretches import Station
from .following_values import FOLLOWERS, Values, disagreeing, following_values, station_of

_COMMAND = "Follow the edited sections"
# The id of the layer whose unsaved edits are followed, since one table of sections may be in the project twice.
_LEADER = "slopecorridorLeader"


class Followers(QObject):
    def __init__(self, sections: QgsVectorLayer, warn: Callable[[str], None], parent: QObject) -> None:
        super().__init__(parent)
        self._sections, self._id, self._warn = sections, sections.id(), warn
        self._edited: set[Station] = set()
        # Layers' ids: all that were found, and those whose editing was started here.
        self._known: set[str] = set()
        self._opened: set[str] = set()
        self._is_busy = False
        self._soon = QTimer(self, singleShot=True, interval=0)
        self._soon.timeout.connect(self.follow)
        sections.afterCommitChanges.connect(self.follow)
        sections.editingStopped.connect(self.follow)
        sections.subsetStringChanged.connect(self._wait)
        QgsProject.instance().layerWillBeRemoved[str].connect(self._drop_edits)
        QgsProject.instance().layersAdded.connect(self._take_layers)
        self._wait()

    def note(self, feature_ids: set[int]) -> None:
        features = map(self._sections.getFeature, feature_ids)
        self._edited |= {station_of(feature) for feature in features if feature.isValid()}
        for layer in self._layers() if feature_ids else ():
            layer.setProperty(_LEADER, self._id)

    def has_road_rating(self) -> bool:
        return any(kind_of(layer) is Kind.ROAD_RATING for layer in self._layers())

    @pyqtSlot()
    def follow(self) -> None:
        if self._is_busy:
            return
        self._is_busy = True
        try:
            layers = self._layers()
            for layer in layers:
                self._meet(layer)
            for layer in layers if self._edited else ():
                self._update(layer)
        finally:
            self._is_busy = False

    @pyqtSlot()
    def _wait(self) -> None:
        if not self._is_busy:
            self._soon.start()

    def _take_layers(self, layers: list[Any]) -> None:
        if any(map(_can_follow, layers)):
            self._wait()

    def _layers(self) -> list[QgsVectorLayer]:
        layers = list(filter(_can_follow, QgsProject.instance().mapLayers().values()))
        run = run_of(self._sections) if layers and self._sections.isValid() else None
        return [layer for layer in layers if run and run_of(layer) == run]

    def _meet(self, layer: QgsVectorLayer) -> None:
        if layer.id() not in self._known:
            self._known.add(layer.id())
            # Its own undo, rollback or filter must not bring an old rating back.
            for signal in (layer.undoStack().indexChanged, layer.editingStopped, layer.subsetStringChanged):
                signal.connect(self._wait)
            if kind_of(layer) is Kind.ROAD_RATING:
                self._edited |= disagreeing(layer, self._sections)

    def _update(self, layer: QgsVectorLayer) -> None:
        if layer.isEditCommandActive() or layer.property(_LEADER) not in (None, "", self._id):
            return
        layer.setProperty(_LEADER, self._id if self._sections.isModified() else "")
        values, is_done = following_values(layer, self._sections, self._edited), True
        if not self._sections.isModified():
            self._close(layer)
            # Past its edits, so that any of the user's own are neither saved nor lost.
            if changes := _changes(layer.dataProvider(), values):
                is_done = layer.supportsEditing() and layer.dataProvider().changeAttributeValues(changes)
                layer.triggerRepaint()
        if not (is_done and self._edit(layer, _changes(layer, values))):
            self._warn(f"The layer {layer.name()!r} cannot be changed, and still shows the old ratings.")

    def _edit(self, layer: QgsVectorLayer, changes: dict[int, dict[int, Any]]) -> bool:
        if not changes:
            return True
        if not layer.isEditable():
            if not layer.startEditing():
                return False
            self._opened.add(layer.id())
        layer.beginEditCommand(_COMMAND)
        accepted = [layer.changeAttributeValues(feature_id, values) for feature_id, values in changes.items()]
        layer.endEditCommand()
        layer.triggerRepaint()
        return all(accepted)

    def _close(self, layer: QgsVectorLayer) -> None:
        """Drops the edits made here, unless the user's own are among them."""
        stack = layer.undoStack()
        if layer.isEditable() and all(stack.text(index) == _COMMAND for index in range(stack.index())):
            layer.rollBack() if layer.id() in self._opened else stack.setIndex(0)
        self._opened.discard(layer.id())

    @pyqtSlot(str)
    def _drop_edits(self, removed: str) -> None:
        """The sections' unsaved edits go with their layer."""
        if removed != self._id:
            return
        self._is_busy = True
        for layer in map(QgsProject.instance().mapLayer, self._known):
            if layer is not None and layer.property(_LEADER) == self._id:
                layer.setProperty(_LEADER, "")
                self._close(layer)


def _can_follow(layer: Any) -> bool:
    return isinstance(layer, QgsVectorLayer) and layer.isValid() and kind_of(layer) in FOLLOWERS


def _changes(source: Any, values: Values) -> dict[int, dict[int, Any]]:
    """Those that a layer, or its provider, does not hold yet."""
    changes = {}
    for feature in source.getFeatures(QgsFeatureRequest().setFilterFids(list(values))) if values else ():
        wanted = {feature.fieldNameIndex(name): value for name, value in values[feature.id()].items()}
        if new := {at: value for at, value in wanted.items() if at >= 0 and plain(feature[at]) != value}:
            changes[feature.id()] = new
    return changes
