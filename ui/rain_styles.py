"""Map styles for rain. Width repeats what the colours say."""

from __future__ import annotations

from qgis.core import QgsVectorLayer, QgsVectorLayerTemporalProperties

from ..engine.model.result import NO_SLOPE
from ..engine.studies.assessment import NOT_ANALYSED
from .palette import RAIN_COLOURS, RATING_COLOURS
from .rain_text import MAPPED, RAIN_CLASSES
from .symbols import RATING_LINES, Rule, apply_rules


def style_critical_rain(layer: QgsVectorLayer) -> None:
    low, middle, high = RAIN_CLASSES
    is_level = f"coalesce(status, '') = '{NO_SLOPE}'"
    classes = (
        ("fs_start < 1", "Fails with no rain", 2.6),
        (f"{MAPPED} < {low}", f"Under {low} mm in 24 h", 2.2),
        (f"{MAPPED} >= {low} AND {MAPPED} < {middle}", f"{low} to {middle} mm", 1.9),
        (f"{MAPPED} >= {middle} AND {MAPPED} < {high}", f"{middle} to {high} mm", 1.6),
        (f"{MAPPED} >= {high}", f"Over {high} mm", 1.3),
        (f"{MAPPED} IS NULL AND fs_start >= 1 AND fs_soaked < 1", "Only longer rain", 1.0),
        (f"(fs_start >= 1 AND fs_soaked >= 1) OR {is_level}", "Stands in any rain", 0.8),
    )
    rules = [Rule(test, label, colour, weight) for (test, label, weight), colour in zip(classes, RAIN_COLOURS)]
    unknown = Rule(f"fs_start IS NULL AND NOT {is_level}", RATING_LINES[NOT_ANALYSED][0], "#000000", 1.4, True)
    apply_rules(layer, [*rules, unknown], 0.35)


def style_storm(layer: QgsVectorLayer) -> None:
    rules = [
        Rule(f"rating = '{rating}'", label, RATING_COLOURS[rating], weight, rating == NOT_ANALYSED)
        for rating, (label, weight) in RATING_LINES.items()
    ]
    apply_rules(layer, rules, 1.2)
    temporal = layer.temporalProperties()
    temporal.setMode(QgsVectorLayerTemporalProperties.ModeFeatureDateTimeStartAndEndFromExpressions)
    temporal.setStartExpression('to_datetime("begins")')
    temporal.setEndExpression('to_datetime("ends")')
    temporal.setIsActive(True)
