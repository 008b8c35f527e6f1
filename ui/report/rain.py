"""The part of the report that says how much rain each section can take."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from ...engine.model.codes import rain as codes
from ...engine.model.finding import LEVELS
from ...engine.model.finding_fields import findings_in
from ...engine.studies.rain.study import THRESHOLDS
from ..charts.rain_road import rain_road_chart, threshold_charts
from ..factors import shown_factor
from ..rain_text import is_solved, thresholds_in, urgency
from .contents import Contents
from .markup import Html, cell, chainage, number, picture, table, tag
from .results import finding_table

_SHOWN, _ROADS_CHARTED, _SECTIONS_CHARTED = 30, 6, 3
_OWN_CODES = {code.name for code in vars(codes).values() if isinstance(code, codes.Code)}


def rain(contents: Contents) -> Iterator[Html]:
    if not contents.rain:
        return
    rows = sorted(contents.rain, key=lambda item: (urgency(item[1]), item[0].section_id))
    storms = ", ".join(dict.fromkeys(fields["storm_name"] for _, fields in rows if fields.get("storm_name")))
    yield tag(
        "p",
        "Critical rain is the least steady rain of that length that brings the factor to 1, during it or "
        "afterwards, from the groundwater that was given. Flow along the slope is left out: hollows and toes "
        "get wetter than shown, and ground over a tight layer never drains."
        + f" The storm is {storms}."
        * bool(storms),
        class_="note",
    )
    roads: dict[str, list[dict[str, Any]]] = defaultdict(list)
    for place, fields in (item for item in rows if item[0].chainage is not None):
        roads[place.road or "Road"].append({**fields, "chainage": place.chainage})
    for road in list(roads)[:_ROADS_CHARTED]:
        yield picture(rain_road_chart(roads[road], road), f"Critical rain along {road}")
    if first := [(place.title, fields) for place, fields in rows if thresholds_in(fields)][:_SECTIONS_CHARTED]:
        yield picture(threshold_charts(first), "Intensity against duration for the sections that fail first")
    yield tag("h3", "Each section, the first to fail first")
    listed = [
        [
            *(cell(place.section_id), place.road, cell(chainage(place.chainage))),
            *(cell(fields.get(key) and shown_factor(fields[key])) for key in ("fs_start", "fs_min")),
            number(fields.get("hours_to_failure"), 1),
            *(number(fields.get(key), 0) for key in THRESHOLDS),
            fields.get("threshold_reason") if is_solved(fields) else fields.get("status"),
        ]
        for place, fields in rows
    ]
    headings = ("Section", "Road", "Chainage (m)", "Factor before", "Least in the storm", "Hours to failure")
    rains = (f"mm in {hours} h" for hours in THRESHOLDS.values())
    yield table((*headings, *rains, "Why there is none"), listed, _SHOWN)
    own = [
        (place.section_id, tuple(item for item in findings_in(fields) if item.code in _OWN_CODES))
        for place, fields in rows
    ]
    yield from (finding_table(own, level) for level in LEVELS)
