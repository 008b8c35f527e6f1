"""Whether works hold in a section: at a glance on circles, and then in earnest.

Works answer for every slip that would harm them, and for those of the slope that they are to cure. These are
searched for in their own right, since a lower slip elsewhere in the section would hide them.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from ...methods.registry import METHODS_OF_SLICES
from ...model.result import CIRCULAR, Options
from ...model.section import Section
from ..assessment import Analysis, Assessment, CaseResult, assess
from ..threats import judged, with_lower_slip
from .checks import checked
from .earthworks import Earthworks
from .failing_section import FailingSection, failing
from .sites import Sliding, Span
from .wall_geometry import Wall
from .wedge_slips import lowest_wedge
from .works import GRAZING, NoRemedyError, TooLargeError, Works

_DENSER, _NEAR_WITH_SUPPORTS = 4, 1.3
# A slip under this share of the usual search's takes its place in the section's result.
_MISSED = 0.99


class Trial(NamedTuple):
    earthworks: Earthworks
    section: Section
    # With no doubts yet about the section's ends, which are looked for once its last works are settled.
    after: Assessment


class Verdict(NamedTuple):
    # The worst of the slips that the works answer for, if any could slide.
    lowest: CaseResult | None
    # The margin that they must have.
    wanted: float
    # Only of works that have passed in earnest.
    trial: Trial | None = None

    @property
    def margin(self) -> float:
        return self.lowest.margin if self.lowest else math.inf

    @property
    def holds(self) -> bool:
        return self.margin >= self.wanted


def answered_for(task: FailingSection, works: Works) -> Span:
    site, (start, end) = works.site, works.harmed
    low, high = site.sliding
    low, high = min(low + GRAZING, (low + high) / 2), max(high - GRAZING, (low + high) / 2)
    if not (site.is_over_a_road or task.criteria.treats_all):
        # Lower down a fill, slips leave the road alone.
        low = max(low, -task.analysis.road.clearance)
    return min(start, low), max(end, high, min(start, low) + 1e-3)


def screened(task: FailingSection, last: Trial | None, works: Works) -> Verdict:
    """On circles alone, by Bishop's method. Other shapes can only be lower."""
    earlier = last.earthworks.works if last else ()
    section = Earthworks.of(task.section, [*earlier, works]).section(task.criteria)
    return _lowest(task, section, works, ("bishop",), replace(task.analysis.options, search=CIRCULAR))


def searched(task: FailingSection, last: Trial | None, works: Works) -> Verdict:
    """On slips of any shape, as densely as usual."""
    earlier = last.earthworks.works if last else ()
    section = Earthworks.of(task.section, [*earlier, works]).section(task.criteria)
    return _lowest(task, section, works, _methods(task), task.analysis.options)


def confirmed(task: FailingSection, last: Trial | None, works: Works, usual: Verdict) -> Verdict:
    """After `searched`. Raises NoRemedyError if the works spoil earlier ones, or cannot be checked."""
    earlier, known = (last.earthworks.works, last.after.results) if last else ((), ())
    earthworks = Earthworks.of(task.section, [*earlier, works])
    section = earthworks.section(task.criteria)
    if earlier:
        earthworks = _together(task, earthworks, section)
    verdict = _closer(task, section, works, usual)
    if not verdict.holds:
        return verdict
    analysis = task.analysis
    after = judged(section, assess(section, analysis, task.is_cancelled), analysis, task.is_cancelled)
    for item in after.results:
        # A search that fails on one side may do better at another size; an unsuited method never will.
        if item.result.failed:
            error = NoRemedyError if item.result.trials else TooLargeError
            raise error(f"it cannot be checked by {item.result.method}: {item.result.status}")
    hiding = {Sliding.of(slip).sign for _, slip in failing(after)}
    for other in (works, *earlier):
        wanted = works.reserve if other is works else 1.0
        found = [Verdict(item, wanted) for item in answered_slips(task, other, after)]
        if other is not works and other.site.sign == works.site.sign and other.site.sign in hiding:
            hidden = _lowest(task, section, other, _methods(task), task.analysis.options)
            found.append(hidden._replace(wanted=wanted))
        if failed := [item for item in found if not item.holds]:
            return failed[0]
    after = with_lower_slip(section, after, verdict.lowest, _MISSED) if verdict.lowest else after
    # What the denser search found for earlier works stands where these leave its ground alone.
    start, end = works.offsets
    for item in known:
        slip = item.result.slip
        if slip and not (min(slip.x_toe, slip.x_crest) < end and max(slip.x_toe, slip.x_crest) > start):
            after = with_lower_slip(section, after, item, _MISSED)
    own = filter(None, (verdict.lowest, *answered_slips(task, works, after)))
    lowest = min(own, key=lambda item: item.margin, default=None)
    return Verdict(lowest, 1.0, Trial(earthworks, section, after))


def answered_slips(task: FailingSection, works: Works, assessment: Assessment) -> Iterator[CaseResult]:
    for item in (*assessment.results, *assessment.nearer):
        slip = item.result.slip or item.result.spencer_slip
        if slip and Sliding.of(slip).meets(works.site.sign, answered_for(task, works)):
            yield item


def _methods(task: FailingSection) -> tuple[str, ...]:
    """Only a method of slices can be held to some slips."""
    return tuple([method for method in task.analysis.methods if method in METHODS_OF_SLICES] or ["bishop"])


def _closer(task: FailingSection, section: Section, works: Works, verdict: Verdict) -> Verdict:
    analysis, methods = task.analysis, _methods(task)
    if verdict.margin > (_NEAR_WITH_SUPPORTS if task.section.reinforcement else works.near):
        return verdict
    verdicts = [verdict, _lowest(task, section, works, methods, replace(analysis.options, effort=_DENSER))]
    if isinstance(works, Wall):
        wedges = (
            CaseResult(case, lowest_wedge(section, works, case, analysis.options)) for case in analysis.load_cases
        )
        verdicts += [Verdict(wedge, works.reserve) for wedge in wedges if wedge.margin < works.reserve]
    return min(verdicts, key=lambda item: item.margin)


def _lowest(
    task: FailingSection, section: Section, works: Works, methods: tuple[str, ...], options: Options
) -> Verdict:
    """The load cases are tried worst first, and no more once one has failed."""
    low, high = (works.site.sign * u for u in answered_for(task, works))
    options = replace(options, meeting=(low, high), by_side=False, second_opinions=False)
    found: list[CaseResult] = []
    cases = (item.load_case for item in sorted(task.before.results, key=lambda item: item.margin))
    for case in dict.fromkeys(cases):
        results = assess(section, Analysis(methods, (case,), options), task.is_cancelled).results
        found += [item for item in results if item.result.fs]
        if any(item.margin < works.reserve for item in found):
            break
    return Verdict(min(found, key=lambda item: item.margin, default=None), works.reserve)


def _together(task: FailingSection, earthworks: Earthworks, section: Section) -> Earthworks:
    """With each wall checked again beside the other works."""
    joined = []
    for works in earthworks.works:
        others = Earthworks.of(task.section, [item for item in earthworks.works if item is not works])
        if not isinstance(works, Wall) and any(map(others.digs_up, works.elements(task.criteria))):
            raise TooLargeError("the works for two slopes would run into each other")
        if isinstance(works, Wall):
            works = checked(works, section, task.analysis.load_cases, task.criteria)
            if failed := [check for check in works.checks if not check.passes]:
                raise NoRemedyError(
                    f"beside the other works, the wall on the {works.site.name} {failed[0].failure}"
                )
        joined.append(works)
    return replace(earthworks, works=tuple(joined))
