"""Remedies as rows: one for each section, and the bill, the grid schedule and the checks."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any

from ...engine.model.codes.remedies import REMEDY_BUILT
from ...engine.model.finding_fields import FINDING_FIELDS, finding_fields
from ...engine.model.section_writing import section_to_json
from ...engine.studies.assessment import ADEQUATE
from ...engine.studies.remedies.comparison import Comparison
from ...engine.studies.remedies.costs import FINISHING, UNITS, Rates
from ...engine.studies.remedies.remedy import Remedy
from ...engine.studies.remedies.wall_geometry import Wall
from ..reading.records import IDENTITY, PLACING, Record

Values = dict[str, Any]
_QUANTITIES = {item: f"{item.replace(' ', '_')}_{unit}" for item, unit in UNITS.items() if item != FINISHING}
CHECK_FIELDS = {"tier": int, "check": str, "result": float, "limit": str, "required": float}
CHECK_FIELDS |= {"unit": str, "verdict": str, "load_case": str}
GRID_FIELDS: dict[str, type] = {"tier": int, "grid": int}
GRID_FIELDS |= dict.fromkeys(("elevation", "face_offset", "length", "spacing", "tension", "strength"), float)
BILL_FIELDS = {"road": str, "item": str, "quantity": float, "unit": str}
BILL_FIELDS |= {"rate": float, "premium": float, "cost": float, "currency": str, "note": str}


def section_fields(own: dict[str, type]) -> dict[str, type]:
    return {
        **IDENTITY,
        **dict.fromkeys(("fs_before", "fs_after", "target", "cost"), float),
        **dict.fromkeys(("currency", "status", "remedy", "load_case"), str),
        **own,
        **dict.fromkeys(("length", *_QUANTITIES.values()), float),
        **FINDING_FIELDS,
        **PLACING,
        "model": str,
        "result": str,
    }


def section_values(
    record: Record, study: Comparison, remedy: Remedy | None, rates: Rates, length: float
) -> Values:
    """A section that needs a remedy and has none gets no factor after or cost, and keeps its own model."""
    is_adequate = study.before.rating == ADEQUATE
    after = remedy.after if remedy else study.before if is_adequate else None
    governing = (after or study.before).governing
    values = {
        **record.values(),
        "fs_before": study.before.fs,
        "fs_after": after and after.fs,
        "target": governing and governing.load_case.target,
        "load_case": governing and governing.load_case.name,
        "cost": 0.0 if is_adequate else None,
        "currency": rates.currency,
        "status": study.status,
        "length": round(length, 3),
        **finding_fields((*record.findings, *(remedy.all_findings if remedy else study.before.findings))),
        "result": (after or study.before).to_json(record.model),
    }
    if remedy and remedy.section:
        quantities, model = remedy.quantities_along(length), section_to_json(remedy.section)
        values |= {field: quantities.get(item, 0.0) for item, field in _QUANTITIES.items()}
        values |= {
            "remedy": remedy.description,
            "cost": rates.cost(quantities),
            **finding_fields((*record.findings, REMEDY_BUILT(), *remedy.all_findings)),
            "model": model,
            "result": after and after.to_json(model),
        }
    return values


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

    def add(self, road: str | None, quantities: dict[str, float], is_left_out: bool) -> None:
        totals = self._roads[road]
        self._left_out[road] += is_left_out
        for item, quantity in quantities.items():
            totals[item] = round(totals[item] + quantity, 2)

    @property
    def total(self) -> float:
        return sum(self._rates.cost(totals) or 0.0 for totals in self._roads.values())

    def rows(self) -> Iterator[Values]:
        for road, totals in self._roads.items():
            place = {"road": road, "currency": self._rates.currency}
            for line in self._rates.bill(totals):
                yield {**place, **line._asdict(), "note": "No rate was given." if line.cost is None else None}
            note = "Preliminary design."
            if count := self._left_out[road]:
                note += f" Sections left out, which have no remedy or were not analysed: {count}."
            yield {**place, "item": "TOTAL", "cost": self._rates.cost(totals) or 0.0, "note": note}
