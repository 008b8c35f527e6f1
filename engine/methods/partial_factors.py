"""The factors on cohesion, on friction and on height: how far each alone may change before the slope fails.

Each is a root, with the critical slip searched again at every trial.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace

from ..model.codes.slips import NO_PARTIAL_FACTOR
from ..model.load_cases import LoadCase
from ..model.materials import Material
from ..model.result import NO_SLOPE_FACTOR, Result
from ..model.section import Reinforcement, Section

_LIMIT = 100.0


def _weaker_cohesion(section: Section, factor: float) -> Section:
    return LoadCase("", cohesion_factor=1 / factor).apply(section)


def _weaker_friction(section: Section, factor: float) -> Section:
    return LoadCase("", friction_factor=1 / factor).apply(section)


def _taller(section: Section, factor: float) -> Section:
    """The section of the same size whose stresses are those of one `factor` times as large."""

    def heavier(material: Material) -> Material:
        return replace(
            material,
            strength=material.strength.deepened(factor),
            unit_weight=material.unit_weight * factor,
            unit_weight_sat=material.saturated_weight * factor,
        )

    def smaller(element: Reinforcement) -> Reinforcement:
        plate = element.plate_capacity and element.plate_capacity / factor
        return replace(element, tensile_capacity=element.tensile_capacity / factor, plate_capacity=plate)

    return replace(
        section.with_materials(heavier),
        water=replace(section.water, unit_weight=section.water.unit_weight * factor),
        reinforcement=tuple(map(smaller, section.reinforcement)),
        piles=tuple(
            replace(pile, shear_capacity=pile.shear_capacity and pile.shear_capacity / factor)
            for pile in section.piles
        ),
        line_loads=tuple(replace(load, force=load.force / factor) for load in section.line_loads),
    )


_CHANGES = {"cohesion": _weaker_cohesion, "friction": _weaker_friction, "height": _taller}
NAMES = tuple(f"factor_on_{name}" for name in _CHANGES)


def with_partial_factors(section: Section, result: Result, solve: Callable[[Section], Result]) -> Result:
    """`solve` gives this same result for a changed section."""
    if result.fs is None:
        return result
    extras, findings = dict(result.extras), list(result.findings)
    for name, change in _CHANGES.items():
        root = _root(lambda factor, change=change: solve(change(section, factor)), result.fs)  # type: ignore[misc]
        if root is None:
            outcome = "stands" if result.fs > 1 else "fails"
            findings.append(NO_PARTIAL_FACTOR(quantity=name, outcome=outcome, limit=_LIMIT))
        else:
            extras[f"factor_on_{name}"] = root
    return replace(result, extras=extras, findings=tuple(findings))


def _root(solve: Callable[[float], Result], fs: float) -> float | None:
    # Imported late, so that the provider loads where SciPy is missing.
    from scipy.optimize import brentq

    def excess(log_factor: float) -> float:
        return math.log(solve(math.exp(log_factor)).fs or NO_SLOPE_FACTOR)

    near, far = 0.0, math.copysign(max(abs(math.log(fs)), 0.01), fs - 1)
    while excess(far) * far > 0:
        if abs(far) >= math.log(_LIMIT):
            return None
        near, far = far, math.copysign(min(2.5 * abs(far), math.log(_LIMIT)), far)
    return math.exp(brentq(excess, near, far, xtol=2e-4))
