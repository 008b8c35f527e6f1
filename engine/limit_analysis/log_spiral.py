"""The `log-spiral` method: the kinematic upper bound of Saada, Maghous and Garnier (2012), on any profile.

A rigid mass turns about a pole, in ground with associated flow; work.py has the equations. Two searches give

    gravity_factor   Γ, by which all the loads may be multiplied
    fs               F, by which the shear strength may be divided before Γ falls to 1

Both are upper bounds: the slope is no safer, and another mechanism may be lower.
"""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import numpy as np

from ..classical.uniform import compared_with_bishop, refuse_noncircular_search
from ..equilibrium.bishop import bishop
from ..errors import InputError
from ..result import GRAVITY_FACTOR, NO_SLOPE, Options, Result
from ..search.outcome import given_result, searched_results
from ..search.problem import Found, Problem
from ..section.crack import crack_depths
from ..section.model import Section
from .search import Starts, lowest_in_gravity, lowest_in_strength
from .spirals import Spirals
from .work import gravity_factor, strength_factor

_UPPER_BOUND = "A log-spiral's factors are upper bounds: the slope is no safer, and may be less safe."
_NO_SPIRAL = "no log-spiral of the minimum depth fits the soil, clear of bedrock; use a method of slices"
_LEAST_GRAVITY_FACTOR = 1e-6


def analyse_log_spiral(section: Section, method: str, options: Options) -> tuple[Result, ...]:
    refuse_noncircular_search(options, method)
    if options.circle or options.polyline:
        raise InputError(f"{method} finds its own spiral, and cannot solve a given surface")
    problem = Problem(section, bishop, options)
    families = [Spirals(problem, cracked) for cracked in {False, bool(crack_depths(problem.geometry).any())}]
    weakest = [lowest_in_strength(spirals, strength_factor) for spirals in families]
    results = [_result(problem, method, side, families, weakest) for side in range(len(problem.sides))]
    balance = partial(gravity_factor, problem.geometry)
    gravity = [
        lowest_in_gravity(spirals, balance, starts).lowest_by_side() for spirals, starts in zip(families, weakest)
    ]
    return compared_with_bishop(section, options, tuple(map(_with_gravity, results, np.min(gravity, axis=0))))


def _result(problem: Problem, method: str, side: int, families: list[Spirals], weakest: list[Starts]) -> Result:
    lowest = [starts.lowest_by_side()[side] for starts in weakest]
    if np.isinf(min(lowest)):
        result = searched_results(problem, method, [[] for _ in problem.sides])[side]
        return result if result.status == NO_SLOPE else replace(result, status=_NO_SPIRAL)
    spirals, starts = families[np.argmin(lowest)], weakest[np.argmin(lowest)]
    best = starts.pick(np.array([np.where(starts.side == side, starts.value, np.inf).argmin()]))
    shape, slices = np.vstack([best.position[2:], best.fs]), max(problem.options.slices, 10)
    surface, rotation = spirals.drawn(spirals.chords(*best.position[:2]), np.arange(1), shape, slices)
    warnings = [_UPPER_BOUND]
    floor, x, z = problem.geometry.floor, surface.x[1:-1], surface.z[1:-1]
    if floor is not None and (z - floor(x)).min() < 0.01 * (problem.geometry.ground_at(x) - z).max():
        warnings.append("The spiral touches bedrock, which it cannot follow: a slip along the rock may be lower.")
    found = Found(float(best.value[0]), surface, tuple(warnings))
    return given_result(problem.with_solver(partial(strength_factor, rotation)), method, [found])


def _with_gravity(result: Result, gravity: float) -> Result:
    if result.fs is None:
        return result
    if _LEAST_GRAVITY_FACTOR < gravity < np.inf:
        return replace(result, extras={**result.extras, GRAVITY_FACTOR: float(gravity)})
    reason = (
        "friction alone holds every spiral" if gravity > 1 else "a spiral with no cohesion fails under any weight"
    )
    return replace(result, warnings=(*result.warnings, f"There is no gravity factor: {reason}."))
