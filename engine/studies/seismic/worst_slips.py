"""The slips that move most and have the least factor, where each sliding mass shakes in its own way.

Each slip has its own kh at every instant, which gives its factor of safety against time, and drives it as a block.
A mass that rings with the record may move further than one that yields sooner, so many are tried, and the circles
that move most and have the least factor are then refined.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable
from typing import NamedTuple, Protocol, TypeVar

import numpy as np

from ...model.errors import InputError
from ...model.geometry import Geometry
from ...model.motion import Motion
from ...model.result import Slip
from .shaker import Shaker
from .sliding import Shaking, Sliding, as_block
from .trial_slips import Trial, TrialSlips

# Ends are tried at this many steps along the ground.
_STEPS = 12
_SAGS = (0.0, 0.2, 0.5)
_REFINEMENTS = 4
_BATCH = 64
# Slips are ranked as blocks. The first of each depth may yet move most, if it has this share of the greatest.
_DEPTH_RATIO, _CONTENDING = 1.3, 0.5


class Masses(Protocol):
    """How the sliding masses of one loaded section shake."""

    geometry: Geometry
    # About the greatest acceleration that any has.
    peak: float

    def averages(self, slips: list[Slip]) -> list[Motion]: ...

    def displacements(self, slip: Slip, average: Motion, ky: float) -> tuple[np.ndarray, ...]: ...


_Kind = TypeVar("_Kind", bound=Masses)


class _Score(NamedTuple):
    displacement: float
    least_factor: float
    trial: Trial
    ky: float

    @property
    def urgency(self) -> tuple[float, float]:
        """Of slips that do not move, the weakest comes nearest to it."""
        return self.displacement, -self.least_factor


def worst_slips(shakers: list[Shaker], masses_of: Callable[[list[Shaker]], _Kind]) -> tuple[Shaking, _Kind]:
    """Of any load case and method, with the masses of the case in which a slip moves most."""
    moving: list[tuple[Sliding, _Kind]] = []
    weak: list[Sliding] = []
    for _, same_case in itertools.groupby(shakers, key=lambda shaker: shaker.load_case):
        group = list(same_case)
        masses = masses_of(group)
        scores = [score for shaker in group for score in _scores(shaker, masses)]
        if not scores:
            continue
        weakest = min(scores, key=lambda score: score.least_factor)
        at_rest = min(scores, key=lambda score: float(score.trial.factors(np.array(0.0))))
        contenders = _contenders(scores)
        slidings = {id(score): _sliding(score, masses) for score in (weakest, at_rest, *contenders)}
        weak += [slidings[id(weakest)], slidings[id(at_rest)]]
        moving += [(slidings[id(score)], masses) for score in contenders]
        # A response is large, so only the one that governs is kept.
        moving = [max(moving, key=lambda item: (item[0].displacement, -item[0].least_factor))]
    if not moving:
        raise InputError("no slip was found to shake")
    moves_most, masses = moving[0]
    least = min(weak, key=lambda sliding: sliding.least_factor)
    return Shaking(moves_most, least, masses.geometry.section, others=tuple(weak)), masses


def _contenders(scores: list[_Score]) -> list[_Score]:
    first, *rest = sorted(scores, key=lambda score: score.urgency, reverse=True)
    by_depth: dict[int, _Score] = {}
    for score in (first, *(item for item in rest if item.displacement > _CONTENDING * first.displacement)):
        by_depth.setdefault(round(np.log1p(score.trial.slip.depth) / np.log(_DEPTH_RATIO)), score)
    return list(by_depth.values())


def _sliding(score: _Score, masses: Masses) -> Sliding:
    slip, ky = score.trial.slip, score.ky
    (average,) = masses.averages([slip])
    return Sliding(slip, ky, average, score.trial.factors, masses.displacements(slip, average, ky))


def _scores(shaker: Shaker, masses: Masses) -> list[_Score]:
    slips, geometry = TrialSlips(shaker, masses.peak), masses.geometry
    scores: list[_Score] = []

    def add(trials: list[Trial]) -> None:
        # One that stands under the greatest acceleration matters only if it may be the weakest.
        bar = max(min((score.least_factor for score in scores), default=np.inf), 1)
        trials = [trial for trial in trials if trial.factors(np.array(masses.peak)) <= bar]
        for start in range(0, len(trials), _BATCH):
            shaker.options.stop_if_cancelled()
            batch = trials[start : start + _BATCH]
            for trial, average in zip(batch, masses.averages([trial.slip for trial in batch])):
                # No slip yields before its section does, and one that fails unshaken gets no displacement.
                ky = shaker.ky and max(trial.ky, shaker.ky)
                moved = as_block(average, ky) if ky < average.peak else ()
                displacement = max((float(history[-1]) for history in moved), default=0.0)
                scores.append(_Score(displacement, float(trial.factors(np.array(average.peak))), trial, ky))

    add(list(slips.searched()))
    add(list(slips.deeper()))
    known = {(score.trial.slip.x_toe, score.trial.slip.x_crest) for score in scores}
    ends = np.interp(np.reshape(sorted(known), (-1, 2)) - geometry.origin[0], geometry.x, geometry.distance)
    pairs = list(itertools.permutations(np.linspace(0, geometry.distance[-1], _STEPS + 1), 2))
    # A known slip's upper part is where the shaking is strongest.
    pairs += [(toe + share * (head - toe), head) for toe, head in ends for share in (0, 0.4, 0.7)]
    add(slips.circles(np.array([(*pair, sag) for pair in pairs for sag in _SAGS])))
    moves = np.array(list(itertools.product((-1, 0, 1), repeat=3)))
    for shrink in 0.5 ** np.arange(_REFINEMENTS):
        circles = [(score, score.trial.place) for score in scores if score.trial.place is not None]
        if not circles:
            break
        best = [
            max(circles, key=lambda item: item[0].urgency)[1],
            min(circles, key=lambda item: item[0].least_factor)[1],
        ]
        around = [place + shrink * moves * [*[abs(place[1] - place[0]) / 6] * 2, 0.15] for place in best]
        add(slips.circles(np.vstack(around)))
    return scores
