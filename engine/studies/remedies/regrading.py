"""A plain, flatter slope: a cut taken back from its toe, or a fill built outward.

A bench comes after each tier's height of slope. It is as wide as the failing slip reaches behind the crest
(Nayak and Padmaja), and no narrower than the designer's least bench.
"""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from .bare_faces import FLATTEST, fill_gradient
from .failing_section import FailingSection
from .lines import Line, between, higher, level_at, lower, rounded_up, turned
from .sites import Site
from .works import Form, TooLargeError, Works

_STEEPEST = 80


@dataclass(frozen=True, eq=False)
class Regrading(Works):
    kind: ClassVar[str] = "regrading"

    angle: int
    bench: float
    benches: int

    @property
    def figures(self) -> dict[str, float]:
        return {"angle": self.angle, "bench": self.bench * bool(self.benches)}

    @property
    def size(self) -> str:
        return f"slope of {self.angle}°"

    def describe(self) -> str:
        benches = f", with {self.benches} bench{'es' * (self.benches > 1)} of {self.bench:g} m"
        return f"{self.site.name} flattened to {self.angle}°{benches * bool(self.benches)}"


def regrading_forms(tasks: Sequence[FailingSection], sites: Sequence[Site]) -> Iterator[Form]:
    """With the least benches too, since a slab may reach far up a hillside."""
    least, steepest = tasks[0].criteria.bench_width, min(map(_present_angle, sites))
    for bench in sorted({rounded_up(max(least, *(site.reach for site in sites)), 0.5), least}):
        yield RegradingForm(max(steepest, FLATTEST), bench)


@dataclass(frozen=True)
class RegradingForm(Form):
    """Each size is one degree flatter than the last."""

    kind: ClassVar[str] = Regrading.kind

    steepest: int
    bench: float

    @property
    def largest(self) -> int:
        return self.steepest - FLATTEST

    def build(self, task: FailingSection, site: Site, size: int, setting: Hashable = None) -> Regrading:
        angle = self.steepest
        if not site.is_cut:
            angle = min(angle, math.floor(math.degrees(math.atan(fill_gradient(task, task.criteria)))))
        slope = _slope(site, max(angle - size, FLATTEST), self.bench, task.criteria.tier_height)
        if slope is None:
            raise TooLargeError(f"no flatter {site.name} meets the ground within the section's width")
        return slope


def _present_angle(site: Site) -> int:
    return math.floor(min(math.degrees(math.atan(site.gradient)), _STEEPEST) + 1e-9)


def _slope(site: Site, angle: int, bench: float, lift: float) -> Regrading | None:
    """None if it does not meet the ground again within the section."""
    turn = 1 if site.is_cut else -1
    ground = turned(site.ground, turn)
    (start, level), past = (
        ((site.toe, site.foot), site.crest) if site.is_cut else ((-site.crest, -site.top), -site.toe)
    )
    run, points = lift / math.tan(math.radians(angle)), [(start, level)]
    while points[-1][0] <= ground[-1, 0]:
        u, z = points[-1]
        points += [(u + run, z + lift), (u + run + bench, z + lift)]
    line = np.array(points)
    end = _daylight(ground, line, past)
    if end is None or end <= start:
        return None
    surface = lower(between(line, start, end), ground)
    benches = int((line[1::2, 0] < end - 0.01).sum())
    formation = surface = turned(surface, turn)
    if not site.is_cut:
        formation = between(site.ground, -end, -start)
        surface = higher(surface, formation)
    return Regrading(site, surface, formation, float(surface[0, 1]), angle, bench, benches)


def _daylight(ground: Line, line: Line, past: float) -> float | None:
    """The first place beyond `past` where the line is no longer under the ground."""
    u = np.union1d(ground[:, 0], line[:, 0])
    u = np.append(past, u[(u > past) & (u <= ground[-1, 0])])
    depth = level_at(ground, u) - level_at(line, u)
    out = np.flatnonzero(depth <= 1e-9)
    if not len(out):
        return None
    i = out[0]
    return float(u[i - 1] + (u[i] - u[i - 1]) * depth[i - 1] / (depth[i - 1] - depth[i])) if i else past
