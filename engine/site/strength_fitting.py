"""Strength envelopes through direct-shear readings, by least squares on the shear stress, in kPa.

Mohr-Coulomb is τ = c + σ' tan φ, with c ≥ 0. The power law is τ = c0 (1 + σ' / σt)^(1/m), with m ≥ 1.
A best fit is a mean strength, not a cautious one.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..model.envelopes import Power
from ..model.errors import InputError
from ..model.limits import RANGES
from ..model.materials import MohrCoulomb

_SIGMA_T = (0.01, 1e6)
_FIGURES = 5
# Normal stresses within this share of each other are one stage of a test.
_SAME_STAGE = 0.05


@dataclass(frozen=True, eq=False)
class Fit:
    strength: MohrCoulomb | Power
    normal: np.ndarray
    shear: np.ndarray
    cautions: tuple[str, ...] = ()

    def shear_strength(self, normal: np.ndarray) -> np.ndarray:
        cohesion, tan_phi = self.strength.tangent(normal)
        return cohesion + normal * tan_phi

    @property
    def scatter(self) -> dict[str, float]:
        """The standard errors of the fit, as columns of a strata table. None with no reading to spare."""
        strength, residuals = self.strength, self.shear - self.shear_strength(self.normal)
        if isinstance(strength, Power):
            fitted, stretch = self.shear - residuals, 1 + self.normal / strength.sigma_t
            terms = [fitted, fitted / stretch, fitted * np.log(stretch)]
        else:
            by_angle = self.normal * math.radians(1) / math.cos(math.radians(strength.friction_angle)) ** 2
            terms = [by_angle, np.ones_like(by_angle)][: 2 if strength.cohesion else 1]
        spare = len(residuals) - len(terms)
        if spare < 1 or np.abs(residuals).max() < 1e-3 * self.shear.max():
            return {}
        variance = residuals @ residuals / spare
        if isinstance(strength, Power):
            # Its three parameters trade off against each other, so the whole curve is scaled, by its error where
            # that is the greatest share of it. This is usually at the lowest stress, where shallow slips work.
            leverage = (np.linalg.qr(np.array(terms).T)[0] ** 2).sum(axis=1)
            return {
                "c0_sd": _rounded(strength.c0 * (np.sqrt(variance * leverage) / fitted)[self.normal > 0].max())
            }
        covariance = np.linalg.inv(np.array(terms) @ np.array(terms).T) * variance
        errors = np.sqrt(np.diag(covariance))
        tie = {"correlation": round(float(covariance[0, 1] / errors.prod()), 3)} if len(terms) == 2 else {}
        return dict(zip(("friction_angle_sd", "cohesion_sd"), map(_rounded, errors))) | tie

    @property
    def summary(self) -> str:
        fitted = np.maximum(self.shear_strength(self.normal), 1e-9)
        scatter = np.sqrt(np.mean((self.shear - fitted) ** 2))
        return (
            f"Best fit to {len(self.normal)} readings at {self.normal.min():.4g} to {self.normal.max():.4g} kPa; "
            f"root-mean-square error {scatter:.1f} kPa. "
            f"The weakest has {(self.shear / fitted).min():.0%} of the fitted strength."
        )


def fit_line(normal: np.ndarray, shear: np.ndarray) -> Fit:
    _require_stages(normal, 2)
    tan_phi, cohesion = np.polyfit(normal, shear, 1).round(10)
    if cohesion < 0:
        caution = f"The best line has c = {cohesion:.3g} kPa, so it was fitted again with c = 0."
        return Fit(fit_friction(normal, shear).strength, normal, shear, (caution,))
    if tan_phi < 0:
        raise InputError("the shear stress falls as the normal stress rises")
    return Fit(MohrCoulomb(_rounded(cohesion), _angle(tan_phi)), normal, shear)


def fit_friction(normal: np.ndarray, shear: np.ndarray) -> Fit:
    """Through the origin."""
    if not normal.any():
        raise InputError("every normal stress is 0")
    return Fit(MohrCoulomb(0.0, _angle(normal @ shear / (normal @ normal))), normal, shear)


def fit_power(normal: np.ndarray, shear: np.ndarray) -> Fit:
    from scipy.optimize import least_squares

    _require_stages(normal, 3)
    fit_line(normal, shear)

    def curve(shape: np.ndarray) -> tuple[float, np.ndarray]:
        """c0 and the residuals for ln σt and 1/m. τ is linear in c0, so that needs no search."""
        unit = (1 + normal / np.exp(shape[0])) ** shape[1]
        c0 = unit @ shear / (unit @ unit)
        return c0, (c0 * unit - shear) / shear.max()

    bounds = np.array([np.log(_SIGMA_T), (1 / RANGES["m"].high, 1)]).T
    solutions = (
        least_squares(lambda shape: curve(shape)[1], (math.log(start), 0.7), bounds=bounds, ftol=1e-12, gtol=1e-14)
        for start in (1, 30, 1000)
    )
    shape = min(solutions, key=lambda solution: solution.cost).x
    power = Power(_rounded(curve(shape)[0]), _rounded(np.exp(shape[0])), _rounded(1 / shape[1]))
    cautions = []
    if power.m < 1.01:
        cautions.append("The readings show no curvature, so Mohr-Coulomb does as well.")
    if _stages(normal) == 3:
        cautions.append("Three stresses fix three parameters, with nothing left to check the curve.")
    return Fit(power, normal, shear, tuple(cautions))


FITS: dict[str, Callable[[np.ndarray, np.ndarray], Fit]] = {
    "mohr-coulomb": fit_line,
    "friction-only": fit_friction,
    "power": fit_power,
}


def _stages(normal: np.ndarray) -> int:
    count, stage = 0, -math.inf
    for stress in np.sort(normal):
        if stress > stage * (1 + _SAME_STAGE):
            count, stage = count + 1, stress
    return count


def _require_stages(normal: np.ndarray, count: int) -> None:
    if _stages(normal) < count:
        raise InputError(f"needs readings at {count} or more normal stresses, and has {_stages(normal)}")


def _angle(tan_phi: float) -> float:
    angle = _rounded(math.degrees(math.atan(tan_phi)))
    if fault := RANGES["friction_angle"].fault(angle):
        raise InputError(f"the friction angle {fault}; check the units of the two stresses")
    return angle


def _rounded(value: float) -> float:
    return float(f"{value:.{_FIGURES}g}") + 0.0
