"""The factor against time under one storm, with the slip free to move.

Known slips are solved at every moment. Full searches look for others: at the highest head that each point ever
has, which no moment can be weaker than; then at the weakest moment, at the one that is weakest for the slip which
those heads gave, and at the last before failure.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from ...fields.infiltration.soaking import Soaking
from ...model.rain import Rain
from ...model.result import Result
from .slips import WetSlips

# The ground is followed for this many hours after the rain, since the water goes on soaking down.
AFTERWARDS = 512.0
_MOMENTS, _LONGEST_STEP = 36, 6.0
_BATCH, _MOST_KEPT, _MOST_PASSES, _PARTS = 24, 200, 16, 12
# A search must be under this share of the known slips' factor to have found anything.
CLEARLY_LOWER = 0.997


class Moment(NamedTuple):
    hours: float
    # In mm/h, since the moment before.
    intensity: float
    state: Any
    head: np.ndarray


@dataclass(frozen=True)
class Course:
    hours: np.ndarray
    factors: np.ndarray
    # For each moment, the search that found its lowest slip.
    results: list[Result]
    weakest: Moment
    hours_to_failure: float | None


def first_moment(model: Any) -> Moment:
    return Moment(0.0, 0.0, model.start, model.head(model.start))


def moments(model: Any, moment: Moment, steps: Iterable[tuple[float, float]]) -> Iterator[Moment]:
    """`steps` holds the hour at which each ends, and its rain in mm/h."""
    for end, intensity in steps:
        state = model.advance(moment.state, intensity / 3.6e6, (end - moment.hours) * 3600)
        moment = Moment(float(end), float(intensity), state, model.head(state))
        yield moment


def steps_of(rain: Rain) -> Iterator[tuple[float, float]]:
    longest = min(rain.duration / _MOMENTS, _LONGEST_STEP)
    for start, end, intensity in zip(np.append(0, rain.hours), rain.hours, rain.intensities):
        parts = int(np.ceil((end - start) / longest - 1e-9))
        yield from ((start + (end - start) * (part + 1) / parts, intensity) for part in range(parts))
    yield from ((rain.duration + wait, 0.0) for wait in np.geomspace(0.125, AFTERWARDS, 25))


def head_at(soaking: Soaking, rain: Rain, hours: float) -> np.ndarray:
    def steps() -> Iterator[tuple[float, float]]:
        for end, intensity in steps_of(rain):
            yield min(end, hours), intensity
            if end >= hours:
                return
        yield hours, 0.0

    moment = first_moment(soaking.model)
    for later in moments(soaking.model, moment, steps()):
        moment = later
    return moment.head


def course_of(slips: WetSlips, rain: Rain) -> Course:
    soaking, start = slips.soaking, first_moment(slips.soaking.model)
    # A long record is run again for each pass, so that memory does not grow with it.
    is_short = sum(1 for _ in islice(steps_of(rain), _MOST_KEPT + 1)) <= _MOST_KEPT
    kept = list(moments(soaking.model, start, steps_of(rain))) if is_short else None

    def run() -> Iterator[Moment]:
        yield start
        yield from kept or moments(soaking.model, start, steps_of(rain))

    slips.search(start.head)
    highest = start.head
    for moment in run():
        slips.options.stop_if_cancelled()
        highest = np.maximum(highest, moment.head)
    bound = slips.search(highest).fs or 0.0
    suspect = slips.lowest_in(highest)
    course, doubtful, suspected = _pass(slips, run(), suspect)
    for _ in range(_MOST_PASSES):
        if bound < CLEARLY_LOWER * course.factors.min():
            doubtful += [course.weakest.head] + [suspected] * (suspected is not course.weakest.head)
        known = slips.factors(doubtful)[0] if doubtful else np.empty(0)
        if not [head for head, fs in zip(doubtful, known) if (slips.search(head).fs or fs) < CLEARLY_LOWER * fs]:
            break
        course, doubtful, suspected = _pass(slips, run(), suspect)
    return course


def _pass(slips: WetSlips, run: Iterator[Moment], suspect: int) -> tuple[Course, list[np.ndarray], np.ndarray]:
    """Also gives the states in which an unknown slip would make the failure earlier, and the suspect's weakest."""
    hours: list[float] = []
    factors: list[float] = []
    results: list[Result] = []
    before = weakest = first_moment(slips.soaking.model)
    least, failure, highest, doubtful = np.inf, None, before.head, []
    least_of_suspect, suspected = np.inf, before.head
    while batch := list(islice(run, _BATCH)):
        found, own, of_suspect = slips.with_factors_of(suspect, [moment.head for moment in batch])
        if of_suspect.min() < least_of_suspect:
            least_of_suspect, suspected = of_suspect.min(), batch[of_suspect.argmin()].head
        for moment, fs in zip(batch, found):
            if failure is None and fs < 1:
                failure = 0.0
                if moment.hours:
                    failure, last = _failure_between(slips, before, moment)
                    doubtful = [last, np.maximum(highest, last)]
            if fs < least:
                least, weakest = fs, moment
            before, highest = moment, np.maximum(highest, moment.head)
        hours += [moment.hours for moment in batch]
        factors += found.tolist()
        results += own
    return Course(np.array(hours), np.array(factors), results, weakest, failure), doubtful, suspected


def _failure_between(slips: WetSlips, before: Moment, after: Moment) -> tuple[float, np.ndarray]:
    """When the factor passes 1, and the heads just before."""
    ends = np.linspace(before.hours, after.hours, _PARTS + 1)[1:-1]
    parts = [before, *moments(slips.soaking.model, before, ((end, after.intensity) for end in ends)), after]
    fs = slips.factors([moment.head for moment in parts])[0]
    last = max(int(np.argmax(fs < 1)) - 1, 0)
    share = np.clip((fs[last] - 1) / max(fs[last] - fs[last + 1], 1e-12), 0, 1)
    return float(before.hours + (last + share) * (after.hours - before.hours) / _PARTS), parts[last].head
