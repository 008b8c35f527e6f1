"""Gives output layers their style: as they load, and inside a GeoPackage for another day."""

from __future__ import annotations

from collections.abc import Callable

from qgis.core import (
    QgsMapLayer,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingLayerPostProcessorInterface,
    QgsProject,
    QgsVectorLayer,
)
from qgis.PyQt import sip

from ..addresses import Address
from ..compat import is_main_thread, save_default_style
from .destinations import input_address, is_updated_in_place

Style = Callable[[QgsVectorLayer], None]

# A post-processor with no Python reference is collected, and never runs.
_alive: list[_Styler] = []


class _Styler(QgsProcessingLayerPostProcessorInterface):
    def __init__(self, style: Style) -> None:
        super().__init__()
        self._style = style

    def postProcessLayer(
        self, layer: QgsMapLayer, context: QgsProcessingContext, _: QgsProcessingFeedback
    ) -> None:
        self._style(layer)
        layer.triggerRepaint()


def style_on_loading(details: QgsProcessingContext.LayerDetails, style: Style) -> None:
    _alive[:] = [styler for styler in _alive if not sip.isdeleted(styler)]
    _alive.append(_Styler(style))
    details.setPostProcessor(_alive[-1])


def reload_layers(project: QgsProject | None, replaced: Address) -> bool:
    """They would otherwise keep their old fields, count and picture. Says if there are any."""
    if project is None or not is_main_thread():
        return False
    files = [layer for layer in project.mapLayers().values() if layer.providerType() == "ogr"]
    layers = [
        layer for layer in files if not layer.isEditable() and Address.parse(layer.source()).clashes(replaced)
    ]
    for layer in layers:
        layer.reload()
        layer.updateExtents()
        layer.triggerRepaint()
    # A file that was replaced whole is a new one, which a layer that has the old one open does not see.
    return is_updated_in_place(replaced) and any(_is_same_layer(layer, replaced) for layer in layers)


def _is_same_layer(layer: QgsVectorLayer, address: Address) -> bool:
    """A layer given by its file alone is that file's first."""
    return layer.isValid() and input_address(layer.source()).clashes(address)


def style_stored(source: str, style: Style) -> None:
    layer = QgsVectorLayer(source, "", "ogr")
    style(layer)
    name = "Slope Corridor rating"
    # QGIS 3.22 opens a dialog if the name is taken, even where there is no screen.
    count, ids, names, *_ = layer.listStylesInDatabase()
    for style_id, taken in zip(ids[: max(count, 0)], names):
        if taken == name:
            layer.deleteStyleFromDatabase(style_id)
    save_default_style(layer, name)
