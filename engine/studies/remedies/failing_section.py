"""A section that needs a remedy, and the trials of works in it."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

from ...model.load_cases import LoadCase
from ...model.result import Slip
from ...model.section import Section
from ..assessment import Analysis, Assessment, CaseResult, assess
from .design_criteria import DesignCriteria
from .works import Earthworks


@dataclass(frozen=True)
class FailingSection:
    section: Section
    before: Assessment
    criteria: DesignCriteria
    is_cancelled: Callable[[], bool]

    @property
    def analysis(self) -> Analysis:
        return self.before.analysis

    def assess(self, section: Section) -> Assessment:
        """The load cases are tried worst first, and no more once one has failed."""
        found: dict[LoadCase, Assessment] = {}
        for item in sorted(self.before.results, key=lambda item: item.margin):
            if (case := item.load_case) not in found:
                found[case] = assess(section, replace(self.analysis, load_cases=(case,)), self.is_cancelled)
                if any(item.margin < 1 for item in found[case].results):
                    break
        results = (item for case in self.before.load_cases if case in found for item in found[case].results)
        return replace(self.before, results=tuple(results))


class Trial(NamedTuple):
    earthworks: Earthworks
    section: Section
    # Where it passes, as a fresh analysis of the section gives it.
    after: Assessment


def failing(assessment: Assessment) -> list[tuple[CaseResult, Slip]]:
    """The slips under their targets, worst first."""
    items = sorted((item for item in assessment.results if item.margin < 1), key=lambda item: item.margin)
    return [(item, slip) for item in items if (slip := item.result.slip or item.result.spencer_slip)]


def shortfall(item: CaseResult) -> str:
    fs = math.floor((item.result.fs or 0) * 100) / 100
    return f"{fs:.2f} against {item.load_case.target:g} ({item.load_case.name})"
