"""Works at one site, and the forms that each kind of works can take."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np

from ...model.section import Reinforcement
from .design_criteria import DesignCriteria
from .failing_section import FailingSection
from .lines import Line, facing
from .sites import Site, Span, Use

# Items of the rates table.
FILL, ROCK_FILL = "fill", "rock fill"
# In metres: a slip that takes in less of the works than this passes them by.
GRAZING = 0.5
# Works are sized to only just pass, and no search finds the very lowest slip, so they aim this far over a target.
RESERVE = 1.02


class NoRemedyError(Exception):
    """These works cannot be built here. The message says why."""


class TooLargeError(NoRemedyError):
    """Nor can larger works of the same form."""


@dataclass(frozen=True, eq=False)
class Works:
    """Lines are on the site's axis. Fill lies between the formation and the finished ground."""

    kind: ClassVar[str]
    filled_with: ClassVar[str] = FILL
    reserve: ClassVar[float] = RESERVE
    # Under this margin they are searched again, more densely. It is over twice what the usual search may miss.
    near: ClassVar[float] = 1.06
    use: ClassVar[Use] = Use.DUG

    site: Site
    # The new ground, over the stretch where it changes.
    surface: Line
    # The bottom of the excavation.
    formation: Line
    # Water drains out of the fill down to this level.
    outfall: float

    @property
    def span(self) -> Span:
        ends = self.surface[[0, -1], 0], self.formation[[0, -1], 0]
        return float(np.min(ends)), float(np.max(ends))

    @property
    def offsets(self) -> Span:
        """The span, on the section's axis."""
        return self._as_offsets(self.span)

    @property
    def anchorage(self) -> Span | None:
        """The offsets of the natural ground that they hold on to."""
        return None

    @property
    def harmed(self) -> Span:
        """A slip that takes in any of this would damage the works."""
        start, end = self.span
        return start + min(GRAZING, (end - start) / 3), end - min(GRAZING, (end - start) / 3)

    @property
    def setting_out(self) -> float:
        """The place of its line in plan: the edge that is nearer the road."""
        return float(self.surface[0 if self.site.is_cut else -1, 0])

    @property
    def levels(self) -> Span:
        """Its lowest and its highest."""
        return float(self.formation[:, 1].min()), float(self.surface[:, 1].max())

    @property
    def land(self) -> float:
        """The width taken beyond the present face: behind a cut's crest, or in front of a fill's toe."""
        start, end = self.span
        return max(end - self.site.crest if self.site.is_cut else self.site.toe - start, 0.0)

    @property
    def quantities(self) -> dict[str, float]:
        """Per metre of road, besides earth and land."""
        return {}

    @property
    def figures(self) -> dict[str, float]:
        """Its dimensions, by name."""
        raise NotImplementedError

    @property
    def size(self) -> str:
        """What a contractor must know stays the same from one section to the next."""
        raise NotImplementedError

    def describe(self) -> str:
        raise NotImplementedError

    def elements(self, criteria: DesignCriteria) -> tuple[Reinforcement, ...]:
        return ()

    def on_section(self, line: Line) -> Line:
        return facing(line, self.site.sign)

    def point(self, u: float, level: float) -> tuple[float, float]:
        """On the section's axis, as it is stored."""
        return round(self.site.sign * u, 6), round(level, 6)

    def _as_offsets(self, span: Span) -> Span:
        return span if self.site.sign > 0 else (-span[1], -span[0])


class Placed(NamedTuple):
    """Works in one of the sections along a run."""

    works: Works
    task: FailingSection
    chainage: float
    # Neighbours in one band have one size.
    band: int


class Form:
    """One way to build a kind of works, in sizes from 0 to `largest`. Forms are frozen dataclasses."""

    kind: ClassVar[str]

    @property
    def largest(self) -> int:
        raise NotImplementedError

    def build(self, task: FailingSection, site: Site, size: int, setting: Hashable = None) -> Works:
        """Raises NoRemedyError if that size will not do."""
        raise NotImplementedError

    def settings(self, run: Sequence[Placed]) -> Sequence[Hashable]:
        """What to build each with again, so that neighbours line up. None leaves it as it is."""
        return [None] * len(run)
