"""Trial slips of any shape, as chains of straight links, and how each is judged."""

from __future__ import annotations

from functools import partial
from typing import NamedTuple

import numpy as np

from ...model.crack import deepest_cracks, standing_heights
from ..equilibrium.morgenstern_price import spencer
from ..equilibrium.parallel_forces import ParallelForces, balance_forces
from ..equilibrium.slices import differences
from ..equilibrium.solution import MIN_FACTOR, Solver
from ..equilibrium.surfaces import Surfaces
from ..equilibrium.tangents import solve_with_tangents
from .admissibility import MARGIN, Admissibility, steepness
from .necks import body_ends
from .problem import Problem, within
from .trial_polylines import Kinds, Polylines

# A crack that the section lacks is opened only as far as tension demands, or as pays well: at its deepest it
# must lower the factor by this share. So published searches, which assume none, still agree.
_CRACK_PRICE_ON_SEAM, _CRACK_PRICE = 0.15, 0.6


class Verdict(NamedTuple):
    """Each array ends in the axis of surfaces."""

    # What the search lowers: the factor, raised where the slip breaks a rule; infinite where it has none.
    merit: np.ndarray
    fs: np.ndarray
    angle: np.ndarray
    pivot: np.ndarray
    multiplier: np.ndarray
    stiffness: np.ndarray
    # The share of the allowed tension that is in use, and the slice on the toe side of where that is.
    tension: np.ndarray
    tightest: np.ndarray
    # The effective normal stress on each base, at which curved envelopes take their tangents.
    stress: np.ndarray

    def pick(self, index: np.ndarray) -> Verdict:
        return Verdict(*(array[..., index] for array in self))


class Chains(Polylines):
    """In a shape, the head's z is the depth of a crack that the search itself has opened there."""

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self.admissibility = Admissibility(problem.geometry)
        self._deepest_cracks = deepest_cracks(problem.geometry)
        self._standing_heights = standing_heights(problem.geometry)
        self._crack_prices = np.where(
            [floor.is_seam for floor in problem.floors], _CRACK_PRICE_ON_SEAM, _CRACK_PRICE
        )

    def deepest_crack(self, x: np.ndarray, kinds: Kinds) -> np.ndarray:
        return np.interp(x, self.problem.geometry.x, self._deepest_cracks)

    def standing_height(self, x: np.ndarray, kinds: Kinds) -> np.ndarray:
        return np.interp(x, self.problem.geometry.x, self._standing_heights)

    def vertices(self, shape: np.ndarray, kinds: Kinds) -> np.ndarray:
        points = super().vertices(shape, kinds)
        if shape[1, -1].any():
            x, z = points[:, -1]
            deepest = np.minimum(self.deepest_crack(x, kinds), z - self.floor_at(x, kinds.floor))
            points[1, -1] -= within(shape[1, -1], 0, np.maximum(deepest, 0))
        return points

    def handicap(self, points: np.ndarray, kinds: Kinds) -> np.ndarray:
        """What the search multiplies a factor by, for the crack that it has opened at the head."""
        geometry, (x, z) = self.problem.geometry, points[:, -1]
        deepest, ground = self.deepest_crack(x, kinds), geometry.ground_at(x)
        share = (ground - z) / np.where(deepest > 0, deepest, np.inf)
        # Rock that could stand higher than the whole slip does not open easily.
        standing = self.standing_height(x, kinds)
        strength = np.maximum(standing / np.maximum(ground - points[1].min(axis=0), geometry.tolerance), 1)
        return 1 + self._crack_prices[kinds.floor] * share * strength**3

    def settled(self, shape: np.ndarray, kinds: Kinds, parts: int) -> np.ndarray:
        """The shapes within their scope, over their floor, and sunk to the minimum depth if need be."""
        points = self.vertices(shape, kinds)
        surfaces = self.linked(points, kinds, parts)
        spare = self.spare_depth(surfaces.x, surfaces.z).max(axis=0)
        shape = shape.copy()
        shape[0, [0, -1]] = self.problem.kept_in_scope(shape[0, [0, -1]], kinds.scope)
        sunk = points[1, 1:-1] + 1.02 * np.minimum(spare, 0)
        shape[1, 1:-1] = np.maximum(sunk, self.floor_at(points[0, 1:-1], kinds.floor))
        return shape

    def spare_depth(self, x: np.ndarray, z: np.ndarray) -> np.ndarray:
        return self.problem.geometry.ground_at(x) - z - self.problem.min_depth.at(x)

    def linked(self, points: np.ndarray, kinds: Kinds, parts: int) -> Surfaces:
        """Each link in equal parts, which ride over the floor where it rises through them."""
        shares = (np.arange(parts) / parts)[:, None]
        edges = points[:, :-1, None] + differences(points)[:, :, None] * shares
        x, z = np.concatenate([edges.reshape(2, -1, points.shape[-1]), points[:, -1:]], axis=1)
        floor = self.floor_at(x, kinds.floor)
        rides = z <= floor + self.problem.geometry.tolerance
        z[1:-1] = np.maximum(z[1:-1], floor[1:-1])
        # Where a slip leaves bare rock, the way to its first edge may lie in any layer.
        rides[[0, -1]] = False
        return Surfaces(x, z, on_floor=rides[:-1] & rides[1:])

    def judge(self, shape: np.ndarray, kinds: Kinds, parts: int, angle: np.ndarray | None) -> Verdict:
        """By forces alone, with the side forces at `angle`; or with none, by Spencer's method and its rules."""
        points = self.vertices(shape, kinds)
        solver: Solver = spencer if angle is None else partial(balance_forces, angle)
        # Impossible shapes are solved with the rest, and refused afterwards.
        with np.errstate(all="ignore"):
            surfaces = self.linked(points, kinds, parts)
            is_possible = self.is_possible(points, kinds) & self.fits_the_ground(surfaces, kinds.cracked)
            if road := self.problem.options.threatening:
                is_possible &= ~self.problem.is_harmless(road, body_ends(self.problem.geometry, surfaces))
            slices, solution = solve_with_tangents(solver, self.problem.slicer.cut(surfaces))
            fs = self.problem.counted(slices, np.where(is_possible, solution.fs, np.inf))
            angle_found = np.arctan(solution.figures["lambda"])
            forces = ParallelForces(slices, fs, angle_found)
            stress = forces.normal / (slices.width * slices.secant) if slices.curved else np.empty((0, len(fs)))
            if angle is not None:
                none = np.zeros(len(fs))
                merit = fs * np.maximum(steepness(slices).max(axis=0), 1) ** 4
                return Verdict(merit, fs, angle, none, none, none, none, none, stress)
            turning = forces.turning()
            usage = self.admissibility.usage(forces, turning)
            merit = fs * np.maximum(usage.worst / MARGIN, 1) * self.handicap(points, kinds)
            merit[~(merit > 1.001 * MIN_FACTOR)] = np.inf
        return Verdict(merit, fs, angle_found, *turning[:3], usage.tension, usage.tightest, stress)
