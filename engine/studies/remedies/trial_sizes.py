"""The sizes of one kind of works at one site. The next to try comes from a line through the margins so far."""

from __future__ import annotations

import math
from dataclasses import dataclass, field

import numpy as np

from ...model.result import Slip
from ...model.section import Section
from ..assessment import NOT_ANALYSED, Assessment
from .failing_section import FailingSection
from .sites import Site, meets
from .works import NoRemedyError, Works


@dataclass(eq=False)
class TrialSizes:
    """Sizes run from 0 to `largest`."""

    task: FailingSection
    site: Site
    largest: int
    # The least factor over its target at each size tried; None where the works could not be built.
    margins: dict[int, float | None] = field(default_factory=dict)

    def build(self, size: int) -> Works:
        """Raises NoRemedyError if that size will not do."""
        raise NotImplementedError

    def together(self, works: Works, section: Section) -> Works | None:
        """The works as they are with those of other sites in the section. None if they will not do there."""
        return works

    def strengthen(self, works: Works, slip: Slip, size: int) -> bool:
        """Whether the works were changed, other than in size, to stop this slip."""
        return False

    def next_size(self) -> int | None:
        """None if the largest has failed."""
        failed = max((size for size, margin in self.margins.items() if (margin or 0) < 1), default=-1)
        passed = min((size for size in self.margins if size > failed), default=self.largest + 1)
        if failed >= self.largest:
            return None
        if failed < 0 or passed == failed + 1:
            return failed + 1
        known = sorted((size, margin) for size, margin in self.margins.items() if margin and size <= passed)[-2:]
        guess = failed + self.largest / 4 if passed > self.largest else (failed + passed) / 2
        if len(known) == 2 and math.isfinite(known[1][1]):
            (first, low), (second, high) = known
            guess = first + (1 - low) * (second - first) / (high - low) if high > low else self.largest
            if passed > self.largest:
                # Gains shrink as the works grow, so a straight line falls short.
                guess = failed + 1.2 * (guess - failed)
        return int(np.clip(math.ceil(guess), failed + 1, passed - 1))

    def next_works(self) -> tuple[int, Works] | None:
        while (size := self.next_size()) is not None:
            try:
                return size, self.build(size)
            except NoRemedyError:
                self.margins[size] = None
                if size >= self.largest:
                    raise
        return None

    def record(self, size: int, works: Works, assessment: Assessment) -> None:
        slips = [(item.margin, item.result.slip or item.result.spencer_slip) for item in assessment.results]
        own = [(margin, slip) for margin, slip in slips if slip and meets(slip, works.site.sign, works.span)]
        margin, slip = min(own, key=lambda pair: pair[0], default=(math.inf, None))
        if assessment.rating == NOT_ANALYSED:
            self.margins[size] = None
        elif not (slip and margin < 1 and self.strengthen(works, slip, size)):
            self.margins[size] = margin
