"""The values at which one section would just fail, in a form that another process can find."""

from __future__ import annotations

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from ...engine.model.section import Section
from ...engine.studies.assessment import Analysis
from ...engine.studies.back_analysis.curves import limit_curve
from ...engine.studies.back_analysis.limits import Unknown, limit_of
from .job import Drawing, Job
from .pool import IsCancelled


@dataclass(frozen=True)
class LimitJob(Job["np.ndarray | str"]):
    """With no `unknown`, c and φ of the material vary together. The value is the limit, or why there is none."""

    section: Section
    analysis: Analysis
    material: str
    unknown: Unknown | None
    side: str | None
    chart: Path | None = None

    def compute(self, is_cancelled: IsCancelled) -> tuple[np.ndarray | str, Drawing]:
        (case,), (method,) = self.analysis.load_cases, self.analysis.methods
        options = replace(self.analysis.options, is_cancelled=is_cancelled, second_opinions=False)
        if self.unknown:
            limit = np.array([limit_of(self.section, case, method, options, self.unknown, side=self.side).value])
        else:
            limit = limit_curve(self.section, case, method, options, self.material, self.side)
        return limit, lambda path: None

    def refused(self, reason: str) -> np.ndarray | str:
        return reason
