"""The project's layers whose files a run replaces."""

from __future__ import annotations

from qgis.core import QgsMapLayer, QgsProject, QgsRasterLayer

from ..addresses import Address
from ..compat import is_main_thread
from ..log import Log
from .destinations import input_address, is_updated_in_place
from .run_marks import unmark


def with_unsaved_edits(project: QgsProject | None, replaced: Address) -> list[QgsMapLayer]:
    """QGIS keeps an edit by its row's number, and would save it into whichever new row has that number."""
    return [
        layer for layer in _in_file(project, replaced) if layer.isModified() and _is_same_layer(layer, replaced)
    ]


def reload_layers(project: QgsProject | None, replaced: Address, log: Log) -> bool:
    """They would otherwise keep their old fields, count and picture. Says if one now shows the new output."""
    if not is_main_thread():
        return False
    for layer in with_unsaved_edits(project, replaced):
        layer.rollBack()
        log.warn(f"The edits made to {layer.name()!r} during the run were to rows that it replaced, and are gone.")
    layers = [layer for layer in _in_file(project, replaced) if not layer.isModified()]
    for layer in layers:
        layer.reload()
        if _is_same_layer(layer, replaced):
            unmark(layer)
        if isinstance(layer, QgsRasterLayer):
            # Its size and place may have changed too, which reloading does not notice.
            layer.setDataSource(layer.source(), layer.name(), layer.providerType())
        else:
            layer.updateExtents()
        layer.triggerRepaint()
    if any(isinstance(layer, QgsRasterLayer) for layer in layers) and not replaced.is_geopackage:
        return True
    # A file that was replaced whole is a new one, which a layer that has the old one open does not see.
    return is_updated_in_place(replaced) and any(_is_same_layer(layer, replaced) for layer in layers)


def _in_file(project: QgsProject | None, replaced: Address) -> list[QgsMapLayer]:
    layers = () if project is None else project.mapLayers().values()
    files = [layer for layer in layers if layer.providerType() in ("ogr", "gdal")]
    return [layer for layer in files if Address.parse(layer.source()).clashes(replaced)]


def _is_same_layer(layer: QgsMapLayer, address: Address) -> bool:
    """A layer given by its file alone is that file's first."""
    return layer.isValid() and input_address(layer.source()).clashes(address)
