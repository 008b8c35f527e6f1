"""Trial polylines, and the rules that keep them kinematically possible."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...model.crack import crack_depths
from ..equilibrium.slices import differences
from ..equilibrium.surfaces import Surfaces
from .problem import BATCH_SLICES, Problem

# Degrees. A passive wedge is never steeper than 45°, and a sharper corner than this would lock.
STEEPEST_TOE, STEEPEST_HEAD, SHARPEST_BEND = 50, 85, 70
# A slip may bend the wrong way only gently, except to follow a layer over a rise.
REVERSE_BEND = 5


@dataclass(frozen=True)
class Kinds:
    """For each polyline: its scope, whether its head is a crack's foot, and which floor it may run along."""

    scope: np.ndarray
    cracked: np.ndarray
    floor: np.ndarray

    def pick(self, index: np.ndarray) -> Kinds:
        return Kinds(self.scope[index], self.cracked[index], self.floor[index])


class Polylines:
    """A shape is an array (2, vertices, polylines) of x and z, from toe to head.

    At the two ends it holds, in place of x, the distance along the ground, and z is not used.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._geometry = problem.geometry
        self._crack = crack_depths(self._geometry)
        self._floors = np.concatenate([floor.level.coefficients for floor in problem.floors], axis=-1)

    def floor_at(self, x: np.ndarray, floor: np.ndarray) -> np.ndarray:
        place = self._geometry.breakpoints.locate(x)
        start, rate = self._floors.take(place.segment + floor * (len(self._geometry.x) - 1), axis=-1)
        return start + rate * place.offset

    def shape_of(self, surface: Surfaces, segments: int) -> np.ndarray:
        """One surface as a shape, with its vertices closest where it bends most."""
        x, z = surface.x[:, 0], surface.z[:, 0]
        lengths = np.hypot(np.diff(x), np.diff(z))
        bends = np.pad(np.abs(np.diff(np.arctan2(np.diff(z), np.abs(np.diff(x))))), 1)
        turns = bends[1:] + bends[:-1]
        spread = np.cumsum(np.append(0, lengths / lengths.sum() + turns / max(turns.sum(), 2)))
        shape = np.array([np.interp(np.linspace(0, spread[-1], segments + 1), spread, axis) for axis in (x, z)])
        shape[0, [0, -1]] = np.interp(shape[0, [0, -1]], self._geometry.x, self._geometry.distance)
        shape[1, [0, -1]] = 0
        return shape

    def vertices(self, shape: np.ndarray, kinds: Kinds) -> np.ndarray:
        geometry = self._geometry
        points = shape[:2].copy()
        ends = self.problem.kept_in_scope(shape[0, [0, -1]], kinds.scope)
        points[:, [0, -1]] = [np.interp(ends, geometry.distance, axis) for axis in (geometry.x, geometry.ground)]
        points[1, -1] -= np.interp(points[0, -1], geometry.x, self._crack) * kinds.cracked
        points[1, 1:-1] = np.maximum(points[1, 1:-1], self.floor_at(points[0, 1:-1], kinds.floor))
        return points

    def factors(self, shape: np.ndarray, kinds: Kinds, slices: int) -> np.ndarray:
        fs = np.full(shape.shape[-1], np.inf)
        points = self.vertices(shape, kinds)
        possible = np.nonzero(self.is_possible(points, kinds))[0]
        size = BATCH_SLICES // slices + 1
        for start in range(0, len(possible), size):
            batch = possible[start : start + size]
            surfaces = self.surfaces(points[..., batch], kinds.pick(batch), slices)
            fitting = np.nonzero(self.fits_the_ground(surfaces, kinds.cracked[batch]))[0]
            if len(fitting):
                fs[batch[fitting]] = self.problem.factors(surfaces.pick(fitting))
        return fs

    def surfaces(self, points: np.ndarray, kinds: Kinds, slices: int) -> Surfaces:
        x, z = _edges(points, max(slices - (points.shape[1] - 2) // 2, 2))
        return Surfaces(x, z).kept_above(lambda at: self.floor_at(at, kinds.floor))

    def moves(self, points: np.ndarray) -> np.ndarray:
        """Unit changes, of shape (2, vertices, moves, starts).

        An end slides along the ground. An inner vertex rises, or slides along either of its segments, which keeps
        it in a seam. The toe's and the head's wedges also shift whole.
        """
        vertices, count = points.shape[1:]
        tangent = differences(points)
        tangent /= np.hypot(*tangent)
        inner = np.arange(1, vertices - 1)
        moves = np.zeros((2, vertices, 4, vertices, count))
        moves[1, inner, 0, inner] = 0.5
        moves[:, inner, 1, inner] = tangent[:, :-1]
        moves[:, inner, 2, inner] = tangent[:, 1:]
        moves[0, [0, -1], 0, [0, -1]] = 1
        for vertex in inner[:: max(vertices // 5, 1)]:
            wedge = slice(0, vertex + 1) if vertex < vertices / 2 else slice(vertex, None)
            moves[0, wedge, 3, vertex] = 1
        moves = moves.reshape(2, vertices, -1, count)
        return moves[:, :, moves.any(axis=(0, 1, 3))]

    def is_possible(self, points: np.ndarray, kinds: Kinds) -> np.ndarray:
        run, rise = differences(points)
        span = points[0, -1] - points[0, 0]
        run *= np.sign(span)
        angle = np.degrees(np.arctan2(rise, run))
        bend = differences(angle)
        on_floor = points[1] <= self.floor_at(points[0], kinds.floor) + self._geometry.tolerance
        crack = np.interp(points[0, -1], self._geometry.x, self._crack) * kinds.cracked
        return (
            (run.min(axis=0) > 1e-4 * np.abs(span) + 100 * self._geometry.tolerance)
            & (np.abs(span) > crack / 2)
            & (angle.min(axis=0) > -STEEPEST_TOE)
            & (angle.max(axis=0) < STEEPEST_HEAD)
            & (bend.max(axis=0) < SHARPEST_BEND)
            & ((bend > -REVERSE_BEND) | on_floor[1:-1]).all(axis=0)
        )

    def fits_the_ground(self, surfaces: Surfaces, cracked: np.ndarray) -> np.ndarray:
        geometry = self._geometry
        cover = geometry.ground_at(surfaces.x) - surfaces.z
        fits = cover.min(axis=0) > -geometry.tolerance
        needed = np.maximum(self.problem.min_depth.at(surfaces.x) - geometry.tolerance, 10 * geometry.tolerance)
        fits &= (cover >= needed).any(axis=0)
        if self._crack.any():
            fits &= cracked | (cover <= np.interp(surfaces.x, geometry.x, self._crack)).all(axis=0)
        return fits


def _edges(points: np.ndarray, parts: int) -> np.ndarray:
    """Even steps along each polyline, and its vertices too, however they bunch."""
    along = np.cumsum(np.hypot(*differences(points)), axis=0)
    along = np.vstack([np.zeros_like(along[0]), along / along[-1]])
    even = np.broadcast_to((np.arange(1, parts) / parts)[:, None], (parts - 1, along.shape[1]))
    edges = np.sort(np.vstack([along, even]), axis=0)
    edges[1:-1] += 1e-6 * (differences(edges)[:-1] < 1e-7)
    # Laid end to end, all the polylines take one interpolation.
    shift = 2 * np.arange(along.shape[1])
    return np.array([np.interp(edges + shift, (along + shift).T.ravel(), axis.T.ravel()) for axis in points])
