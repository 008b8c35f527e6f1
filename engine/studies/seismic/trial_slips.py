"""Slips whose factor is known at any kh: those that the searches found, and circles tried beside them."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...methods.equilibrium.solution import Solver
from ...methods.equilibrium.surfaces import Surfaces
from ...methods.registry import METHODS, solve
from ...methods.search.problem import Problem
from ...methods.search.slips import slip_of, surface_of
from ...methods.search.trial_circles import Circles
from ...model.result import Result, Slip, critical
from .shaker import Shaker, inverse_at

# Steps of kh: for whole searches, and for slips that are already known.
_SEARCHES, _SOLUTIONS = 3, 6
_SLICES, _VERTICES = 30, 40
# Searches for deeper slips: how many, each one's least depth over the last slip's, and the first's in metres.
_DEEPER_SEARCHES, _DEEPER, _LEAST_DEEPER = 3, 1.5, 2.0


class Trial(NamedTuple):
    slip: Slip
    # The kh at which it was solved, and 1/F at each.
    levels: np.ndarray
    inverse: np.ndarray
    # Of a circle: its toe's and its head's distance along the ground, and its sag from 0 to 1.
    place: np.ndarray | None = None

    def factors(self, kh: np.ndarray) -> np.ndarray:
        return 1 / inverse_at(kh, self.levels, self.inverse)

    @property
    def ky(self) -> float:
        """Zero where it fails with no shaking."""
        levels = np.append(self.levels, 10.0)
        inverse = np.maximum.accumulate(1 / self.factors(levels))
        return float(np.interp(1, inverse, levels, left=0.0, right=levels[-1]))


class TrialSlips:
    """For accelerations up to `peak`."""

    def __init__(self, shaker: Shaker, peak: float) -> None:
        self._shaker, self._method = shaker, METHODS[shaker.method]
        self._peak = peak
        self._searched = shaker.levels(peak, _SEARCHES)
        self._sides = list(zip(*(shaker.sides_at(float(kh)) for kh in self._searched)))
        self._levels = shaker.levels(peak, _SOLUTIONS)
        self._problems: list[list[Problem]] = []
        if self._method.solver and self._method.is_of_slices:
            for kh in self._levels.tolist():
                loaded = shaker.shaken(kh)
                states = dict.fromkeys((loaded, loaded.without_variable_loads()))
                self._problems.append([Problem(state, self._method.solver, shaker.options) for state in states])
        lowest = np.max([_inverses(side) for side in self._sides], axis=0)
        # A circle under the searches' lowest is one that they refused, or solved by a sounder method.
        self._most = (
            inverse_at(self._levels, self._searched[lowest > 0], lowest[lowest > 0]) if lowest.any() else 0
        )

    def searched(self) -> Iterator[Trial]:
        """A method that cannot solve a given slip again lends each the factors of its side's searches."""
        for side in self._sides:
            inverse = _inverses(side)
            for kh, result in zip(self._searched, side):
                if not result.slip:
                    continue
                own = self._solved_again(result, result.slip, kh) if self._problems else None
                yield own or Trial(result.slip, self._searched[inverse > 0], inverse[inverse > 0])

    def deeper(self) -> Iterator[Trial]:
        """The lowest slips under the one that yields first. One along a seam may be the lowest at no kh."""
        shaker, ky = self._shaker, self._shaker.ky
        slip = shaker.at(ky).slip
        for _ in range(_DEEPER_SEARCHES if self._problems else 0):
            if slip is None:
                return
            options = shaker.options.with_min_depth(max(_DEEPER * slip.depth, _LEAST_DEEPER))
            results = solve(shaker.shaken(ky), shaker.method, options)
            solved = [self._solved_again(result, result.slip, ky) for result in results if result.slip]
            trials = [trial for trial in solved if trial]
            yield from trials
            slip = critical(results).slip if any(trial.ky < self._peak for trial in trials) else None

    def circles(self, places: np.ndarray) -> list[Trial]:
        """Those that are allowed, of places in rows."""
        if not self._problems or not self._method.solver:
            return []
        problem = self._problems[0][0]
        circles = Circles(problem, bool(self._shaker.section.tension_crack), problem.geometry.floor)
        places = np.unique(places.clip(0, [*[problem.geometry.distance[-1]] * 2, 1]), axis=0)
        chords = circles.chords(places[:, 0], places[:, 1], _VERTICES)
        allowed = np.nonzero(chords.least <= chords.most)[0]
        if not len(allowed):
            return []
        surfaces = circles.surfaces(chords, allowed, chords.bulge(places[:, 2])[allowed], _SLICES)
        inverses = np.minimum(self._solve(surfaces, self._method.solver).T, self._most)
        return [
            Trial(
                slip_of(problem.geometry, surfaces.pick([i])), self._levels[own > 0], own[own > 0], places[index]
            )
            for i, (index, own) in enumerate(zip(allowed, inverses))
            if np.count_nonzero(own) > 2
        ]

    def _solved_again(self, result: Result, slip: Slip, kh: float) -> Trial | None:
        solver = METHODS[result.solved_by or result.method].solver
        if solver is None or result.fs is None:
            return None
        inverse = np.minimum(
            self._solve(surface_of(self._problems[0][0].geometry, slip), solver)[:, 0], self._most
        )
        inverse[np.isclose(self._levels, kh, rtol=0, atol=1e-9)] = 1 / result.fs
        return (
            Trial(slip, self._levels[inverse > 0], inverse[inverse > 0]) if np.count_nonzero(inverse) > 2 else None
        )

    def _solve(self, surfaces: Surfaces, solver: Solver) -> np.ndarray:
        """1/F, of shape (levels, surfaces); zero where there is no solution."""
        self._shaker.options.stop_if_cancelled()
        factors = [[state.with_solver(solver).factors(surfaces) for state in states] for states in self._problems]
        return 1 / np.min(factors, axis=1)


def _inverses(results: tuple[Result, ...]) -> np.ndarray:
    return np.array([1 / result.fs if result.fs else 0.0 for result in results])
