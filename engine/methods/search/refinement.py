"""Moves proposed slips downhill in their factor, halving their links as they settle.

The first stage balances forces alone, which is quick and solves any shape. The later ones use Spencer's method and
the rules of admissibility, and go on only with slips that could still be their side's lowest.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..equilibrium.surfaces import Surfaces
from .admissibility import MARGIN
from .best_move import best_move
from .chains import Chains, Verdict
from .descent import Starts, halved
from .evolution import evolved
from .point_forces import families
from .problem import ANYWHERE, Problem
from .proposals import Proposal, as_starts
from .trial_polylines import Kinds


class _Stage(NamedTuple):
    parts: int
    rounds: int
    # The first step, over the slip's length.
    step: float
    # How many starts each side brings, and how far over its best they may be.
    starts: int
    ratio: float


FIRST_LINKS = 6
# Of its length: a slip that bends less is tried as a plane.
_PLANAR = 0.01
STAGES = (_Stage(3, 6, 0.06, 0, 0), _Stage(2, 7, 0.025, 3, 1.2), _Stage(2, 6, 0.008, 2, 1.03))
# In the first stage, side forces lean at this share of the slip's own slope.
_LEAN = 0.6
# Multiples of the best move, and of the last rounds' drift, that are tried in earnest.
_TRIED = np.array([(0, 0), (1, 0), (0.4, 0), (2, 0), (1, 1)]).T
# A stage ends once no start, at the pace of its last two rounds, would lower its side's factor by this share.
_SETTLED = 2.5e-3
# A slip that uses this share of the tension allowed tries other heads.
_HANGING = 0.8
# Of the deepest crack that could open; and of the slip's length, for moving a head back.
_CRACKS, _SETBACKS = (0.1, 0.25, 0.45, 0.7, 1.0), (0.08, 0.2, 0.4)


class Refined(NamedTuple):
    merit: float
    # Rows x and z, from toe to head.
    points: np.ndarray
    floor: int
    side: int
    # The part of the merit that is for assuming a crack.
    handicap: float


def refine(problem: Problem, proposals: Sequence[Proposal], balances_moments: bool) -> list[Refined]:
    """Lowest first. Without `balances_moments`, every stage is by Janbu's assumption of level side forces."""
    if not proposals:
        return []
    chains = Chains(problem)
    refined = _by_stages(chains, as_starts(chains, proposals, FIRST_LINKS), 0, balances_moments)
    return sorted(refined, key=lambda item: item.merit)


def refine_at_point_forces(problem: Problem, rivals: np.ndarray, balances_moments: bool) -> list[Refined]:
    """Evolution takes the place of the first stage. `rivals` has the lowest factor known on each side."""
    chains, refined = Chains(problem), []
    for family in families(chains):
        starts = evolved(chains, family, rivals, balances_moments)
        if len(starts.fs):
            refined += _as_refined(chains, starts) + _by_stages(chains, starts, 1, balances_moments)
    return refined


def _by_stages(chains: Chains, starts: Starts, first: int, balances_moments: bool) -> list[Refined]:
    problem, effort = chains.problem, chains.problem.options.effort
    refined: list[Refined] = []
    for number, stage in enumerate(STAGES[first:], first):
        if number:
            starts = _freed(
                problem, starts.pick(starts.best(problem, round(stage.starts * effort**0.5), stage.ratio))
            )
            if not len(starts.fs):
                break
            starts.shape = halved(chains, starts)
        # Every stage's slips are kept, in case a later one cannot be verified.
        starts, found = through_stage(chains, starts, number, balances_moments)
        refined += found
    return refined


def through_stage(
    chains: Chains, starts: Starts, number: int, balances_moments: bool
) -> tuple[Starts, list[Refined]]:
    """The starts as this stage leaves them, and those of them that could be the answer."""
    problem, stage = chains.problem, STAGES[number]
    starts.shape = chains.settled(starts.shape, starts.kinds, stage.parts)
    angle = None
    if not (number and balances_moments):
        run, rise = np.diff(chains.vertices(starts.shape, starts.kinds)[:, [0, -1]], axis=1)[:, 0]
        angle = _LEAN * np.arctan2(rise, np.abs(run)) * balances_moments
    else:
        starts = _eased(chains, starts, stage.parts)
    _descend(chains, starts, stage._replace(rounds=round(stage.rounds * problem.options.effort**0.5)), angle)
    found = _as_refined(chains, starts)
    return starts, found if number else list(filter(None, map(_as_plane, found)))


def _as_refined(chains: Chains, starts: Starts) -> list[Refined]:
    points, kinds = chains.vertices(starts.shape, starts.kinds), starts.kinds
    facts = kinds.floor, chains.problem.side_at(starts.ends), chains.handicap(points, kinds)
    return [item for item in map(Refined, starts.fs, points.transpose(2, 0, 1), *facts) if np.isfinite(item.merit)]


def _as_plane(item: Refined) -> Refined | None:
    """A plane's factor does not depend on the side forces, so the first stage settles it. Later ones may not."""
    offsets = item.points - item.points[:, :1]
    run, rise = offsets[:, -1]
    if np.abs(offsets[0] * rise - offsets[1] * run).max() > _PLANAR * (run * run + rise * rise):
        return None
    return item._replace(points=item.points[:, [0, -1]])


def _freed(problem: Problem, starts: Starts) -> Starts:
    """With a free copy of the lowest that the centreline holds back, on each side that has no lower free one."""
    scope, side, count = starts.kinds.scope, problem.side_at(starts.ends), len(starts.fs)
    candidates = np.flatnonzero(problem.is_held_back(starts.ends, scope) | (scope == ANYWHERE))
    lowest = candidates[np.unique(side[candidates], return_index=True)[1]]
    starts = starts.pick(np.append(np.arange(count), lowest[scope[lowest] != ANYWHERE]))
    starts.kinds.scope[count:] = ANYWHERE
    return starts


def _eased(chains: Chains, starts: Starts, parts: int) -> Starts:
    """Slips that hang in tension from their heads also try a flatter head, and a crack."""
    verdict = chains.judge(starts.shape, starts.kinds, parts, None)
    hanging = np.flatnonzero(
        (~(verdict.tension < _HANGING) | np.isinf(verdict.merit)) & (starts.shape[1, -1] == 0)
    )
    variants = [(index, shape) for index in hanging for shape in _variants(chains, starts.pick(index[None]))]
    if not variants:
        return starts
    count = len(starts.fs)
    owner = np.append(np.arange(count), [index for index, _ in variants])
    pool = starts.pick(owner)
    shapes, kinds = np.stack([shape for _, shape in variants], axis=-1), starts.kinds.pick(owner[count:])
    pool.shape[..., count:] = chains.settled(shapes, kinds, parts)
    merit = np.append(verdict.merit, chains.judge(pool.shape[..., count:], kinds, parts, None).merit)
    # The lowest of each start's variants with a crack, and of those with none.
    order = np.argsort(merit, kind="stable")
    family = 2 * owner + (pool.shape[1, -1] > 0)
    return pool.pick(np.sort(order[np.unique(family[order], return_index=True)[1]]))


def _variants(chains: Chains, start: Starts) -> list[np.ndarray]:
    geometry = chains.problem.geometry
    shape, (x, z) = start.shape[..., 0], chains.vertices(start.shape, start.kinds)[..., 0]
    variants = []
    # The head's steep part turns about its foot.
    is_steep = np.diff(z) > np.abs(np.diff(x)) * np.tan(np.radians(40))
    foot = min(len(x) - 1 - int(is_steep[::-1].argmin()), len(x) - 2)
    for share in _SETBACKS:
        moved = shape.copy()
        moved[0, -1] += share * (shape[0, -1] - shape[0, 0])
        head = chains.vertices(moved[..., None], start.kinds)[:, -1, 0]
        moved[:, foot:-1] = np.linspace((x[foot], z[foot]), head, len(x) - foot, axis=1)[:, :-1]
        variants.append(moved)
    fine_x, fine_z = (np.interp(np.arange(0, len(x) - 0.99, 0.125), np.arange(len(x)), axis) for axis in (x, z))
    cover, deepest = geometry.ground_at(fine_x) - fine_z, chains.deepest_crack(fine_x, start.kinds)
    # A block on a seam may have no solution until the crack reaches the seam.
    on_floor = fine_z < chains.floor_at(fine_x[:, None], start.kinds.floor)[:, 0] + 0.02 * cover
    ends = list(np.flatnonzero(on_floor & (cover < deepest))[-2:-1])
    for share in _CRACKS:
        under = np.flatnonzero(cover > share * deepest)
        ends.append(min(under[-1] + 1, len(cover) - 1) if len(under) else int(cover.argmax()))
    for end in ends:
        if end > 8 and deepest[end] > 0:
            cracked = chains.shape_of(Surfaces(fine_x[: end + 1, None], fine_z[: end + 1, None]), len(x) - 1)
            cracked[1, -1] = cover[end]
            variants.append(cracked)
    return variants


def _descend(chains: Chains, starts: Starts, stage: _Stage, angle: np.ndarray | None) -> Verdict:
    """Each round finds the best move, and takes whichever mixture of it truly lowers the factor most."""
    problem, kinds = chains.problem, starts.kinds
    vertices, count = starts.shape.shape[1:]
    each = np.arange(count)
    step = np.broadcast_to(stage.step * np.ptp(starts.ends, axis=0), starts.shape.shape).copy()
    step[1] *= 0.45
    drift = np.zeros_like(step)
    # Each third of the move is also tried alone, since a rule may forbid what the rest does.
    thirds = np.arange(vertices)[:, None] * 3 // vertices == np.arange(3 * (angle is None))
    of_move = np.hstack([np.broadcast_to(_TRIED[0, 1:], (vertices, _TRIED.shape[1] - 1)), thirds])[..., None]
    of_drift = np.pad(_TRIED[1, 1:], (0, thirds.shape[1]))[:, None]
    owner = np.arange(of_move.shape[1] * count) % count
    copies, angles = kinds.pick(owner), None if angle is None else angle[owner]
    verdict = chains.judge(starts.shape, kinds, stage.parts, angle)
    before, relief, tightest = [], 0.5 * (verdict.tension > MARGIN), verdict.tightest
    slices = np.arange((vertices - 1) * stage.parts)[:, None]
    for _ in range(stage.rounds):
        before.append(verdict.merit)
        moved, was_taken = best_move(
            chains, starts.shape, kinds, _usable(verdict), step, relief * (slices > tightest)
        )
        trials = (
            starts.shape[:, :, None] + (moved - starts.shape)[:, :, None] * of_move + drift[:, :, None] * of_drift
        )
        trials = chains.settled(trials.reshape(2, vertices, -1), copies, stage.parts)
        judged = chains.judge(trials, copies, stage.parts, angles)
        is_tight = judged.tension[:count] > MARGIN
        relief = np.where(is_tight, np.maximum(2 * relief, 0.15), 0.6 * relief)
        tightest = np.where(is_tight, judged.tightest[:count], tightest)
        choice = judged.merit.reshape(-1, count).argmin(axis=0)
        best = choice * count + each
        helped = judged.merit[best] < verdict.merit
        change = np.where(helped, trials[..., best] - starts.shape, 0)
        starts.shape, drift = starts.shape + change, 0.5 * drift + change
        verdict = Verdict(*(np.where(helped, new, old) for new, old in zip(judged.pick(best), verdict)))
        pace = np.where(helped, np.minimum(of_move[:, choice, 0], 1.3).clip(0.4), 0.35)
        step *= np.where(was_taken, 1.3 * pace, np.minimum(pace, 0.6))
        if len(before) > 1 and _is_settled(problem, starts.ends, kinds, verdict.merit, before[-2]):
            break
    starts.fs = verdict.merit
    return verdict


def _usable(verdict: Verdict) -> Verdict:
    """A slip with no solution is steered as if it were at the limit with level side forces."""
    is_solved = np.isfinite(verdict.fs)
    if is_solved.all():
        return verdict
    return Verdict(*(np.where(is_solved, array, float(index < 2)) for index, array in enumerate(verdict)))


def _is_settled(problem: Problem, ends: np.ndarray, kinds: Kinds, now: np.ndarray, earlier: np.ndarray) -> bool:
    is_solved = np.isfinite(now)
    rival = problem.best_rival(ends, kinds.scope, now)[is_solved]
    return bool((2 * now[is_solved] - earlier[is_solved] >= (1 - _SETTLED / problem.options.effort) * rival).all())
