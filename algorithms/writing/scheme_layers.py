"""Pieces of works as rows."""

from __future__ import annotations

from collections.abc import Iterable

from ...engine.model.codes.remedies import PER_METRE
from ...engine.model.finding import distinct
from ...engine.model.finding_fields import FINDING_FIELDS, finding_fields
from ...engine.studies.remedies.costs import Rates
from ...engine.studies.scheme.pieces import Piece
from ...ui.stored_design import Design
from ..reading.records import Record
from .remedy_layers import QUANTITY_FIELDS, Values, made_for, quantity_values, unpriced

PIECE_FIELDS = {
    **{"piece": int, "road": str, "side": str, "kind": str, "ch_from": float, "ch_to": float, "length": float},
    **{"fs_before": float, "fs_after": float, "target": float, "load_case": str, "cost": float, "currency": str},
    **{"status": str, "remedy": str, "sections": int, "section_ids": str},
    **QUANTITY_FIELDS,
    **FINDING_FIELDS,
    "design": str,
}
NO_WORKS = "none"


def piece_values(piece: Piece, number: int, rates: Rates, records: Iterable[Record]) -> Values:
    span, after = piece.span, piece.after
    values = {
        **{"piece": number, "road": piece.stations[0].road, "side": piece.side, "kind": piece.kind or NO_WORKS},
        **({"ch_from": span[0], "ch_to": span[1], "length": round(span[1] - span[0], 3)} if span else {}),
        **{"fs_before": piece.fs_before, "status": piece.status, "currency": rates.currency},
        "sections": len(piece.stations),
        "section_ids": ",".join(str(station.section_id) for station in piece.stations),
    }
    if after:
        values |= {
            "fs_after": after.result.fs,
            "target": after.load_case.target,
            "load_case": after.load_case.name,
        }
    if piece.kind:
        findings = [
            *piece.findings,
            *[PER_METRE()] * (not piece.stations[0].length),
            *unpriced(rates, piece.quantities),
        ]
        values |= {"remedy": piece.description, "cost": rates.cost(piece.quantities)}
        own = (record for record in records if record.station in piece.stations)
        values["design"] = Design(rates.bill(piece.quantities), made_for=made_for(own)).to_text()
        values |= quantity_values(piece.quantities) | finding_fields(distinct(findings))
    return values
