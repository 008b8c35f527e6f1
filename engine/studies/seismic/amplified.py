"""Slips driven by the finite-element response of their section.

Each slip has its own kh at every instant: the mean horizontal acceleration of the mass over it, weighted by mass.
That gives its factor of safety against time, and drives it as a rigid block. A thin slip at a crest shakes harder
than a deep one, so many are tried, and the circles that move most and have the least factor are then refined.
"""

from __future__ import annotations

import itertools
from typing import NamedTuple

import numpy as np

from ...fields.dynamics.response import Response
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
# Points at which a sliding mass is sampled: columns, and Gauss's points down each.
_COLUMNS = 16
_DOWN, _DOWN_WEIGHTS = np.polynomial.legendre.leggauss(3)
_GROUND_POINTS = 80
_BATCH = 64


class _Score(NamedTuple):
    displacement: float
    least_factor: float
    trial: Trial
    ky: float

    @property
    def urgency(self) -> tuple[float, float]:
        """Of slips that do not move, the weakest comes nearest to it."""
        return self.displacement, -self.least_factor


def amplified(shakers: list[Shaker], motion: Motion, fineness: float = 1.0) -> tuple[Shaking, Response, float]:
    """The slips that move most and are weakest in any case and method, their response, and the least factor."""
    found: list[tuple[_Score, _Masses]] = []
    for _, same_case in itertools.groupby(shakers, key=lambda shaker: shaker.load_case):
        group = list(same_case)
        geometry = Geometry(group[0].section)
        results = [result for shaker in group for result in shaker.sides_at(shaker.ky)]
        response = Response(geometry, motion, results, group[0].options.stop_if_cancelled, fineness)
        masses = _Masses(geometry, response, motion)
        found += [(score, masses) for shaker in group for score in _scores(shaker, masses)]
        # A response is large, so only those of the two that govern are kept.
        found = found and [
            max(found, key=lambda item: item[0].urgency),
            min(found, key=lambda item: item[0].least_factor),
        ]
    if not found:
        raise InputError("no slip was found to shake")
    (moving, masses), (weakest, its_masses) = found
    moves_most = masses.sliding(moving)
    least = moves_most if weakest is moving else its_masses.sliding(weakest)
    return (
        Shaking(moves_most, least, masses.geometry.section, masses.response),
        masses.response,
        weakest.least_factor,
    )


class _Masses:
    def __init__(self, geometry: Geometry, response: Response, motion: Motion) -> None:
        self.geometry, self.response, self._motion = geometry, response, motion
        x = np.interp(np.linspace(0, geometry.distance[-1], _GROUND_POINTS), geometry.distance, geometry.x)
        self.peak = float(response.peaks(response.at(np.column_stack([x, geometry.ground_at(x)]))[0]).max())

    def averages(self, slips: list[Slip]) -> list[Motion]:
        from scipy.sparse import csr_matrix

        points, areas = map(np.array, zip(*map(self._samples, slips)))
        at_points, density = self.response.at(points.reshape(-1, 2))
        mass = areas * density.reshape(areas.shape)
        shares = (mass / mass.sum(axis=1, keepdims=True)).ravel()
        means = csr_matrix((shares, np.arange(mass.size), mass.shape[1] * np.arange(len(slips) + 1)))
        return [
            Motion(self._motion.name, self._motion.step, row) for row in self.response.histories(means @ at_points)
        ]

    def sliding(self, score: _Score) -> Sliding:
        trial, ky = score.trial, score.ky
        (average,) = self.averages([trial.slip])
        return Sliding(trial.slip, ky, average, trial.factors, as_block(average, ky))

    def _samples(self, slip: Slip) -> tuple[np.ndarray, np.ndarray]:
        points = np.array(slip.points[: -1 if slip.crack_depth else None]) - self.geometry.origin
        along, base = points[np.argsort(points[:, 0], kind="stable")].T
        x = along[0] + (along[-1] - along[0]) * (np.arange(_COLUMNS) + 0.5) / _COLUMNS
        ground = self.geometry.ground_at(x)
        depth = np.maximum(ground - np.interp(x, along, base), self.geometry.tolerance)
        z = np.maximum(ground[:, None] - np.outer(depth, (1 + _DOWN) / 2), self.response.domain.outline.base)
        return np.column_stack([np.repeat(x, len(_DOWN)), z.ravel()]), np.outer(depth, _DOWN_WEIGHTS).ravel()


def _scores(shaker: Shaker, masses: _Masses) -> list[_Score]:
    slips, geometry = TrialSlips(shaker, masses.peak), masses.geometry
    scores: list[_Score] = []

    def add(trials: list[Trial]) -> None:
        # One that stands under the ground's greatest acceleration matters only if it may be the weakest.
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
