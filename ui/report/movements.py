"""The part of the report that says how far each slope moves in an earthquake."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from typing import Any

from ...engine.model.result import OK
from ...engine.studies.seismic.displacement import FAILS_UNSHAKEN, RIGID
from .blocks import ALERT, NOTE, Block, Text, counted, factor, number, table
from .contents import Contents
from .results import PLACE, place_cells, unstudied

_MOVEMENTS = {
    "ky": "Yield ky (g)",
    "fs_min": "Least factor",
    "displacement": "Newmark (m)",
    "settlement": "Jansen (m)",
    "jibson": "Jibson (m)",
    "bray_macedo": "Bray and Macedo (m)",
}


_WITHIN = "within"
FIELDS = ("fs_static", *_MOVEMENTS, "response", "settlement_check")


def movements(contents: Contents) -> Iterator[Block]:
    if not contents.movements:
        return
    rows = [
        [
            *place_cells(place),
            factor(fields.get("fs_static")),
            *(number(fields.get(key), 3) for key in _MOVEMENTS),
            _remark(fields),
        ]
        for place, fields in sorted(contents.movements, key=lambda item: (_urgency(item[1]), item[0].section_id))
    ]
    yield Text("Worst first. The ground is taken to keep its strength: liquefaction is not covered.", NOTE)
    if missed := unstudied(contents, contents.movements, "fs_static"):
        yield Text(missed, ALERT)
    yield from table((*PLACE, "Static factor", *_MOVEMENTS.values(), "Remark"), rows)


def movement_advice(contents: Contents) -> Iterator[str]:
    if over := sum(fields.get("settlement_check") not in (None, _WITHIN) for _, fields in contents.movements):
        yield f"Review the {counted(over, 'section')} that would settle more than the limit in the earthquake."
    moved = [row for row in contents.movements if isinstance(row.fields.get("displacement"), float)]
    place, fields = max(moved, key=lambda row: row.fields["displacement"], default=(None, {}))
    if place and fields["displacement"] >= 0.005:
        yield (
            f"Decide what movement the road can bear in an earthquake. Of the slopes that stand until then, the "
            f"one that slides furthest moves {fields['displacement']:.2f} m ({place.title}). "
            + unstudied(contents, contents.movements, "fs_static")
        ).strip()


def _urgency(fields: Mapping[str, Any]) -> tuple[int, float]:
    ky = fields.get("ky")
    order = {FAILS_UNSHAKEN: 0, OK: 2}.get(str(fields.get("status")), 1)
    return order, ky if isinstance(ky, float) else math.inf


def _remark(fields: Mapping[str, Any]) -> str:
    if fields.get("status") != OK:
        return str(fields.get("status") or "not analysed")
    response = f"{fields['response']} response" if fields.get("response") not in (None, RIGID) else ""
    check = f"settlement {fields['settlement_check']}" if fields.get("settlement_check") else ""
    return "; ".join(filter(None, (response, check + " the limit" * check.endswith(_WITHIN))))
