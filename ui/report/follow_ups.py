"""The parts of the report that come from other algorithms' fields: earthquake movement and remedies."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

from ...engine.model.finding import LEVELS
from ...engine.model.finding_fields import findings_in
from ...engine.model.result import OK
from ...engine.studies.remedies.comparison import NOT_NEEDED
from ...engine.studies.seismic.displacement import FAILS_UNSHAKEN, RIGID
from ..factors import shown_factor
from .contents import Contents, Place
from .markup import Html, cell, chainage, number, table, tag
from .results import finding_table

_SHOWN = 60
_PLACE = ("Section", "Road", "Chainage (m)")
_MOVEMENTS = {
    "ky": "Yield ky (g)",
    "fs_min": "Least factor",
    "displacement": "Newmark (m)",
    "settlement": "Jansen (m)",
    "jibson": "Jibson (m)",
    "bray_macedo": "Bray and Macedo (m)",
}


def movements(contents: Contents) -> Iterator[Html]:
    if not contents.movements:
        return
    columns = [key for key in _MOVEMENTS if any(fields.get(key) is not None for _, fields in contents.movements)]
    rows = [
        [
            *_place(place),
            _factor(fields.get("fs_static")),
            *(number(fields.get(key), 3) for key in columns),
            _remark(fields),
        ]
        for place, fields in sorted(contents.movements, key=lambda item: (_urgency(item[1]), item[0].section_id))
    ]
    yield tag(
        "p", "Worst first. The ground is taken to keep its strength: liquefaction is not covered.", class_="note"
    )
    yield table((*_PLACE, "Static factor", *(_MOVEMENTS[key] for key in columns), "Remark"), rows, _SHOWN)


def remedies(contents: Contents) -> Iterator[Html]:
    if not contents.remedies:
        return
    totals: dict[str, float] = defaultdict(float)
    rows = []
    for place, fields in sorted(contents.remedies, key=lambda item: item[0].section_id):
        if fields.get("status") == NOT_NEEDED:
            continue
        cost = fields.get("cost")
        if isinstance(cost, (int, float)) and cost:
            totals[str(fields.get("currency") or "")] += cost
        factors = (_factor(fields.get(key)) for key in ("fs_before", "fs_after"))
        rows.append([*_place(place), *factors, fields.get("remedy"), number(cost, 0), fields.get("status")])
    yield tag(
        "p",
        "This is preliminary design, for comparing options and budgets. It is not for construction.",
        class_="alert",
    )
    for currency, total in totals.items():
        yield tag("p", f"The costs listed add up to {total:,.0f} {currency}".strip() + ".")
    yield table((*_PLACE, "Factor before", "Factor after", "Remedy", "Cost", "Status"), rows, _SHOWN)
    if len(rows) < len(contents.remedies):
        yield tag("p", f"Sections that need no remedy: {len(contents.remedies) - len(rows):,}.")
    if not contents.shows_remedied:
        by_section = [(place.section_id, findings_in(fields)) for place, fields in contents.remedies]
        yield from (finding_table(by_section, level) for level in LEVELS)


def _urgency(fields: Mapping[str, Any]) -> tuple[int, float]:
    ky = fields.get("ky")
    order = {FAILS_UNSHAKEN: 0, OK: 2}.get(str(fields.get("status")), 1)
    return order, ky if isinstance(ky, float) else math.inf


def _remark(fields: Mapping[str, Any]) -> str:
    if fields.get("status") != OK:
        return str(fields.get("status") or "not analysed")
    response = f"{fields['response']} response" if fields.get("response") not in (None, RIGID) else ""
    check = f"settlement {fields['settlement_check']}" if fields.get("settlement_check") else ""
    return "; ".join(filter(None, (response, check)))


def _place(place: Place) -> list[object]:
    return [cell(place.section_id), place.road, cell(chainage(place.chainage))]


def _factor(value: Any) -> Html:
    return cell(shown_factor(value) if isinstance(value, float) and math.isfinite(value) else None)
