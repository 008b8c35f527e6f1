"""The part of the report that gives the works: what and where, their bill, and a sheet for each run of them."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from typing import Any

from ...engine.model.codes.remedies import REMEDY_BUILT
from ...engine.model.errors import InputError
from ...engine.model.finding_fields import findings_in
from ...engine.model.result import OK, SIDES
from ...engine.model.road import NO_THREAT
from ...engine.model.section_reading import section_from_json
from ...engine.studies.assessment import Assessment
from ...engine.studies.remedies.comparison import HARMLESS, NOT_NEEDED, OK_FOR_THE_ROAD
from ...engine.studies.remedies.costs import FINISHING, STUDY_RATES
from ..charts.built import built_chart
from ..charts.works_drawing import sentence
from ..stored_design import CHECK_HEADINGS, Design, design_in
from .blocks import ALERT, NOTE, Block, Heading, Picture, Text, cell, chainage, counted, factor, number, table
from .contents import Contents, Row
from .results import PLACE, finding_tables, place_cells

FIELDS = ("fs_before", "fs_after", "target", "cost", "currency", "remedy")
WORKS_FIELDS = (*FIELDS, "piece", "road", "side", "ch_from", "ch_to", "section_ids", "status", "design")
# They are large, so a row has only `KEPT`, which says where they were put aside.
BUILT_FIELDS, KEPT = ("design", "model", "result"), "kept"
_MOST_SHEETS = 8
_DONE = (OK, OK_FOR_THE_ROAD, NOT_NEEDED, HARMLESS)
# Each is told where the bill has that item.
_CRITERIA = (
    ("fill", "γ {fill_unit_weight:g} kN/m³, φ {fill_friction_angle:g}°"),
    ("geogrid", "Design strength {grid_strength:g} kN/m; friction {grid_interaction:g} of the fill's"),
    ("facing", "The wall's base has a coefficient of friction of {base_friction:g}"),
    ("rock fill", "γ {rock_fill_unit_weight:g} kN/m³, φ {rock_fill_friction_angle:g}°"),
    ("soil nail", "{nail_strength:g} kN, and {nail_plate:g} kN at the head, in a hole of {nail_diameter:g} m"),
    ("bored drain", "At {drain_spacing:g} m along the road"),
)
_ROAD = ("road kept", "{road_width:g} m wide, with a verge of {verge:g} m")


def remedies(contents: Contents) -> Iterator[Block]:
    if not (contents.remedies or contents.works):
        return
    yield Text("This is preliminary design, for comparing options and budgets. It is not for construction.", ALERT)
    yield from (Text(f"The costs listed add up to {total}.") for total in _totals(contents))
    yield from _pieces(contents.works)
    needy = [row for row in contents.remedies if row.fields.get("status") != NOT_NEEDED]
    needy.sort(key=lambda row: row.place.station.order)
    yield from _by_section(needy, has_costs=not contents.works)
    if len(needy) < len(contents.remedies):
        yield Text(f"Sections that need no remedy: {len(contents.remedies) - len(needy):,}.")
    built = [row for row in needy if KEPT in row.fields]
    yield from _bill(contents, built)
    yield from _criteria([_design(contents, row) for row in _worst_of_each_run(built)])
    if not contents.shows_remedied:
        found = [
            (place.section_id, [item for item in findings_in(fields) if item.code != REMEDY_BUILT.name])
            for place, fields in contents.remedies
        ]
        yield from finding_tables(found)
    for row in _worst_of_each_run(built)[:_MOST_SHEETS]:
        yield from _sheet(contents, row)


def remedy_advice(contents: Contents) -> Iterator[str]:
    if totals := " and ".join(_totals(contents)):
        yield f"Budget for the works under Remedies: {totals} at the rates listed there, as a preliminary design."
    rows = contents.works or [fields for _, fields in contents.remedies]
    if left := sum(fields.get("status") not in _DONE for fields in rows):
        where = counted(left, "length") + " of slope" if contents.works else counted(left, "section")
        yield f"Find other works for the {where} that none was shown to cure, and that no cost allows for."
    designed = {(place.road, place.section_id) for place, _ in contents.remedies}
    designed |= {
        (fields.get("road"), int(number))
        for fields in contents.works
        for number in re.findall(r"\d+", str(fields.get("section_ids")))
    }
    threats = (side.station for side in contents.weak_sides if side.leading.threat != NO_THREAT)
    if missed := len({(station.road, station.section_id) for station in threats} - designed):
        yield f"Design works for {counted(missed, 'more section')} under target, which no cost here allows for."


def _totals(contents: Contents) -> list[str]:
    totals: dict[str, float] = defaultdict(float)
    for fields in contents.works or (fields for _, fields in contents.remedies):
        if isinstance(cost := fields.get("cost"), (int, float)) and cost:
            totals[str(fields.get("currency") or "")] += cost
    return [f"{total:,.0f} {currency}".strip() for currency, total in totals.items()]


def _pieces(works: Sequence[Mapping[str, Any]]) -> Iterator[Block]:
    rows = [
        [
            *(cell(fields.get("piece")), fields.get("road"), fields.get("side")),
            *(cell(chainage(fields.get(key))) for key in ("ch_from", "ch_to")),
            *_outcome(fields, True),
        ]
        for fields in works
    ]
    return table(("Piece", "Road", "Side", "From (m)", "To (m)", *_OUTCOME), rows, "The scheme")


def _by_section(rows: Sequence[Row], has_costs: bool) -> Iterator[Block]:
    listed = [[*place_cells(place), *_outcome(fields, has_costs)] for place, fields in rows]
    return table((*PLACE, *_OUTCOME), listed, "Each section that was designed")


_OUTCOME = ("Factor before", "Factor after", "Its target", "Remedy", "Cost", "Status")


def _outcome(fields: Mapping[str, Any], has_cost: bool) -> list[object]:
    factors = (factor(fields.get(key)) for key in ("fs_before", "fs_after"))
    target = cell(fields.get("target") and f"{fields['target']:g}")
    cost = number((fields.get("cost") or None) if has_cost else None, 0)
    return [*factors, target, fields.get("remedy"), cost, fields.get("status")]


def _design(contents: Contents, row: Row) -> Design:
    return design_in(contents.kept(row.fields[KEPT])["design"]) or Design()


def _bill(contents: Contents, built: Sequence[Row]) -> Iterator[Block]:
    """A scheme's own quantities allow for its tapers and bends, so they take the place of its sections'."""
    pieces = [(design_in(fields.get("design")) or Design(), fields) for fields in contents.works]
    sums: dict[tuple[Any, ...], list[float]] = defaultdict(lambda: [0.0, 0.0])
    for design, fields in pieces or ((_design(contents, row), row.fields) for row in built):
        for line in design.bill:
            totals = sums[line.item, line.unit, line.rate, line.premium, fields.get("currency")]
            totals[:] = totals[0] + line.quantity, totals[1] + (line.cost or 0)
    rows = [
        [
            *(item.capitalize(), number(None if item == FINISHING else quantity, 0)),
            unit.replace("m2", "m²").replace("m3", "m³"),
            *(cell("no rate" if rate is None else f"{rate:,.10g}"), cell(premium and f"{premium:g}")),
            *(number(None if rate is None else cost, 0), currency),
        ]
        for (item, unit, rate, premium, currency), (quantity, cost) in sums.items()
    ]
    yield from table(
        ("Item", "Quantity", "Unit", "Rate", "Premium", "Cost", "Currency"), rows, "Quantities and rates"
    )
    if sums and all(STUDY_RATES.items.get(item) == (rate, premium) for item, _, rate, premium, _ in sums):
        yield Text("These are the program's example rates. Give your own before you use the cost.", ALERT)


def _criteria(designs: Sequence[Design]) -> Iterator[Block]:
    facts = [
        (name.capitalize(), text.format_map(defaultdict(float, design.criteria)))
        for design in designs
        for name, text in (
            _ROAD,
            *(pair for pair in _CRITERIA if any(pair[0] == line.item for line in design.bill)),
        )
        if design.criteria
    ]
    return table((), list(dict.fromkeys(facts)), "Basis of design")


def _worst_of_each_run(built: Sequence[Row]) -> list[Row]:
    """Neighbours have much the same works. The worst comes first."""

    def margin(row: Row) -> float:
        return float((row.fields.get("fs_before") or 0) / (row.fields.get("target") or 1))

    runs: list[list[Row]] = []
    for row in built:
        if runs and row.place.station.follows(runs[-1][-1].place.station):
            runs[-1].append(row)
        else:
            runs.append([row])
    return sorted((min(run, key=margin) for run in runs), key=margin)


def _sheet(contents: Contents, row: Row) -> Iterator[Block]:
    (place, fields), design, stored = row, _design(contents, row), contents.kept(row.fields[KEPT])
    yield Heading(f"Works at {place.title[:1].lower()}{place.title[1:]}")
    yield Text(sentence(fields["remedy"]) + " This is the worst section of its run of works.")
    try:
        after = section_from_json(stored["model"]), Assessment.from_json(stored["result"], stored["model"])
    except InputError as error:
        yield Text(f"It cannot be drawn: {error}.", ALERT)
        return
    entry, before = contents.by_id.get((place.road, place.section_id)), None
    if entry and entry.offset is not None and entry.place.model_digest != place.model_digest:
        lines, assessment = contents.solved(entry.offset)
        before = lines[0].section, assessment
    yield Picture(built_chart(before, after, design), f"Works at {place.title}")
    tiers = [
        [
            *(tier.wall, *(number(value, 2) for value in (tier.offset, tier.base, tier.top)), cell(tier.grids)),
            cell(f"{tier.length:g}"),
            cell(
                " to ".join(dict.fromkeys(f"{value:g}" for value in (tier.least_spacing, tier.greatest_spacing)))
            ),
        ]
        for tier in design.tiers
    ]
    headings = ("Wall", "Offset of the face (m)", "Base level (m)", "Top level (m)", "Grids", "Their length (m)")
    yield from table((*headings, "Their spacing (m)"), tiers, "Tiers, from the lowest")
    yield from table(("Where", *CHECK_HEADINGS), [*design.checks, *_slip_checks(after[1])], "Checks")
    if len(design.options) > 1:
        options = [
            [item.kind.capitalize(), factor(item.fs), number(item.cost, 0), sentence(item.text)]
            for item in sorted(design.options, key=lambda item: (item.cost is None, item.cost))
        ]
        yield from table(("Option", "Factor", "Cost", "What it takes, or why it fails"), options, "Options")
        yield Text(
            f"Costs are for the {place.station.length or 1:.4g} m of road that this section stands for.", NOTE
        )


def _slip_checks(after: Assessment) -> Iterator[Sequence[object]]:
    for side, case in product(SIDES, after.load_cases):
        found = after.of_case(case.name)
        lowest, threat = found.worst_of(side), found.worst_threat(side)
        slips = [("Lowest slip", lowest)]
        slips += [("Lowest slip at the road", threat)] * bool(lowest and lowest.rank < 1 and threat != lowest)
        for name, item in slips:
            if item and item.result.fs:
                missed = (
                    "FAILS" if item.threatens or not item.result.threat else "under, but cannot reach the road"
                )
                verdict = "passes" if item.rank >= 1 else missed
                required = f"at least {case.target:g}"
                yield item.result.side, name, required, factor(item.result.fs).text, "", case.name, verdict
