"""Line symbols chosen by rules, which the layers' styles are made of."""

from __future__ import annotations

from typing import NamedTuple

from qgis.core import QgsLineSymbol, QgsRuleBasedRenderer, QgsSimpleLineSymbolLayer, QgsVectorLayer

from ..engine.studies.assessment import ADEQUATE, MARGINAL, NOT_ANALYSED, UNSTABLE

# Worst first: its label, and its width relative to the layer's own.
RATING_LINES = {
    UNSTABLE: ("Unstable (under 1)", 2.0),
    MARGINAL: ("Marginal (under the target)", 1.4),
    NOT_ANALYSED: ("Not analysed (may be unsafe)", 1.4),
    ADEQUATE: ("Adequate", 0.8),
}


class Rule(NamedTuple):
    expression: str
    label: str
    colour: str
    weight: float
    is_dotted: bool = False
    # In millimetres, to the right of the line's direction.
    offset: float = 0.0


def apply_rules(layer: QgsVectorLayer, rules: list[Rule], width: float, is_cased: bool = False) -> None:
    root = QgsRuleBasedRenderer.Rule(None)
    for rank, rule in enumerate(rules):
        symbol = QgsLineSymbol()
        # A layer given to the symbol's constructor is freed too early, which crashes QGIS 3.22.
        symbol.changeSymbolLayer(0, simple_line(rule.colour, width * rule.weight, rule.is_dotted))
        # Where lines overlap, the worse is drawn on top.
        symbol.symbolLayer(0).setRenderingPass(len(rules) - rank)
        if is_cased:
            symbol.insertSymbolLayer(0, simple_line("#ffffff", width * rule.weight + 0.6, False))
        for part in symbol.symbolLayers():
            part.setOffset(rule.offset)
        root.appendChild(QgsRuleBasedRenderer.Rule(symbol, 0, 0, rule.expression, rule.label))
    layer.setRenderer(QgsRuleBasedRenderer(root))


def simple_line(colour: str, width: float, is_dotted: bool) -> QgsSimpleLineSymbolLayer:
    properties = {"line_color": colour, "line_width": str(width), "capstyle": "flat", "joinstyle": "round"}
    if is_dotted:
        properties.update(use_custom_dash="1", customdash="0.8;0.6")
    return QgsSimpleLineSymbolLayer.create(properties)
