"""One section and one method of slices, ready to score trial surfaces."""

from __future__ import annotations

import copy
from typing import NamedTuple

import numpy as np

from ...model.errors import InputError
from ...model.finding import Finding
from ...model.geometry import Geometry
from ...model.result import SIDES, Options
from ...model.section import Section
from ..equilibrium.slicer import Slicer
from ..equilibrium.slices import Slices
from ..equilibrium.solution import Solver
from ..equilibrium.surfaces import Surfaces
from ..equilibrium.tangents import solve_with_tangents
from .facing import Facing

# Slices in a batch whose arrays stay in the processor's cache.
BATCH_SLICES = 8000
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
        layers = zip(section.layers, self.geometry.presence)
        if not any(present.any() and not layer.material.is_bedrock for layer, present in layers):
            raise InputError("the section is all bedrock, which no slip can cut")
        self.slicer = Slicer(self.geometry)
        self.solver = solver
        self.options = options
        self.trials = 0
        self.unsolved = 0
        self._facing = (
            Facing(self.geometry) if section.reinforcement and not (options.circle or options.polyline) else None
        )
        # For each side, the lowest factor among the slips that a facing would hold.
        self.sloughing = np.full(2, np.inf)
        # Where the sides meet, in the geometry's coordinates.
        self.centreline = -self.geometry.origin[0]

    def with_solver(self, solver: Solver) -> Problem:
        """The same problem for another method, whose trials are not counted here."""
        other = copy.copy(self)
        other.solver, other.sloughing = solver, self.sloughing.copy()
        return other

    @property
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

    def kept_on_side(self, ends: np.ndarray, side: np.ndarray) -> np.ndarray:
        """Pairs of distances along the ground, moved where need be to centre on their side's very edge.

        On a hillside the lowest slip of one side often lies there, spanning the road.
        """
        geometry = self.geometry
        ends = within(ends, 0, geometry.distance[-1])
        if len(self.sides) == 1:
            return ends
        x = np.interp(ends, geometry.distance, geometry.x)
        middle = self.centreline + (2 * side - 1) * 10 * geometry.tolerance
        has_strayed = ((x[0] + x[1]) / 2 - middle) * (2 * side - 1) < 0
        if not has_strayed.any():
            return ends
        room = np.minimum(middle, geometry.x[-1] - middle)
        half = within((x[1] - x[0]) / 2, -room, room)
        moved = np.interp([middle - half, middle + half], geometry.x, geometry.distance)
        return np.where(has_strayed, moved, ends)

    def factors(self, surfaces: Surfaces) -> np.ndarray:
        """Infinite for a surface that does not slide or count, or that the method cannot solve."""
        slices, solution = solve_with_tangents(self.solver, self.slicer.cut(surfaces))
        return self.counted(slices, solution.fs)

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
        if self._facing:
            held = self._facing.holds(slices)
            np.minimum.at(self.sloughing, self.side_index(*surfaces.x[[0, -1]])[held], fs[held])
            fs[held] = np.inf
        return fs
