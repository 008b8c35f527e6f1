"""The values at which one section would just fail, in a form that another process can find."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from ...engine.model.errors import InputError
from ...engine.model.section import Section
from ...engine.studies.assessment import Analysis
from ...engine.studies.back_analysis.curves import limit_curve
from ...engine.studies.back_analysis.limits import WEAKENING, Unknown, limit_of
from .crew import IsCancelled
from .job import Drawing, Job


@dataclass(frozen=True)
class LimitJob(Job["np.ndarray | str"]):
    """With no `unknown`, c and φ of the material vary together. The value is the limit, or why there is none."""

    section: Section
    analysis: Analysis
    material: str
    unknown: Unknown | None
    side: str | None
    # Lines that were tried beside it. The one that needs the best ground sets the limit.
    others: tuple[Section, ...] = ()
    chart: Path | None = None

    def compute(self, is_cancelled: IsCancelled) -> tuple[np.ndarray | str, Drawing]:
        limits = [self._limit(self.section, is_cancelled)]
        for other in self.others:
            # It may lack the soil, or the side.
            with suppress(InputError):
                limits.append(self._limit(other, is_cancelled))
        weakens = self.unknown and self.unknown.key in WEAKENING
        return np.min(limits, axis=0) if weakens else np.max(limits, axis=0), lambda path: None

    def _limit(self, section: Section, is_cancelled: IsCancelled) -> np.ndarray:
        (case,), (method,) = self.analysis.load_cases, self.analysis.methods
        options = replace(self.analysis.options, is_cancelled=is_cancelled, second_opinions=False)
        if self.unknown:
            return np.array([limit_of(section, case, method, options, self.unknown, side=self.side).value])
        return limit_curve(section, case, method, options, self.material, self.side)

    def refused(self, reason: str) -> np.ndarray | str:
        return reason
