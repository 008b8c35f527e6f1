"""Map styles by rating. Width and dashes repeat what the colours say, for any eye and any printer."""

from __future__ import annotations

from qgis.core import QgsLineSymbol, QgsRuleBasedRenderer, QgsSimpleLineSymbolLayer, QgsVectorLayer

from ..engine.assessment import ADEQUATE, MARGINAL, NOT_ANALYSED, UNSTABLE
from .palette import RATING_COLOURS

# Worst first: its label, and its width relative to the layer's own.
_RATINGS = {
    UNSTABLE: ("Unstable (under 1)", 2.0),
    MARGINAL: ("Marginal (under the target)", 1.4),
    NOT_ANALYSED: ("Not analysed (may be unsafe)", 1.4),
    ADEQUATE: ("Adequate", 0.8),
}
# Whatever has no known rating is shown as not analysed.
_ANY_OTHER = f"coalesce(rating, '') NOT IN ('{UNSTABLE}', '{MARGINAL}', '{ADEQUATE}')"


def style_sections(layer: QgsVectorLayer) -> None:
    _style(layer, 0.22)


def style_surfaces(layer: QgsVectorLayer) -> None:
    _style(layer, 0.55)


def style_road(layer: QgsVectorLayer) -> None:
    _style(layer, 1.3, is_cased=True)


def _style(layer: QgsVectorLayer, width: float, is_cased: bool = False) -> None:
    root = QgsRuleBasedRenderer.Rule(None)
    for rank, (rating, (label, weight)) in enumerate(_RATINGS.items()):
        symbol = QgsLineSymbol()
        # A layer given to the symbol's constructor is freed too early, which crashes QGIS 3.22.
        symbol.changeSymbolLayer(0, _line(RATING_COLOURS[rating], width * weight, rating == NOT_ANALYSED))
        # Where lines overlap, the worse rating is drawn on top.
        symbol.symbolLayer(0).setRenderingPass(len(_RATINGS) - rank)
        if is_cased:
            symbol.insertSymbolLayer(0, _line("#ffffff", width * weight + 0.6, False))
        rule = _ANY_OTHER if rating == NOT_ANALYSED else f"rating = '{rating}'"
        root.appendChild(QgsRuleBasedRenderer.Rule(symbol, 0, 0, rule, label))
    layer.setRenderer(QgsRuleBasedRenderer(root))


def _line(colour: str, width: float, is_dotted: bool) -> QgsSimpleLineSymbolLayer:
    properties = {"line_color": colour, "line_width": str(width), "capstyle": "flat", "joinstyle": "round"}
    if is_dotted:
        properties.update(use_custom_dash="1", customdash="0.8;0.6")
    return QgsSimpleLineSymbolLayer.create(properties)
