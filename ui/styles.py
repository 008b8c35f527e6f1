"""Map styles. Width and dashes repeat what the colours say, for any eye and any printer."""

from __future__ import annotations

from qgis.core import QgsVectorLayer

from ..engine.model.result import OK
from ..engine.studies.assessment import ADEQUATE, NOT_ANALYSED, UNSTABLE
from ..engine.studies.remedies.comparison import NONE_WORKS, NOT_NEEDED
from ..engine.studies.remedies.remedy import WALL
from ..engine.studies.seismic.displacement import FAILS_UNSHAKEN
from .palette import MOVEMENT_COLOURS, RATING_COLOURS, REMEDY_COLOURS
from .symbols import RATING_LINES, Rule, apply_rules


def style_movement(layer: QgsVectorLayer) -> None:
    """By the greatest of displacement, settlement and the estimates or, with none, by the yield coefficient."""
    keys = ("displacement", "settlement", "jibson", "bray_macedo")
    moved = f"max({', '.join(f'coalesce({key}, 0)' for key in keys)})"
    is_solved = f"status = '{OK}'"
    rules = [
        Rule(f"status = '{FAILS_UNSHAKEN}'", "Fails with no shaking", "#000000", 2.4),
        Rule(
            f"coalesce(status, '') NOT IN ('{OK}', '{FAILS_UNSHAKEN}')",
            RATING_LINES[NOT_ANALYSED][0],
            "#000000",
            1.4,
            True,
        ),
    ]
    has_movement = any(isinstance(feature[key], float) for feature in layer.getFeatures() for key in keys)
    value, name, limits = (
        (moved, "Moves {} m", (1e9, 1, 0.15, 0.05, 0))
        if has_movement
        else ("ky", "ky {}", (0, 0.05, 0.1, 0.2, 1e9))
    )
    for first, second, colour, weight in zip(limits, limits[1:], MOVEMENT_COLOURS, (2.0, 1.6, 1.2, 0.8)):
        low, high = sorted((first, second))
        span = f"under {high:g}" if not low else f"over {low:g}" if high == 1e9 else f"{low:g} to {high:g}"
        rules.append(
            Rule(f"{is_solved} AND {value} >= {low} AND {value} < {high}", name.format(span), colour, weight)
        )
    apply_rules(layer, rules, 0.35)


def style_walls(layer: QgsVectorLayer) -> None:
    _style_remedied(layer, [Rule(f"status = '{OK}'", "A wall reaches the target", REMEDY_COLOURS[WALL], 1.6)])


def style_remedies(layer: QgsVectorLayer) -> None:
    rules = [
        Rule(f"status = '{OK}' AND cheapest = '{kind}'", f"Cheapest: {kind}", colour, weight)
        for (kind, colour), weight in zip(REMEDY_COLOURS.items(), (2.0, 1.7, 1.3))
    ]
    _style_remedied(layer, rules)


def _style_remedied(layer: QgsVectorLayer, remedied: list[Rule]) -> None:
    is_left = f"coalesce(status, '') LIKE '{NONE_WORKS.format('%')}%'"
    is_unknown = f"coalesce(status, '') NOT IN ('{OK}', '{NOT_NEEDED}') AND NOT {is_left}"
    rules = [
        Rule(is_left, "Still under its target", RATING_COLOURS[UNSTABLE], 2.6),
        Rule(is_unknown, RATING_LINES[NOT_ANALYSED][0], RATING_COLOURS[NOT_ANALYSED], 1.4, True),
        *remedied,
        Rule(f"status = '{NOT_NEEDED}'", "Needs no remedy", RATING_COLOURS[ADEQUATE], 0.5),
    ]
    apply_rules(layer, rules, 0.35)
