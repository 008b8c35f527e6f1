"""Which of a material's values may have scatter, and the rules that section files and tables share."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from .limits import RANGES, Range
from .materials import LOGNORMAL, Material

STRENGTH_SCATTER = (
    *("cohesion", "friction_angle", "cohesion_gradient", "undrained_strength", "undrained_gradient"),
    *("c0", "sigma_ci", "gsi", "mi"),
)
SCATTER_KEYS = (*STRENGTH_SCATTER, "unit_weight", "ru")
SD_RANGES = {key: Range(0, RANGES[key].high / 2, RANGES[key].unit) for key in SCATTER_KEYS}


def value_of(material: Material, key: str) -> float | None:
    """None where the material does not use the key."""
    if material.is_bedrock or (key == "undrained_gradient" and material.undrained_strength is None):
        return None
    return getattr(material, key, getattr(material.strength, key, None))


def with_value(material: Material, key: str, value: float) -> Material:
    """The saturated weight moves with the unit weight."""
    change: dict[str, Any] = {key: value}
    if key == "unit_weight" and material.unit_weight_sat is not None:
        change["unit_weight_sat"] = material.unit_weight_sat + value - material.unit_weight
    if hasattr(material, key):
        return replace(material, **change)
    return replace(material, strength=replace(material.strength, **change))  # type: ignore[type-var]


def scatter_fault(material: Material) -> tuple[str, str] | None:
    """The column at fault, and what is wrong with it."""
    for key, _ in material.sd:
        if value_of(material, key) is None:
            return f"{key}_sd", f"gives scatter to {key}, which this material does not use"
    if material.correlation and not {"cohesion", "friction_angle"} <= dict(material.sd).keys():
        return "correlation", "a correlation needs a standard deviation of both cohesion and friction_angle"
    return None


def lognormal_fault(material: Material) -> str | None:
    """Apart from the rest, since a load case may set a value to zero in a section that is then saved."""
    zeros = [key for key, _ in material.sd if material.distribution == LOGNORMAL and not value_of(material, key)]
    return f"a lognormal {zeros[0]} needs a mean above zero" if zeros else None


def describe_scatter(material: Material) -> str:
    """Empty where there is none."""
    parts = [f"{key} {sd:.3g} {RANGES[key].unit}".strip() for key, sd in material.sd]
    parts += [f"correlation {material.correlation:g}"] * bool(material.correlation)
    return f"{material.distribution} scatter (sd {', '.join(parts)})" if parts else ""
