"""Trial wedge mechanisms: polylines whose shapes have a third row, the lean of the side at each vertex."""

from __future__ import annotations

import numpy as np

from ..equilibrium.slices import differences
from ..search.problem import Problem
from ..search.trial_polylines import Kinds, Polylines
from .cutting import WedgeCutter, base_surfaces
from .equilibrium import solve_wedges

# Straight bases cannot follow rough bedrock, so they may clip it by this share of the slip's length.
_ROCK_CLIPPED = 0.01


class WedgeTrials(Polylines):
    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self.cutter = WedgeCutter(problem.slicer)

    def factors(self, shape: np.ndarray, kinds: Kinds, slices: int) -> np.ndarray:
        fs = np.full(shape.shape[-1], np.inf)
        points = self.vertices(shape, kinds)
        tops = self.cutter.tops(points, shape[2, 1:-1])
        parts = max(slices // (points.shape[1] - 1), 2)
        surfaces = base_surfaces(points, parts)
        possible = self.is_possible(points, kinds) & self.fits_the_ground(surfaces, kinds.cracked)
        possible &= sides_fit(self.problem, points, tops)
        floor = self.problem.geometry.floor
        if floor is not None and possible.any():
            clipped = (floor(surfaces.x) - surfaces.z).max(axis=0)
            possible &= clipped < _ROCK_CLIPPED * np.abs(points[0, -1] - points[0, 0])
        if possible.any():
            found = admissible_factors(self.cutter, points[..., possible], tops[..., possible], parts)
            fs[possible] = self.problem.counted(
                self.problem.slicer.cut(surfaces.pick(np.nonzero(possible)[0])), found
            )
        return fs

    def moves(self, points: np.ndarray) -> np.ndarray:
        planar = super().moves(points)
        inner = np.arange(1, points.shape[1] - 1)
        moves = np.pad(planar, ((0, 1), (0, 0), (0, len(inner)), (0, 0)))
        moves[2, inner, planar.shape[2] + inner - 1] = 2
        return moves


def sides_fit(problem: Problem, points: np.ndarray, tops: np.ndarray) -> np.ndarray:
    """Sides rise through the ground to its surface, in order, between the toe and the head."""
    direction = np.sign(points[0, -1] - points[0, 0])
    order = differences(np.vstack([points[0, :1], tops[0], points[0, -1:]])) * direction
    x, z = np.linspace(points[:, 1:-1], tops, 6, endpoint=False, axis=1)
    is_buried = (problem.geometry.ground_at(x) > z).all(axis=(0, 1))
    return (order > 0).all(axis=0) & (tops[1] > points[1, 1:-1]).all(axis=0) & is_buried


def admissible_factors(cutter: WedgeCutter, points: np.ndarray, tops: np.ndarray, parts: int) -> np.ndarray:
    """NaN where tension leaves a face with less than no strength, which would make a false minimum."""
    solution = solve_wedges(cutter.cut(points, tops, parts)[0])
    is_sound = (np.vstack([solution.bases.strength, solution.sides.strength]) >= 0).all(axis=0)
    return np.where(is_sound | np.isinf(solution.fs), solution.fs, np.nan)
