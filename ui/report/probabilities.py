"""The part of the report that says how likely failure is, and where to investigate."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

from ...engine.model.codes import probability as codes
from ...engine.model.finding_fields import findings_in
from ...engine.model.result import NO_SLOPE
from ...engine.studies.probability.investigation import Doubt, ranked_for_investigation
from ..chance_text import CHANCE_CLASSES, chance, class_spans, percent
from ..charts.plan import Lines, plan_chart
from ..charts.probability import tornado_chart
from ..charts.probability_road import probability_road_chart
from ..palette import MOVEMENT_COLOURS
from ..stored_tornado import bars_in
from .blocks import ALERT, NOTE, Block, Heading, Picture, Text, cell, chainage, number, table
from .contents import Contents
from .plans import chainage_posts
from .results import PLACE, finding_tables, place_cells, unstudied

_ROADS_CHARTED, _TORNADOES = 6, 3
_WIDTHS = (4.8, 3.8, 2.8, 2.0)
_OWN_CODES = {code.name for code in vars(codes).values() if isinstance(code, codes.Code)}


def probabilities(contents: Contents) -> Iterator[Block]:
    if not contents.probabilities:
        return
    rows = sorted(contents.probabilities, key=lambda item: (-_share(item[1]), item[0].section_id))
    yield Text(
        "These cover only the scatter that was given, with one value for each whole soil. They are not chances "
        "per year. The ± is the sampling error at 95% confidence; “under” means that no sample failed.",
        NOTE,
    )
    if missed := unstudied(contents, rows, "probability_of_failure"):
        yield Text(missed, ALERT)
    yield from _plan(contents)
    roads: dict[str, list[dict[str, Any]]] = defaultdict(list)
    for place, fields in (item for item in rows if item[0].chainage is not None):
        roads[place.road or "Road"].append({**fields, "chainage": place.chainage})
    for road in list(roads)[:_ROADS_CHARTED]:
        yield Picture(probability_road_chart(roads[road], road), f"Probability of failure along {road}")
    yield from _where_to_investigate(contents)
    listed = [
        [
            *place_cells(place),
            cell(chance(fields) if _is_solved(fields) else None),
            *(number(fields.get(key), 2) for key in ("mean_fs", "sd_fs", "reliability_index")),
            fields.get("load_case"),
            _in_words(fields.get("driver")) if _is_solved(fields) else fields.get("status"),
        ]
        for place, fields in rows
    ]
    headings = (*PLACE, "Probability", "Mean factor", "sd", "Index", "Load case")
    yield from table(
        (*headings, "Driver, or why there is none"), listed, "Each section, the likeliest to fail first"
    )
    own = [
        (place.section_id, tuple(item for item in findings_in(fields) if item.code in _OWN_CODES))
        for place, fields in rows
    ]
    yield from finding_tables(own)


def investigation_advice(contents: Contents) -> Iterator[str]:
    for best in (stretch.best_place for stretch in _to_investigate(contents)[:1]):
        where = ", ".join(filter(None, (best.station.road, f"section {best.station.section_id}")))
        yield (
            f"Measure the {_in_words(best.driver)} at {where}. Its rating is the likeliest to change with "
            f"better data: the chance is {percent(best.chance)}. "
            + unstudied(contents, contents.probabilities, "probability_of_failure")
        ).strip()


def _plan(contents: Contents) -> Iterator[Block]:
    shares = [(place.drawn, _share(fields)) for place, fields in contents.probabilities if place.drawn is not None]
    layers = [
        Lines(label, [line for line, share in shares if low <= share < min(high, 1.5)], colour, width)
        for (low, high, label), colour, width in zip(class_spans(CHANCE_CLASSES), MOVEMENT_COLOURS, _WIDTHS)
    ]
    if unknown := [line for line, share in shares if share > 1]:
        layers.insert(0, Lines("not analysed", unknown, "black", 3.0, ":"))
    if shares:
        figure = plan_chart(layers[::-1], [], chainage_posts(contents), contents.terrain, contents.crs)
        yield Picture(figure, "Plan of the probability of failure")
        yield Text("The road has the colour of its probability of failure.", NOTE)


def _to_investigate(contents: Contents) -> list[Any]:
    return ranked_for_investigation(
        (
            Doubt(place.station, fields["chance_of_change"], fields["rating_at_means"], fields["driver"]),
            (place, fields),
        )
        for place, fields in contents.probabilities
        if _is_solved(fields) and isinstance(fields.get("chance_of_change"), float)
    )


def _where_to_investigate(contents: Contents) -> Iterator[Block]:
    if not (stretches := _to_investigate(contents)):
        return
    yield Heading("Where to investigate")
    yield Text("Ranked by the chance that the true ground has another rating than the mean values.", NOTE)
    rows = [
        [
            *(cell(rank), best.station.road, " to ".join(map(chainage, stretch.span or ()))),
            *(
                best.rating,
                cell(percent(best.chance)),
                cell(chainage(best.station.chainage)),
                _in_words(best.driver),
            ),
        ]
        for rank, stretch in enumerate(stretches, 1)
        for best in [stretch.best_place]
    ]
    yield from table(("Rank", "Road", "Chainage (m)", "Rating", "Chance of change", "Best place", "Measure"), rows)
    for stretch in stretches[:_TORNADOES]:
        place, fields = next(row for doubt, row in stretch.parts if doubt == stretch.best_place)
        if (bars := bars_in(fields.get("tornado"))) and isinstance(fields.get("fs"), float):
            yield Picture(tornado_chart(bars, fields["fs"], place.title), f"Tornado chart of {place.title}")


def _in_words(driver: str | None) -> str:
    key, of, material = (driver or "").partition(" of ")
    return key.replace("_", " ") + of + material


def _is_solved(fields: Mapping[str, Any]) -> bool:
    return isinstance(fields.get("probability_of_failure"), float)


def _share(fields: Mapping[str, Any]) -> float:
    """What is not known counts as over 1."""
    return fields["probability_of_failure"] if _is_solved(fields) else 0 if fields.get("status") == NO_SLOPE else 2
