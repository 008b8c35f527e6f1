"""A line drawn on the map, made into a section by the same steps as any other."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsGeometry,
    QgsProcessingAlgRunnerTask,
    QgsProcessingFeedback,
    QgsProcessingUtils,
    QgsRasterLayer,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QComboBox, QFormLayout, QWidget

from ..algorithms.framework.compat import POINTS_AND_AREAS
from ..algorithms.framework.parameters.site import HEIGHT_UNITS
from ..engine.model.codes.drawing import LAYERS_COPIED, NO_WATER_SET
from ..engine.model.codes.stored import UNCODED
from ..engine.model.section import Section
from ..engine.studies.assessment import Assessment
from ..engine.studies.what_if import layered_like
from ..ui.panel.details import plain_label
from ..ui.panel.showing import Subject
from .layer_choice import LayerChoice
from .section_layer import has_sections, project_context, subject_of

TITLE = "Drawn section"
_POINTS, _AREAS = POINTS_AND_AREAS
# Step 3 needs some soil to turn a profile into a section. The shown section's layers then take its place.
_STAND_IN = ["stand-in", "", 20, 0, 30, "", ""]


class _Log(QgsProcessingFeedback):
    def __init__(self) -> None:
        super().__init__(False)
        self.errors: list[str] = []
        self.notes: list[str] = []

    def reportError(self, text: str, is_fatal: bool = False) -> None:
        self.errors.append(text)

    def pushWarning(self, text: str) -> None:
        self.notes.append(text)

    def pushInfo(self, text: str) -> None:
        self.notes += [text] if "heights" in text else []


class OneOff(QWidget):
    made = pyqtSignal(object)

    def __init__(self) -> None:
        super().__init__()
        self.ground = LayerChoice(_is_ground, "Choose a DEM, contours or points")
        self.ground.setCurrentIndex(self._only_raster())
        self.field, self.unit = QComboBox(), QComboBox()
        self.unit.addItems(["auto", *HEIGHT_UNITS])
        self.strata = LayerChoice(_is_table, "As in the last section shown")
        form = QFormLayout(self, verticalSpacing=2)
        form.setContentsMargins(4, 2, 4, 2)
        form.addRow(plain_label("Press Draw, and click the left end and then the right end on the map."))
        rows = {"Ground": self.ground, "Heights in": self.field, "Their unit": self.unit, "Strata": self.strata}
        for label, widget in rows.items():
            form.addRow(label, widget)
        self.ground.changed.connect(self._list_fields)
        self._list_fields()
        # A running task needs its line, context and log to stay alive, even once it is no longer wanted.
        self._running: dict[QgsProcessingAlgRunnerTask, tuple[Any, ...]] = {}
        self._wanted: _Log | None = None

    @property
    def is_busy(self) -> bool:
        return self._wanted is not None

    def cut(self, line: QgsGeometry, crs: QgsCoordinateReferenceSystem, like: Subject | None) -> None:
        self.cancel()
        self.ground.setCurrentIndex(self.ground.currentIndex() or self._only_raster())
        ground, strata = self.ground.layer, self.strata.layer
        if ground is None or (strata is None and (like is None or like.section is None)):
            self._refuse(f"choose the {'strata' if ground else 'ground'} on the Drawn line tab, and draw again")
            return
        lines, feature = QgsVectorLayer("LineString", TITLE, "memory"), QgsFeature()
        lines.setCrs(crs)
        feature.setGeometry(line)
        lines.dataProvider().addFeature(feature)
        lines.updateExtents()
        parameters = {"SECTIONS": lines, _parameter_for(ground): ground, "Z_UNIT": self.unit.currentText()}
        parameters["ELEVATION_FIELD"] = self.field.currentData()
        soils = {"STRATA": strata.id()} if strata is not None else {"STRATA_ROWS": _STAND_IN}
        log = self._wanted = _Log()
        finish = partial(self._finish, like, strata is None, log)
        self._run("extractprofiles", parameters, log, lambda profile: self._layer(profile, soils, log, finish))

    def cancel(self) -> None:
        if self._wanted is not None:
            self._wanted.cancel()
        self._wanted = None

    def stop(self) -> None:
        self.cancel()
        for task in list(self._running):
            task.waitForFinished()
        self.ground.let_go()
        self.strata.let_go()

    def _layer(self, profile: QgsVectorLayer, soils: dict[str, Any], log: _Log, then: Callable[..., None]) -> None:
        self._run("assignstrata", {"SECTIONS": profile, **soils}, log, then)

    def _run(self, name: str, parameters: dict[str, Any], log: _Log, then: Callable[..., None]) -> None:
        algorithm = QgsApplication.processingRegistry().algorithmById(f"slopecorridor:{name}")
        context = project_context()
        task = QgsProcessingAlgRunnerTask(algorithm, {**parameters, "OUTPUT": "memory:"}, context, log)
        self._running[task] = parameters, context, log

        def ended(succeeded: bool, results: dict[str, Any]) -> None:
            del self._running[task]
            if log is not self._wanted:
                return
            if succeeded:
                then(
                    context.takeResultLayer(QgsProcessingUtils.mapLayerFromString(results["OUTPUT"], context).id())
                )
            else:
                self._refuse(log.errors[0] if log.errors else "it was cancelled")

        task.executed.connect(ended)
        QgsApplication.taskManager().addTask(task)

    def _finish(self, like: Subject | None, copies_layers: bool, log: _Log, layer: QgsVectorLayer) -> None:
        self._wanted = None
        made = subject_of(next(layer.getFeatures()), layer)
        said = {finding.text for finding in made.findings}
        logged = (UNCODED(text=text).as_note() for text in log.notes if text not in said)
        section, notes = made.section, (*made.findings, *logged)
        if section and copies_layers and like and like.section:
            section = _copied(like.section, section)
            notes += (LAYERS_COPIED(section=like.title),)
        elif section:
            notes += (NO_WATER_SET(),)
        self.made.emit(Subject(TITLE, section, made.stored, notes, borrowed=like.analysis if like else None))

    def _refuse(self, reason: str) -> None:
        self._wanted = None
        self.made.emit(Subject(TITLE, None, Assessment(refusal=reason)))

    def _only_raster(self) -> int:
        """Its place in the list, or 0. Of several, any could be a picture or a surface model."""
        rasters = [i for i in range(1, self.ground.count()) if isinstance(self.ground.layer_at(i), QgsRasterLayer)]
        return rasters[0] if len(rasters) == 1 else 0

    def _list_fields(self) -> None:
        layer = self.ground.layer
        self.field.clear()
        self.field.addItem("Z values", None)
        for name in layer.fields().names() if isinstance(layer, QgsVectorLayer) else ():
            self.field.addItem(name, name)
        self.field.setEnabled(self.field.count() > 1)


def _copied(template: Section, drawn: Section) -> Section:
    return replace(layered_like(template, drawn.ground), location=drawn.location)


def _parameter_for(ground: Any) -> str:
    if isinstance(ground, QgsRasterLayer):
        return "DEM"
    return "POINTS" if QgsWkbTypes.geometryType(ground.wkbType()) == _POINTS else "CONTOURS"


def _is_ground(layer: Any) -> bool:
    if isinstance(layer, QgsRasterLayer):
        return bool(layer.bandCount() == 1 and layer.providerType() != "wms")
    is_map = isinstance(layer, QgsVectorLayer) and layer.isSpatial() and not has_sections(layer)
    return (
        is_map and QgsWkbTypes.geometryType(layer.wkbType()) != _AREAS and layer.fields().lookupField("rating") < 0
    )


def _is_table(layer: Any) -> bool:
    return isinstance(layer, QgsVectorLayer) and not layer.isSpatial()
