"""Curved strength in any method: each base takes the tangent at its own effective normal stress.

The stresses come from the last solution. A tangent errs only in the second order, so this settles in a few rounds.
"""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import numpy as np

from .drawdown import in_three_stages
from .passive import solve_with_passive
from .slices import Slices
from .solution import Solution, Solver

_MAX_ROUNDS = 8
_LAST_CHANGE = 5e-4


def solve_with_tangents(solver: Solver, slices: Slices) -> tuple[Slices, Solution]:
    """The solution, and the slices with the strengths that it used."""
    if slices.drawdown:
        return in_three_stages(partial(solve_with_tangents, solver), slices, slices.drawdown)
    curved = slices.curved
    if curved is None:
        return solve_with_passive(solver, slices)
    length = slices.width * slices.secant
    stress = np.maximum(slices.vertical - slices.uplift, 0) / (
        slices.width * (1 + np.maximum(slices.slope, 0) ** 2)
    )
    previous = np.zeros(stress.shape[1])
    for _ in range(_MAX_ROUNDS):
        cohesion, tan_phi = curved.at(stress)
        used, solution = solve_with_passive(solver, replace(slices, cohesion=cohesion, tan_phi=tan_phi))
        is_solved = np.isfinite(solution.fs)
        fs = np.where(is_solved, solution.fs, 0)
        unsettled = np.abs(fs - previous) > _LAST_CHANGE * fs
        if not unsettled.any():
            break
        previous = fs
        # The forces of surfaces that have no solution are not numbers, and are not used.
        with np.errstate(all="ignore"):
            stress = np.where(is_solved, solution.forces().normal / length, stress)
    return used, replace(solution, fs=np.where(unsettled, np.nan, solution.fs))
