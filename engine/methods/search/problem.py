"""One section and one method of slices, ready to score trial surfaces."""

from __future__ import annotations

import copy
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...model.errors import InputError
from ...model.finding import Finding
from ...model.geometry import Geometry
from ...model.result import SIDES, THINNEST_COVER, Options
from ...model.road import NO_THREAT, THREATS, Road
from ...model.section import Section
from ..equilibrium.slicer import Slicer
from ..equilibrium.slices import Slices
from ..equilibrium.solution import Solver
from ..equilibrium.surfaces import Surfaces
from ..equilibrium.tangents import solve_with_tangents
from .facing import Facing, is_punched
from .floors import floors_of
from .minimum_depth import MinimumDepth

# Slices in a batch whose arrays stay in the processor's cache.
BATCH_SLICES = 12000
# The scope of a trial: 0 or 1 keeps it wholly on that side of the centreline, and this lets it go anywhere.
ANYWHERE = 2
# Once it has freed a block this large, the GNU allocator stops handing memory back to the system after each batch.
np.empty(2_000_000)


def within(values: np.ndarray, low: np.ndarray | float, high: np.ndarray | float) -> np.ndarray:
    """As `clip`, whose checks in NumPy 1 cost several times its work on a small batch."""
    return np.minimum(np.maximum(values, low), high)


class Found(NamedTuple):
    """One surface and its factor."""

    fs: float
    surface: Surfaces
    findings: tuple[Finding, ...] = ()
    # The name and solver of the method whose factor this is, where the one asked for has no solution.
    stand_in: tuple[str, Solver] | None = None


class Problem:
    def __init__(self, section: Section, solver: Solver, options: Options) -> None:
        self.geometry = Geometry(section)
        layers = zip(self.geometry.materials, self.geometry.presence)
        if not any(present.any() and not material.is_bedrock for material, present in layers):
            raise InputError("the section is all bedrock, which no slip can cut")
        self.slicer = Slicer(self.geometry)
        self.solver = solver
        self.options = options
        self.floors = floors_of(self.geometry)
        self.min_depth = MinimumDepth(self.geometry, options, self.floors)
        self.trials = 0
        self.unsolved = 0
        is_search = not (options.circle or options.polyline)
        self._facing = Facing(self.geometry) if section.reinforcement and is_search else None
        self._line_loads = [self.geometry.on_top(load.x) for load in section.line_loads] * is_search
        # For each side, the lowest factor among the slips that a facing would hold.
        self.sloughing = np.full(2, np.inf)
        # Where the sides meet, in the geometry's coordinates.
        self.centreline = -self.geometry.origin[0]
        self.centreline_distance = float(np.interp(self.centreline, self.geometry.x, self.geometry.distance))
        # The least and the most distance along the ground, for each scope.
        middle, end = self.centreline_distance, self.geometry.distance[-1]
        self._scopes = np.array([[0, middle, 0], [middle, end, end]])

    def with_solver(self, solver: Solver) -> Problem:
        """The same problem for another method, whose trials are not counted here."""
        other = copy.copy(self)
        other.solver, other.sloughing = solver, self.sloughing.copy()
        return other

    def with_min_depth(self, depth: float) -> Problem:
        other = self.with_solver(self.solver)
        other.options = self.options.with_min_depth(depth)
        other.min_depth = MinimumDepth(self.geometry, other.options, self.floors)
        return other

    @cached_property
    def sides(self) -> tuple[str | None, ...]:
        """The parts that each get a result. None is the whole section."""
        if not self.options.by_side:
            return (None,)
        has_ground = (self.centreline > 0, self.centreline < self.geometry.x[-1])
        return tuple(side for side, present in zip(SIDES, has_ground) if present)

    def breakpoints_of(self, side: str | None) -> np.ndarray:
        x = self.geometry.x
        if side is None:
            return x
        return x.clip(None, self.centreline) if side == SIDES[0] else x.clip(self.centreline, None)

    def is_level(self, side: str | None) -> bool:
        return bool(np.ptp(self.geometry.ground_at(self.breakpoints_of(side))) <= self.geometry.tolerance)

    def side_index(self, x_toe: np.ndarray, x_head: np.ndarray) -> np.ndarray:
        """Each slip's place in `sides`."""
        return ((x_toe + x_head >= 2 * self.centreline) & (len(self.sides) > 1)).astype(np.intp)

    def side_at(self, ends: np.ndarray) -> np.ndarray:
        """As `side_index`, for pairs of distances along the ground."""
        return self.side_index(*np.interp(ends, self.geometry.distance, self.geometry.x))

    def scope_at(self, ends: np.ndarray) -> np.ndarray:
        """A side's own slips are kept on it, or a weaker slope across the road would draw them all away."""
        if len(self.sides) == 1:
            return np.full(ends.shape[1], ANYWHERE)
        beyond = ends - self.centreline_distance
        return np.where(beyond.max(axis=0) <= 0, 0, np.where(beyond.min(axis=0) >= 0, 1, ANYWHERE))

    def kept_in_scope(self, ends: np.ndarray, scope: np.ndarray) -> np.ndarray:
        return self._kept_meeting(self.kept_threatening(within(ends, *self._scopes.take(scope, axis=1))))

    def _kept_meeting(self, ends: np.ndarray) -> np.ndarray:
        if self.options.meeting is None:
            return ends
        geometry = self.geometry
        low, high = np.interp(self.centreline + np.array(self.options.meeting), geometry.x, geometry.distance)
        if low < high:
            return np.stack([np.minimum(ends[0], high), np.maximum(ends[1], low)])
        return np.stack([np.maximum(ends[0], high), np.minimum(ends[1], low)])

    def meets(self, x: np.ndarray) -> np.ndarray:
        """Which slips `Options.meeting` lets count, from the x of their toes and of their heads."""
        if self.options.meeting is None:
            return np.ones(x.shape[1], dtype=bool)
        low, high = self.options.meeting
        sign, slack = np.sign(high - low), 1e3 * self.geometry.tolerance
        toe, head = sign * (x - self.centreline)
        return (toe < head) & (toe <= sign * high + slack) & (head >= sign * low - slack)

    def kept_threatening(self, ends: np.ndarray) -> np.ndarray:
        """A harmless slip is drawn out to the verge, where the lowest threat often lies, instead of being lost."""
        road, geometry = self.options.threatening, self.geometry
        if road is None:
            return ends
        toe, head = ends
        limits = self.centreline + np.array([-1, 1]) * (road.clearance - 1e-3)
        left, right = np.interp(limits, geometry.x, geometry.distance)
        is_harmless = self.is_harmless(road, np.interp(ends, geometry.distance, geometry.x))
        moves_right = toe > head
        toe = np.where(is_harmless, np.where(moves_right, np.maximum(toe, left), np.minimum(toe, right)), toe)
        return np.array([toe, np.where(moves_right, np.minimum(head, right), np.maximum(head, left))])

    def is_harmless(self, road: Road, x: np.ndarray) -> np.ndarray:
        """For the x of toes and of heads."""
        heights = self.geometry.ground_at(x) - self.geometry.ground_at(np.array([self.centreline]))
        return road.threats(*np.array([x - self.centreline, heights]).swapaxes(0, 1)) == THREATS.index(NO_THREAT)

    def is_held_back(self, ends: np.ndarray, scope: np.ndarray) -> np.ndarray:
        """Which trials have come to the centreline, and might be lower were they free to cross it."""
        gap = np.abs(ends - self.centreline_distance).min(axis=0)
        return (scope != ANYWHERE) & (gap < 0.03 * np.abs(ends[1] - ends[0]))

    def best_rival(self, ends: np.ndarray, scope: np.ndarray, fs: np.ndarray) -> np.ndarray:
        """For each trial, the lowest factor that would hide it. One that is free may yet leave its side."""
        side, is_free = self.side_at(ends), scope == ANYWHERE
        rivals = (side == side[:, None]) & (is_free[:, None] | ~is_free)
        return np.where(rivals, fs, np.inf).min(axis=1, initial=np.inf)

    def factors(self, surfaces: Surfaces) -> np.ndarray:
        """Infinite for a surface that does not slide or count, or that the method cannot solve."""
        slices, solution = solve_with_tangents(self.solver, self.slicer.cut(surfaces))
        fs = self.counted(slices, solution.fs)
        if self.options.on_trials:
            self.options.on_trials(surfaces, fs)
        return fs

    def counted(self, slices: Slices, fs: np.ndarray) -> np.ndarray:
        """Tallies these trials, and gives their factors as `factors` does."""
        surfaces = slices.surfaces
        unsolved = np.isnan(fs)
        self.trials += len(fs)
        self.unsolved += int(np.count_nonzero(unsolved))
        fs = np.where(unsolved, np.inf, fs)
        if self.options.max_distance is not None:
            ends = surfaces.x[[0, -1]] - self.centreline
            fs[np.maximum(ends.min(axis=0), -ends.max(axis=0)) > self.options.max_distance] = np.inf
        if road := self.options.threatening:
            fs[self.is_harmless(road, surfaces.x[[0, -1]])] = np.inf
        for x in self._line_loads:
            # A load with no width would crush any ground, given a slip that is small enough.
            is_thin = (self.geometry.ground_at(surfaces.x) - surfaces.z).max(axis=0) < 0.97 * THINNEST_COVER
            fs[is_thin & ((surfaces.x[0] > x) != (surfaces.x[-1] > x))] = np.inf
        if self.options.meeting:
            fs[~self.meets(surfaces.x[[0, -1]])] = np.inf
        if self._facing:
            held = self._facing.holds(slices)
            np.minimum.at(self.sloughing, self.side_index(*surfaces.x[[0, -1]])[held], fs[held])
            fs[held | is_punched(slices)] = np.inf
        return fs
