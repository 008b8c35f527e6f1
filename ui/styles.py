"""Map styles. Width and dashes repeat what the colours say, for any eye and any printer."""

from __future__ import annotations

from typing import NamedTuple

from qgis.core import QgsLineSymbol, QgsRuleBasedRenderer, QgsSimpleLineSymbolLayer, QgsVectorLayer

from ..engine.model.result import OK
from ..engine.studies.assessment import ADEQUATE, MARGINAL, NOT_ANALYSED, UNSTABLE
from ..engine.studies.remedies.comparison import NONE_WORKS, NOT_NEEDED
from ..engine.studies.remedies.remedy import WALL
from ..engine.studies.seismic.displacement import FAILS_UNSHAKEN
from .palette import MOVEMENT_COLOURS, RATING_COLOURS, REMEDY_COLOURS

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


def style_movement(layer: QgsVectorLayer) -> None:
    """By the greater of displacement and settlement or, with neither, by the yield coefficient."""
    moved = "max(coalesce(displacement, 0), coalesce(settlement, 0))"
    is_solved = f"status = '{OK}'"
    rules = [
        _Rule(f"status = '{FAILS_UNSHAKEN}'", "Fails with no shaking", "#000000", 2.4),
        _Rule(
            f"coalesce(status, '') NOT IN ('{OK}', '{FAILS_UNSHAKEN}')",
            _RATINGS[NOT_ANALYSED][0],
            "#000000",
            1.4,
            True,
        ),
    ]
    has_movement = any(
        isinstance(feature[key], float)
        for feature in layer.getFeatures()
        for key in ("displacement", "settlement")
    )
    value, name, limits = (
        (moved, "Moves {} m", (1e9, 1, 0.15, 0.05, 0))
        if has_movement
        else ("ky", "ky {}", (0, 0.05, 0.1, 0.2, 1e9))
    )
    for first, second, colour, weight in zip(limits, limits[1:], MOVEMENT_COLOURS, (2.0, 1.6, 1.2, 0.8)):
        low, high = sorted((first, second))
        span = f"under {high:g}" if not low else f"over {low:g}" if high == 1e9 else f"{low:g} to {high:g}"
        rules.append(
            _Rule(f"{is_solved} AND {value} >= {low} AND {value} < {high}", name.format(span), colour, weight)
        )
    _apply(layer, rules, 0.35)


def style_walls(layer: QgsVectorLayer) -> None:
    _style_remedied(layer, [_Rule(f"status = '{OK}'", "A wall reaches the target", REMEDY_COLOURS[WALL], 1.6)])


def style_remedies(layer: QgsVectorLayer) -> None:
    rules = [
        _Rule(f"status = '{OK}' AND cheapest = '{kind}'", f"Cheapest: {kind}", colour, weight)
        for (kind, colour), weight in zip(REMEDY_COLOURS.items(), (2.0, 1.7, 1.3))
    ]
    _style_remedied(layer, rules)


def _style_remedied(layer: QgsVectorLayer, remedied: list[_Rule]) -> None:
    is_left = f"coalesce(status, '') LIKE '{NONE_WORKS.format('%')}%'"
    is_unknown = f"coalesce(status, '') NOT IN ('{OK}', '{NOT_NEEDED}') AND NOT {is_left}"
    rules = [
        _Rule(is_left, "Still under its target", RATING_COLOURS[UNSTABLE], 2.6),
        _Rule(is_unknown, _RATINGS[NOT_ANALYSED][0], RATING_COLOURS[NOT_ANALYSED], 1.4, True),
        *remedied,
        _Rule(f"status = '{NOT_NEEDED}'", "Needs no remedy", RATING_COLOURS[ADEQUATE], 0.5),
    ]
    _apply(layer, rules, 0.35)


class _Rule(NamedTuple):
    expression: str
    label: str
    colour: str
    weight: float
    is_dotted: bool = False


def _style(layer: QgsVectorLayer, width: float, is_cased: bool = False) -> None:
    rules = [
        _Rule(
            _ANY_OTHER if rating == NOT_ANALYSED else f"rating = '{rating}'",
            label,
            RATING_COLOURS[rating],
            weight,
            rating == NOT_ANALYSED,
        )
        for rating, (label, weight) in _RATINGS.items()
    ]
    _apply(layer, rules, width, is_cased)


def _apply(layer: QgsVectorLayer, rules: list[_Rule], width: float, is_cased: bool = False) -> None:
    root = QgsRuleBasedRenderer.Rule(None)
    for rank, rule in enumerate(rules):
        symbol = QgsLineSymbol()
        # A layer given to the symbol's constructor is freed too early, which crashes QGIS 3.22.
        symbol.changeSymbolLayer(0, _line(rule.colour, width * rule.weight, rule.is_dotted))
        # Where lines overlap, the worse is drawn on top.
        symbol.symbolLayer(0).setRenderingPass(len(rules) - rank)
        if is_cased:
            symbol.insertSymbolLayer(0, _line("#ffffff", width * rule.weight + 0.6, False))
        root.appendChild(QgsRuleBasedRenderer.Rule(symbol, 0, 0, rule.expression, rule.label))
    layer.setRenderer(QgsRuleBasedRenderer(root))


def _line(colour: str, width: float, is_dotted: bool) -> QgsSimpleLineSymbolLayer:
    properties = {"line_color": colour, "line_width": str(width), "capstyle": "flat", "joinstyle": "round"}
    if is_dotted:
        properties.update(use_custom_dash="1", customdash="0.8;0.6")
    return QgsSimpleLineSymbolLayer.create(properties)
