"""The remedies of one analysed section, under the load cases and search settings that it was analysed with."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from ...model.result import OK, never
from ...model.section import Section
from ..assessment import ADEQUATE, NOT_ANALYSED, Analysis, Assessment, assess
from .costs import Rates
from .design_criteria import DesignCriteria
from .drainage import drain
from .failing_section import FailingSection
from .regrading import regrade
from .remedy import DRAINAGE, REGRADING, WALL, Remedy
from .wall_design import design_walls

NOT_NEEDED, NONE_WORKS = "no remedy needed", "no {} works"
_DESIGNERS = {WALL: design_walls, REGRADING: regrade, DRAINAGE: drain}


@dataclass(frozen=True)
class Comparison:
    before: Assessment
    remedies: Mapping[str, Remedy] = field(default_factory=dict)

    def chosen(self, rates: Rates) -> Remedy | None:
        """The cheapest that works. One with no price is chosen only if no other works."""
        working = [(rates.cost(item.quantities), item) for item in self.remedies.values() if item.section]
        return min(working, key=lambda pair: (pair[0] is None, pair[0] or 0))[1] if working else None

    @property
    def status(self) -> str:
        if self.before.rating == NOT_ANALYSED:
            return f"{NOT_ANALYSED}: {self.before.status}"
        if self.before.rating == ADEQUATE:
            return NOT_NEEDED
        if any(item.section for item in self.remedies.values()):
            return OK
        if len(self.remedies) == 1:
            return "".join(f"{NONE_WORKS.format(kind)}: {item.failure}" for kind, item in self.remedies.items())
        reasons = ". ".join(f"{kind.capitalize()}: {item.failure}" for kind, item in self.remedies.items())
        return f"{NONE_WORKS.format('remedy')}. {reasons}"


def with_target(analysis: Analysis, target: float | None, seismic_target: float | None) -> Analysis:
    """None leaves each case the target that it has."""
    cases = [
        replace(case, target=(seismic_target if case.kh else target) or case.target)
        for case in analysis.load_cases
    ]
    return replace(analysis, load_cases=tuple(cases))


def study(
    section: Section,
    analysis: Analysis,
    criteria: DesignCriteria,
    kinds: Sequence[str],
    is_cancelled: Callable[[], bool] = never,
) -> Comparison:
    if analysis.options.circle or analysis.options.polyline:
        return Comparison(
            Assessment(refusal="only one given surface was solved; analyse the section with a search")
        )
    # Afresh, since a stored factor may be older than the model beside it.
    before = assess(
        section, replace(analysis, options=replace(analysis.options, partial_factors=False)), is_cancelled
    )
    if before.rating in (ADEQUATE, NOT_ANALYSED):
        return Comparison(before)
    task = FailingSection(section, before, criteria, is_cancelled)
    return Comparison(before, {kind: _DESIGNERS[kind](task) for kind in kinds})
