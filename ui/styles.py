"""Map styles. Width and dashes repeat what the colours say, for any eye and any printer."""

from __future__ import annotations

from qgis.core import QgsVectorLayer

from ..engine.model.result import OK
from ..engine.studies.assessment import ADEQUATE, MARGINAL, NOT_ANALYSED, UNSTABLE
from ..engine.studies.remedies.comparison import HARMLESS, NONE_WORKS, NOT_NEEDED, OK_FOR_THE_ROAD
from ..engine.studies.remedies.kinds import WALL, WORKS
from ..engine.studies.scheme.design import CLASH
from ..engine.studies.seismic.displacement import FAILS_UNSHAKEN
from .map_styles import label_lines
from .palette import MOVEMENT_COLOURS, RATING_COLOURS, REMEDY_COLOURS
from .symbols import RATING_LINES, Rule, apply_rules

_IS_OK = f"status IN ('{OK}', '{OK_FOR_THE_ROAD}')"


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
    _style_remedied(layer, [Rule(_IS_OK, "A wall reaches the target", REMEDY_COLOURS[WALL], 1.6)])


def style_treated(layer: QgsVectorLayer) -> None:
    _style_remedied(layer, [Rule(_IS_OK, "The works reach the target", RATING_COLOURS[ADEQUATE], 1.2)])


def style_remedies(layer: QgsVectorLayer) -> None:
    rules = [
        Rule(f"{_IS_OK} AND cheapest = '{kind}'", f"Cheapest: {kind}", colour, 2.0 - 0.15 * i)
        for i, (kind, colour) in enumerate(REMEDY_COLOURS.items())
    ]
    _style_remedied(layer, rules)


def style_works(layer: QgsVectorLayer) -> None:
    kinds = ", ".join(f"'{kind}'" for kind in WORKS)
    rules = [
        Rule(f"kind NOT IN ({kinds})", "No works: see its status", RATING_COLOURS[UNSTABLE], 1.3, True),
        *(Rule(f"kind = '{kind}'", kind.capitalize(), REMEDY_COLOURS[kind], 1.0) for kind in WORKS),
    ]
    apply_rules(layer, rules, 1.3, is_cased=True)
    label_lines(layer, f"piece || ' ' || kind || if(status = '{OK}', '', ' (!)')", 9, "#000000", 2)


def _style_remedied(layer: QgsVectorLayer, remedied: list[Rule]) -> None:
    status = "coalesce(status, '')"
    is_left = f"({status} LIKE '{NONE_WORKS.format('%')}%' OR {status} LIKE '{CLASH}%')"
    is_unknown = f"{status} NOT IN ('{OK}', '{OK_FOR_THE_ROAD}', '{NOT_NEEDED}', '{HARMLESS}') AND NOT {is_left}"
    rules = [
        Rule(is_left, "Still under its target", RATING_COLOURS[UNSTABLE], 2.6),
        Rule(is_unknown, RATING_LINES[NOT_ANALYSED][0], RATING_COLOURS[NOT_ANALYSED], 1.4, True),
        *remedied,
        Rule(f"status = '{HARMLESS}'", "Under its target, but no threat", RATING_COLOURS[MARGINAL], 0.8),
        Rule(f"status = '{NOT_NEEDED}'", "Needs no remedy", RATING_COLOURS[ADEQUATE], 0.5),
    ]
    apply_rules(layer, rules, 0.35)
