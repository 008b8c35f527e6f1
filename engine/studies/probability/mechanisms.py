"""Chooses the few samples whose slips are searched for, so that every mechanism that matters is known.

Each rough circle is first trusted to refine well, and is marked up when a search shows that it could not have.
Searches go where a rough circle would change the probabilities most, and among the samples that only just stand
and are least like any searched so far. Those show how much lower a sample's own slip is than any other that is
known, which is then taken off every sample.

Searches of circles are quick, and go on until several in a row have found next to nothing. Slips of any shape get
one full search, and two batches of samples: one refined from the rough circles, and one from the known slips.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...model.result import CIRCULAR, NO_SLOPE_FACTOR
from .known_slips import WORTH_KEEPING, KnownSlips, Start
from .response import Response
from .rough_circles import alike, rough_circles

# The share of its factor that a rough circle may refine to.
_CIRCLE_PROMISE, _SHAPE_PROMISE = 0.97, 0.9
# A circle that is chosen for a batch is expected to fall short of its promise by this much.
_MARK_UP = 1.04
# Each use makes a circle seem this much higher, since starts that differ end in different local minima.
_STALE = 1.02
# How many searches of circles in a row may find nothing.
_PATIENCE = 8
# For any shape: the samples in the first batch, those whose circles are searched, and those in the second batch.
_FIRST_BATCH, _CIRCLES, _SECOND_BATCH = 12, 2, 8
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
# A slip that is lower by more than this is a mechanism of its own, and says little about the other samples.
_MOST_SHORTFALL = 0.05
# Rough circles judge what a batch does to a sample no better than this.
_SAME_IN_BATCH = 0.03
# A slip is refined again if sharing the batch's water and weights changed its factor by this share.
_ILL_SUITED = 0.15


def find_mechanisms(known: KnownSlips, scores: np.ndarray) -> float:
    """Adds to the slips that are known at the mean values. Gives the share by which they are still too high."""
    rough = rough_circles(known)
    if rough is None:
        return 0
    is_circular, more = known.options.search == CIRCULAR, (scores.shape[1] / _USUAL_SAMPLES) ** 0.25
    hunt = _Hunt(known, rough, scores, _CIRCLE_PROMISE if is_circular else _SHAPE_PROMISE)
    if is_circular:
        in_vain = 0
        # It ends, since each fruitful search lowers the factors by a step of some size.
        while in_vain < round(_PATIENCE * more):
            in_vain = 0 if hunt.search() > _WORTHWHILE else in_vain + 1
    else:
        hunt.search()
        ill_suited = hunt.refine(round(_FIRST_BATCH * more))
        hunt.search_circles(round(_CIRCLES * more))
        hunt.polish(round(_SECOND_BATCH * more), ill_suited)
    return hunt.shortfall()


class _Probe(NamedTuple):
    """A sample that was searched because it only just stands."""

    values: np.ndarray
    slips: list[Response]
    # The share that its search took off its factor, where that was too little to keep the slip for.
    slight_gain: float = 0.0


class _Hunt:
    """A place is a column of scores."""

    def __init__(self, known: KnownSlips, rough: Response, scores: np.ndarray, promise: float) -> None:
        self._known, self._rough, self._scores = known, rough, scores
        self._varied, self._target = known.varied, known.varied.case.target
        self._values, means = known.varied.values(scores), known.varied.means[:, None]
        self._hints, self._alike = rough.estimates(self._values)[0], alike(rough.surfaces)
        ratios = known.factors(means)[0] / rough.factors(means)
        self._scale, self._uses = np.maximum(min(promise, 0.98 * ratios.max()), ratios), np.zeros(len(ratios))
        self._lowest, self._seen = _lowest(known.responses, self._values), len(known.responses)
        self._tried = [np.zeros(len(scores))]
        self._probes: list[_Probe] = []

    def search(self) -> float:
        """A full search of one sample. Gives what it has gained, as `_gains` counts it."""
        circles, places = self._choose(1, 1)
        if not places.size:
            return 0
        values = self._varied.values(places)
        self._known.search(values[:, 0])
        if not circles:
            self._probes.append(_Probe(values[:, 0], self._known.responses[self._seen :]))
        self._scale = np.maximum(self._scale, _lowest(self._known.responses, values) / self._hinted(values))
        return self._gained()

    def search_circles(self, count: int) -> None:
        """A whole circle may be lower than any shape, and counts where no shape can be verified."""
        for place in self._choose(count, count - 1, least_uses=1)[1].T:
            self._known.search_circles(self._varied.values(place))
        self._gained()

    def refine(self, count: int) -> np.ndarray | None:
        """Refines each sample's best rough circle. Gives a place for a new slip that the batch ill suited."""
        circles, places = self._choose(count, count // 2)
        if not places.size:
            return None
        values, batch, promising = self._varied.values(places), self._batch(places, places), len(circles)
        hinted, hinted_in_batch = self._hinted(values), self._hinted(batch)
        np.add.at(self._uses, np.array(circles, dtype=int), 1)
        for hoped in (self._scale * hinted).T[promising:]:
            circles.append(int((hoped * _STALE**self._uses).argmin()))
            self._uses[circles[-1]] += 1
        # The batch may favour another mechanism than the sample does, and the circle need not beat that one.
        own, in_batch = self._known.factors(np.hstack([values, batch])).reshape(2, -1)
        changes = (hinted_in_batch / hinted)[circles, np.arange(len(circles))]
        to_beat = np.where(np.abs(own * changes / in_batch - 1) < _SAME_IN_BATCH, in_batch, own * changes)
        starts = list(map(Start, batch.T, (self._rough.surfaces.pick([circle]) for circle in circles), to_beat))
        reached, probes = self._refined(values, starts, are_rough=True)
        self._probes += probes[promising:]
        for circle, hints, fs in zip(circles, hinted_in_batch.T, np.minimum(reached, to_beat)):
            self._scale[:, 0] = np.maximum(self._scale[:, 0], self._alike[circle] * fs / hints)
        self._gained()
        misfits = np.abs(changes - 1) * [bool(item.slips) for item in probes]
        return self._ruled_by(probes[misfits.argmax()].slips) if misfits.max() > _ILL_SUITED else None

    def _ruled_by(self, slips: list[Response]) -> np.ndarray | None:
        """The place of a sample that only just fails on these slips, and on no other."""
        own = _lowest(slips, self._values)
        others = _lowest([item for item in self._known.responses if item not in slips], self._values)
        distance = np.where(own < (1 - _NEAR) * others, np.abs(own - _JUST_FAILING), np.inf)
        return self._scores[:, [distance.argmin()]] if distance.min() < np.inf else None

    def polish(self, count: int, first: np.ndarray | None) -> None:
        """Refines each sample's lowest known slip. A place that is `first` has the batch made to suit it."""
        places = self._choose(count, 0, like=first)[1]
        every = places if first is None else np.hstack([first, places])
        if not every.size:
            return
        batch = self._batch(every, every if first is None else first)
        factors = self._known.each_factor(batch)
        surfaces = [self._known.responses[index].surfaces for index in factors.argmin(axis=0)]
        starts = list(map(Start, batch.T, surfaces, factors.min(axis=0)))
        self._probes += self._refined(self._varied.values(every), starts, are_rough=False)[1][first is not None :]

    def _batch(self, places: np.ndarray, to_suit: np.ndarray) -> np.ndarray:
        return self._varied.values(np.where(self._varied.is_shared, to_suit.mean(axis=1, keepdims=True), places))

    def _refined(
        self, values: np.ndarray, starts: list[Start], are_rough: bool
    ) -> tuple[np.ndarray, list[_Probe]]:
        reached, kept = self._known.refine(starts, are_rough)
        slight = (1 - reached / [item.to_beat for item in starts]).clip(0, 1 - WORTH_KEEPING)
        return reached, list(map(_Probe, values.T, kept, slight))

    def shortfall(self) -> float:
        """The mean share by which a probe's own slip is under all the others, as another sample's would be."""
        total = sum(item.slight_gain for item in self._probes if not item.slips)
        if fruitful := [item for item in self._probes if item.slips]:
            factors = self._known.each_factor(np.array([item.values for item in fruitful]).T)
            is_own = np.array([[slip in item.slips for item in fruitful] for slip in self._known.responses])
            shares = 1 - factors.min(axis=0) / np.where(is_own, np.inf, factors).min(axis=0)
            total += shares.clip(0, _MOST_SHORTFALL).sum()
        return float(total / max(len(self._probes), 1))

    def _choose(
        self, count: int, most_promising: int, least_uses: int = 0, like: np.ndarray | None = None
    ) -> tuple[list[int], np.ndarray]:
        """The next places, after the circles for the first of them, which promise most."""
        before = len(self._tried)
        promising = self._promising(most_promising, np.flatnonzero(self._uses >= least_uses))
        self._tried += promising.values()
        self._tried += self._least_known(count - len(promising), like)
        return list(promising), np.reshape(self._tried[before:], (-1, len(self._scores))).T

    def _promising(self, count: int, circles: np.ndarray) -> dict[int, np.ndarray]:
        """Those of the circles that are worth a search, best first, and the place at which each promises most."""
        lowest, hoped = self._lowest, self._scale * self._hints
        found: dict[int, np.ndarray] = {}
        while len(found) < count and len(circles):
            gains = _gains(lowest, np.minimum(hoped[circles], lowest), self._target)
            totals = gains.sum(axis=1)
            if totals.max() < _WORTHWHILE:
                break
            circle = int(circles[totals.argmax()])
            # A slip's shape matters most where it only just fails.
            weights = gains[totals.argmax()] / (1 + ((hoped[circle] - _JUST_FAILING) / _NEAR) ** 2)
            found[circle] = (self._scores * weights).sum(axis=1) / weights.sum()
            lowest = np.minimum(lowest, _MARK_UP * hoped[circle])
            circles = circles[(totals >= _WORTHWHILE) & ~self._alike[circle, circles]]
        return found

    def _least_known(self, count: int, like: np.ndarray | None) -> list[np.ndarray]:
        """The samples that would bring a search nearest to all those that only just stand, if there are any."""
        standing = np.flatnonzero((self._lowest >= 1) & (self._lowest < 1 + 2 * _NEAR))
        near = standing[np.argsort(self._lowest[standing], kind="stable")[:_MOST_COMPARED]]
        if not (count and len(near)):
            return []
        points, weights = self._scores[:, near].T, np.exp((1 - self._lowest[near]) / _NEAR)
        if like is not None:
            weights *= np.exp(-(((points.T - like) * self._varied.is_shared) ** 2).sum(axis=0) / 2)
        now, then = (((points - np.array(others)[:, None]) ** 2).sum(axis=2) for others in (self._tried, points))
        now = now.min(axis=0)
        found: list[np.ndarray] = []
        while len(found) < count and now.any():
            best = ((now - then).clip(0) * weights).sum(axis=1).argmax()
            found.append(points[best])
            now = np.minimum(now, then[best])
        return found

    def _hinted(self, values: np.ndarray) -> np.ndarray:
        return np.maximum(self._rough.estimates(values)[0], 1e-3)

    def _gained(self) -> float:
        """By the slips that have become known since this was last asked."""
        before, new = self._lowest, self._known.responses[self._seen :]
        self._lowest, self._seen = np.minimum(before, _lowest(new, self._values)), len(self._known.responses)
        return float(_gains(before, self._lowest, self._target).sum())


def _lowest(responses: list[Response], values: np.ndarray) -> np.ndarray:
    none = np.full(values.shape[1], float(NO_SLOPE_FACTOR))
    return np.asarray(np.min([none, *(item.estimates(values)[0][0] for item in responses)], axis=0).clip(0))


def _gains(now: np.ndarray, hoped: np.ndarray, target: float) -> np.ndarray:
    """What each sample would add to the chance of failure, to that of missing the target, and to the mean."""
    count = len(now)
    gains = 20 * (now - hoped) / np.maximum(now, 1) / count
    for limit, weight in ((1, 1), (target, 0.3)):
        before, after = (0.5 + 0.5 * np.tanh((limit - fs) / _BLUR) for fs in (now, hoped))
        share = before.mean()
        gains += weight * (after - before) / np.sqrt(count * share * (1 - share) + 3)
    return np.asarray(gains)
