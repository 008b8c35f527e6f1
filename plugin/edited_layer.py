"""Which of the project's layers has the edits that a new run should keep."""

from __future__ import annotations

from qgis.core import QgsProject, QgsVectorLayer

from ..algorithms.framework.layer_kinds import Kind, kind_of
from ..algorithms.reading.edits import made_in

_ENTRY = "SlopeCorridor", "edited"


def note_edited(layer: QgsVectorLayer) -> None:
    QgsProject.instance().writeEntry(*_ENTRY, layer.id())


def edited_layers() -> tuple[QgsVectorLayer | None, list[QgsVectorLayer]]:
    """The one that was edited last, or else has the latest edit; and any with edits that it lacks."""
    project = QgsProject.instance()
    layers = [layer for layer in project.mapLayers().values() if isinstance(layer, QgsVectorLayer)]
    made = {layer: made_in(layer) for layer in layers if kind_of(layer) in (Kind.ANALYSED, Kind.MODELS)}
    chosen = project.mapLayer(project.readEntry(*_ENTRY)[0])
    if chosen not in made:
        chosen = max(made, key=lambda layer: (max(made[layer], default=""), len(made[layer])), default=None)
    kept = made.get(chosen, set())
    return chosen if kept else None, [layer for layer, own in made.items() if own - kept]
