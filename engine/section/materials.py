"""Materials and their strength models."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Union


@dataclass(frozen=True)
class MohrCoulomb:
    """τ = c + σ' tan φ."""

    cohesion: float
    friction_angle: float

    def describe(self) -> str:
        return f"c {self.cohesion:.4g} kPa, φ {self.friction_angle:.4g}°"


@dataclass(frozen=True)
class Bedrock:
    """Ground that a slip cannot cut."""

    def describe(self) -> str:
        return "not cut by slips"


Strength = Union[MohrCoulomb, Bedrock]

# A model's field names are its keys in the section file and its columns in the strata table.
STRENGTH_MODELS: dict[str, type[Strength]] = {"mohr-coulomb": MohrCoulomb, "bedrock": Bedrock}


@dataclass(frozen=True)
class Material:
    name: str
    strength: Strength
    unit_weight: float
    unit_weight_sat: float | None = None
    ru: float = 0.0

    @property
    def is_bedrock(self) -> bool:
        return isinstance(self.strength, Bedrock)

    @property
    def saturated_weight(self) -> float:
        return self.unit_weight if self.unit_weight_sat is None else self.unit_weight_sat


def model_name(strength: Strength) -> str:
    return next(name for name, model in STRENGTH_MODELS.items() if isinstance(strength, model))
