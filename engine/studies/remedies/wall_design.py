"""The design of geogrid walls for one section: each passes its own checks, and the section reaches its targets."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import cast

import numpy as np

from ...model.codes import remedies as codes
from ...model.finding import Finding
from ...model.load_cases import LoadCase
from ...model.result import CIRCULAR, Slip
from ...model.section import Section
from ..assessment import Analysis, assess
from .bare_faces import standing_gradient
from .checks import CLOSEST_SPACING, TENSION, checked
from .failing_section import FailingSection, Trial
from .layout import LARGEST_SIZE, lay_out
from .lines import level_at
from .remedy import WALL, Remedy, built
from .sites import Site
from .sizing import Sizing
from .trial_sizes import TrialSizes
from .wall_geometry import Check, Wall
from .wedge_slips import lowest_wedge
from .works import Earthworks, NoRemedyError, Works, buoyancy

_MOST_LENGTHENINGS = 6
_ENOUGH_TRIALS = 5
_SAFE_WHILE_OPEN = 1.2


def design_walls(task: FailingSection) -> Remedy:
    def finish(earthworks: Earthworks) -> Section:
        section = earthworks.section(task.criteria)
        grids = [item for wall in walls_of(earthworks) for item in wall.reinforcement(task.criteria.grid_strength)]
        return replace(section, reinforcement=(*section.reinforcement, *grids))

    try:
        trial = Sizing(task, _WallLadder.at, finish, "wall", _ENOUGH_TRIALS).smallest()
    except NoRemedyError as error:
        return Remedy(WALL, failure=str(error))
    walls = walls_of(trial.earthworks)
    figures = {
        "height": max(wall.height for wall in walls),
        "tiers": max(len(wall.tiers) for wall in walls),
        "grid_length": max(grid.length for wall in walls for grid in wall.grids),
        "embedment": max(wall.embedment for wall in walls),
    }
    return built(WALL, trial, figures, tuple(_findings(task, trial)))


def walls_of(earthworks: Earthworks | None) -> list[Wall]:
    return [item for item in earthworks.works if isinstance(item, Wall)] if earthworks else []


@dataclass(eq=False)
class _WallLadder(TrialSizes):
    # Of the fill on top of the wall.
    gradient: float = 0.0
    spacing: float = 0.0
    walls: dict[tuple[int, float], Wall] = field(default_factory=dict)

    @classmethod
    def at(cls, task: FailingSection, site: Site) -> TrialSizes:
        # With 5% to spare, or the fill on top would govern every search.
        gradient = 0.95 * standing_gradient(task.section, task.analysis.load_cases, task.criteria)
        if task.analysis.options.min_depth < task.criteria.max_spacing:
            # The thin wedge over the top grid then counts, and its base is steeper than the ground.
            gradient = max(gradient - 0.27, 0)
        ladder = cls(task, site, 0, gradient=gradient, spacing=task.criteria.max_spacing)
        for size in range(LARGEST_SIZE, 0, -1):
            with suppress(NoRemedyError):
                lay_out(site, task.criteria, size, gradient)
                return replace(ladder, largest=size)
        return ladder

    def build(self, size: int) -> Wall:
        if (size, self.spacing) not in self.walls:
            self.walls[size, self.spacing] = self._lengthened(size)
        return self.walls[size, self.spacing]

    def together(self, works: Works, section: Section) -> Works | None:
        wall = checked(cast(Wall, works), section, self.task.analysis.load_cases, self.task.criteria)
        return wall if all(check.passes for check in wall.checks) else None

    def strengthen(self, works: Works, slip: Slip, size: int) -> bool:
        """Closer grids stop a slip that cuts through them, where longer ones would not."""
        if not isinstance(works, Wall) or self.spacing <= CLOSEST_SPACING:
            return False
        path = np.array(slip.points) * (self.site.sign, 1)
        anchored = [
            grid.pullout * (tier.face + grid.length - u) >= self.task.criteria.grid_strength
            for tier in works.tiers
            for grid in tier.grids
            for u in path[1:, 0][(path[:-1, 1] < grid.level) & (path[1:, 1] >= grid.level)]
            if tier.face <= u <= tier.face + grid.length
        ]
        if not anchored or (size < self.largest and sum(anchored) < max(len(works.grids) / 3, 2)):
            return False
        self.spacing = max(round(0.7 * max(grid.spacing for grid in works.grids), 1), CLOSEST_SPACING)
        return True

    def _lengthened(self, size: int) -> Wall:
        """Until it passes its own checks."""
        task, criteria = self.task, replace(self.task.criteria, max_spacing=self.spacing)
        lengths: list[float] = []
        earlier: dict[tuple[int, str], tuple[float, float]] = {}
        for _ in range(_MOST_LENGTHENINGS):
            wall = lay_out(self.site, criteria, size, self.gradient, lengths)
            wall = checked(
                wall, Earthworks.of(task.section, [wall]).section(criteria), task.analysis.load_cases, criteria
            )
            failed = sorted((check for check in wall.checks if not check.passes), key=lambda check: check.margin)
            if not failed:
                return wall
            asked, lengths = lengths, [tier.length for tier in wall.tiers]
            # A tier that is shorter than was asked has run out of room.
            stuck = [
                check
                for check in failed
                if lengths[check.tier - 1] < sum(asked[check.tier - 1 : check.tier]) - 1e-6
            ]
            if stuck:
                failed = stuck
                break
            for check in reversed(failed):
                length, key = wall.tiers[check.tier - 1].length, (check.tier, check.name)
                needed = _needed(length, max(check.margin, 1e-3), earlier.get(key))
                lengths[check.tier - 1], earlier[key] = (
                    max(lengths[check.tier - 1], needed),
                    (length, check.margin),
                )
        raise NoRemedyError(_failed(wall, failed[0], criteria.max_length))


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
        f"the largest wall that fits the {wall.site.name} ({wall.height:.1f} m high, with grids of "
        f"{length:g} m) {check.failure} ({check.load_case}){advice}"
    )


def _of_wedges(task: FailingSection, trial: Trial) -> Iterator[Finding]:
    """In the governing load case only, since the wedges cost nearly as much as a search."""
    if trial.after.governing is None:
        return
    case = trial.after.governing.load_case
    for wall in walls_of(trial.earthworks):
        fs = lowest_wedge(trial.section, wall, case, task.analysis.options)
        if fs < case.target:
            yield codes.WALL_WEDGE(
                site=wall.site.name, fs=math.floor(fs * 100) / 100, target=case.target, case=case.name
            )


def _findings(task: FailingSection, trial: Trial) -> Iterator[Finding]:
    criteria, earthworks, walls = task.criteria, trial.earthworks, walls_of(trial.earthworks)
    yield from _of_wedges(task, trial)
    if any(wall.is_shored for wall in walls):
        yield codes.SHORING()
    else:
        # By Bishop's method, whatever the design used: this is only a caution.
        options = replace(task.analysis.options, search=CIRCULAR, second_opinions=False)
        fs = assess(
            earthworks.open_excavation(), Analysis(("bishop",), (LoadCase("site"),), options), task.is_cancelled
        ).fs
        if fs is not None and fs < _SAFE_WHILE_OPEN:
            yield codes.OPEN_EXCAVATION(fs=math.floor(fs * 100) / 100)
    road = np.linspace(-criteria.road_width / 2, criteria.road_width / 2, 30)
    if (level_at(earthworks.finished, road) - level_at(earthworks.dug, road)).max() > 0.05:
        yield codes.GRIDS_UNDER_ROAD()
    if task.analysis.options.search == CIRCULAR:
        yield codes.SIZED_ON_CIRCLES()
    if any(buoyancy(task.section, case, criteria) for case in task.analysis.load_cases):
        yield codes.DRAINS_BLOCKED()
