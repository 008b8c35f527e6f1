"""The `log-spiral` method: the kinematic upper bound of Saada, Maghous and Garnier (2012), on any profile.

A rigid mass turns about a pole, in ground with associated flow; work.py has the equations. Two searches give

    gravity_factor   Γ, by which all the loads may be multiplied
    fs               F, by which the shear strength may be divided before Γ falls to 1

Both are upper bounds: the slope is no safer, and another mechanism may be lower.

Each is the lowest over all spirals, but for Γ in the paper's own case of saturated seepage through one material.
That Γ is the paper's, whose spirals start behind the crest. One that starts on the face can be lower; it is then
given too, as gravity_factor_face, with a warning.
"""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from ...model.codes import single_shape as codes
from ...model.crack import crack_depths
from ...model.errors import InputError
from ...model.result import FACE_GRAVITY_FACTOR, GRAVITY_FACTOR, NO_SLOPE, POLE, Options, Result
from ...model.section import SATURATED, Section
from ..classical.uniform import compared_with_bishop, refuse_noncircular_search
from ..equilibrium.bishop import bishop
from ..equilibrium.surfaces import Surfaces
from ..search.outcome import given_result, searched_results
from ..search.problem import Found, Problem
from ..search.slips import slip_of
from .search import Starts, lowest_in_gravity, lowest_in_strength
from .spirals import Spirals
from .work import Rotation, gravity_factor, strength_factor

_NO_SPIRAL = "no log-spiral of the minimum depth fits the soil, clear of bedrock; use a method of slices"
_LEAST_GRAVITY_FACTOR = 1e-6


class _Lowest(NamedTuple):
    value: float
    surface: Surfaces
    rotation: Rotation


def analyse_log_spiral(section: Section, method: str, options: Options) -> tuple[Result, ...]:
    refuse_noncircular_search(options, method)
    if options.circle or options.polyline:
        raise InputError(f"{method} finds its own spiral, and cannot solve a given surface")
    problem = Problem(section, bishop, options)
    cracks = (False, True) if crack_depths(problem.geometry).any() else (False,)
    families = [Spirals(problem, cracked) for cracked in cracks]
    weakest = [lowest_in_strength(spirals, strength_factor) for spirals in families]
    results = [
        _result(families[0], method, side, lowest)
        for side, lowest in enumerate(_lowest(problem, families, weakest))
    ]

    def in_gravity(under_a_crest: bool) -> list[_Lowest | None]:
        kinds = [Spirals(problem, cracked, under_a_crest) for cracked in cracks]
        balance = partial(gravity_factor, problem.slicer)
        return _lowest(
            problem, kinds, [lowest_in_gravity(item, balance, own) for item, own in zip(kinds, weakest)]
        )

    of_all = as_in_paper = in_gravity(under_a_crest=False)
    is_in_face = any(item and not slip_of(problem.geometry, item.surface).behind_crest for item in of_all)
    if is_in_face and families[0].is_uniform and section.water.seepage == SATURATED:
        as_in_paper = in_gravity(under_a_crest=True)
    return compared_with_bishop(section, options, tuple(map(_with_gravity, results, of_all, as_in_paper)))


def _lowest(problem: Problem, families: list[Spirals], searched: list[Starts]) -> list[_Lowest | None]:
    """For each side."""
    found: list[_Lowest | None] = []
    for side in range(len(problem.sides)):
        spirals, starts = min(zip(families, searched), key=lambda pair: pair[1].lowest_by_side()[side])
        values = np.where(starts.side == side, starts.value, np.inf)
        if not np.isfinite(values).any():
            found.append(None)
            continue
        best = starts.pick(np.array([values.argmin()]))
        shape = np.vstack([best.position[2:], best.fs])
        drawn = spirals.drawn(spirals.chords(*best.position[:2]), np.arange(1), shape, int(best.slices[0]))
        found.append(_Lowest(float(best.value[0]), *drawn))
    return found


def _result(spirals: Spirals, method: str, side: int, lowest: _Lowest | None) -> Result:
    problem = spirals.problem
    if lowest is None:
        result = searched_results(problem, method, [[] for _ in problem.sides])[side]
        return result if result.status == NO_SLOPE else replace(result, status=_NO_SPIRAL)
    findings = [codes.UPPER_BOUND()] if spirals.is_uniform else [codes.UPPER_BOUND(), codes.SPIRAL_IN_LAYERS()]
    floor, x, z = problem.geometry.floor, lowest.surface.x[1:-1], lowest.surface.z[1:-1]
    if floor is not None and (z - floor(x)).min() < 0.01 * (problem.geometry.ground_at(x) - z).max():
        findings.append(codes.SPIRAL_ON_BEDROCK())
    found = Found(lowest.value, lowest.surface, tuple(findings))
    result = given_result(problem.with_solver(partial(strength_factor, lowest.rotation)), method, [found])
    pole = lowest.rotation.pole[0]
    place = problem.geometry.origin + np.array([pole.real * lowest.surface.direction[0], pole.imag])
    return replace(result, extras={**result.extras, **dict(zip(POLE, place.tolist()))})


def _with_gravity(result: Result, of_all: _Lowest | None, as_in_paper: _Lowest | None) -> Result:
    if result.fs is None:
        return result
    if of_all is None or of_all.value < _LEAST_GRAVITY_FACTOR:
        reason = "a spiral with no cohesion fails under any weight" if of_all else "friction holds every spiral"
        return replace(result, findings=(*result.findings, codes.NO_GRAVITY_FACTOR(reason=reason)))
    if as_in_paper is None or as_in_paper.value < 1.005 * of_all.value:
        return replace(result, extras={**result.extras, GRAVITY_FACTOR: of_all.value})
    extras = {**result.extras, GRAVITY_FACTOR: as_in_paper.value, FACE_GRAVITY_FACTOR: of_all.value}
    return replace(result, extras=extras, findings=(codes.FACE_SPIRAL(factor=of_all.value), *result.findings))
