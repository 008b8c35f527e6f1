"""Chooses the few samples that get a full search, so that every mechanism that matters is known.

Rough circles are found with each soil in turn made weak. They count for nothing themselves, but show where a
slip that is not yet known could be the lowest. Each is first trusted to refine well, and is marked up when a
full search shows that it could not have. The next search goes where it would change the probabilities most.
Where they promise nothing, it goes among the samples that only just stand and are least like any searched so far.
Searching ends only when several searches in a row have found next to nothing.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...methods.equilibrium.bishop import bishop
from ...methods.equilibrium.janbu import janbu_corrected
from ...methods.equilibrium.surfaces import Surfaces
from ...methods.search.circle_search import search_circles
from ...methods.search.problem import Problem
from ...model.result import CIRCULAR, NO_SLOPE_FACTOR
from ...model.scatter import STRENGTH_SCATTER
from .inputs import WATER, Varied
from .known_slips import KnownSlips
from .response import Response

_ROUGH_SLICES, _PER_SEARCH = 16, 2
_ONE_ROUND = ((1, 0.5, 12, 1.4),)
# For circles and for any shape: how many searches in a row may find nothing, and the share of its factor that a
# rough circle may refine to.
_CIRCLES, _ANY_SHAPE = (8, 0.97), (3, 0.9)
# More samples than this have a smaller error, and get more searches to match.
_USUAL_SAMPLES = 2000
# In standard errors of the probability. A search that promises less is not made, and one that gains less has
# found nothing.
_WORTHWHILE = 0.15
# A factor this near to a limit counts as partly over it.
_BLUR = 0.02
_JUST_FAILING, _NEAR = 0.97, 0.05
# Of the samples that only just stand, the lowest are compared with one another.
_MOST_COMPARED = 200


def find_mechanisms(known: KnownSlips, scores: np.ndarray) -> None:
    """Adds to the slips that are known at the mean values."""
    varied, is_circular = known.varied, known.options.search == CIRCULAR
    patience, promise = _CIRCLES if is_circular else _ANY_SHAPE
    rough = _rough_circles(known, is_circular)
    if rough is None:
        return
    values, target = varied.values(scores), varied.case.target
    hints = rough.estimates(values)[0]
    ratios = known.factors(varied.means[:, None])[0] / rough.factors(varied.means[:, None])
    scale = np.maximum(min(promise, 0.98 * ratios.max()), ratios)
    lowest, searched, in_vain = _lowest(known.responses, values), [np.zeros(len(scores))], 0
    # It ends, since each fruitful search lowers the factors by a step of some size.
    while in_vain < round(patience * (values.shape[1] / _USUAL_SAMPLES) ** 0.25):
        place = _most_promising(scores, lowest, scale * hints, target)
        place = _least_known(scores, lowest, searched) if place is None else place
        if place is None:
            return
        sample, seen = varied.values(place), len(known.responses)
        known.search(sample)
        searched.append(place)
        at_sample = _lowest(known.responses, sample[:, None])
        scale = np.maximum(scale, at_sample / np.maximum(rough.estimates(sample[:, None])[0], 1e-3))
        before, lowest = lowest, np.minimum(lowest, _lowest(known.responses[seen:], values))
        in_vain = 0 if _gains(before, lowest, target).sum() > _WORTHWHILE else in_vain + 1


def _lowest(responses: list[Response], values: np.ndarray) -> np.ndarray:
    none = np.full(values.shape[1], float(NO_SLOPE_FACTOR))
    return np.asarray(np.min([none, *(item.estimates(values)[0][0] for item in responses)], axis=0).clip(0))


def _most_promising(scores: np.ndarray, lowest: np.ndarray, hoped: np.ndarray, target: float) -> np.ndarray | None:
    """The scores at which a rough circle promises most, if any is worth a search."""
    gains = _gains(lowest, np.minimum(hoped, lowest), target)
    best = gains.sum(axis=1).argmax()
    if gains[best].sum() < _WORTHWHILE:
        return None
    # A slip's shape matters most where it only just fails.
    weights = gains[best] / (1 + ((hoped[best] - _JUST_FAILING) / _NEAR) ** 2)
    return np.asarray((scores * weights).sum(axis=1) / weights.sum())


def _least_known(scores: np.ndarray, lowest: np.ndarray, searched: list[np.ndarray]) -> np.ndarray | None:
    """The sample whose search would bring one nearest to those that only just stand, if there are any."""
    standing = np.flatnonzero((lowest >= 1) & (lowest < 1 + 2 * _NEAR))
    near = standing[np.argsort(lowest[standing], kind="stable")[:_MOST_COMPARED]]
    if not len(near):
        return None
    points = scores[:, near].T
    now, then = (((points - np.array(others)[:, None]) ** 2).sum(axis=2) for others in (searched, points))
    weights = np.exp((1 - lowest[near]) / _NEAR)
    return np.asarray(points[((now.min(axis=0) - then).clip(0) * weights).sum(axis=1).argmax()])


def _gains(now: np.ndarray, hoped: np.ndarray, target: float) -> np.ndarray:
    """What each sample would add to the chance of failure, to that of missing the target, and to the mean."""
    count = len(now)
    gains = 20 * (now - hoped) / np.maximum(now, 1) / count
    for limit, weight in ((1, 1), (target, 0.3)):
        before, after = (0.5 + 0.5 * np.tanh((limit - fs) / _BLUR) for fs in (now, hoped))
        share = before.mean()
        gains += weight * (after - before) / np.sqrt(count * share * (1 - share) + 3)
    return np.asarray(gains)


def _rough_circles(known: KnownSlips, is_circular: bool) -> Response | None:
    options, found = replace(known.options, slices=_ROUGH_SLICES), []
    solver = bishop if is_circular else janbu_corrected
    for scores in _weak_states(known.varied):
        options.stop_if_cancelled()
        problem = Problem(known.varied.at(known.varied.values(scores)), solver, options)
        for floor in problem.floors[: 1 if is_circular else None]:
            for side in search_circles(problem, floor.level, stages=_ONE_ROUND):
                found += [item.surface for item in side[:_PER_SEARCH]]
    if not found:
        return None
    x, z, circle = (np.hstack([getattr(item, name) for item in found]) for name in ("x", "z", "circle"))
    on_floor = np.hstack([np.zeros((_ROUGH_SLICES, 1), bool) if s.on_floor is None else s.on_floor for s in found])
    return Response(known.cutter(), Surfaces(x, z, circle, on_floor), solver)


def _weak_states(varied: Varied) -> Iterator[np.ndarray]:
    """As scores: weak in each soil, in cohesion, in friction, and wet. Other soils are left a little strong."""
    keys, names = np.array([(item.key, item.material) for item in varied.inputs]).T
    is_strength, is_wetness = np.isin(keys, STRENGTH_SCATTER), np.isin(keys, (WATER, "ru"))
    adverse = np.where(is_strength, -1.0, np.where(is_wetness, 1.0, 0.0))
    groups = [names == name for name in dict.fromkeys(names.tolist())]
    groups += [is_strength & (keys != "friction_angle"), keys == "friction_angle", is_wetness]
    states = [np.zeros(len(keys)), adverse]
    rest = np.where(is_wetness, 1.2, -0.7)
    states += [adverse * np.where(group, 2.3, rest) for group in groups if (adverse * group).any()]
    yield from np.unique(states, axis=0)
