"""Culmann's method: a rigid wedge on one plane, in one uniform soil.

    N = V cos θ − H sin θ
    F = (c L + (N − U) tan φ) / (V sin θ + H cos θ)

V and H are the sums of all known forces on the wedge. On a simple slope the search gives Culmann's closed form.
A plane is close to the critical slip only where the face is very steep.
"""

from __future__ import annotations

import numpy as np

from ...model.errors import InputError
from ...model.result import Options, Result
from ...model.section import Section
from ..equilibrium.slices import Slices
from ..equilibrium.solution import MIN_FACTOR, Forces, Solution, is_driven
from ..search.circle_search import search_circles
from ..search.given import solve_given
from ..search.outcome import given_result, searched_results
from ..search.problem import Problem
from ..search.trial_circles import Planes
from .uniform import compared_with_bishop, refuse_noncircular_search, require_uniform_soil


def rigid_block(slices: Slices) -> Solution:
    slope, secant = slices.slope, slices.secant
    normal = (slices.vertical - slices.horizontal * slope) / secant - slices.uplift * secant
    friction = np.maximum((normal * slices.tan_phi).sum(axis=0), 0)
    resisting = (slices.cohesion * slices.width * secant).sum(axis=0) + friction
    driving = ((slices.vertical * slope + slices.horizontal) / secant).sum(axis=0)
    driven = is_driven(driving, slices.weight.sum(axis=0))
    fs = np.divide(resisting, driving, out=np.full_like(driving, np.inf), where=driven)
    # One body has no tension of its own: its normal force is spread like its weight.
    return Solution(np.maximum(fs, MIN_FACTOR), lambda: Forces(normal.sum(axis=0) * _shares(slices.weight)))


def _shares(values: np.ndarray) -> np.ndarray:
    return values / values.sum(axis=0)


def analyse_culmann(section: Section, method: str, options: Options) -> tuple[Result, ...]:
    problem = Problem(section, rigid_block, options)
    require_uniform_soil(problem, method)
    refuse_noncircular_search(options, method)
    if options.circle or options.polyline:
        found = [] if options.circle else solve_given(problem)
        if options.circle or (found and np.ptp(np.arctan(problem.slicer.cut(found[0].surface).slope)) > 0.02):
            raise InputError(f"{method} solves one plane: give it two points, clear of the bedrock")
        return (given_result(problem, method, found),)
    results = searched_results(problem, method, search_circles(problem, None, Planes))
    return compared_with_bishop(section, options, results)
