"""The slips that searches have found, and the lowest of them for any sample."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple, cast

import numpy as np

from ...methods.equilibrium.solution import Solver
from ...methods.equilibrium.surfaces import Surfaces
from ...methods.registry import METHODS, solve
from ...methods.search.analysis import counted_circles
from ...methods.search.problem import Found, Problem
from ...methods.search.restarts import Restart, restarted
from ...methods.search.slips import surface_of
from ...model.errors import InputError
from ...model.result import NO_SLOPE_FACTOR, Options, Result, critical
from .inputs import Varied
from .response import Cutter, Response

# They find their own plane, and are quick enough to be run whole on each sample.
_PLANES = ("infinite-slope", "culmann")
SAMPLED_METHODS = tuple(name for name, method in METHODS.items() if method.solver or name in _PLANES)
# With this many samples, a second slip is solved only if it could change a sample's rating, or seems to be under
# this share of its factor.
_MANY, _CLEARLY = 200, 0.99
# Of the lowest factor that is known for its sample.
WORTH_KEEPING = 0.996
# The share of a batch that is verified, from the greatest gain down.
_MOST_VERIFIED = 0.5


class Start(NamedTuple):
    # Those of one batch agree wherever `Varied.is_shared` says.
    values: np.ndarray
    surface: Surfaces
    to_beat: float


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

    def search_circles(self, values: np.ndarray) -> None:
        """For one sample, the part of a search of any shape that `refine` leaves out."""
        problem, to_beat = self._problem(values), WORTH_KEEPING * self.factors(values[:, None])[0]
        for found in counted_circles(problem, METHODS[self.method].any_shape):
            if found.fs < to_beat:
                self._keep(problem, found)

    def refine(self, starts: Sequence[Start], are_rough: bool) -> tuple[np.ndarray, list[list[Response]]]:
        """The factor that each start comes to, and the slips that are known through it from then on."""
        restarts = [Restart(self._problem(item.values), item.surface, item.to_beat) for item in starts]
        results = restarted(restarts, are_rough)
        values, to_beat = np.array([item.values for item in starts]).T, np.array([item.to_beat for item in starts])
        reached = np.array([item.reached for item in results])
        kept: list[list[Response]] = [[] for _ in starts]
        limits, tries = WORTH_KEEPING * to_beat, 0
        for index in np.argsort(reached / to_beat, kind="stable"):
            if reached[index] >= limits[index] or tries >= _MOST_VERIFIED * len(starts):
                continue
            tries += 1
            if found := results[index].verified(limits[index], METHODS[self.method].any_shape):
                kept[index].append(self._keep(results[index].problem, *found))
                limits = np.minimum(limits, WORTH_KEEPING * kept[index][0].factors(values)[0])
        return reached, kept

    def _problem(self, values: np.ndarray) -> Problem:
        self.options.stop_if_cancelled()
        solver = cast(Solver, METHODS[self.method].solver)
        return Problem(self.varied.at(values), solver, replace(self.options, by_side=False))

    def _keep(self, problem: Problem, found: Found, price: float = 1.0) -> Response:
        solver = found.stand_in[1] if found.stand_in else problem.solver
        self.responses.append(Response(self.cutter(), found.surface, solver, price))
        return self.responses[-1]

    def factors(self, values: np.ndarray) -> np.ndarray:
        if self.is_run_whole:
            return np.array([self.search(sample) for sample in values.T])
        return np.asarray(self.each_factor(values).min(axis=0, initial=NO_SLOPE_FACTOR))

    def each_factor(self, values: np.ndarray) -> np.ndarray:
        """Of shape (slips, samples). A slip that cannot matter to a sample is not solved, and has its estimate."""
        if len(self.responses) < 2:
            return np.reshape([item.factors(values) for item in self.responses], (-1, values.shape[1]))
        estimates, doubts = np.concatenate([item.estimates(values) for item in self.responses], axis=1)
        factors, wanted = (
            np.full_like(estimates, np.inf),
            estimates.argmin(axis=0) == np.arange(len(doubts))[:, None],
        )
        self._solve(factors, wanted, values)
        lowest, least = factors.min(axis=0), estimates - doubts
        could_be_lower = least < lowest
        if values.shape[1] >= _MANY:
            could_cross = [(least < limit) & (limit <= lowest) for limit in (1, self.varied.case.target)]
            could_be_lower = np.any([*could_cross, estimates < _CLEARLY * lowest], axis=0)
        self._solve(factors, could_be_lower & ~wanted, values)
        return np.where(np.isfinite(factors), factors, np.maximum(estimates, factors.min(axis=0)))

    def _solve(self, factors: np.ndarray, wanted: np.ndarray, values: np.ndarray) -> None:
        for response, row, chosen in zip(self.responses, factors, wanted):
            self.options.stop_if_cancelled()
            if chosen.any():
                row[chosen] = response.factors(values[:, chosen])[0]


def on_side(results: tuple[Result, ...], side: str | None) -> tuple[Result, ...]:
    return tuple(result for result in results if side is None or result.side in (side, None))
