"""Curved strength envelopes. Each gives its tangent, as a cohesion and tan φ, at an effective normal stress."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

# An envelope is vertical at its tensile strength, so tangents are taken no nearer to it than this share.
_NEAR_CUT_OFF = 0.01
_TABLE_SIZE = 8192
_HIGHEST_STRESS = 1e8


class Envelope:
    def tangent(self, normal_stress: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        raise NotImplementedError

    def describe(self) -> str:
        raise NotImplementedError

    def shear_strength(self, normal_stress: np.ndarray) -> np.ndarray:
        cohesion, tan_phi = self.tangent(normal_stress)
        return cohesion + normal_stress * tan_phi

    @cached_property
    def unconfined_strength(self) -> float:
        """The diameter of the largest Mohr circle through the origin."""
        stress = np.geomspace(1e-6, _HIGHEST_STRESS, 4000)
        return float((stress + self.shear_strength(stress) ** 2 / stress).min())

    def factored(self, cohesion: float, friction: float) -> Envelope:
        return self if cohesion == friction == 1 else Factored(self, cohesion, friction)

    def deepened(self, factor: float) -> Envelope:
        return self


@dataclass(frozen=True)
class Power(Envelope):
    """τ = c0 (1 + σ' / σt)^(1/m) (Zhang and Chen 1987). With m = 1 it is Mohr-Coulomb."""

    c0: float
    sigma_t: float
    m: float

    def tangent(self, normal_stress: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        ratio = np.maximum(1 + normal_stress / self.sigma_t, _NEAR_CUT_OFF)
        strength = self.c0 * ratio ** (1 / self.m)
        tan_phi = strength / (self.m * self.sigma_t * ratio)
        return strength - tan_phi * self.sigma_t * (ratio - 1), tan_phi

    def describe(self) -> str:
        return f"c0 {self.c0:.4g} kPa, σt {self.sigma_t:.4g} kPa, m {self.m:.3g}"


@dataclass(frozen=True)
class HoekBrown(Envelope):
    """σ1 = σ3 + σci (mb σ3 / σci + s)^a (Hoek, Carranza-Torres and Corkum 2002)."""

    sigma_ci: float
    gsi: float
    mi: float
    disturbance: float

    @property
    def mb(self) -> float:
        return self.mi * math.exp((self.gsi - 100) / (28 - 14 * self.disturbance))

    @property
    def s(self) -> float:
        return math.exp((self.gsi - 100) / (9 - 3 * self.disturbance))

    @property
    def a(self) -> float:
        return 0.5 + (math.exp(-self.gsi / 15) - math.exp(-20 / 3)) / 6

    @property
    def sigma_t(self) -> float:
        return self.s * self.sigma_ci / self.mb

    def tangent(self, normal_stress: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        cohesion, tan_phi, per_log = self._tangents
        over_cut_off = np.maximum((1 + normal_stress / self.sigma_t) / _NEAR_CUT_OFF, 1)
        nearest = (np.log(over_cut_off) * per_log + 0.5).astype(np.intp)
        return cohesion.take(nearest, mode="clip"), tan_phi.take(nearest, mode="clip")

    @cached_property
    def _tangents(self) -> tuple[np.ndarray, np.ndarray, float]:
        """Tabled evenly in log stress, since Balmer's equations run from σ3 to σ' and not back.

        A tangent from a neighbouring entry errs only in the second order: under one part in a million.
        """
        span = math.log(_HIGHEST_STRESS / (_NEAR_CUT_OFF * self.sigma_t))
        wanted = np.log(_NEAR_CUT_OFF * self.sigma_t) + np.linspace(0, span, _TABLE_SIZE)
        log_confinement = np.linspace(wanted[0] - 2, wanted[-1] + 1, _TABLE_SIZE)
        log_normal = np.log(self._balmer(log_confinement)[0])
        shifted, shear, tan_phi = self._balmer(np.interp(wanted, log_normal, log_confinement))
        return shear - (shifted - self.sigma_t) * tan_phi, tan_phi, (_TABLE_SIZE - 1) / span

    def _balmer(self, log_confinement: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """σ' + σt, τ and tan φ, from the logarithm of σ3 + σt."""
        confinement = np.exp(log_confinement)
        deviator = self.sigma_ci * (self.mb * confinement / self.sigma_ci) ** self.a
        rate = 1 + self.a * deviator / confinement
        root = np.sqrt(rate)
        return confinement + deviator / (rate + 1), deviator * root / (rate + 1), (rate - 1) / (2 * root)

    def describe(self) -> str:
        return f"σci {self.sigma_ci / 1000:.4g} MPa, GSI {self.gsi:g}, mi {self.mi:g}, D {self.disturbance:g}"


@dataclass(frozen=True)
class Factored(Envelope):
    """An envelope with its strength at zero stress times `cohesion`, and all the rest times `friction`."""

    envelope: Envelope
    cohesion: float
    friction: float

    def tangent(self, normal_stress: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        intercept, tan_phi = self.envelope.tangent(normal_stress)
        at_zero = self.envelope.shear_strength(np.zeros(1))[0]
        return self.cohesion * at_zero + self.friction * (intercept - at_zero), self.friction * tan_phi

    def describe(self) -> str:
        return f"{self.envelope.describe()}; cohesion × {self.cohesion:g}, friction × {self.friction:g}"
