"""The global search for the critical circle.

A coarse screen covers every scale and both directions. Its best, distinct slips on each side are then refined
together by a pattern search, with more slices as the steps shrink.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...model.crack import crack_depths
from ...model.limits import MAX_VERTICES
from ...model.piecewise import Piecewise
from .problem import ANYWHERE, Found, Problem, within
from .seeds import seed_pairs
from .trial_circles import Circles
from .verification import on_its_floor

_SCREEN_SLICES = 8
_SCREEN_VERTICES = 8
# For each side: how many starts lie wholly on it, and how many span the centreline.
_STARTS, _SPANNING_STARTS = 6, 3
# Rounds; share of the final slices; ground vertices checked; how far over its side's best a start may be.
_SHARP_RIB, _FINER_AT_RIBS = np.radians(55), 8
Stages = Sequence[tuple[int, float, int, float]]
_STAGES = ((3, 0.24, 24, 1.6), (3, 0.4, 48, 1.12), (5, 1.0, MAX_VERTICES, 1.03))
# Enough to propose slips that another search will refine.
ROUGHLY = ((2, 0.24, 24, 1.6),)
_SAME_ENDS, _SAME_SAG = 0.06, 0.15
# A stage ends once no start, at the pace of its last two rounds, would lower its side's factor by this share.
_SETTLED = 3e-4
_STENCIL = np.array([(toe, head) for toe in (0, -1, 1) for head in (0, -1, 1)], dtype=float).T
_SAG_STENCIL = np.array([0.0, -1.0, 1.0])[:, None]
# Starts further than this over their side's lowest are mere proposals, and keep their trial's factor.
_CONTENDER = 1.1


@dataclass
class _Starts:
    """`position` and `step` have rows toe, head and sag."""

    problem: Problem
    position: np.ndarray
    step: np.ndarray
    scope: np.ndarray
    fs: np.ndarray

    def pick(self, index: np.ndarray) -> _Starts:
        return _Starts(
            self.problem, self.position[:, index], self.step[:, index], self.scope[index], self.fs[index]
        )

    def best_rival(self) -> np.ndarray:
        return self.problem.best_rival(self.position[:2], self.scope, self.fs)

    def within(self, ratio: float) -> _Starts:
        return self.pick(np.isfinite(self.fs) & (self.fs <= ratio * self.best_rival()))

    def freed(self) -> _Starts:
        """With a free copy of each that the centreline holds back."""
        count, held = len(self.fs), np.flatnonzero(self.problem.is_held_back(self.position[:2], self.scope))
        starts = self.pick(np.append(np.arange(count), held))
        starts.scope[count:] = ANYWHERE
        starts.step[:2, count:] = np.maximum(
            starts.step[:2, count:], 0.03 * np.ptp(self.position[:2, held], axis=0)
        )
        return starts

    def merged(self) -> _Starts:
        """Without those that have come to the same slip as a lower one."""
        toe, head, sag = np.abs(self.position[:, None] - self.position[..., None])
        length = np.abs(self.position[1] - self.position[0])
        is_alike = (toe + head < _SAME_ENDS * length) & (sag < _SAME_SAG) & (self.scope == self.scope[:, None])
        rank = self.fs.argsort(kind="stable").argsort()
        return self.pick(~(is_alike & (rank < rank[:, None])).any(axis=1))


def search_circles(
    problem: Problem, floor: Piecewise | None, family: type[Circles] = Circles, stages: Stages = _STAGES
) -> list[list[Found]]:
    """For each side, its distinct low circles, lowest first. `floor` is as in `Circles`."""
    found: list[list[Found]] = [[] for _ in problem.sides]
    options = problem.options
    marks = [problem.centreline_distance] * (len(problem.sides) - 1)
    toe, head = seed_pairs(problem.geometry, problem.min_depth.least, options.effort, marks)
    if options.threatening:
        toe, head = np.unique(problem.kept_threatening(np.stack([toe, head])), axis=1)
    if options.meeting:
        is_met = problem.meets(np.interp([toe, head], problem.geometry.distance, problem.geometry.x))
        toe, head = toe[is_met], head[is_met]
    if not len(toe):
        return found
    # A chord between two points over rock that never bends downward stays over it.
    turns = -np.diff(np.arctan(floor.coefficients[1])) if floor else np.zeros(0)
    has_ribs = bool((turns > 1e-3).any())
    # The search would learn to step over a sharp rib between two edges.
    finer = _FINER_AT_RIBS if stages is _STAGES and (turns > _SHARP_RIB).any() else 1
    for cracked in (False, True) if crack_depths(problem.geometry).any() else (False,):
        circles = family(problem, cracked, floor)
        starts = _screen(circles, toe, head)
        for rounds, share, vertices, ratio in stages:
            if has_ribs and len(starts.fs) and stages is _STAGES:
                _score_in_full(circles, starts)
            starts = starts.within(ratio * options.effort**0.05).freed().merged()
            slices = max(round(options.slices * share), min(options.slices, _SCREEN_SLICES)) * finer
            before = []
            for _ in range(round(rounds * options.effort**0.25) if len(starts.fs) else 0):
                before.append(_improve(circles, starts, slices, vertices * options.effort))
                if len(before) > 1 and _is_settled(starts, before[-2], _SETTLED / options.effort):
                    break
        for side, item in sorted(_surfaces(circles, starts.within(np.inf)), key=lambda pair: pair[1].fs):
            if stages is _STAGES and (has_ribs or item.surface.on_floor is not None):
                item = _in_full(problem, item, floor, min((other.fs for other in found[side]), default=np.inf))
            found[side].append(item)
    return [sorted((item for item in items if item.fs < np.inf), key=lambda item: item.fs) for items in found]


def _in_full(problem: Problem, trial: Found, floor: Piecewise | None, lowest: float) -> Found:
    surface = on_its_floor(problem.geometry, trial.surface, floor)
    is_changed = len(surface.x) > len(trial.surface.x) and trial.fs < _CONTENDER * lowest
    return Found(float(problem.factors(surface)[0]) if is_changed else trial.fs, surface)


def _score_in_full(circles: Circles, starts: _Starts) -> None:
    """A few slices cut through ribs of rock, and the false lows that they give would crowd out true ones."""
    toe, head, sag = starts.position[:, None]
    chords, wanted = circles.chords(toe[0], head[0], MAX_VERTICES), np.ones(sag.shape, dtype=bool)
    (fs,) = circles.factors(chords, sag, circles.problem.options.slices, wanted)
    starts.fs = np.where(np.isfinite(fs), fs, starts.fs)


def _is_settled(starts: _Starts, earlier: np.ndarray, share: float) -> bool:
    if not np.isfinite(earlier).all() or not np.isfinite(starts.fs).all():
        return False
    return bool((2 * starts.fs - earlier >= (1 - share) * starts.best_rival()).all())


def _screen(circles: Circles, toe: np.ndarray, head: np.ndarray) -> _Starts:
    density = circles.problem.options.effort ** (1 / 3)
    chords = circles.chords(toe, head, round(_SCREEN_VERTICES * density**2))
    even = np.linspace(0, 0.75, round(3 * density))
    sag = np.vstack([np.repeat(even[:, None], len(toe), axis=1), chords.touching])
    wanted = (sag > 0) & (sag < 1)
    wanted[0] = True
    fs = circles.factors(chords, sag, round(_SCREEN_SLICES * density), wanted)
    best = fs.argmin(axis=0), np.arange(len(toe))
    problem, ends = circles.problem, np.array([toe, head])
    side, scope = problem.side_at(ends), problem.scope_at(ends)
    chosen: list[int] = []
    for index, kept in sorted(set(zip(side.tolist(), scope.tolist()))):
        count = _SPANNING_STARTS if kept == ANYWHERE and len(problem.sides) > 1 else _STARTS
        group = np.where((side == index) & (scope == kept), fs[best], np.inf)
        chosen += _distinct(toe, head, group, round(count * density))
    length = np.abs(head - toe)[chosen]
    step = np.array([length * 0.12, length * 0.12, np.full_like(length, 0.17)])
    return _Starts(problem, np.array([toe, head, sag[best]])[:, chosen], step, scope[chosen], fs[best][chosen])


def _distinct(toe: np.ndarray, head: np.ndarray, fs: np.ndarray, count: int) -> list[int]:
    """The lowest trials that are not much like a lower one, and the longest."""
    length, left = np.abs(head - toe), fs.copy()
    longest = np.flatnonzero(np.isfinite(fs) & (length > 0.999 * length[np.isfinite(fs)].max(initial=0)))
    chosen = longest[fs[longest].argsort(kind="stable")[:1]].tolist()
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
    toe, head = problem.kept_in_scope(ends.reshape(2, -1), starts.scope[start])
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
    sides = circles.problem.side_at(starts.position[:2])
    return [(side, Found(fs, surfaces.pick([i]))) for i, (side, fs) in enumerate(zip(sides, starts.fs))]
