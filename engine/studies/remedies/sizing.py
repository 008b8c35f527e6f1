"""Finds the cheapest works that hold in every slope of a run, with few searches.

Each form of works is sized in steps, and after each it says the least that it can now cost. The cheapest always
takes the next step, so a dear form is hardly searched at all, and the first to finish is the answer.
"""

from __future__ import annotations

import heapq
from collections import Counter
from collections.abc import Generator, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from ...model.errors import CancelledError
from .costs import Rates
from .kinds import WORKS
from .slopes import Slope
from .trials import Verdict
from .works import Form, NoRemedyError, Placed, TooLargeError, Works

# In metres: about this length of road keeps one size.
_BAND = 40.0
_MOST_ALIGNMENTS = 3


class Sized(NamedTuple):
    slope: Slope
    works: Works
    verdict: Verdict


class BlockedError(Exception):
    """No size holds in this slope."""

    def __init__(self, slope: Slope) -> None:
        self.slope = slope


def cheapest(run: Sequence[Slope], kinds: Sequence[str], rates: Rates) -> list[Sized]:
    """Raises BlockedError with the slope that stopped most forms. A kind with no price comes last."""
    tasks, sites = [slope.task for slope in run], [slope.site for slope in run]
    forms = [form for kind in kinds for form in WORKS[kind].forms(tasks, sites)]
    steps = [_Attempt(form, run, rates).steps() for form in forms]
    queue = sorted((WORKS[form.kind].main_item not in rates.items, 0.0, i) for i, form in enumerate(forms))
    blocking = Counter[Slope]()
    while queue:
        is_unpriced, _, i = heapq.heappop(queue)
        if tasks[0].is_cancelled():
            raise CancelledError
        try:
            heapq.heappush(queue, (is_unpriced, next(steps[i]), i))
        except BlockedError as error:
            blocking[error.slope] += 1
        except StopIteration as done:
            return list(done.value)
    raise BlockedError(blocking.most_common(1)[0][0])


class _Attempt:
    def __init__(self, form: Form, run: Sequence[Slope], rates: Rates) -> None:
        self._form, self._run, self._rates = form, run, rates
        start, length = run[0].chainage, run[-1].chainage - run[0].chainage
        count = max(round(length / _BAND), 1)
        self._band = {
            slope: min(int((slope.chainage - start) / (length or 1) * count), count - 1) for slope in run
        }
        self._sizes = [0] * count
        self._order = sorted(run, key=lambda slope: slope.margin)
        self._costs = dict.fromkeys(run, 0.0)

    def steps(self) -> Generator[float, None, list[Sized]]:
        for slope in self._order:
            yield self._priced(slope, 0)
        setbacks = Counter[int]()
        while True:
            for slope in self._order:
                yield from self._grow(slope)
            found = yield from self._in_earnest()
            if not isinstance(found, Slope):
                return found
            band = self._band[found]
            if self._sizes[band] == self._form.largest:
                raise BlockedError(found)
            self._sizes[band] = min(self._sizes[band] + 2 ** (setbacks[band] // 2), self._form.largest)
            setbacks[band] += 1
            self._order.sort(key=lambda slope: slope is not found)

    def _grow(self, slope: Slope) -> Iterator[float]:
        """Raises its band to the least size that passes on circles: in ever longer strides, then by halves."""
        band = self._band[slope]
        failed, passed, largest, stride = self._sizes[band] - 1, None, self._form.largest, 1
        while passed != failed + 1:
            if failed >= largest:
                raise BlockedError(slope)
            size = min(failed + stride, largest) if passed is None else (failed + passed) // 2
            yield self._priced(slope, failed + 1)
            try:
                passes = slope.screen(slope.build(self._form, size)).holds
            except TooLargeError:
                if passed is None:
                    largest, stride = size - 1, max(stride // 2, 1)
                    continue
                passes = False
            except NoRemedyError:
                passes = False
            failed, passed, stride = (failed, size, stride) if passes else (size, passed, 2 * stride)
        self._sizes[band] = failed + 1

    def _in_earnest(self) -> Generator[float, None, list[Sized] | Slope]:
        """The works lined up and confirmed, or the first slope in which they fail."""
        form, slope, built = self._form, self._run[0], {}
        sizes = {slope: self._sizes[band] for slope, band in self._band.items()}
        try:
            for slope in self._run:
                built[slope] = slope.build(form, sizes[slope])
            # Lining up may ask more of a neighbour, as a deeper base does of the grids.
            for _ in range(_MOST_ALIGNMENTS):
                run = [Placed(built[slope], slope.task, slope.chainage, self._band[slope]) for slope in self._run]
                for slope, setting in zip(self._run, form.settings(run)):
                    built[slope] = slope.build(form, sizes[slope], setting)
                if len({(item.band, built[slope].size) for slope, item in zip(self._run, run)}) <= len(
                    self._sizes
                ):
                    break
            for slope in self._run:
                self._costs[slope] = self._cost(slope, built[slope])
            yield sum(self._costs.values())
            # Every slope passes each test before any takes the next and dearer one, the closest first.
            margins = dict.fromkeys(self._order, 0.0)
            for test in (Slope.screen, Slope.search, Slope.confirm):
                for slope in sorted(margins, key=margins.__getitem__):
                    verdict = test(slope, built[slope])
                    if not verdict.holds:
                        return slope
                    margins[slope] = verdict.margin
        except NoRemedyError:
            return slope
        return [Sized(slope, built[slope], slope.confirm(built[slope])) for slope in self._run]

    def _priced(self, slope: Slope, size: int) -> float:
        """The cost of the run, with this slope's works at this size and the others' as they were last priced."""
        with suppress(NoRemedyError):
            self._costs[slope] = self._cost(slope, slope.build(self._form, size))
        return sum(self._costs.values())

    def _cost(self, slope: Slope, works: Works) -> float:
        return (self._rates.cost(slope.quantities(works)) or 0.0) * slope.length
