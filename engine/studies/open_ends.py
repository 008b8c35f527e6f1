"""Whether a side can be called adequate, where its section ends before its slope does."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..model.codes.search import SECTION_END
from ..model.result import SIDES
from ..model.road import GENTLE, WIDEST
from ..model.section import Polyline, Section
from .assessment import Assessment, CaseResult

# In metres: the last of the ground, whose gradient is carried on.
_LAST = 10.0
_REACHED = (
    "the ground data stops on the {side}, and a slip that threatens the road reaches its end; extend the data"
)
_GOES_ON = (
    "the ground data stops on the {side}, on a slope that would be under target if it went on; extend the data"
)
_TOO_LONG = (
    "the slope on the {side} goes on past {reach:g} m, and would be under target if it kept its gradient; "
    "give a larger HALF_WIDTH"
)

# The lowest slips of a section that threaten the road.
ThreatsOf = Callable[[Section], list[CaseResult]]


def doubts(section: Section, assessment: Assessment, threats_of: ThreatsOf) -> dict[str, str]:
    """By side, why it may not be rated adequate."""
    found = {side: _doubt(section, assessment, side, threats_of) for side in SIDES}
    return {side: reason for side, reason in found.items() if reason}


def _doubt(section: Section, assessment: Assessment, side: str, threats_of: ThreatsOf) -> str | None:
    road, end = assessment.road, section.ground[0 if side == SIDES[0] else -1][0]
    is_reached = any(_reaches(item, end) for item in assessment.threatening)
    is_open = side in road.open_ends
    if is_open and is_reached:
        return _REACHED.format(side=side)
    is_at_limit = is_reached and road.widest is not None and abs(end) > road.widest - 0.01
    worst = assessment.worst_threat(side)
    if not (is_open or is_at_limit) or (worst and worst.rank < 1):
        return None
    longer = _continued(section, end)
    if longer and any(item.rank < 1 and _passes(item, end) for item in threats_of(longer)):
        return (_GOES_ON if is_open else _TOO_LONG).format(side=side, reach=abs(end))
    return None


def _reaches(item: CaseResult, end: float) -> bool:
    slip = item.result.slip
    if not (slip and any(finding.code == SECTION_END.name for finding in item.result.findings)):
        return False
    return min(abs(x - end) for x in (slip.x_toe, slip.x_crest)) < 0.01 * abs(slip.x_crest - slip.x_toe)


def _passes(item: CaseResult, end: float) -> bool:
    slip = item.result.slip
    return slip is not None and any((x - end) * end > 0 for x in (slip.x_toe, slip.x_crest))


def _continued(section: Section, end: float) -> Section | None:
    """With its ground, layers and water carried on at the ground's last gradient. None where that is no slope."""
    way, last = float(np.sign(end)), min(_LAST, abs(end) / 2)
    inner, outer = np.interp([end - way * last, end], *np.array(section.ground).T)
    if abs(outer - inner) <= GENTLE * last:
        return None
    run = max(WIDEST - abs(end), abs(end))

    def carried_on(line: Polyline) -> Polyline:
        x, z = line[0 if way < 0 else -1]
        point = (x + way * run, z + float(outer - inner) * run / last)
        return (point, *line) if way < 0 else (*line, point)

    return replace(
        section,
        ground=carried_on(section.ground),
        layers=tuple(replace(layer, bottom=layer.bottom and carried_on(layer.bottom)) for layer in section.layers),
        water=replace(section.water, table=section.water.table and carried_on(section.water.table)),
    )
