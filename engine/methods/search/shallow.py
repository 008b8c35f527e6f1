"""The lowest slip that the minimum depth leaves out."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...model.codes.search import SHALLOW_SLIP
from ...model.piecewise import Piecewise
from ...model.result import SHALLOW_FACTOR, Result
from ..equilibrium.janbu import janbu_corrected
from .circle_search import ROUGHLY, search_circles
from .problem import Problem

# A slip thinner than this share of the minimum depth is a few stones rolling.
_THINNEST = 0.2


def with_shallow_factors(problem: Problem, results: tuple[Result, ...]) -> tuple[Result, ...]:
    options = problem.options
    if not (options.second_opinions and options.min_depth):
        return results
    told = []
    for result, fs in zip(results, _shallow_factors(problem)):
        if np.isfinite(fs):
            is_news = fs < 1 and (result.fs is None or fs < 0.97 * result.fs)
            findings = (*result.findings, *([SHALLOW_SLIP(fs=fs)] if is_news else ()))
            result = replace(result, extras={**result.extras, SHALLOW_FACTOR: fs}, findings=findings)
        told.append(result)
    return tuple(told)


def _shallow_factors(problem: Problem) -> list[float]:
    """Circles that run along the minimum depth, or along the base of a cover where that is higher."""
    geometry = problem.geometry
    scout = problem.with_solver(janbu_corrected).with_min_depth(_THINNEST * problem.options.min_depth)
    level = geometry.ground - problem.min_depth.at(geometry.x)
    for floor in problem.floors:
        base = floor.level(geometry.x)
        is_in_the_way = geometry.ground - base > (scout.options.min_depth if floor.layer is not None else -np.inf)
        level = np.where(is_in_the_way, np.maximum(level, base), level)
    by_side = search_circles(scout, Piecewise.through(geometry.breakpoints, level), stages=ROUGHLY)
    return [float(found[0].fs) if found else np.inf for found in by_side]
