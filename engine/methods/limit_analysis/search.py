"""The search for the lowest spiral: a screen at every scale, then a pattern search from its best trials.

A spiral's shape depends on F, so each start carries its own trial F, which settles as the start does.
"""

from __future__ import annotations

import itertools
from dataclasses import dataclass

import numpy as np

from ..search.problem import Problem
from ..search.seeds import seed_pairs
from .spirals import Balance, Spirals

_SCREEN_SLICES = 10
_SCREEN_SAGS = (0.04, 0.3, 0.6, 0.95)
# The screen's normal stresses, in kPa per metre of a trial's length.
_SCREEN_STRESSES = (0.4, 3.0, 24.0)
# Multiples of those, for the gravity factor.
_HIGHER_STRESSES = (500.0, 250_000.0)
_STARTS_PER_SIDE = 6
# Rounds; share of the final slices; how far over its side's best a start may be and still go on.
_STAGES = ((4, 0.3, 2.0), (5, 0.4, 1.15), (7, 1.0, 1.02))
_NEAR_BOUNDARY = 0.1
_SETTLED = 1e-4
_SETTLING_ROUNDS = 12
_ENDS = np.array(list(itertools.product((0, -1, 1), repeat=2)), dtype=float).T


@dataclass
class Starts:
    """`position` and `step` have the rows of a trial in `Spirals`. Each was drawn for `fs`, with `slices`."""

    position: np.ndarray
    step: np.ndarray
    scope: np.ndarray
    side: np.ndarray
    fs: np.ndarray
    value: np.ndarray
    slices: np.ndarray

    @classmethod
    def at(cls, problem: Problem, position: np.ndarray, fs: np.ndarray, value: np.ndarray) -> Starts:
        length = np.abs(position[1] - position[0])
        step = np.array([0.12 * length, 0.12 * length, np.full_like(length, 0.15), np.full_like(length, 0.7)])
        scope, side = problem.scope_at(position[:2]), problem.side_at(position[:2])
        return cls(position, step, scope, side, fs, value, np.full(len(side), _SCREEN_SLICES))

    def pick(self, index: np.ndarray) -> Starts:
        return Starts(*(values[..., index] for values in vars(self).values()))

    def joined(self, other: Starts) -> Starts:
        return Starts(*(np.hstack(pair) for pair in zip(vars(self).values(), vars(other).values())))

    def lowest_by_side(self) -> np.ndarray:
        return np.array([self.value[self.side == side].min(initial=np.inf) for side in (0, 1)])

    def within(self, problem: Problem, ratio: float) -> Starts:
        rival = problem.best_rival(self.position[:2], self.scope, self.value)
        return self.pick(np.isfinite(self.value) & (self.value <= ratio * rival))

    @property
    def is_settled(self) -> np.ndarray:
        return np.abs(self.value / self.fs - 1) < _SETTLED


def lowest_in_strength(spirals: Spirals, balance: Balance) -> Starts:
    """The lowest spirals, each drawn for the F that it gives."""
    rough = _screen(spirals, balance, np.ones(2)).lowest_by_side()
    starts = _screen(spirals, balance, np.where(np.isfinite(rough), rough, 1))
    starts = _refined(spirals, balance, starts, follows=True)
    for _ in range(_SETTLING_ROUNDS):
        if starts.is_settled.all():
            break
        starts.step *= 0.6
        _improve(spirals, balance, starts, spirals.problem.options.slices, follows=True)
    # A start that has not settled is kept: leaving it out could only raise the factor.
    return starts.within(spirals.problem, np.inf)


def lowest_in_gravity(spirals: Spirals, balance: Balance, weakest: Starts) -> Starts:
    """At full strength few spirals may move at all, so the search also starts from the `weakest`."""
    screened = _screen(spirals, balance, np.ones(2))
    # The stress at collapse grows with Γ, and strong rock moves only at stresses far over those of its own weight.
    for scale in _HIGHER_STRESSES if spirals.is_curved else ():
        if (screened.lowest_by_side()[weakest.side] < scale / 10).all():
            break
        screened = screened.joined(_screen(spirals, balance, np.ones(2), scale))
    position = np.hstack([screened.position, weakest.position])
    values = np.append(screened.value, np.full_like(weakest.fs, np.inf))
    starts = Starts.at(spirals.problem, position, np.ones(len(values)), values)
    if len(values):
        _improve(spirals, balance, starts, _SCREEN_SLICES, follows=False)
    return _refined(spirals, balance, starts, follows=False)


def _refined(spirals: Spirals, balance: Balance, starts: Starts, follows: bool) -> Starts:
    options = spirals.problem.options
    for rounds, share, ratio in _STAGES:
        # Γ varies between mechanisms far more than F does.
        starts = starts.within(spirals.problem, ratio if follows else ratio**3)
        for _ in range(round(rounds * options.effort**0.25) if len(starts.side) else 0):
            _improve(spirals, balance, starts, max(round(options.slices * share), _SCREEN_SLICES), follows)
    return starts.pick(np.isfinite(starts.value))


def _screen(spirals: Spirals, balance: Balance, fs_by_side: np.ndarray, stress_scale: float = 1.0) -> Starts:
    problem = spirals.problem
    toe, head = seed_pairs(problem.geometry, problem.options.min_depth, problem.options.effort)
    if not len(toe):
        return Starts.at(problem, np.empty((4, 0)), np.empty(0), np.empty(0))
    chords, length = spirals.chords(toe, head), np.abs(head - toe)
    side = problem.side_index(chords.toe[0], chords.head[0])
    stresses = _SCREEN_STRESSES if spirals.is_curved else _SCREEN_STRESSES[:1]
    sag, stress, pair = (grid.ravel() for grid in np.meshgrid(_SCREEN_SAGS, stresses, np.arange(len(toe))))
    shape = np.array(
        [sag, spirals.log_stress(stress_scale * stress * length[pair] + 1e-9), fs_by_side[side[pair]]]
    )
    values = spirals.factors(balance, chords, pair, shape, _SCREEN_SLICES)
    position = np.vstack([toe[pair], head[pair], shape[:2]])
    ranked = np.argsort(values, kind="stable")[: np.isfinite(values).sum()]
    # Only the lowest counts among trials of much the same length, place and direction.
    octave = np.floor(np.log2(length + 1e-9))
    kind = np.array([side, np.sign(head - toe), octave, np.floor((toe + head) / 2 ** (octave + 1))])
    distinct = (
        ranked[np.sort(np.unique(kind[:, pair[ranked]], axis=1, return_index=True)[1])] if len(ranked) else ranked
    )
    group = (side + 2 * problem.scope_at(np.array([toe, head])))[pair[distinct]]
    chosen = np.concatenate(
        [distinct[:0], *(distinct[group == each][:_STARTS_PER_SIDE] for each in np.unique(group))]
    )
    return Starts.at(problem, position, shape[2], values).pick(chosen)


def _improve(spirals: Spirals, balance: Balance, starts: Starts, slices: int, follows: bool) -> None:
    """Moves each start to the best of its neighbours, and shortens the steps that led nowhere."""
    count = len(starts.side)
    fs = starts.value if follows else starts.fs
    ends = (starts.position[:2, None] + _ENDS[:, :, None] * starts.step[:2, None]).reshape(2, -1)
    ends = spirals.problem.kept_in_scope(ends, np.tile(starts.scope, _ENDS.shape[1]))
    moves = _ENDS if spirals.is_curved else _ENDS[:, ::3]
    pair = np.tile(np.arange(ends.shape[1]), moves.shape[1])
    start = pair % count
    inner = starts.position[2:, start] + np.repeat(moves, ends.shape[1], axis=1) * starts.step[2:, start]
    chords = spirals.chords(*ends)
    if len(chords.touching):
        # The factor has a kink where a slip touches a boundary, and the minimum often lies along that kink.
        gaps = np.abs(chords.touching[:, :count] - starts.position[2])
        nearest = gaps.argmin(axis=0)[start]
        shift = chords.touching[nearest, pair] - chords.touching[nearest, start]
        inner[0] += shift * (gaps.min(axis=0) < _NEAR_BOUNDARY)[start]
    # A spiral's own limits may lie a little outside a circle's.
    inner[0] = inner[0].clip(-0.3, 1.3)
    values = spirals.factors(balance, chords, pair, np.vstack([inner, fs[start]]), slices)
    best = values.reshape(-1, count).argmin(axis=0) * count + np.arange(count)
    position = np.vstack([ends[:, pair[best]], inner[:, best]])
    keeps_going = (np.abs(position - starts.position) > 0.5 * starts.step) | np.isinf(values[best])
    starts.step = starts.step * np.where(keeps_going, 1.2, 0.55)
    # Redrawn, a start may have no allowed neighbour. It stays as it was: dropping it would raise the factor.
    found = np.isfinite(values[best])
    for name, new in (("position", position), ("fs", fs), ("value", values[best]), ("slices", slices)):
        setattr(starts, name, np.where(found, new, getattr(starts, name)))
    starts.side = spirals.problem.side_at(starts.position[:2])
