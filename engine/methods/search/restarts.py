"""Refines slips that are already known, each in its own variant of a section, all in one batch.

A round of refinement takes little longer for twenty slips than for one. The variants may differ only in their
soils' c and φ, so that one geometry cuts them all.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...model.crack import deepest_cracks, standing_heights
from ..equilibrium.columns import straight_strength
from ..equilibrium.surfaces import Surfaces
from .analysis import lowest_real, scout_of
from .chains import Chains
from .descent import Starts, halved
from .problem import Found, Problem
from .proposals import Proposal, as_starts
from .refinement import FIRST_LINKS, Refined, through_stage
from .trial_polylines import Kinds

# After the first stage and the second, a slip is given up if its factor is this many times the one to beat.
_HOPELESS = (1.08, 1.01)
_MOST_TRIED = 2
# A search opens a crack with this handicap only where it pays well, so its slip keeps that price in every variant.
_DEEP_CRACK = 1.2
# Of a slip's depth: it runs along a floor that comes this near.
_TOUCHING = 0.02


class Restart(NamedTuple):
    # Not by side.
    problem: Problem
    surface: Surfaces
    to_beat: float


class Restarted(NamedTuple):
    problem: Problem
    # The factor that the slip came to, before it is verified.
    reached: float
    # What each stage left, lowest first.
    refined: list[Refined]

    def verified(self, under: float, any_shape: bool) -> tuple[Found, float] | None:
        """The slip, and what its factors are to be multiplied by."""
        for item in self.refined[:_MOST_TRIED]:
            price = item.handicap if item.handicap > _DEEP_CRACK else 1.0
            if item.merit * price < under * item.handicap:
                (real,) = lowest_real(self.problem, [item], [[]], any_shape)
                if real and real[0].fs * price < under:
                    return real[0], price
        return None


def restarted(restarts: Sequence[Restart], are_rough: bool) -> list[Restarted]:
    """Rough slips leave out the last stage of refinement. Others leave out the first, and keep their cracks."""
    floors = [_floor_under(item.problem, item.surface) for item in restarts]
    chains = _Variants([item.problem for item in restarts], floors)
    balances_moments, to_beat = scout_of(restarts[0].problem)[1], np.array([item.to_beat for item in restarts])
    proposals, first = [Proposal(item.surface, index) for index, item in enumerate(restarts)], int(not are_rough)
    starts = as_starts(chains, proposals, FIRST_LINKS * 2**first)
    if not are_rough:
        x, z = np.hstack([[item.surface.x[-1], item.surface.z[-1]] for item in restarts])
        is_opened = starts.kinds.cracked & (chains.deepest_crack(x, starts.kinds) > 0)
        starts.shape[1, -1] = (chains.problem.geometry.ground_at(x) - z) * is_opened
    refined: list[Refined] = []
    reached = np.full(len(restarts), np.inf)
    for number in (first, first + 1):
        chains.problem.options.stop_if_cancelled()
        if number > first:
            starts = starts.pick(np.flatnonzero((reached < _HOPELESS[first] * to_beat)[starts.kinds.floor]))
            if not len(starts.fs):
                break
            starts.shape = halved(chains, starts)
        starts, found = through_stage(chains, starts, number, balances_moments)
        refined += found
        starts = _lowest_of_each(starts)
        variants = starts.kinds.floor
        reached[variants] = starts.fs / chains.handicap(chains.vertices(starts.shape, starts.kinds), starts.kinds)
    refined.sort(key=lambda item: item.merit)
    return [
        Restarted(restart.problem, fs, [item._replace(floor=floor) for item in refined if item.floor == index])
        for index, (restart, fs, floor) in enumerate(zip(restarts, reached, floors))
    ]


def _lowest_of_each(starts: Starts) -> Starts:
    """Of those that have a factor."""
    order = np.argsort(starts.fs, kind="stable")[: np.isfinite(starts.fs).sum()]
    return starts.pick(order[np.unique(starts.kinds.floor[order], return_index=True)[1]])


def _floor_under(problem: Problem, surface: Surfaces) -> int:
    """The place of the floor that the slip runs along or touches; else that of the bedrock."""
    x, z = surface.x[1:-1, 0], surface.z[1:-1, 0]
    near = _TOUCHING * (problem.geometry.ground_at(x) - z).max(initial=0)
    gaps = np.array([z - floor.level(x) for floor in problem.floors])
    return int(((gaps < near).sum(axis=1) * (gaps > -near).all(axis=1)).argmax())


class _Unrivalled(Problem):
    """A slip goes on until it settles, however low those of other variants are."""

    def best_rival(self, ends: np.ndarray, scope: np.ndarray, fs: np.ndarray) -> np.ndarray:
        return fs


class _Variants(Chains):
    """Each variant brings one floor, so `Kinds.floor` also says which variant a chain is in."""

    def __init__(self, problems: Sequence[Problem], floors: Sequence[int]) -> None:
        scout = scout_of(problems[0])[0]
        shared = _Unrivalled(scout.geometry.section, scout.solver, scout.options)
        shared.floors = [problem.floors[floor] for problem, floor in zip(problems, floors)]
        super().__init__(shared)
        geometries = [problem.geometry for problem in problems]
        self._strengths = np.array([list(map(straight_strength, item.materials)) for item in geometries]).T[::2]
        # Laid end to end, all the variants take one interpolation.
        self._pitch = 2 * shared.geometry.x[-1]
        self._x = np.concatenate([item.x + index * self._pitch for index, item in enumerate(geometries)])
        self._deepest_cracks = np.concatenate(list(map(deepest_cracks, geometries)))
        self._standing_heights = np.concatenate(list(map(standing_heights, geometries)))

    def deepest_crack(self, x: np.ndarray, kinds: Kinds) -> np.ndarray:
        return np.interp(x + kinds.floor * self._pitch, self._x, self._deepest_cracks)

    def standing_height(self, x: np.ndarray, kinds: Kinds) -> np.ndarray:
        return np.interp(x + kinds.floor * self._pitch, self._x, self._standing_heights)

    def linked(self, points: np.ndarray, kinds: Kinds, parts: int) -> Surfaces:
        return replace(super().linked(points, kinds, parts), strengths=self._strengths[..., kinds.floor])
