"""Moves a batch of polylines downhill in their factor of safety."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..equilibrium.slices import means
from .problem import Problem
from .trial_polylines import Kinds, Polylines

# Multiples of the sum of all the moves that helped, and of the last rounds' drift.
_COMBINED = np.array([(0.3, 0), (0.6, 0), (1, 0), (1.8, 0), (0.5, 0.5), (0.5, 1.2), (1, 0.7), (1, 2), (0, 1)]).T


@dataclass
class Starts:
    shape: np.ndarray
    kinds: Kinds
    fs: np.ndarray

    @property
    def ends(self) -> np.ndarray:
        return self.shape[0, [0, -1]]

    def pick(self, index: np.ndarray) -> Starts:
        return Starts(self.shape[..., index], self.kinds.pick(index), self.fs[index])

    def best(self, problem: Problem, count: int, ratio: float) -> np.ndarray:
        """The places of the lowest few of each side, less those that have met at one minimum."""
        scope, side = self.kinds.scope, problem.side_at(self.ends)
        is_low = np.isfinite(self.fs) & (self.fs <= ratio * problem.best_rival(self.ends, scope, self.fs))
        keep: list[int] = []
        for index in np.argsort(self.fs, kind="stable"):
            rivals = [other for other in keep if (side[other], scope[other]) == (side[index], scope[index])]
            if is_low[index] and len(rivals) < count and not any(self._alike(index, rival) for rival in rivals):
                keep.append(index)
        return np.array(keep, dtype=np.intp)

    def _alike(self, first: int, second: int) -> bool:
        ends = self.ends
        apart = np.abs(ends[:, first] - ends[:, second]).sum() / abs(ends[1, first] - ends[0, first])
        return bool(apart < 0.05 and abs(self.fs[first] / self.fs[second] - 1) < 0.003)


def sink_into_the_ground(polylines: Polylines, starts: Starts, slices: int) -> None:
    """A few chords are shallower than their arc, and may miss the minimum depth or leave the ground."""
    points = polylines.vertices(starts.shape, starts.kinds)
    share = (points[0] - points[0, 0]) / (points[0, -1] - points[0, 0])
    length = np.abs(starts.shape[0, -1] - starts.shape[0, 0])
    for depth in (0.001, 0.002, 0.004, 0.008, 0.016, 0):
        starts.fs = polylines.factors(starts.shape, starts.kinds, slices)
        if np.isfinite(starts.fs).all():
            break
        starts.shape[1] -= np.isinf(starts.fs) * depth * length * 4 * share * (1 - share)


def halved(polylines: Polylines, starts: Starts) -> np.ndarray:
    points = np.concatenate([polylines.vertices(starts.shape, starts.kinds), starts.shape[2:]])
    shape = np.insert(points, np.arange(1, points.shape[1]), means(points), axis=1)
    shape[:2, [0, -1]] = starts.shape[:2, [0, -1]]
    return shape


def descend(polylines: Polylines, starts: Starts, slices: int, rounds: int, first_step: float) -> None:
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
        moves = polylines.moves(polylines.vertices(starts.shape, starts.kinds)) * step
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
