"""What the methods for one uniform soil share."""

from __future__ import annotations

from dataclasses import replace

from ...model.codes.single_shape import NOT_CRITICAL
from ...model.errors import InputError
from ...model.materials import MohrCoulomb
from ...model.result import NONCIRCULAR, Options, Result
from ...model.section import Section
from ..equilibrium.bishop import bishop
from ..search.analysis import analyse_slices
from ..search.problem import Problem


def require_uniform_soil(problem: Problem, method: str) -> None:
    layers = zip(problem.geometry.materials, problem.geometry.presence)
    soils = {material.strength for material, present in layers if present.any() and not material.is_bedrock}
    if len(soils) > 1:
        raise InputError(
            f"{method} suits one uniform soil, and this section has {len(soils)}; use a method of slices"
        )
    (soil,) = soils
    if not isinstance(soil, MohrCoulomb) or soil.cohesion_gradient:
        raise InputError(f"{method} needs a constant cohesion and friction angle; use a method of slices")


def refuse_noncircular_search(options: Options, method: str) -> None:
    if options.search == NONCIRCULAR and not (options.circle or options.polyline):
        raise InputError(f"{method} has its own shape of slip, so it cannot search for others")


def compared_with_bishop(section: Section, options: Options, results: tuple[Result, ...]) -> tuple[Result, ...]:
    """These methods try only one kind of slip, so each result says if another kind is clearly lower."""
    if not options.second_opinions:
        return results
    compared = []
    for result, other in zip(
        results,
        analyse_slices(section, "bishop", replace(options, second_opinions=False), bishop, any_shape=False),
    ):
        if result.fs is not None and other.fs is not None and other.fs < 0.97 * result.fs:
            result = replace(result, findings=(NOT_CRITICAL(fs=other.fs), *result.findings))
        compared.append(result)
    return tuple(compared)
