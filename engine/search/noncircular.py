"""The global search for the critical slip of any shape.

It starts from the critical circles, and from circles that run along the bottom of each layer in turn, which
finds a weak seam however thin it is. Each start becomes a polyline whose vertices are moved downhill in the
factor, and whose segments are halved as it settles.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..equilibrium.janbu import janbu_corrected
from ..equilibrium.slices import differences, means
from ..section.geometry import NO_FLOOR, Geometry
from ..section.piecewise import Piecewise
from .circular import search_circles
from .polylines import Kinds, Polylines
from .problem import Found, Problem

# Share of the final slices; rounds; first step over the slip's length; how many starts each side takes into
# the stage, and how far over its best they may be.
_STAGES = ((0.4, 14, 0.04, 0, 0), (0.6, 14, 0.012, 3, 1.15), (1.0, 10, 0.004, 2, 1.02))
_FIRST_SEGMENTS = 5
_STARTS_PER_FLOOR = 2
# Of the section's width. A slip rides this far over a boundary, so that rounding leaves it in its layer.
_CLEARANCE = 1e-5
# Multiples of the sum of all the moves that helped, and of the last rounds' drift.
_COMBINED = np.array([(0.3, 0), (0.6, 0), (1, 0), (1.8, 0), (0.5, 0.5), (0.5, 1.2), (1, 0.7), (1, 2), (0, 1)]).T


@dataclass
class _Starts:
    shape: np.ndarray
    kinds: Kinds
    fs: np.ndarray

    def best(self, count: int, ratio: float) -> _Starts:
        """The lowest few of each side, less those that have met at one minimum."""
        keep: list[int] = []
        for index in np.argsort(self.fs, kind="stable"):
            rivals = [other for other in keep if self.kinds.side[other] == self.kinds.side[index]]
            is_low = self.fs[index] < (ratio * self.fs[rivals[0]] if rivals else np.inf)
            if is_low and len(rivals) < count and not any(self._alike(index, rival) for rival in rivals):
                keep.append(index)
        chosen = np.array(keep, dtype=np.intp)
        return _Starts(self.shape[..., chosen], self.kinds.pick(chosen), self.fs[chosen])

    def _alike(self, first: int, second: int) -> bool:
        ends = self.shape[0, [0, -1]]
        apart = np.abs(ends[:, first] - ends[:, second]).sum() / abs(ends[1, first] - ends[0, first])
        return bool(apart < 0.05 and abs(self.fs[first] / self.fs[second] - 1) < 0.003)


def search_polylines(problem: Problem, circles: list[list[Found]]) -> list[list[Found]]:
    """For each side, its low slips, lowest first. `circles` are the circular search's, and stay among them."""
    floors = _floors(problem.geometry)
    polylines = Polylines(problem, floors)
    starts = _starts(polylines, floors, circles)
    found = [list(items) for items in circles]
    if starts is None:
        return found
    options = problem.options
    for stage, (share, rounds, step, count, ratio) in enumerate(_STAGES):
        if stage:
            starts.shape = _halved(polylines, starts)
            starts = starts.best(round(count * options.effort**0.25), ratio)
        if not len(starts.fs):
            break
        slices = round(options.slices * share)
        _sink_into_the_ground(polylines, starts, slices)
        _descend(polylines, starts, slices, round(rounds * options.effort**0.5), step)
        # Every stage's slips are kept, in case a finer one cannot be solved.
        final_fs = polylines.factors(starts.shape, starts.kinds, options.slices)
        surfaces = polylines.surfaces(polylines.vertices(starts.shape, starts.kinds), starts.kinds, options.slices)
        for index in np.nonzero(np.isfinite(final_fs))[0]:
            found[starts.kinds.side[index]].append(Found(final_fs[index], surfaces.pick([index])))
    return [sorted(items, key=lambda item: item.fs) for items in found]


def _floors(geometry: Geometry) -> list[Piecewise]:
    """The bedrock, then the bottom of each layer that lies on other soil."""
    rock = geometry.floor or Piecewise.through(geometry.breakpoints, np.full_like(geometry.x, NO_FLOOR))
    floors = [rock]
    for index, layer in enumerate(geometry.section.layers[1:], 1):
        if not layer.material.is_bedrock and geometry.presence[index - 1].any():
            bottom = np.minimum(geometry.tops[index] + _CLEARANCE * geometry.section.width, geometry.ground)
            floors.append(Piecewise.through(geometry.breakpoints, bottom).higher(rock))
    return floors


def _starts(polylines: Polylines, floors: list[Piecewise], circles: list[list[Found]]) -> _Starts | None:
    problem = polylines.problem
    # Janbu's method is quick, solves every surface, and ranks them well enough for a start.
    scout = problem.with_solver(janbu_corrected)
    seeds = [(0, circles), *((index, search_circles(scout, floor)) for index, floor in enumerate(floors))]
    chosen = [
        (floor, side, item.surface)
        for floor, by_side in seeds
        for side, items in enumerate(by_side)
        for item in items[:_STARTS_PER_FLOOR]
    ]
    if not chosen:
        return None
    geometry = problem.geometry
    shape = np.stack([polylines.shape_of(surface, _FIRST_SEGMENTS) for _, _, surface in chosen], axis=-1)
    head_cover = np.array([geometry.ground_at(item.x[-1, 0]) - item.z[-1, 0] for _, _, item in chosen])
    floor, side = np.array([item[:2] for item in chosen]).T
    kinds = Kinds(side, head_cover > 1e3 * geometry.tolerance, floor)
    return _Starts(shape, kinds, np.zeros(len(chosen)))


def _sink_into_the_ground(polylines: Polylines, starts: _Starts, slices: int) -> None:
    """A few chords are shallower than their arc, and may miss the minimum depth or leave the ground."""
    points = polylines.vertices(starts.shape, starts.kinds)
    share = (points[0] - points[0, 0]) / (points[0, -1] - points[0, 0])
    length = np.abs(starts.shape[0, -1] - starts.shape[0, 0])
    for depth in (0.001, 0.002, 0.004, 0.008, 0.016, 0):
        starts.fs = polylines.factors(starts.shape, starts.kinds, slices)
        if np.isfinite(starts.fs).all():
            break
        starts.shape[1] -= np.isinf(starts.fs) * depth * length * 4 * share * (1 - share)


def _halved(polylines: Polylines, starts: _Starts) -> np.ndarray:
    points = polylines.vertices(starts.shape, starts.kinds)
    shape = np.insert(points, np.arange(1, points.shape[1]), means(points), axis=1)
    shape[0, [0, -1]] = starts.shape[0, [0, -1]]
    return shape


def _descend(polylines: Polylines, starts: _Starts, slices: int, rounds: int, first_step: float) -> None:
    """Tries every move alone, then mixtures of those that helped. Each move keeps its own step."""
    count = len(starts.fs)
    each = np.arange(count)

    def factors(changes: np.ndarray) -> np.ndarray:
        """For changes of shape (2, vertices, trials, starts)."""
        trials = (starts.shape[:, :, None] + changes).reshape(*starts.shape.shape[:2], -1)
        kinds = starts.kinds.pick(np.arange(trials.shape[-1]) % count)
        return polylines.factors(trials, kinds, slices).reshape(-1, count)

    step = first_step * np.abs(starts.shape[0, -1] - starts.shape[0, 0])
    drift = np.zeros_like(starts.shape)
    for _ in range(rounds):
        moves = _moves(polylines.vertices(starts.shape, starts.kinds)) * step
        singles = np.concatenate([moves, -moves], axis=2)
        single_fs = factors(singles)
        forward, backward = single_fs.reshape(2, -1, count)
        helped = np.minimum(forward, backward) < starts.fs
        total = (moves * np.where(forward < backward, 1.0, -1.0) * helped).sum(axis=2)
        mixtures = total[:, :, None] * _COMBINED[0, :, None] + drift[:, :, None] * _COMBINED[1, :, None]
        fs = np.vstack([starts.fs, single_fs, factors(mixtures)])
        best = fs.argmin(axis=0)
        change = np.concatenate([np.zeros_like(drift)[:, :, None], singles, mixtures], axis=2)[:, :, best, each]
        drift = 0.6 * drift + change
        starts.shape, starts.fs = starts.shape + change, fs[best, each]
        starts.shape[0, [0, -1]] = starts.shape[0, [0, -1]].clip(0, polylines.problem.geometry.distance[-1])
        starts.shape[1] = polylines.vertices(starts.shape, starts.kinds)[1]
        step = step * np.where(helped, 1.25, 0.55)


def _moves(points: np.ndarray) -> np.ndarray:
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
