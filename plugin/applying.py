"""Puts an edit into a layer's sections, or takes one off them, and solves them again."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, cast

import numpy as np
from qgis.core import QgsVectorLayer

from ..algorithms.framework.compat import field
from ..algorithms.framework.geometry import from_wkb, line_wkb
from ..algorithms.reading.edits import HAS_EDITS
from ..algorithms.reading.ground_map import GroundMap
from ..algorithms.reading.records import PLACING, Record
from ..algorithms.steps.edited_records import new_edit, with_edit, without_edits
from ..algorithms.steps.editing import ONLY_AN_EDIT
from ..algorithms.steps.second_tries import each_line, lowest_of_each
from ..algorithms.steps.solving import Task, read_task
from ..algorithms.steps.stored_settings import combined, stored_analyses
from ..algorithms.writing.result_layers import assessed_values
from ..engine.model.errors import InputError
from ..engine.model.section import Section
from ..engine.studies.assessment import Analysis, Assessment
from ..engine.studies.edits.changes import Change
from ..engine.studies.edits.edit import Edit, Edits
from ..engine.studies.threats import assess_by_road
from ..ui.map_styles import mark_edits
from ..ui.panel.showing import USUAL
from .edited_layer import note_edited
from .section_layer import ground_map_of, last_analysis, stations_by_road


class Rework(NamedTuple):
    """Read on the GUI thread, and solved off it."""

    # By feature, as each stands in the layer.
    records: dict[int, Record]
    change: Callable[[Record], Record]
    ground_map: GroundMap
    # For a section that has no settings of its own.
    usual: Analysis

    def solve(self, on_progress: Callable[[int], None], is_cancelled: Callable[[], bool]) -> dict[int, Any]:
        solved: dict[int, Any] = {}
        for feature_id, record in self.records.items():
            analysis, lines = last_analysis(record) or self.usual, each_line([self.change(record)])
            tasks = [read_task(line, self.ground_map, analysis, True) for line in lines]
            (lowest,) = lowest_of_each((task, _assessed(task, is_cancelled)) for task in tasks)
            solved[feature_id] = lowest.task.record, lowest.assessment
            on_progress(len(solved))
        return solved


def _assessed(task: Task, is_cancelled: Callable[[], bool]) -> Assessment:
    if isinstance(task.work, Assessment):
        return task.work
    return assess_by_road(cast(Section, task.section), task.work, is_cancelled)


def adding(
    layer: QgsVectorLayer, feature_id: int, changes: Sequence[Change], span: tuple[float, float] | None, note: str
) -> Rework:
    own = Record.from_feature(layer.getFeature(feature_id))
    edit = new_edit(own, ground_map_of(layer), changes, span, note)
    road = next(
        road for road in stations_by_road(layer).values() if any(item.feature_id == feature_id for item in road)
    )
    covered = {item.feature_id for item in road if edit.covers(item.chainage)} | {feature_id}
    # One that was left out, and has been tried again, gives way to this.
    held = Edits.from_json(own.edits)
    old = {
        item.made
        for item in held.edits
        if item.made in held.held_back and all(part in changes for part in item.changes)
    }

    def change(record: Record) -> Record:
        is_covered = record.section_id == own.section_id or (
            record.road == own.road and edit.covers(record.chainage)
        )
        record = without_edits(record, lambda item: item.made in old)
        return with_edit(record, edit) if is_covered else record

    return _rework(layer, covered | _holding(layer, old), change)


def removing(layer: QgsVectorLayer, edit: Edit) -> Rework:
    return _rework(
        layer,
        _holding(layer, {edit.made}),
        lambda record: without_edits(record, lambda item: item.made == edit.made),
    )


def _holding(layer: QgsVectorLayer, made: set[str]) -> set[int]:
    features = layer.getFeatures(HAS_EDITS) if made else ()
    return {feature.id() for feature in features if any(f'"{key}"' in feature["edits"] for key in made)}


def _rework(layer: QgsVectorLayer, feature_ids: set[int], change: Callable[[Record], Record]) -> Rework:
    records = {key: Record.from_feature(layer.getFeature(key)) for key in sorted(feature_ids)}
    analyses = stored_analyses(layer)
    return Rework(records, change, ground_map_of(layer), combined(analyses) if analyses else USUAL)


def store(layer: QgsVectorLayer, rework: Rework, solved: dict[int, tuple[Record, Assessment]]) -> None:
    """Into the layer's edits, as one step that can be undone. Each feature becomes the lowest of its lines."""
    for feature_id, was in rework.records.items():
        now = Record.from_feature(layer.getFeature(feature_id))
        if now.model != was.model or not np.array_equal(now.points, was.points):  # type: ignore[arg-type]
            raise InputError("the layer was changed while its sections were being solved")
    if not (layer.isEditable() or layer.startEditing()):
        raise InputError("the layer cannot be edited")
    layer.beginEditCommand("Edit sections")
    has_field = layer.fields().lookupField("edits") >= 0 or layer.addAttribute(field("edits", str))
    if not (has_field and all(_store(layer, key, rework.records[key], *item) for key, item in solved.items())):
        layer.destroyEditCommand()
        raise InputError("the layer refused the change")
    layer.endEditCommand()
    mark_edits(layer)
    note_edited(layer)
    layer.triggerRepaint()


def _store(layer: QgsVectorLayer, feature_id: int, was: Record, record: Record, assessment: Assessment) -> bool:
    if record.status == ONLY_AN_EDIT and not record.edits:
        return bool(layer.deleteFeature(feature_id))
    values = {name: value for name, value in record.values().items() if name in PLACING}
    figures = [name for name in layer.fields().names() if name.startswith("fs_")]
    values |= dict.fromkeys([*figures, *assessment.analysis.figures]) | assessed_values(record, assessment)
    changes = {layer.fields().lookupField(name): value for name, value in values.items()}
    changes.pop(-1, None)
    is_moved = record.points is was.points or layer.changeGeometry(feature_id, from_wkb(line_wkb(record.line)))
    return bool(is_moved and layer.changeAttributeValues(feature_id, changes))
