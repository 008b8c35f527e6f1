"""Critical surfaces as Results, or the reason why there is none."""

from __future__ import annotations

import numpy as np

from ...model.codes.search import OTHER_METHOD
from ...model.result import AUTO, NO_SLOPE, NO_SLOPE_FACTOR, Result
from ..equilibrium.tangents import solve_with_tangents
from .cautions import cautions
from .problem import Found, Problem
from .slips import slip_of


def given_result(problem: Problem, method: str, found: list[Found]) -> Result:
    if found:
        return _result(problem, method, found[0])
    status = (
        "the method has no admissible solution on this surface" if problem.unsolved else "nothing drives this slip"
    )
    return Result(method, status=status, trials=problem.trials, unsolved=problem.unsolved)


def searched_results(problem: Problem, method: str, by_side: list[list[Found]]) -> tuple[Result, ...]:
    return tuple(
        _result(problem, method, found[0])
        if found
        else Result(
            method, side, status=_why_no_slip(problem, side), trials=problem.trials, unsolved=problem.unsolved
        )
        for side, found in zip(problem.sides, by_side)
    )


def _result(problem: Problem, method: str, found: Found) -> Result:
    solved_by, solver = found.stand_in or (None, problem.solver)
    slices, solution = solve_with_tangents(solver, problem.slicer.cut(found.surface))
    fs = float(solution.fs[0])
    slip = slip_of(problem.geometry, found.surface)
    if fs > NO_SLOPE_FACTOR:
        return Result(method, slip.side, status=NO_SLOPE, trials=problem.trials, unsolved=problem.unsolved)
    # That Spencer's method solves the other shapes is the rule of the automatic search, and no news.
    is_usual = (problem.options.search, solved_by) == (AUTO, "spencer")
    stood_in = [OTHER_METHOD(method=method, other=solved_by)] if solved_by and not is_usual else []
    return Result(
        method,
        slip.side,
        fs,
        slip=slip,
        findings=(*found.findings, *stood_in, *cautions(problem, slip, slices, solution)),
        trials=problem.trials,
        unsolved=problem.unsolved,
        extras={name: float(values[0]) for name, values in solution.figures.items()},
        solved_by=solved_by,
    )


def _why_no_slip(problem: Problem, side: str | None) -> str:
    geometry = problem.geometry
    if problem.is_level(side):
        return NO_SLOPE
    if problem.unsolved:
        return "the method could not solve any trial surface"
    x = problem.breakpoints_of(side)
    if geometry.floor is not None and np.max(geometry.ground_at(x) - geometry.floor(x)) <= geometry.tolerance:
        return "the ground is bare bedrock, which no slip can cut"
    return f"no slip as deep as the minimum depth ({problem.options.min_depth:g} m) fits in the soil"
