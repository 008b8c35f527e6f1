"""A shallow slip dug out, and replaced with rock fill that is laid no steeper than it stands."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from .bare_faces import fill_gradient
from .failing_section import FailingSection
from .lines import Line, between, facing, higher, level_at, lower, spliced, turned
from .sites import Site
from .works import ROCK_FILL, Form, NoRemedyError, TooLargeError, Works

# In metres. A deeper slip is not shallow, and its pit would not stand.
_DEPTHS = (1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0)
# How far the pit goes beyond each end of the slip, over the slip's length.
_OVERRUNS = (0.1, 0.5)


@dataclass(frozen=True, eq=False)
class Replacement(Works):
    kind: ClassVar[str] = "replacement"
    filled_with: ClassVar[str] = ROCK_FILL

    depth: float

    @property
    def figures(self) -> dict[str, float]:
        return {"depth": self.depth}

    @property
    def size(self) -> str:
        return f"{self.depth:g} m deep"

    def describe(self) -> str:
        width = np.ptp(self.formation[:, 0])
        return f"{self.site.name} dug out {self.depth:g} m deep over {width:.0f} m, and replaced with rock fill"


def replacement_forms(tasks: Sequence[FailingSection], sites: Sequence[Site]) -> Iterator[Form]:
    yield from map(ReplacementForm, _OVERRUNS)


@dataclass(frozen=True)
class ReplacementForm(Form):
    kind: ClassVar[str] = Replacement.kind

    overrun: float

    @property
    def largest(self) -> int:
        return len(_DEPTHS) - 1

    def build(self, task: FailingSection, site: Site, size: int, setting: Hashable = None) -> Replacement:
        slip, depth, (first, last) = site.slip, _DEPTHS[size], site.room
        if slip.depth > _DEPTHS[-1]:
            raise TooLargeError(f"the slip in the {site.name} is {slip.depth:.1f} m deep, too deep to dig out")
        beyond = self.overrun * (slip.head - slip.toe) + depth / 2
        start, end = max(slip.toe - beyond, first), min(slip.head + beyond, last)
        gradient = fill_gradient(task, task.criteria.with_rock_fill)
        # Away from the road: a cut is taken back, and a fill built outward.
        if site.is_cut:
            surface = _flattened(between(site.ground, start, last), end, gradient)
        else:
            surface = _flattened(turned(between(site.ground, first, end)), -start, gradient)
        if surface is None:
            raise TooLargeError(f"rock fill on the {site.name} would not meet the ground at a slope that stands")
        if not site.is_cut:
            # The pit may go on under the road, which is built again as it was.
            surface, end = turned(surface), max(end, min(slip.head + depth / 2, task.criteria.road_width / 2))
            start = surface[0, 0]
        top = lower(spliced(site.ground, surface), site.ground)
        sides = math.tan(math.radians(task.criteria.excavation_angle))
        pit = higher(between(top, start, end) - (0, depth), facing(task.bedrock, site.sign))
        pit = higher(
            pit, np.array([(start, level_at(top, start)), (end, level_at(top, start) - sides * (end - start))])
        )
        pit = higher(
            pit, np.array([(start, level_at(top, end) - sides * (end - start)), (end, level_at(top, end))])
        )
        if not np.ptp(pit[:, 0]):
            raise NoRemedyError(f"the {site.name} is too narrow to dig out")
        return Replacement(site, surface, lower(pit, top), float(surface[0, 1]), depth)


def _flattened(ground: Line, past: float, gradient: float) -> Line | None:
    """Cut down to rise no faster than this, as far as the first place beyond `past` that needs no cutting."""
    ground = spliced(ground, np.array([(past, level_at(ground, past))])) if past < ground[-1, 0] else ground
    u, z = ground.T
    cut = np.minimum.accumulate(z - gradient * u) + gradient * u
    ends = np.flatnonzero((u >= past - 1e-9) & (cut >= z - 1e-9))
    if not len(ends):
        return None
    line = np.column_stack([u, cut])[: ends[0] + 1]
    if len(line) > 1 and u[ends[0] - 1] >= past:
        # It comes out of the ground between two of its points.
        before = ends[0] - 1
        gap, closing = z[before] - cut[before], gradient * (u[ends[0]] - u[before]) - (z[ends[0]] - z[before])
        line[-1] = ground[before] + (ground[ends[0]] - ground[before]) * gap / closing
    return line
