"""The styles of the layers that rate the road."""

from __future__ import annotations

from qgis.core import (
    QgsFillSymbol,
    QgsLineSymbol,
    QgsMarkerLineSymbolLayer,
    QgsMarkerSymbol,
    QgsPalLayerSettings,
    QgsProperty,
    QgsRuleBasedRenderer,
    QgsTextBufferSettings,
    QgsTextFormat,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
)
from qgis.PyQt.QtGui import QColor

from ..engine.model.result import SIDES
from ..engine.model.road import NO_THREAT
from ..engine.site.road.structures import STRUCTURE_STATUSES
from ..engine.studies.assessment import ADEQUATE, MARGINAL, NOT_ANALYSED, UNSTABLE
from .palette import EDIT_COLOUR, RATING_COLOURS
from .ratings import SHOWN_COLOURS, STRUCTURE
from .symbols import RATING_LINES, Rule, apply_rules

# The rating of a slip or a stretch whose section was edited after the run.
OUT_OF_DATE = "out of date"
_IS_OLD = f"coalesce(rating, '') = '{OUT_OF_DATE}'"
_IS_EDITED = "coalesce(edits, '') != ''"
_OLD_LABEL, _OLD_COLOUR = "Out of date (section edited)", "#CC79A7"
# Of each side's line, in millimetres.
_ROAD_WIDTH = 0.75
_SIGNS = dict(zip(SIDES, (-1, 1)))
# The place of a label on its stretch's side of the road. The array has QGIS's quadrants, clockwise from above.
_OWN_SIDE = (
    "array_get(array(1, 2, 5, 8, 7, 6, 3, 0), round((line_interpolate_angle($geometry, length($geometry) / 2) "
    "+ coalesce(@map_rotation, 0) + if(side = 'left', 630, 450)) / 45) % 8)"
)


def style_sections(layer: QgsVectorLayer) -> None:
    apply_rules(layer, _with_structures(_by_rating("rating"), 1.0), 0.12)
    mark_edits(layer)


def mark_edits(layer: QgsVectorLayer) -> None:
    """A diamond at each end of an edited section, unless the style is not of rules or has them already."""
    renderer = layer.renderer()
    if not isinstance(renderer, QgsRuleBasedRenderer) or layer.fields().lookupField("edits") < 0:
        return
    if all(rule.filterExpression() != _IS_EDITED for rule in renderer.rootRule().children()):
        diamond = QgsMarkerSymbol.createSimple(
            {"name": "diamond", "color": EDIT_COLOUR, "outline_color": "white", "size": "3"}
        )
        symbol = QgsLineSymbol()
        for end in ("firstvertex", "lastvertex"):
            marks = QgsMarkerLineSymbolLayer.create({"placement": end, "rotate": "0"})
            marks.setSubSymbol(diamond.clone())
            marks.setRenderingPass(len(renderer.rootRule().children()) + 1)
            symbol.appendSymbolLayer(marks)
        symbol.deleteSymbolLayer(0)
        renderer.rootRule().appendChild(QgsRuleBasedRenderer.Rule(symbol, 0, 0, _IS_EDITED, "Edited in the panel"))


def style_surfaces(layer: QgsVectorLayer) -> None:
    """Faint, so that the selection and any works show through."""
    old = Rule(_IS_OLD, _OLD_LABEL, _OLD_COLOUR, 2.0, is_dotted=True)
    apply_rules(layer, [*_unless_old(_by_rating("rating")), old], 0.25)
    layer.setOpacity(0.45)


def style_road(layer: QgsVectorLayer) -> None:
    """Two lines, one for each side, and the chainage."""
    rules = [
        rule._replace(label=f"{rule.label}, {side}", offset=sign * (0.15 + _ROAD_WIDTH * rule.weight / 2))
        for pair in zip(*(_by_rating(f"{side}_rating") for side in SIDES))
        for rule, (side, sign) in zip(pair, _SIGNS.items())
    ]
    apply_rules(layer, _with_structures(rules, 2.0), _ROAD_WIDTH)
    # The nearest to each round hundred metres, or they would crowd the map.
    is_round = "floor(ch_to / 100 - 1e-6) != floor(ch_from / 100 - 1e-6)"
    label_lines(layer, f"if({is_round}, round(chainage) || ' m', NULL)", size=8, colour="#444444", distance=3)


def style_stretches(layer: QgsVectorLayer) -> None:
    """A bar beside the road, with its rank. It is dotted if its slips do not reach the road."""
    rules = [
        Rule(
            f"side = '{side}' AND threat {'=' if is_harmless else '!='} '{NO_THREAT}'",
            f"{'Away from' if is_harmless else 'Threatens'} the road, {side}",
            "#555555" if is_harmless else "#000000",
            1.0,
            is_harmless,
            sign * 2.4,
        )
        for is_harmless in (False, True)
        for side, sign in _SIGNS.items()
    ]
    old = [
        Rule(f"side = '{side}' AND {_IS_OLD}", f"{_OLD_LABEL}, {side}", _OLD_COLOUR, 1.4, True, sign * 2.4)
        for side, sign in _SIGNS.items()
    ]
    apply_rules(layer, [*_unless_old(rules), *old], 0.5)
    name = f"'#' || rank || ' ' || upper(left(side, 1)) || if({_IS_OLD}, ', {OUT_OF_DATE}', '')"
    # Where labels collide, the worse stretch keeps its own.
    label_lines(
        layer,
        name,
        size=11,
        colour="#000000",
        distance=3.5,
        OffsetQuad=_OWN_SIDE,
        Priority="max(10.25 - rank / 4, 8)",
    )


def style_footprints(layer: QgsVectorLayer) -> None:
    root = QgsRuleBasedRenderer.Rule(None)
    rules = [
        Rule(f"coalesce(threat_rating, rating) = '{rating}'", RATING_LINES[rating][0], RATING_COLOURS[rating], 1.0)
        for rating in (MARGINAL, UNSTABLE)
    ]
    for expression, label, colour, *_ in (*_unless_old(rules), Rule(_IS_OLD, _OLD_LABEL, _OLD_COLOUR, 1.0)):
        symbol = QgsFillSymbol.createSimple({"color": colour, "outline_color": colour, "outline_width": "0.2"})
        symbol.setOpacity(0.35)
        root.appendChild(QgsRuleBasedRenderer.Rule(symbol, 0, 0, expression, label))
    layer.setRenderer(QgsRuleBasedRenderer(root))


def _by_rating(field: str) -> list[Rule]:
    # Whatever has no known rating is shown as not analysed.
    unknown = f"coalesce({field}, '') NOT IN ('{UNSTABLE}', '{MARGINAL}', '{ADEQUATE}')"
    return [
        Rule(unknown, label, RATING_COLOURS[rating], weight, is_dotted=True)
        if rating == NOT_ANALYSED
        else Rule(f"{field} = '{rating}'", label, RATING_COLOURS[rating], weight)
        for rating, (label, weight) in RATING_LINES.items()
    ]


def _unless_old(rules: list[Rule]) -> list[Rule]:
    return [rule._replace(expression=f"{rule.expression} AND NOT ({_IS_OLD})") for rule in rules]


def _with_structures(rules: list[Rule], weight: float) -> list[Rule]:
    is_structure = f"coalesce(status, '') IN {STRUCTURE_STATUSES}"
    return [
        *(
            rule._replace(expression=f"{rule.expression} AND NOT ({is_structure})") if rule.is_dotted else rule
            for rule in rules
        ),
        Rule(is_structure, f"{STRUCTURE.capitalize()} (not rated)", SHOWN_COLOURS[STRUCTURE], weight),
    ]


def label_lines(
    layer: QgsVectorLayer, expression: str, size: float, colour: str, distance: float, **varying: str
) -> None:
    """`varying` has expressions for QGIS's label properties, by name."""
    halo, text, settings = QgsTextBufferSettings(), QgsTextFormat(), QgsPalLayerSettings()
    halo.setEnabled(True)
    text.setBuffer(halo)
    text.setSize(size)
    text.setColor(QColor(colour))
    settings.setFormat(text)
    settings.fieldName, settings.isExpression = expression, True
    settings.geometryGenerator = "line_interpolate_point($geometry, length($geometry) / 2)"
    settings.geometryGeneratorEnabled = True
    settings.dist, settings.priority = distance, 0
    for name, formula in varying.items():
        key = getattr(QgsPalLayerSettings.Property, name)
        settings.dataDefinedProperties().setProperty(key, QgsProperty.fromExpression(formula))
    layer.setLabeling(QgsVectorLayerSimpleLabeling(settings))
    layer.setLabelsEnabled(True)
