"""The `design` field of a remedy: its bill, checks and options, which a report cannot work out from the model."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from ..engine.studies.remedies.costs import Item, Rates
from ..engine.studies.remedies.design_criteria import DesignCriteria
from ..engine.studies.remedies.remedy import Remedy
from ..engine.studies.remedies.wall_design import walls_of
from ..engine.studies.remedies.wall_geometry import Check, Wall
from .factors import shown_factor

CHECK_HEADINGS = ("Check", "Required", "Result", "Worst tier", "Load case", "Verdict")


class StoredTier(NamedTuple):
    wall: str
    offset: float
    base: float
    top: float
    grids: int
    length: float
    least_spacing: float
    greatest_spacing: float


class Option(NamedTuple):
    kind: str
    fs: float | None
    cost: float | None
    # What it is, or why it does not work.
    text: str


class Design(NamedTuple):
    bill: Sequence[Item] = ()
    tiers: Sequence[StoredTier] = ()
    # Each with its wall's name first.
    checks: Sequence[Sequence[str]] = ()
    options: Sequence[Option] = ()
    criteria: Mapping[str, Any] | None = None
    # By the number of each section, the digest of the model that the works were designed for.
    made_for: Mapping[str, str] | None = None

    def to_text(self) -> str:
        return json.dumps(self._asdict(), separators=(",", ":"), ensure_ascii=False, default=float)


def design_of(
    remedy: Remedy, tried: Iterable[Remedy], rates: Rates, length: float, criteria: DesignCriteria
) -> Design:
    walls = walls_of(remedy.works)
    return Design(
        rates.bill(remedy.quantities_along(length)),
        [tier for wall in walls for tier in _tiers(wall)],
        [(wall.site.name, *row) for wall in walls for row in worst_checks(wall)],
        [
            Option(
                item.kind,
                item.after.fs if item.after else None,
                rates.cost(item.quantities_along(length)),
                item.failure or item.description,
            )
            for item in tried
        ],
        vars(criteria),
    )


def design_in(text: object) -> Design | None:
    """None if the layer is older than the field, or cut it short."""
    try:
        design = Design(**json.loads(str(text)))
        kinds: dict[str, Any] = {"bill": Item, "tiers": StoredTier, "options": Option}
        rows: dict[str, Any] = {key: [kind(*row) for row in getattr(design, key)] for key, kind in kinds.items()}
        return design._replace(**rows)
    except (ValueError, TypeError):
        return None


def worst_checks(wall: Wall) -> list[tuple[str, ...]]:
    """Each check where it has least to spare, under `CHECK_HEADINGS`."""
    worst = {check.name: check for check in sorted(wall.checks, key=lambda check: -check.margin)}
    return [_check_row(worst[name]) for name in dict.fromkeys(check.name for check in wall.checks)]


def _check_row(check: Check) -> tuple[str, ...]:
    required = f"{'at most' if check.is_upper_limit else 'at least'} {check.required:.2f} {check.unit}".strip()
    result = f"{check.result:.2f} {check.unit}" if check.unit else shown_factor(check.result)
    verdict = "passes" if check.passes else "FAILS"
    return check.name, required, result, str(check.tier), check.load_case[:24], verdict


def _tiers(wall: Wall) -> Iterable[StoredTier]:
    for tier in wall.tiers:
        spacings = [round(grid.spacing, 2) for grid in tier.grids] or [0.0]
        face, base, top = (round(value, 3) for value in (wall.site.sign * tier.face, tier.base, tier.top))
        yield StoredTier(
            wall.site.name, face, base, top, len(tier.grids), tier.length, min(spacings), max(spacings)
        )
