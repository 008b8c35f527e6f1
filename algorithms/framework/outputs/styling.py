"""Gives output layers their style and their run's mark: as they load, and inside a GeoPackage for another day."""

from __future__ import annotations

from collections.abc import Callable

from qgis.core import (
    QgsMapLayer,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingLayerPostProcessorInterface,
    QgsVectorLayer,
)
from qgis.PyQt import sip

from ..compat import save_default_style
from .run_marks import mark, style_description

Style = Callable[[QgsVectorLayer], None]

# A post-processor with no Python reference is collected, and never runs.
_alive: list[_Styler] = []


class _Styler(QgsProcessingLayerPostProcessorInterface):
    def __init__(self, style: Style, run: str) -> None:
        super().__init__()
        self._style, self._run = style, run

    def postProcessLayer(
        self, layer: QgsMapLayer, context: QgsProcessingContext, _: QgsProcessingFeedback
    ) -> None:
        self._style(layer)
        mark(layer, self._run)
        layer.triggerRepaint()


def style_on_loading(details: QgsProcessingContext.LayerDetails, style: Style, run: str) -> None:
    _alive[:] = [styler for styler in _alive if not sip.isdeleted(styler)]
    _alive.append(_Styler(style, run))
    details.setPostProcessor(_alive[-1])


def style_stored(source: str, style: Style, run: str) -> None:
    layer = QgsVectorLayer(source, "", "ogr")
    style(layer)
    name = "Slope Corridor rating"
    # QGIS 3.22 opens a dialog if the name is taken, even where there is no screen.
    count, ids, names, *_ = layer.listStylesInDatabase()
    for style_id, taken in zip(ids[: max(count, 0)], names):
        if taken == name:
            layer.deleteStyleFromDatabase(style_id)
    save_default_style(layer, name, style_description(source, run))
