"""What each slip does to the road, and the lowest that does anything to it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..methods.registry import METHODS, solve
from ..model.errors import InputError
from ..model.load_cases import LoadCase
from ..model.result import Options, Result, never
from ..model.road import NO_THREAT, THREATS, Road
from ..model.section import Section
from .assessment import Analysis, Assessment, CaseResult, assess
from .open_ends import doubts


def assess_by_road(section: Section, analysis: Analysis, is_cancelled: Callable[[], bool]) -> Assessment:
    return with_threats(section, assess(section, analysis, is_cancelled), analysis, is_cancelled)


def with_threats(
    section: Section, assessment: Assessment, analysis: Analysis, is_cancelled: Callable[[], bool] = never
) -> Assessment:
    return with_doubts(section, judged(section, assessment, analysis, is_cancelled), analysis, is_cancelled)


def judged(
    section: Section, assessment: Assessment, analysis: Analysis, is_cancelled: Callable[[], bool]
) -> Assessment:
    """Within the section. Its rating is not final until `with_doubts` has looked beyond the ends."""
    road, options = analysis.road, _for_threats(analysis, is_cancelled)
    results = tuple(replace(item, result=_judged(section, item.result, road)) for item in assessment.results)
    nearer: list[CaseResult] = []
    # The worst case first: what it finds often shows that the others need no search.
    for item in () if options.circle or options.polyline else sorted(results, key=lambda item: item.rank):
        if _may_hide_a_threat(item, [*results, *nearer]) and not _is_searched(item, nearer):
            nearer += _search(section, item.load_case, item.result.method, options, road)
    harmless = {(item.load_case, item.result.side) for item in results if item.result.threat == NO_THREAT}
    threats = tuple(item for item in nearer if item.threatens and (item.load_case, item.result.side) in harmless)
    return replace(assessment, results=results, nearer=threats, road=road)


def with_doubts(
    section: Section, assessment: Assessment, analysis: Analysis, is_cancelled: Callable[[], bool]
) -> Assessment:
    road, options = analysis.road, _for_threats(analysis, is_cancelled)

    def threats_of(longer: Section) -> list[CaseResult]:
        cases = () if options.circle or options.polyline else analysis.load_cases
        return [item for case in cases for item in _search(longer, case, analysis.methods[0], options, road)]

    return replace(assessment, doubts=tuple(doubts(section, assessment, threats_of).items()))


def _for_threats(analysis: Analysis, is_cancelled: Callable[[], bool]) -> Options:
    options = replace(analysis.options, second_opinions=False, partial_factors=False)
    return replace(options, threatening=analysis.road, is_cancelled=is_cancelled)


def _search(section: Section, case: LoadCase, method: str, options: Options, road: Road) -> list[CaseResult]:
    try:
        found = solve(case.apply(section), method if METHODS[method].solver else "spencer", options)
    except InputError:
        return []
    return [CaseResult(case, _judged(section, result, road)) for result in found]


def with_lower_slip(section: Section, assessment: Assessment, found: CaseResult, share: float) -> Assessment:
    """With a slip that another search has found, wherever it is under this share of the one that is known."""
    found = replace(found, result=_judged(section, found.result, assessment.road))

    def is_beaten(item: CaseResult) -> bool:
        return item.label == found.label and found.margin < share * item.margin

    beaten = [item for item in assessment.results if is_beaten(item)]
    results = tuple(found if is_beaten(item) else item for item in assessment.results)
    if found.threatens:
        nearer = tuple(found if is_beaten(item) else item for item in assessment.nearer)
    else:
        nearer = (*assessment.nearer, *(item for item in beaten if item.threatens))
    return replace(assessment, results=results, nearer=nearer)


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
