"""The steepest plain slope that reaches the targets: a cut taken back from its toe, or a fill built outward.

A bench comes after each tier's height of slope. It is as wide as the failing slip reaches behind the crest
(Nayak and Padmaja), and no narrower than the designer's least bench.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, field

import numpy as np

from .bare_faces import ravelling, standing_gradient
from .failing_section import FailingSection
from .lines import Line, between, higher, level_at, lower
from .remedy import REGRADING, Remedy, built
from .sites import Site
from .sizing import Sizing
from .trial_sizes import TrialSizes
from .works import NoRemedyError, Works

_STEEPEST, _FLATTEST = 80, 8


@dataclass(frozen=True, eq=False)
class Regrading(Works):
    angle: int
    bench: float
    benches: int

    def describe(self) -> str:
        benches = f", with {self.benches} bench{'es' * (self.benches > 1)} of {self.bench:g} m" * bool(
            self.benches
        )
        return f"{self.site.name} flattened to {self.angle}°{benches}"


def regrade(task: FailingSection) -> Remedy:
    try:
        trial = Sizing(
            task, _SlopeLadder.at, lambda earthworks: earthworks.section(task.criteria), "regrading", 12
        ).smallest()
    except NoRemedyError as error:
        return Remedy(REGRADING, failure=str(error))
    slopes = [item for item in trial.earthworks.works if isinstance(item, Regrading)]
    figures = {
        "angle": min(slope.angle for slope in slopes),
        "bench": max(slope.bench * bool(slope.benches) for slope in slopes),
    }
    cuts = [slope for slope in slopes if slope.site.is_cut]
    findings = [finding for cut in cuts for finding in ravelling(task, trial.section, cut, cut.angle)]
    return built(REGRADING, trial, figures, tuple(findings))


@dataclass(eq=False)
class _SlopeLadder(TrialSizes):
    # Each size is one degree flatter than the last.
    slopes: list[Regrading] = field(default_factory=list)

    @classmethod
    def at(cls, task: FailingSection, site: Site) -> TrialSizes:
        bench = math.ceil(max(site.reach, task.criteria.bench_width) * 2 - 1e-6) / 2
        angles = range(_steepest(task, site), _FLATTEST - 1, -1)
        slopes = [slope for angle in angles if (slope := _slope(site, angle, bench, task.criteria.tier_height))]
        if not slopes:
            raise NoRemedyError(f"no flatter {site.name} meets the ground within the section's width")
        return cls(task, site, len(slopes) - 1, slopes=slopes)

    def build(self, size: int) -> Works:
        return self.slopes[size]


def _steepest(task: FailingSection, site: Site) -> int:
    """No steeper than the present face, nor than new fill stands at."""
    angle = min(math.degrees(math.atan2(site.top - site.foot, site.crest - site.toe)), _STEEPEST)
    if not site.is_cut:
        standing = math.degrees(
            math.atan(standing_gradient(task.section, task.analysis.load_cases, task.criteria))
        )
        if standing < _FLATTEST:
            raise NoRemedyError(f"new fill on the {site.name} would not reach the targets even at {_FLATTEST}°")
        angle = min(angle, standing)
    return math.floor(angle + 1e-9)


def _slope(site: Site, angle: int, bench: float, lift: float) -> Regrading | None:
    """None if it does not meet the ground again within the section."""
    # A fill is a cut turned half a turn: it starts from the crest, and lies above the ground.
    turn = 1 if site.is_cut else -1
    ground = site.ground[::turn] * turn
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
    formation = surface = surface[::turn] * turn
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
