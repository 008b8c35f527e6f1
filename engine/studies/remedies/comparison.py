"""The remedies of one analysed section, under the load cases and methods that it was analysed with."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from ...model.result import AUTO, OK, never
from ...model.section import Section
from ..assessment import ADEQUATE, NOT_ANALYSED, Analysis, Assessment
from ..stretches import Station
from ..threats import assess_by_road
from .costs import STUDY_RATES, Rates
from .design_criteria import DesignCriteria
from .drainage import drain
from .failing_section import FailingSection, failing
from .kinds import DRAINAGE, WORKS
from .remedy import Remedy, built
from .runs import Place, Runs
from .slopes import Treatment

NOT_NEEDED, HARMLESS, NONE_WORKS = "no remedy needed", "no threat to the road", "no {} works"
OK_FOR_THE_ROAD, UNPROVEN = "ok for the road", "unproven"
# A section's model, and what it was analysed with.
Analysed = tuple[Section, Analysis]


@dataclass(frozen=True)
class Comparison:
    before: Assessment
    remedies: Mapping[str, Remedy] = field(default_factory=dict)

    def chosen(self, rates: Rates) -> Remedy | None:
        """The cheapest that works. One whose main item has no price is chosen only if no other works."""

        def price(remedy: Remedy) -> tuple[bool, float]:
            cost = rates.cost(remedy.quantities)
            is_unpriced = remedy.kind in WORKS and WORKS[remedy.kind].main_item not in rates.items
            return cost is None or is_unpriced, cost or 0

        return min((item for item in self.remedies.values() if item.section), key=price, default=None)

    def status(self, rates: Rates) -> str:
        if not self.remedies:
            return status_without_works(self.before)
        if chosen := self.chosen(rates):
            return status_of(chosen)
        for item in self.remedies.values():
            if item.is_unproven:
                return f"{UNPROVEN}: {item.failure}"
        return none_works({kind: item.failure or "" for kind, item in self.remedies.items()})


def status_of(remedy: Remedy) -> str:
    """`ok` is kept for a section in which no slip at all is left under its target."""
    return remedy.failure or (OK if remedy.after and remedy.after.rating == ADEQUATE else OK_FOR_THE_ROAD)


def status_without_works(before: Assessment) -> str:
    if before.rating == NOT_ANALYSED:
        return f"{NOT_ANALYSED}: {before.status}"
    unknown = [before.doubt, *(item.result.status for item in before.results if item.result.failed)]
    reason = next(filter(None, unknown), None)
    return f"{NOT_ANALYSED}: {reason}" if reason else NOT_NEEDED if before.rating == ADEQUATE else HARMLESS


def none_works(reasons: Mapping[str, str]) -> str:
    """From what stood in the way of each kind, or of all under ""."""
    if len(set(reasons.values())) == 1:
        kind, reason = next(iter(reasons.items()))
        return (
            f"{NONE_WORKS.format(WORKS[kind].noun if kind in WORKS and len(reasons) == 1 else 'remedy')}: {reason}"
        )
    listed = ". ".join(f"{kind.capitalize()}: {reason}" for kind, reason in reasons.items())
    return f"{NONE_WORKS.format('remedy')}. {listed}"


def with_target(analysis: Analysis, target: float | None, seismic_target: float | None) -> Analysis:
    """None leaves each case the target that it has."""
    cases = [
        replace(case, target=(seismic_target if case.kh else target) or case.target)
        for case in analysis.load_cases
    ]
    return replace(analysis, load_cases=tuple(cases))


def for_design(analysis: Analysis) -> Analysis:
    """Works are sized on slips of any shape, whatever search rated the section."""
    return replace(analysis, options=replace(analysis.options, search=AUTO, partial_factors=False))


def is_current(known: Assessment, analysis: Analysis) -> bool:
    """Whether running this analysis would only give it again. The first release did not look for threats."""
    return known.analysis == analysis and all(item.result.threat for item in known.results if item.result.slip)


def failing_section(
    section: Section,
    analysis: Analysis,
    criteria: DesignCriteria,
    is_cancelled: Callable[[], bool],
    known: Assessment | None = None,
) -> FailingSection:
    """Analysed afresh, unless what is `known` of it is just what the design would run."""
    analysis = for_design(analysis)
    if analysis.options.circle or analysis.options.polyline:
        before = Assessment(refusal="only one given surface was solved; analyse the section with a search")
    elif known and is_current(known, analysis):
        before = known
    else:
        before = assess_by_road(section, analysis, is_cancelled)
    return FailingSection(section, before, criteria.stretched(analysis.road.stretching), is_cancelled)


def study(
    section: Section,
    analysis: Analysis,
    criteria: DesignCriteria,
    kinds: Sequence[str],
    is_cancelled: Callable[[], bool] = never,
    rates: Rates = STUDY_RATES,
    other_lines: Sequence[Analysed] = (),
) -> Comparison:
    """The same works must hold in any other line through the same point of the road that fails too."""
    tasks = [failing_section(section, analysis, criteria, is_cancelled)]
    if tasks[0].before.rating in (ADEQUATE, NOT_ANALYSED):
        return Comparison(tasks[0].before)
    tasks += [failing_section(*line, criteria, is_cancelled) for line in other_lines]
    if not any(failing(task.before, criteria.treats_all) for task in tasks):
        left = what_is_left(Treatment(tasks[0]))
        return Comparison(tasks[0].before, {kind: Remedy(kind, failure=left[""]) for kind in kinds if left})
    remedies = {kind: drain(tasks) if kind == DRAINAGE else _works(kind, tasks, rates) for kind in kinds}
    return Comparison(tasks[0].before, remedies)


def _works(kind: str, tasks: Sequence[FailingSection], rates: Rates) -> Remedy:
    lines = tuple(map(Treatment, tasks))
    for _ in Runs([Place(Station(None, 0, None, None, None), lines)], [kind], rates).treat():
        if any(item.blocking is None for line in lines for item in line.refusals):
            break
    for line in lines:
        for reason in what_is_left(line).values():
            return Remedy(kind, failure=reason if line is lines[0] else f"in the section's other line, {reason}")
    if lines[0].trial is None:
        return Remedy(kind, failure="the slope fails in the section's other line, and has no face in this one")
    remedy = built(kind, tasks[0], lines[0].trial)
    if doubt := doubt_of(lines):
        return Remedy(
            kind, failure=f"this holds on the known ground: {remedy.description}. But {doubt}", is_unproven=True
        )
    return remedy


def doubt_of(lines: Sequence[Treatment], side: str | None = None) -> str | None:
    return next((why for line in lines for own, why in line.now.doubts if side in (None, own)), None)


def what_is_left(line: Treatment) -> dict[str, str]:
    """Why the line stays under its target, as `Refusal.reasons` has it. Empty if it does not."""
    if failing(line.now, line.task.criteria.treats_all) and line.refusals:
        return line.refusals[0].reasons
    if left := [item for item in line.now.results if item.margin < 1 and item.result.threat is None]:
        return {"": f"{left[0].result.method} gives no slip from which to place the works"}
    return {}
