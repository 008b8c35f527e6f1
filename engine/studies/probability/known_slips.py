"""The slips that full searches have found, and the lowest of them for any sample."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from ...methods.registry import METHODS, solve
from ...methods.search.slips import surface_of
from ...model.errors import InputError
from ...model.result import NO_SLOPE_FACTOR, Options, Result, critical
from .inputs import Varied
from .response import Cutter, Response

# They find their own plane, and are quick enough to be run whole on each sample.
_PLANES = ("infinite-slope", "culmann")
SAMPLED_METHODS = tuple(name for name, method in METHODS.items() if method.solver or name in _PLANES)
# With fewer samples, it is quicker to solve them all than to estimate which matter.
_WORTH_SCREENING = 200


class KnownSlips:
    """With a `side`, only slips on that side of the road count."""

    def __init__(self, varied: Varied, method: str, options: Options, side: str | None = None) -> None:
        if method not in SAMPLED_METHODS:
            raise InputError(f"{method} is too slow to solve many times; use {', '.join(SAMPLED_METHODS)}")
        if varied.section.needs_three_stages:
            raise InputError("the three stages of a drawdown cannot be sampled; choose another load case")
        self.varied, self.method, self._side = varied, method, side
        self.options = replace(options, second_opinions=False, partial_factors=False)
        self.responses: list[Response] = []
        self.results: list[Result] = []
        self._cutters: dict[bool, Cutter] = {}

    @property
    def is_run_whole(self) -> bool:
        return self.method in _PLANES

    def cutter(self, is_unloaded: bool = False) -> Cutter:
        if is_unloaded not in self._cutters:
            self._cutters[is_unloaded] = Cutter(self.varied, is_unloaded)
        return self._cutters[is_unloaded]

    def search(self, values: np.ndarray) -> float:
        """The factor by a full search of one sample, whose slips are known from then on."""
        self.options.stop_if_cancelled()
        results = on_side(solve(self.varied.at(values), self.method, self.options), self._side)
        self.add(results)
        return (critical(results).fs if results else None) or NO_SLOPE_FACTOR

    def add(self, results: Iterable[Result]) -> None:
        for result in () if self.is_run_whole else results:
            solver = METHODS[result.solved_by or self.method].solver
            is_new = all((result.slip, result.unloaded) != (item.slip, item.unloaded) for item in self.results)
            if result.slip and solver and is_new:
                cutter = self.cutter(result.unloaded)
                self.responses.append(Response(cutter, surface_of(cutter.at_means.geometry, result.slip), solver))
                self.results.append(result)

    def factors(self, values: np.ndarray) -> np.ndarray:
        if self.is_run_whole:
            return np.array([self.search(sample) for sample in values.T])
        lowest = np.full(values.shape[1], float(NO_SLOPE_FACTOR))
        if len(self.responses) < 2 or len(lowest) < _WORTH_SCREENING:
            return np.asarray(np.min([lowest, *(item.factors(values)[0] for item in self.responses)], axis=0))
        estimates, doubts = np.concatenate([item.estimates(values) for item in self.responses], axis=1)
        is_likeliest = estimates.argmin(axis=0) == np.arange(len(estimates))[:, None]
        for is_first_pass in (True, False):
            for response, is_own, least in zip(self.responses, is_likeliest, estimates - doubts):
                self.options.stop_if_cancelled()
                wanted = is_own if is_first_pass else ~is_own & (least < lowest)
                if wanted.any():
                    lowest[wanted] = np.minimum(lowest[wanted], response.factors(values[:, wanted])[0])
        return lowest


def on_side(results: tuple[Result, ...], side: str | None) -> tuple[Result, ...]:
    return tuple(result for result in results if side is None or result.side in (side, None))
