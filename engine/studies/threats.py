"""What each slip does to the road, and the lowest that does anything to it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..methods.registry import METHODS, solve
from ..model.codes.search import SECTION_END
from ..model.errors import InputError
from ..model.result import SIDES, Result, never
from ..model.road import NO_THREAT, THREATS, Road
from ..model.section import Section
from .assessment import Analysis, Assessment, CaseResult

_OPEN_END = (
    "the ground data stops on the {side}, and a slip that threatens the road reaches its end; extend the data"
)


def with_threats(
    section: Section, assessment: Assessment, analysis: Analysis, is_cancelled: Callable[[], bool] = never
) -> Assessment:
    road, options = analysis.road, analysis.options
    results = tuple(replace(item, result=_judged(section, item.result, road)) for item in assessment.results)
    nearer: list[CaseResult] = []
    options = replace(options, threatening=road, second_opinions=False, partial_factors=False)
    # The worst case first: what it finds often shows that the others need no search.
    for item in sorted(results, key=lambda item: item.rank) if not (options.circle or options.polyline) else ():
        if not _may_hide_a_threat(item, [*results, *nearer]) or _is_searched(item, nearer):
            continue
        method = item.result.method if METHODS[item.result.method].solver else "spencer"
        try:
            found = solve(item.load_case.apply(section), method, replace(options, is_cancelled=is_cancelled))
        except InputError:
            continue
        nearer += [CaseResult(item.load_case, _judged(section, result, road)) for result in found]
    harmless = {(item.load_case, item.result.side) for item in results if item.result.threat == NO_THREAT}
    threats = tuple(item for item in nearer if item.threatens and (item.load_case, item.result.side) in harmless)
    judged = replace(assessment, results=results, nearer=threats, road=road)
    return replace(judged, doubt=_doubt(section, judged))


def _judged(section: Section, result: Result, road: Road) -> Result:
    if result.slip is None:
        return result
    level = np.interp(0, *np.array(section.ground).T)
    toe, head = (np.array(result.slip.points[end]) - (0, level) for end in (0, -1))
    return replace(result, threat=THREATS[int(road.threats(toe, head))])


def _may_hide_a_threat(item: CaseResult, known: list[CaseResult]) -> bool:
    """A threat behind a harmless slip is no lower than it. It matters if it may be the worst, or its side's."""
    if item.result.threat != NO_THREAT:
        return False
    rivals = [other for other in known if other.threatens and other.rank <= item.rank]
    return not any(item.rank >= 1 or other.result.side == item.result.side for other in rivals)


def _is_searched(item: CaseResult, nearer: list[CaseResult]) -> bool:
    return any((other.load_case, other.result.method) == (item.load_case, item.result.method) for other in nearer)


def _doubt(section: Section, assessment: Assessment) -> str | None:
    ends = dict(zip(SIDES, (section.ground[0][0], section.ground[-1][0])))
    for item in assessment.threatening:
        slip = item.result.slip
        if slip and any(finding.code == SECTION_END.name for finding in item.result.findings):
            for side in assessment.road.open_ends:
                gap = min(abs(x - ends[side]) for x in (slip.x_toe, slip.x_crest))
                if gap < 0.01 * abs(slip.x_crest - slip.x_toe):
                    return _OPEN_END.format(side=side)
    return None
