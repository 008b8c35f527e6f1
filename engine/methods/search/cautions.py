"""The findings that an engineer should see beside a factor of safety."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...model.codes import search, slips, supports
from ...model.finding import Finding
from ...model.result import SIDES, Slip
from ..equilibrium.slices import Slices
from ..equilibrium.solution import MIN_FACTOR, Forces, Solution
from .problem import Problem

# Whitman and Bailey (1967): under this, the normal force on a base is not to be trusted.
_SMALL_M_ALPHA = 0.2
# Shares of the largest force of the same kind. Some tension near the head is usual in cohesive ground.
_TENSION = 0.1
_MANY_UNSOLVED = 0.25


def cautions(problem: Problem, slip: Slip, slices: Slices, solution: Solution) -> Iterator[Finding]:
    fs = float(solution.fs[0])
    yield from search_cautions(problem, slip, fs)
    if fs < 1 and _is_pushed_off(slices):
        yield slips.WATER_IN_FACE()
    if not (problem.options.circle or problem.options.polyline):
        yield from _of_line_loads(problem, slip, float(slices.weight.sum()))
    if fs > MIN_FACTOR * 1.001:
        yield from _of_forces(slices, solution.forces())


def search_cautions(problem: Problem, slip: Slip, fs: float) -> Iterator[Finding]:
    """Those that do not depend on the method."""
    yield from problem.geometry.findings
    if problem.options.circle or problem.options.polyline:
        if slip.crack_depth and not problem.geometry.section.tension_crack:
            yield slips.CRACK_ASSUMED(depth=slip.crack_depth)
    else:
        yield from _of_search(problem, slip, fs)
    if fs <= MIN_FACTOR * 1.001:
        yield slips.NO_STRENGTH(fs=MIN_FACTOR)


def _of_search(problem: Problem, slip: Slip, fs: float) -> Iterator[Finding]:
    min_depth, geometry = problem.options.min_depth, problem.geometry
    low, high = np.sort([slip.x_toe, slip.x_crest]) - geometry.origin[0]
    room = np.array([low, geometry.x[-1] - high])
    if geometry.floor is not None:
        # No slip would go further over bare rock.
        room[geometry.floor(geometry.x[[0, -1]]) > geometry.ground[[0, -1]] - geometry.tolerance] = np.inf
    # A skin slide is the same wherever it lies on its slope.
    if room.min() < 0.01 * (high - low) < slip.depth:
        yield search.SECTION_END()
    # One that is thinner still lies on the base of a cover.
    if abs(slip.depth - min_depth) < 0.02 * min_depth:
        yield search.MIN_DEPTH_GOVERNS(min_depth=min_depth)
    sloughing = problem.sloughing[SIDES.index(slip.side) if len(problem.sides) > 1 else 0]
    if sloughing < fs:
        yield search.FACING_NEEDED(fs=sloughing)
    if problem.unsolved > _MANY_UNSOLVED * problem.trials:
        yield search.MANY_UNSOLVED(unsolved=problem.unsolved, trials=problem.trials)


def _of_line_loads(problem: Problem, slip: Slip, weight: float) -> Iterator[Finding]:
    low, high = sorted((slip.x_toe, slip.x_crest))
    for load in problem.geometry.section.line_loads:
        if low < load.x < high and abs(load.x - slip.x_crest) < (high - low) / 3 and load.force > weight / 2:
            yield supports.LINE_LOAD_GOVERNS(force=load.force)


def _is_pushed_off(slices: Slices) -> bool:
    """Whether the water's push across the slip beats the weight's, as it can only where the slip is steep."""
    pressing = (slices.vertical / slices.secant).sum()
    return bool((slices.uplift * slices.secant).sum() > pressing and slices.uplift.sum() < slices.vertical.sum())


def _of_forces(slices: Slices, forces: Forces) -> Iterator[Finding]:
    if ((slices.uplift >= slices.vertical) & (slices.weight > 0.01 * slices.weight.max())).any():
        yield slips.UPLIFT()
    if forces.m_alpha is not None:
        smallest = forces.m_alpha[(slices.slope < 0) & (slices.tan_phi > 0)].min(initial=1)
        if smallest < _SMALL_M_ALPHA:
            yield slips.SMALL_M_ALPHA(m_alpha=smallest)
    pulled = [forces.normal / (slices.width * slices.secant)]
    if forces.thrust is not None and np.abs(forces.thrust).max() > 1e-3 * slices.weight.sum():
        pulled.append(forces.thrust)
    if any(values.min() < -_TENSION * np.abs(values).max() for values in pulled):
        yield slips.TENSION()
