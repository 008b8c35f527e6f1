"""Materials and their strength models."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Union

import numpy as np

from .envelopes import Envelope, HoekBrown, Power
from .unsaturated import Retention, UnsaturatedPermeability


@dataclass(frozen=True)
class MohrCoulomb:
    """τ = c + σ' tan φ. c may grow with depth under the top of the layer, in kPa per metre."""

    cohesion: float
    friction_angle: float
    cohesion_gradient: float = 0.0

    def describe(self) -> str:
        growth = f" + {self.cohesion_gradient:.3g}/m" if self.cohesion_gradient else ""
        return f"c {self.cohesion:.4g}{growth} kPa, φ {self.friction_angle:.4g}°"

    def tangent(self, normal_stress: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """c at the top of the layer, and tan φ."""
        ones = np.ones(np.shape(normal_stress))
        return ones * self.cohesion, ones * math.tan(math.radians(self.friction_angle))

    @property
    def unconfined_strength(self) -> float:
        return 2 * self.cohesion * math.tan(math.radians(45 + self.friction_angle / 2))

    def factored(self, cohesion: float, friction: float) -> MohrCoulomb:
        """With c and tan φ multiplied by these."""
        tangent = math.tan(math.radians(self.friction_angle)) * friction
        angle = self.friction_angle if friction == 1 else math.degrees(math.atan(tangent))
        return MohrCoulomb(self.cohesion * cohesion, angle, self.cohesion_gradient * cohesion)

    def deepened(self, factor: float) -> MohrCoulomb:
        """As if every depth were `factor` times as great."""
        return replace(self, cohesion_gradient=self.cohesion_gradient * factor)


@dataclass(frozen=True)
class Bedrock:
    """Ground that a slip cannot cut."""

    def describe(self) -> str:
        return "not cut by slips"

    def factored(self, cohesion: float, friction: float) -> Bedrock:
        return self

    def deepened(self, factor: float) -> Bedrock:
        return self


Strength = Union[MohrCoulomb, Envelope, Bedrock]

# A model's field names are its keys in the section file and its columns in the strata table.
STRENGTH_MODELS: dict[str, type[MohrCoulomb | Power | HoekBrown | Bedrock]] = {
    "mohr-coulomb": MohrCoulomb,
    "power": Power,
    "hoek-brown": HoekBrown,
    "bedrock": Bedrock,
}


@dataclass(frozen=True)
class DrawdownStrength:
    """Undrained strength against consolidation stress, both on the failure plane, for Kc = 1."""

    intercept: float
    angle: float

    def factored(self, cohesion: float, friction: float) -> DrawdownStrength:
        line = MohrCoulomb(self.intercept, self.angle).factored(cohesion, friction)
        return DrawdownStrength(line.cohesion, line.friction_angle)


# The water table of a material in which the section's water makes no pore pressure.
DRAINED = ()
NORMAL, LOGNORMAL = DISTRIBUTIONS = ("normal", "lognormal")
_AS_UNDRAINED = {"undrained_strength": "cohesion", "undrained_gradient": "cohesion_gradient"}


@dataclass(frozen=True)
class Material:
    name: str
    strength: Strength
    unit_weight: float
    unit_weight_sat: float | None = None
    ru: float = 0.0
    # For the short term: su at the top of the layer, and its growth in kPa per metre.
    undrained_strength: float | None = None
    undrained_gradient: float = 0.0
    # For seepage: the horizontal permeability in m/s, and that over the vertical one.
    permeability: float | None = None
    anisotropy: float = 1.0
    # Its own piezometric line, or `DRAINED`. None follows the section's water.
    water_table: tuple[tuple[float, float], ...] | None = None
    # For shaking, at small strain. The velocity is in m/s, and the rest are ratios.
    shear_wave_velocity: float | None = None
    damping: float | None = None
    poisson: float | None = None
    # The shear strain that halves the modulus. Without it the ground is linear.
    reference_strain: float | None = None
    # The level from which strength grows downward. None is the top of the layer.
    gradient_datum: float | None = None
    # Standard deviations by key, in the order of `SCATTER_KEYS`; and the correlation of c with φ.
    sd: tuple[tuple[str, float], ...] = ()
    distribution: str = NORMAL
    correlation: float = 0.0
    # For rain: Richards' equation where there is a retention curve, or else diffusion, in m²/s.
    diffusivity: float | None = None
    retention: Retention | None = None
    unsaturated_permeability: UnsaturatedPermeability | None = None
    # φb. Without it, suction adds no strength.
    suction_angle: float | None = None
    # Without it, the ground drains as fast as a pond falls.
    drawdown_strength: DrawdownStrength | None = None

    @property
    def is_bedrock(self) -> bool:
        return isinstance(self.strength, Bedrock)

    @property
    def saturated_weight(self) -> float:
        return self.unit_weight if self.unit_weight_sat is None else self.unit_weight_sat

    @property
    def relies_on_drains(self) -> bool:
        """Whether it has friction, which pore pressure would lessen were it not `DRAINED`."""
        is_clay = isinstance(self.strength, MohrCoulomb) and not self.strength.friction_angle
        return self.water_table == DRAINED and not (is_clay or self.is_bedrock)

    def suction_fault(self) -> str | None:
        """Suction can do no more than the same effective stress would."""
        if isinstance(self.strength, MohrCoulomb) and (self.suction_angle or 0) > self.strength.friction_angle:
            return "the suction_angle cannot be over the friction_angle"
        return None

    def undrained(self) -> Material:
        """As in the short term. Ground with no undrained strength drains at once."""
        if self.undrained_strength is None or self.is_bedrock:
            return self
        # The scatter of su goes with it, and that of the drained strength is dropped.
        moved = [(_AS_UNDRAINED[key], sd) for key, sd in self.sd if key in _AS_UNDRAINED]
        kept = [(key, sd) for key, sd in self.sd if hasattr(self, key)]
        strength = MohrCoulomb(self.undrained_strength, 0.0, self.undrained_gradient)
        return replace(self, strength=strength, sd=(*moved, *kept), correlation=0.0, suction_angle=None)


# The keys that any material may have, beside its unit weight and its model's own.
COMMON_KEYS = (
    *("unit_weight_sat", "ru", "undrained_strength", "undrained_gradient", "permeability", "anisotropy"),
    *("shear_wave_velocity", "damping", "poisson", "reference_strain"),
    *("gradient_datum", "correlation", "diffusivity", "suction_angle"),
)


def model_name(strength: Strength) -> str:
    return next(name for name, model in STRENGTH_MODELS.items() if isinstance(strength, model))
