"""A berm of fill against the toe of a slope: level on top, and in front as steep as the fill stands."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from .bare_faces import fill_gradient
from .failing_section import FailingSection
from .lines import between, higher, level_at, meeting, reaching, rounded_up, turned
from .sites import Site, Use
from .works import Form, TooLargeError, Works

_LARGEST = 12
# Over the height of the slope, for the smallest and the largest size.
_HEIGHTS, _WIDTHS = (0.15, 0.6), (0.0, 1.2)
# In metres, for a roller.
_NARROWEST = 3.0


@dataclass(frozen=True, eq=False)
class Berm(Works):
    kind: ClassVar[str] = "berm"
    use: ClassVar[Use] = Use.COVERED

    # Over the slope's toe.
    height: float
    # Of its top.
    width: float
    # Of its front.
    gradient: float

    @property
    def figures(self) -> dict[str, float]:
        return {"height": self.height, "width": self.width}

    @property
    def size(self) -> str:
        return f"top {self.width:g} m wide"

    def describe(self) -> str:
        size = f"{self.height:.1f} m high and {self.width:g} m wide"
        return f"berm {size} at the toe of the {self.site.name}, with its front at 1 in {1 / self.gradient:.1f}"


def berm_forms(tasks: Sequence[FailingSection], sites: Sequence[Site]) -> Iterator[Form]:
    yield BermForm(max(site.height for site in sites))


@dataclass(frozen=True)
class BermForm(Form):
    kind: ClassVar[str] = Berm.kind

    # Of the highest slope along the run.
    slope_height: float

    @property
    def largest(self) -> int:
        return _LARGEST

    def build(self, task: FailingSection, site: Site, size: int, setting: Hashable = None) -> Berm:
        height = rounded_up(site.height * float(np.interp(size, (0, _LARGEST), _HEIGHTS)), 0.1)
        width = rounded_up(_NARROWEST + self.slope_height * float(np.interp(size, (0, _LARGEST), _WIDTHS)), 0.5)
        top = site.foot + height
        back = reaching(site.ground, site.toe, top) or site.crest
        gradient = fill_gradient(task, task.criteria)
        toe = meeting(turned(site.ground), width - back, -top, gradient)
        if toe is None:
            raise TooLargeError(f"the ground falls too steeply under the {site.name} to found a berm")
        if site.is_cut and -toe < task.criteria.clearance:
            raise TooLargeError(f"a berm has no room between the road and the {site.name}")
        foot, formation = float(level_at(site.ground, -toe)), between(site.ground, -toe, back)
        surface = higher(np.array([(-toe, foot), (back - width, top), (back, top)]), formation)
        return Berm(site, surface, formation, foot, height, width, gradient)
