"""Differential evolution (Storn and Price 1997) of a family of slips, whose shapes follow from genes of 0 to 1.

It needs no gradient, so it can work along a ledge where the factor jumps. Each island evolves alone.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from .chains import Chains
from .descent import Starts
from .trial_polylines import Kinds

# With fewer slices to a link, evolution finds the errors of slicing.
_PARTS = 6
_FOUNDERS, _MEMBERS, _GENERATIONS = 96, 32, 24
# On each side: how many islands evolve, and how far over the lowest slip known they may be at first and at last.
_ISLANDS, _HOPE = (6, 2), (2.5, 1.1)
_AT_ONCE = 3


class Family(NamedTuple):
    genes: int
    islands: int
    # From genes of shape (genes, slips), and the island of each slip.
    shapes: Callable[[np.ndarray, np.ndarray], tuple[np.ndarray, Kinds]]


def evolved(chains: Chains, family: Family, rivals: np.ndarray, balances_moments: bool) -> Starts:
    """The best of each island that might come under `rivals`, the lowest factor known on each side."""
    problem, draws = chains.problem, np.random.default_rng(0)
    scale = problem.options.effort**0.5
    members, generations = round(_MEMBERS * scale), round(_GENERATIONS * scale)

    def merits(pool: np.ndarray, islands: np.ndarray) -> np.ndarray:
        shape, kinds = family.shapes(pool.reshape(family.genes, -1), islands.repeat(pool.shape[-1]))
        merit = chains.judge(shape, kinds, _PARTS, None if balances_moments else np.zeros(shape.shape[-1])).merit
        return np.where(np.isnan(merit), np.inf, merit).reshape(pool.shape[1:])

    live = np.arange(family.islands)
    pool = draws.random((family.genes, 1, round(_FOUNDERS * scale))).repeat(len(live), axis=1)
    values = np.vstack([merits(pool[:, some], some) for some in np.split(live, live[_AT_ONCE::_AT_ONCE])])
    hopes = np.geomspace(*_HOPE, generations + 1) * problem.options.effort**0.1
    for generation, (hope, room) in enumerate(zip(hopes, scale * np.geomspace(*_ISLANDS, generations + 1))):
        order = values.argsort(axis=1, kind="stable")[:, :members]
        pool, values = np.take_along_axis(pool, order[None], axis=2), np.take_along_axis(values, order, axis=1)
        best = Starts(*family.shapes(pool[..., 0], live), values[:, 0])
        side = problem.side_at(best.ends)
        lower = (side == side[:, None]) & (best.fs < best.fs[:, None])
        rival = np.minimum(rivals[side], np.where(lower, best.fs, np.inf).min(axis=1))
        kept = np.isfinite(best.fs) & (best.fs <= hope * rival) & (lower.sum(axis=1) < round(room))
        if generation == generations or not kept.any():
            break
        pool, values, live = pool[:, kept], values[kept], live[kept]
        trials = _bred(pool, draws)
        pool, values = np.concatenate([pool, trials], axis=2), np.hstack([values, merits(trials, live)])
    return best.pick(np.flatnonzero(kept))


def _bred(pool: np.ndarray, draws: np.random.Generator) -> np.ndarray:
    """Each member moves toward one of the first, which are the best, and by the difference of two others."""
    genes, _, members = pool.shape
    good, first, second = (
        pool[..., draws.integers(count, size=members)] for count in (members // 4, members, members)
    )
    mutant = pool + draws.uniform(0.5, 1, members) * (good - pool + first - second)
    return np.where(draws.random((genes, 1, members)) < 0.9, mutant, pool).clip(0, 1)
