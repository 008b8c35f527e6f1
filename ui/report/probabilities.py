"""The part of the report that says how likely failure is, and where to investigate."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

from ...engine.model.codes import probability as codes
from ...engine.model.finding import LEVELS
from ...engine.model.finding_fields import findings_in
from ...engine.model.result import NO_SLOPE
from ...engine.studies.probability.investigation import Doubt, ranked_for_investigation
from ..chance_text import chance, percent
from ..charts.probability import tornado_chart
from ..charts.probability_plan import probability_plan
from ..charts.probability_road import probability_road_chart
from ..stored_tornado import bars_in
from .contents import Contents
from .markup import Html, cell, chainage, number, picture, table, tag
from .results import finding_table

_SHOWN, _ROADS_CHARTED, _TORNADOES = 30, 6, 3
_OWN_CODES = {code.name for code in vars(codes).values() if isinstance(code, codes.Code)}


def probabilities(contents: Contents) -> Iterator[Html]:
    if not contents.probabilities:
        return
    rows = sorted(contents.probabilities, key=lambda item: (-_share(item[1]), item[0].section_id))
    yield tag(
        "p",
        "These cover only the scatter that was given, with one value for each whole soil. They are not chances "
        "per year. The ± is the sampling error at 95% confidence; “under” means that no sample failed.",
        class_="note",
    )
    if lines := [(place.line, _share(fields)) for place, fields in rows if place.line is not None]:
        yield picture(probability_plan(lines, contents.scale), "Plan of the probability of failure")
    roads: dict[str, list[dict[str, Any]]] = defaultdict(list)
    for place, fields in (item for item in rows if item[0].chainage is not None):
        roads[place.road or "Road"].append({**fields, "chainage": place.chainage})
    for road in list(roads)[:_ROADS_CHARTED]:
        yield picture(probability_road_chart(roads[road], road), f"Probability of failure along {road}")
    yield from _where_to_investigate(contents)
    yield tag("h3", "Each section, the likeliest to fail first")
    listed = [
        [
            *(cell(place.section_id), place.road, cell(chainage(place.chainage))),
            cell(chance(fields) if _is_solved(fields) else None),
            *(number(fields.get(key), 2) for key in ("mean_fs", "sd_fs", "reliability_index")),
            fields.get("load_case"),
            fields.get("driver") if _is_solved(fields) else fields.get("status"),
        ]
        for place, fields in rows
    ]
    headings = ("Section", "Road", "Chainage (m)", "Probability", "Mean factor", "sd", "Index", "Load case")
    yield table((*headings, "Driver, or why there is none"), listed, _SHOWN)
    own = [
        (place.section_id, tuple(item for item in findings_in(fields) if item.code in _OWN_CODES))
        for place, fields in rows
    ]
    yield from (finding_table(own, level) for level in LEVELS)


def _where_to_investigate(contents: Contents) -> Iterator[Html]:
    stretches = ranked_for_investigation(
        (
            Doubt(place.station, fields["chance_of_change"], fields["rating_at_means"], fields["driver"]),
            (place, fields),
        )
        for place, fields in contents.probabilities
        if _is_solved(fields) and isinstance(fields.get("chance_of_change"), float)
    )
    if not stretches:
        return
    yield tag("h3", "Where to investigate")
    yield tag(
        "p", "Ranked by the chance that the true ground has another rating than the mean values.", class_="note"
    )
    rows = [
        [
            *(cell(rank), best.station.road, " to ".join(map(chainage, stretch.span or ()))),
            *(best.rating, cell(percent(best.chance)), cell(chainage(best.station.chainage)), best.driver),
        ]
        for rank, stretch in enumerate(stretches, 1)
        for best in [stretch.best_place]
    ]
    yield table(
        ("Rank", "Road", "Chainage (m)", "Rating", "Chance of change", "Best place", "Measure"), rows, _SHOWN
    )
    for stretch in stretches[:_TORNADOES]:
        place, fields = next(row for doubt, row in stretch.parts if doubt == stretch.best_place)
        if (bars := bars_in(fields.get("tornado"))) and isinstance(fields.get("fs"), float):
            yield picture(tornado_chart(bars, fields["fs"], place.title), f"Tornado chart of {place.title}")


def _is_solved(fields: Mapping[str, Any]) -> bool:
    return isinstance(fields.get("probability_of_failure"), float)


def _share(fields: Mapping[str, Any]) -> float:
    """What is not known counts as over 1."""
    return fields["probability_of_failure"] if _is_solved(fields) else 0 if fields.get("status") == NO_SLOPE else 2
