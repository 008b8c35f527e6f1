"""Map styles for probabilities. Width repeats what the colours say."""

from __future__ import annotations

from qgis.core import QgsVectorLayer

from ..engine.model.result import NO_SLOPE
from ..engine.studies.assessment import NOT_ANALYSED
from ..engine.studies.probability.investigation import WORTH_A_LOOK
from .chance_text import CHANCE_CLASSES, class_spans
from .palette import MOVEMENT_COLOURS
from .symbols import RATING_LINES, Rule, apply_rules


def style_probability(layer: QgsVectorLayer) -> None:
    field = "probability_of_failure"
    *likely, least = _classes(field, "Probability {}", CHANCE_CLASSES, MOVEMENT_COLOURS)
    is_level = f"coalesce(status, '') = '{NO_SLOPE}'"
    unknown = Rule(f"{field} IS NULL AND NOT {is_level}", RATING_LINES[NOT_ANALYSED][0], "#000000", 1.4, True)
    apply_rules(layer, [*likely, unknown, least._replace(expression=f"({least.expression}) OR {is_level}")], 0.35)


def style_investigation(layer: QgsVectorLayer) -> None:
    colours = ("#332288", "#8E6BBF", "#CBB8E3")
    rules = _classes("chance_of_change", "Chance of a new rating {}", (0.35, 0.2, WORTH_A_LOOK), colours)
    apply_rules(layer, rules, 1.2, is_cased=True)


def _classes(field: str, label: str, limits: tuple[float, ...], colours: tuple[str, ...]) -> list[Rule]:
    return [
        Rule(f"{field} >= {low} AND {field} < {high}", label.format(span), colour, weight)
        for (low, high, span), colour, weight in zip(class_spans(limits), colours, (2.4, 1.8, 1.3, 0.8))
    ]
