"""A section that needs a remedy, and the slips in it that are to be treated."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...model.geometry import Geometry
from ...model.result import Slip
from ...model.road import NO_THREAT
from ...model.section import Section
from ..assessment import Analysis, Assessment, CaseResult
from ..threats import assess_by_road
from .design_criteria import DesignCriteria
from .lines import Line


@dataclass(frozen=True, eq=False)
class FailingSection:
    section: Section
    before: Assessment
    criteria: DesignCriteria
    is_cancelled: Callable[[], bool]

    @property
    def analysis(self) -> Analysis:
        return self.before.analysis

    @cached_property
    def ground(self) -> Line:
        return np.array(self.section.ground)

    @cached_property
    def bedrock(self) -> Line:
        """Its top, which is far down where there is none."""
        geometry = Geometry(self.section)
        if geometry.floor is None:
            return self.ground[[0, -1]] - (0, 1e3)
        # Just inside each segment's ends, since the rock may step where it starts.
        x = (geometry.x[:-1, None] + np.diff(geometry.x)[:, None] * (1e-9, 1 - 1e-9)).ravel()
        return np.column_stack([x, np.maximum(geometry.floor(x), -1e3)]) + geometry.origin

    def assess(self, section: Section) -> Assessment:
        return assess_by_road(section, self.analysis, self.is_cancelled)


def failing(assessment: Assessment, treats_all: bool = True) -> list[tuple[CaseResult, Slip]]:
    """The slips under their targets, worst first."""
    items = sorted((*assessment.results, *assessment.nearer), key=lambda item: item.margin)
    return [
        (item, slip)
        for item in items
        if item.margin < 1 and (treats_all or item.result.threat != NO_THREAT)
        if (slip := item.result.slip or item.result.spencer_slip)
    ]


def shortfall(item: CaseResult) -> str:
    fs = math.floor((item.result.fs or 0) * 100) / 100
    return f"{fs:.2f} against {item.load_case.target:g} ({item.load_case.name})"
