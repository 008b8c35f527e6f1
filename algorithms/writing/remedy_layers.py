"""Remedies as rows: one for each section, and the bill, the grid schedule and the checks."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from ...engine.model.codes.remedies import NO_REMEDY, PER_METRE, REMEDY_BUILT, UNPRICED
from ...engine.model.finding import Finding
from ...engine.model.finding_fields import FINDING_FIELDS, finding_fields
from ...engine.model.result import OK
from ...engine.model.section_writing import section_to_json
from ...engine.studies.assessment import NOT_ANALYSED, Assessment, model_digest
from ...engine.studies.remedies.comparison import HARMLESS, NOT_NEEDED, OK_FOR_THE_ROAD
from ...engine.studies.remedies.costs import FINISHING, UNITS, Rates
from ...engine.studies.remedies.remedy import Remedy
from ...engine.studies.remedies.wall_geometry import Wall
from ...engine.studies.stretches import Station
from ..framework.outputs.publishing import LayerDesign
from ..reading.ground_map import GroundMap
from ..reading.records import IDENTITY, PLACING, Record

Values = dict[str, Any]
_QUANTITIES = {item: f"{item.replace(' ', '_')}_{unit}" for item, unit in UNITS.items() if item != FINISHING}
QUANTITY_FIELDS: dict[str, type] = dict.fromkeys(_QUANTITIES.values(), float)
CHECK_FIELDS = {"tier": int, "check": str, "result": float, "limit": str, "required": float}
CHECK_FIELDS |= {"unit": str, "verdict": str, "load_case": str}
GRID_FIELDS: dict[str, type] = {"tier": int, "grid": int}
GRID_FIELDS |= dict.fromkeys(("elevation", "face_offset", "length", "spacing", "tension", "strength"), float)
_BILL_FIELDS = {"road": str, "item": str, "quantity": float, "unit": str}
_BILL_FIELDS |= {"rate": float, "premium": float, "cost": float, "currency": str, "note": str}
_PER_METRE = "A section that stands for no stretch of road is counted as one metre, so the total is no budget."
BILL = LayerDesign("Bill of quantities", _BILL_FIELDS, is_table=True)


def section_fields(own: dict[str, type]) -> dict[str, type]:
    return {
        **IDENTITY,
        **dict.fromkeys(("fs_before", "fs_after", "target", "cost"), float),
        **dict.fromkeys(("currency", "status", "remedy", "load_case"), str),
        **own,
        **dict.fromkeys(("threat_fs_before", "threat_fs_after", "length"), float),
        **QUANTITY_FIELDS,
        **FINDING_FIELDS,
        **PLACING,
        "design": str,
        "model": str,
        "result": str,
    }


def section_row(
    record: Record,
    before: Assessment,
    remedy: Remedy | None,
    status: str,
    rates: Rates,
    ground_map: GroundMap,
    share: dict[str, float] | None = None,
) -> tuple[np.ndarray | None, Values]:
    """Its line and its fields. One that needs a remedy and has none gets no factor after or cost.

    `share` is its part of a scheme's quantities, in place of its own remedy's along its length.
    """
    is_left_alone, length = status in (NOT_NEEDED, HARMLESS), record.road_length or 1.0
    after = remedy.after if remedy else before if is_left_alone else None
    governing = (after or before).governing
    is_stopped = before.rating != NOT_ANALYSED and not (is_left_alone or status in (OK, OK_FOR_THE_ROAD))
    reason = f"{status[:1].upper()}{status[1:].rstrip('.')}."
    findings = [*record.findings, *([NO_REMEDY(reason=reason)] if is_stopped else [])]
    values = {
        **record.values(),
        "fs_before": before.fs,
        "fs_after": after and after.fs,
        "threat_fs_before": _threat_fs(before),
        "threat_fs_after": after and _threat_fs(after),
        "target": governing and governing.load_case.target,
        "load_case": governing and governing.load_case.name,
        "cost": 0.0 if is_left_alone else None,
        "currency": rates.currency,
        "status": status,
        "length": round(length, 3),
        **finding_fields((*findings, *before.findings)),
        "result": before.to_json(record.model),
    }
    if not (remedy and remedy.section and after):
        # Its works may lie only in another line through the same point of the road.
        return record.points, values | ({**quantity_values(share), "cost": rates.cost(share)} if share else {})
    quantities, model = share or remedy.quantities_along(length), section_to_json(remedy.section)
    findings += [PER_METRE()] * (record.road_length is None) + unpriced(rates, quantities)
    values |= {
        **quantity_values(quantities),
        "remedy": remedy.description,
        "cost": rates.cost(quantities),
        **finding_fields((*findings, REMEDY_BUILT(), *remedy.all_findings)),
        "model": model,
        "result": after.to_json(model),
    }
    offsets, heights = np.array(remedy.section.ground).T
    return np.column_stack([ground_map.axis(record.line, offsets[0]).to_map(offsets), heights]), values


def made_for(records: Iterable[Record]) -> dict[str, str]:
    return {str(record.section_id): model_digest(record.model or "") for record in records}


def quantity_values(quantities: dict[str, float]) -> Values:
    return {field: quantities.get(item, 0.0) for item, field in _QUANTITIES.items()}


def unpriced(rates: Rates, quantities: dict[str, float]) -> list[Finding]:
    items = [line.item for line in rates.bill(quantities) if line.cost is None]
    return [UNPRICED(items=" and ".join(items))] if items else []


def _threat_fs(assessment: Assessment) -> float | None:
    worst = assessment.worst_threat()
    return worst.result.fs if worst and assessment.threat_rating != NOT_ANALYSED else None


def check_rows(wall: Wall) -> Iterator[Values]:
    for check in wall.checks:
        yield {
            **vars(check),
            "check": check.name,
            "result": round(check.result, 4),
            "limit": "at most" if check.is_upper_limit else "at least",
            "required": round(check.required, 4),
            "verdict": "passes" if check.passes else "FAILS",
        }


def grid_rows(wall: Wall, strength: float) -> Iterator[Values]:
    """From the bottom up, as they are laid."""
    grids = [(number, tier, grid) for number, tier in enumerate(wall.tiers, 1) for grid in reversed(tier.grids)]
    for place, (number, tier, grid) in enumerate(grids, 1):
        figures = {"elevation": grid.level, "face_offset": wall.site.sign * tier.face, "length": grid.length}
        figures |= {"spacing": grid.spacing, "tension": grid.tension, "strength": strength}
        yield {"tier": number, "grid": place, **{name: round(value, 3) for name, value in figures.items()}}


class Bill:
    def __init__(self, rates: Rates) -> None:
        self._rates = rates
        self._roads: dict[str | None, dict[str, float]] = defaultdict(lambda: defaultdict(float))
        self._left_out: Counter[str | None] = Counter()
        self._per_metre: set[str | None] = set()

    def add(self, station: Station, quantities: dict[str, float], is_left_out: bool = False) -> None:
        road = station.road
        totals = self._roads[road]
        self._left_out[road] += is_left_out
        if quantities and not station.length:
            self._per_metre.add(road)
        for item, quantity in quantities.items():
            totals[item] = round(totals[item] + quantity, 2)

    @property
    def total(self) -> float:
        return sum(self._rates.cost(totals) or 0.0 for totals in self._roads.values())

    @property
    def caveat(self) -> str | None:
        return _PER_METRE if self._per_metre else None

    def rows(self) -> Iterator[Values]:
        for road, totals in self._roads.items():
            place = {"road": road, "currency": self._rates.currency}
            for line in self._rates.bill(totals):
                yield {**place, **line._asdict(), "note": "No rate was given." if line.cost is None else None}
            note = "Preliminary design." + f" {_PER_METRE}" * (road in self._per_metre)
            if count := self._left_out[road]:
                note += f" Sections left out, which have no remedy or were not analysed: {count}."
            yield {**place, "item": "TOTAL", "cost": self._rates.cost(totals) or 0.0, "note": note}
