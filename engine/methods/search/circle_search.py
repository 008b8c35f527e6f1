"""The global search for the critical circle.

A coarse screen covers every scale and both directions. Its best, distinct slips on each side are then refined
together by a pattern search, with more slices as the steps shrink.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...model.crack import crack_depths
from ...model.limits import MAX_VERTICES
from ...model.piecewise import Piecewise
from .problem import Found, Problem, within
from .seeds import seed_pairs, spanning_pairs
from .trial_circles import Circles

_SCREEN_SLICES = 8
_SCREEN_VERTICES = 8
_STARTS_PER_SIDE = 6
# Rounds; share of the final slices; ground vertices checked; how far over its side's best a start may be.
_STAGES = ((3, 0.24, 24, 1.6), (3, 0.4, 48, 1.12), (5, 1.0, MAX_VERTICES, 1.03))
_SAME_ENDS, _SAME_SAG = 0.06, 0.15
# A stage ends once no start, at the pace of its last two rounds, would lower its side's factor by this share.
_SETTLED = 3e-4
_STENCIL = np.array([(toe, head) for toe in (0, -1, 1) for head in (0, -1, 1)], dtype=float).T
_SAG_STENCIL = np.array([0.0, -1.0, 1.0])[:, None]


@dataclass
class _Starts:
    """`position` and `step` have rows toe, head and sag."""

    position: np.ndarray
    step: np.ndarray
    side: np.ndarray
    fs: np.ndarray

    def best_of_side(self) -> np.ndarray:
        """For each start."""
        return np.where(self.side == self.side[:, None], self.fs, np.inf).min(axis=1, initial=np.inf)

    def within(self, ratio: float) -> _Starts:
        keep = np.isfinite(self.fs) & (self.fs <= ratio * self.best_of_side())
        return _Starts(self.position[:, keep], self.step[:, keep], self.side[keep], self.fs[keep])

    def merged(self) -> _Starts:
        """Without those that have come to the same slip as a lower one."""
        toe, head, sag = np.abs(self.position[:, None] - self.position[..., None])
        length = np.abs(self.position[1] - self.position[0])
        is_alike = (toe + head < _SAME_ENDS * length) & (sag < _SAME_SAG) & (self.side == self.side[:, None])
        rank = self.fs.argsort(kind="stable").argsort()
        keep = ~(is_alike & (rank < rank[:, None])).any(axis=1)
        return _Starts(self.position[:, keep], self.step[:, keep], self.side[keep], self.fs[keep])


def search_circles(
    problem: Problem, floor: Piecewise | None, family: type[Circles] = Circles
) -> list[list[Found]]:
    """For each side, its distinct low circles, lowest first. `floor` is as in `Circles`."""
    found: list[list[Found]] = [[] for _ in problem.sides]
    options = problem.options
    toe, head = seed_pairs(problem.geometry, options.min_depth, options.effort)
    if len(problem.sides) > 1:
        toe, head = np.hstack([(toe, head), spanning_pairs(problem.geometry, problem.centreline, options.effort)])
    if not len(toe):
        return found
    # A chord between two points over rock that never bends downward stays over it.
    has_ribs = floor is not None and bool((np.diff(floor.coefficients[1]) < -1e-3).any())
    for cracked in (False, True) if crack_depths(problem.geometry).any() else (False,):
        circles = family(problem, cracked, floor)
        starts = _screen(circles, toe, head)
        for rounds, share, vertices, ratio in _STAGES:
            if has_ribs and len(starts.fs):
                _score_in_full(circles, starts)
            starts = starts.within(ratio * options.effort**0.05).merged()
            slices = max(round(options.slices * share), min(options.slices, _SCREEN_SLICES))
            before = []
            for _ in range(round(rounds * options.effort**0.25) if len(starts.fs) else 0):
                before.append(_improve(circles, starts, slices, vertices * options.effort))
                if len(before) > 1 and _is_settled(starts, before[-2], _SETTLED / options.effort):
                    break
        for side, item in _surfaces(circles, starts.within(np.inf)):
            found[side].append(item)
    return [sorted(items, key=lambda item: item.fs) for items in found]


def _score_in_full(circles: Circles, starts: _Starts) -> None:
    """A few slices cut through ribs of rock, and the false lows that they give would crowd out true ones."""
    toe, head, sag = starts.position[:, None]
    chords, wanted = circles.chords(toe[0], head[0], MAX_VERTICES), np.ones(sag.shape, dtype=bool)
    (fs,) = circles.factors(chords, sag, circles.problem.options.slices, wanted)
    starts.fs = np.where(np.isfinite(fs), fs, starts.fs)


def _is_settled(starts: _Starts, earlier: np.ndarray, share: float) -> bool:
    if not np.isfinite(earlier).all() or not np.isfinite(starts.fs).all():
        return False
    return bool((2 * starts.fs - earlier >= (1 - share) * starts.best_of_side()).all())


def _screen(circles: Circles, toe: np.ndarray, head: np.ndarray) -> _Starts:
    density = circles.problem.options.effort ** (1 / 3)
    chords = circles.chords(toe, head, round(_SCREEN_VERTICES * density**2))
    even = np.linspace(0, 0.75, round(3 * density))
    sag = np.vstack([np.repeat(even[:, None], len(toe), axis=1), chords.touching])
    wanted = (sag > 0) & (sag < 1)
    wanted[0] = True
    fs = circles.factors(chords, sag, round(_SCREEN_SLICES * density), wanted)
    best = fs.argmin(axis=0), np.arange(len(toe))
    side = circles.problem.side_index(chords.toe[0], chords.head[0])
    chosen = _distinct(toe, head, side, fs[best], round(_STARTS_PER_SIDE * density))
    length = np.abs(head - toe)[chosen]
    step = np.array([length * 0.12, length * 0.12, np.full_like(length, 0.17)])
    return _Starts(np.array([toe, head, sag[best]])[:, chosen], step, side[chosen], fs[best][chosen])


def _distinct(toe: np.ndarray, head: np.ndarray, side: np.ndarray, fs: np.ndarray, count: int) -> list[int]:
    """The lowest trials of each side that are not much like a lower one, and its longest."""
    chosen = []
    length = np.abs(head - toe)
    for index in (0, 1):
        left = np.where(side == index, fs, np.inf)
        longest = np.flatnonzero(np.isfinite(left) & (length > 0.999 * length[np.isfinite(left)].max(initial=0)))
        chosen += longest[left[longest].argsort(kind="stable")[:1]].tolist()
        for _ in range(count):
            best = int(left.argmin())
            if left[best] == np.inf:
                break
            chosen.append(best)
            left[np.abs(toe - toe[best]) + np.abs(head - head[best]) < 0.22 * (length + length[best])] = np.inf
    return chosen


def _improve(circles: Circles, starts: _Starts, slices: int, vertices: int) -> np.ndarray:
    """Moves each start to its best neighbour, and shortens steps that led nowhere. Gives the factors before."""
    problem, count = circles.problem, len(starts.fs)
    ends = starts.position[:2, None] + _STENCIL[:, :, None] * starts.step[:2, None]
    start = np.arange(ends[0].size) % count
    toe, head = problem.kept_on_side(ends.reshape(2, -1), starts.side[start])
    chords = circles.chords(toe, head, vertices)
    centre, step = starts.position[2, start], starts.step[2, start]
    sag = np.concatenate([within(centre + _SAG_STENCIL * step, 0, 1), chords.touching])
    # The factor has a kink where an arc touches a boundary, and the minimum often lies along that kink.
    wanted = (sag != centre) & (np.abs(sag - centre) < 2 * step + 0.05)
    wanted[0] = True
    wanted[3:] &= chords.touching > 0
    fs = circles.factors(chords, sag, slices, wanted).reshape(-1, count)
    best = fs.argmin(axis=0) * count + np.arange(count)
    pair = best % len(toe)
    position = np.array([toe[pair], head[pair], sag.ravel()[best]])
    moved = np.abs(position - starts.position) > 0.5 * starts.step
    starts.step *= np.where(moved, 1.4, 0.48)
    starts.position, starts.fs = position, fs.ravel()[best]
    return fs[0]


def _surfaces(circles: Circles, starts: _Starts) -> list[tuple[int, Found]]:
    if not len(starts.fs):
        return []
    toe, head, sag = starts.position
    chords = circles.chords(toe, head, MAX_VERTICES)
    surfaces = circles.surfaces(chords, np.arange(len(toe)), chords.bulge(sag), circles.problem.options.slices)
    return [(side, Found(fs, surfaces.pick([i]))) for i, (side, fs) in enumerate(zip(starts.side, starts.fs))]
