"""Geogrid walls of each height: lengthened until they pass their own checks, and lined up along a run."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import ClassVar, cast

import numpy as np

from .bare_faces import standing_gradient
from .checks import CLOSEST_SPACING, TENSION, checked
from .earthworks import Earthworks
from .failing_section import FailingSection
from .layout import LARGEST_SIZE, Layout, Setting
from .lines import facing, level_at, rounded_up
from .sites import Site
from .wall_geometry import Check, Wall
from .works import Form, NoRemedyError, Placed, Works

_MOST_LENGTHENINGS = 6
# Grids are no longer than this many heights, or else this many metres: a higher wall is then the better answer.
_LONGEST, _LONG_GRID = 3.0, 8.0
# The heights that are tried, in tiers.
_HEIGHTS = (1 / 3, 1 / 2, 3 / 4, 1, 1.5, 2, 2.5, 3, 4, 5, 7, 10)
# Along the road, a face turns away from it and a base falls against it by no more than this.
_GENTLY = 0.1
# Of a base, in metres.
BASE_STEP = 0.3


def wall_forms(tasks: Sequence[FailingSection], sites: Sequence[Site]) -> Iterator[Form]:
    """From a low wall under the slope to one that takes all of it, which is also tried with closer grids."""
    criteria, highest = tasks[0].criteria, max(site.height for site in sites)
    heights = sorted({min(round(share * criteria.tier_height, 1), criteria.max_height) for share in _HEIGHTS})
    # A cut's wall may have to hold the hillside behind its face too.
    heights = heights[: sum(height < highest - 0.05 for height in heights) + 1 + sites[0].is_cut]
    yield from (WallForm(height, criteria.max_spacing) for height in heights)
    yield WallForm(heights[-1], max(round(criteria.max_spacing / 2, 1), CLOSEST_SPACING))


def walls_of(works: Iterable[Works]) -> list[Wall]:
    return [item for item in works if isinstance(item, Wall)]


@dataclass(frozen=True)
class WallForm(Form):
    kind: ClassVar[str] = Wall.kind

    height: float
    spacing: float

    @property
    def largest(self) -> int:
        return LARGEST_SIZE

    def build(self, task: FailingSection, site: Site, size: int, setting: Hashable = None) -> Wall:
        """Lengthened until it passes its own checks."""
        longest = min(task.criteria.max_length, max(_LONGEST * self.height, _LONG_GRID))
        criteria = replace(task.criteria, max_spacing=self.spacing, max_length=longest)
        asked = cast(Setting, setting or Setting())
        layout = Layout(site, criteria, self.height, size, _gradient(task), facing(task.bedrock, site.sign))
        earlier: dict[tuple[int, str], tuple[float, float]] = {}
        for _ in range(_MOST_LENGTHENINGS):
            wall = layout.wall(asked)
            built = Earthworks.of(task.section, [wall]).section(criteria)
            wall = checked(wall, built, task.analysis.load_cases, criteria)
            failed = sorted((check for check in wall.checks if not check.passes), key=lambda check: check.margin)
            if not failed:
                return wall
            lengths = [tier.length for tier in wall.tiers]
            # A tier that is shorter than was asked has run out of room.
            short = [tier for tier, pair in enumerate(zip(lengths, asked.lengths), 1) if pair[0] < pair[1] - 1e-6]
            if stuck := [check for check in failed if check.tier in short]:
                failed = stuck
                break
            for check in reversed(failed):
                length, key = wall.tiers[check.tier - 1].length, (check.tier, check.name)
                needed = _needed(length, max(check.margin, 1e-3), earlier.get(key))
                lengths[check.tier - 1], earlier[key] = (
                    max(lengths[check.tier - 1], needed),
                    (length, check.margin),
                )
            asked = asked._replace(lengths=tuple(lengths))
        raise NoRemedyError(_failed(wall, failed[0], longest))

    def settings(self, run: Sequence[Placed]) -> Sequence[Hashable]:
        """One line of face, a base that steps gently, and in each band one length of grid for each tier."""
        if len({item.chainage for item in run}) == 1:
            return [None] * len(run)
        walls = walls_of(item.works for item in run)
        chainage = np.array([item.chainage for item in run])
        eased = _GENTLY * np.abs(chainage - chainage[:, None])
        stretching = np.array([item.task.analysis.road.stretching for item in run])
        road = np.array([level_at(item.task.ground, 0) for item in run])
        setbacks = (np.abs([wall.setting_out for wall in walls]) / stretching - eased).max(axis=1) * stretching
        bases = (np.array([wall.tiers[0].base for wall in walls]) - road + eased).min(axis=1) + road
        settings = []
        for item, setback, base in zip(run, setbacks.tolist(), bases.tolist()):
            tiers = zip_longest(*(wall.tiers for wall, other in zip(walls, run) if other.band == item.band))
            lengths = tuple(max(tier.length for tier in same if tier) for same in tiers)
            settings.append(Setting(rounded_up(setback, 0.1), -rounded_up(-base, BASE_STEP), lengths))
        return settings


def _gradient(task: FailingSection) -> float:
    """Of the fill on top, with 5% to spare, or it would govern every search."""
    gradient = 0.95 * standing_gradient(task.section, task.analysis.load_cases, task.criteria)
    if task.analysis.options.min_depth < task.criteria.max_spacing:
        # The thin wedge over the top grid then counts, and its base is steeper than the ground.
        return max(gradient - 0.27, 0)
    return gradient


def _needed(length: float, margin: float, earlier: tuple[float, float] | None) -> float:
    """The next length to try. For sliding, 1 / margin is a straight line in 1 / length."""
    growth = margin**-0.75
    if earlier and earlier[0] < length and earlier[1] > 0:
        rate = (1 / earlier[1] - 1 / margin) / (1 / earlier[0] - 1 / length)
        growth = 1 / max(1 - length * (1 / margin - 1) / rate, 0.1) if rate > 0 else math.inf
    return length * float(np.clip(growth, 1.02, 1.6))


def _failed(wall: Wall, check: Check, max_length: float) -> str:
    advice = "; try a stronger grid" if check.name == TENSION else ""
    length = wall.tiers[check.tier - 1].length
    if check.name != TENSION and wall.site.is_cut and length < max_length:
        advice = "; a wider section would allow longer grids"
    return (
        f"a wall on the {wall.site.name} ({wall.height:.1f} m high, with grids of "
        f"{length:g} m) {check.failure} ({check.load_case}){advice}"
    )
