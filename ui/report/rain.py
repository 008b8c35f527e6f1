"""The part of the report that says how much rain each section can take."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from ...engine.model.codes import rain as codes
from ...engine.model.finding_fields import findings_in
from ...engine.studies.rain.study import THRESHOLDS
from ..charts.rain_road import rain_road_chart, threshold_charts
from ..rain_text import MAPPED, is_solved, thresholds_in, urgency
from .blocks import ALERT, NOTE, Block, Picture, Text, factor, number, table
from .contents import Contents
from .results import PLACE, finding_tables, place_cells, unstudied

_ROADS_CHARTED, _SECTIONS_CHARTED = 6, 3
_OWN_CODES = {code.name for code in vars(codes).values() if isinstance(code, codes.Code)}


def rain(contents: Contents) -> Iterator[Block]:
    if not contents.rain:
        return
    rows = sorted(contents.rain, key=lambda item: (urgency(item[1]), item[0].section_id))
    storms = ", ".join(dict.fromkeys(fields["storm_name"] for _, fields in rows if fields.get("storm_name")))
    yield Text(
        "Critical rain is the least steady rain of that length that brings the factor to 1, during it or "
        "afterwards, from the groundwater that was given. Flow along the slope is left out: hollows and toes "
        "get wetter than shown, and ground over a tight layer never drains. Soaked is the factor with water "
        "up to the ground." + f" The storm is {storms}." * bool(storms),
        NOTE,
    )
    if missed := unstudied(contents, rows, "fs_start"):
        yield Text(missed, ALERT)
    roads: dict[str, list[dict[str, Any]]] = defaultdict(list)
    for place, fields in (item for item in rows if item[0].chainage is not None):
        roads[place.road or "Road"].append({**fields, "chainage": place.chainage})
    for road in list(roads)[:_ROADS_CHARTED]:
        yield Picture(rain_road_chart(roads[road], road), f"Critical rain along {road}")
    if first := [(place.title, fields) for place, fields in rows if thresholds_in(fields)][:_SECTIONS_CHARTED]:
        yield Picture(threshold_charts(first), "Intensity against duration for the sections that fail first")
    listed = [
        [
            *place_cells(place),
            *(factor(fields.get(key)) for key in ("fs_start", "fs_min", "fs_soaked")),
            number(fields.get("hours_to_failure"), 1),
            *(number(fields.get(key), 0) for key in THRESHOLDS),
            fields.get("threshold_reason") if is_solved(fields) else fields.get("status"),
        ]
        for place, fields in rows
    ]
    headings = (*PLACE, "Factor before", "Least in the storm", "Soaked", "Hours to failure")
    rains = (f"mm in {hours}\u00a0h" for hours in THRESHOLDS.values())
    yield from table(
        (*headings, *rains, "Why a figure is missing"), listed, "Each section, the first to fail first"
    )
    own = [
        (place.section_id, tuple(item for item in findings_in(fields) if item.code in _OWN_CODES))
        for place, fields in rows
    ]
    yield from finding_tables(own)


def rain_advice(contents: Contents) -> Iterator[str]:
    firsts = {key: first for key in THRESHOLDS if (first := _first_to_fail(contents, key))}
    if MAPPED not in firsts:
        return
    rain, title = firsts[MAPPED]
    text = (
        f"Set a level of rain at which the road is patrolled or closed. Of the slopes that stand without "
        f"rain, the first fails under {rain:.0f} mm in 24 hours ({title}). "
    )
    least = min(firsts, key=lambda key: round(firsts[key][0]))
    if round(firsts[least][0]) < round(rain):
        text += f"In {THRESHOLDS[least]} h, {firsts[least][0]:.0f} mm is enough. "
    yield (text + unstudied(contents, contents.rain, "fs_start")).strip()


def _first_to_fail(contents: Contents, key: str) -> tuple[float, str] | None:
    found = ((fields.get(key), place.title) for place, fields in contents.rain)
    return min(((rain, title) for rain, title in found if isinstance(rain, float) and rain > 0), default=None)
