"""How ground above the water table holds and passes water. Suction h is in metres of water.

gardner          Se = kr = exp(−αh)
van-genuchten    Se = (1 + (αh)ⁿ)^−m,    m = 1 − 1/n,    kr = √Se (1 − (1 − Se^(1/m))^m)²
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .limits import Range

GARDNER, VAN_GENUCHTEN = RETENTION_MODELS = ("gardner", "van-genuchten")
RETENTION_RANGES = {
    "alpha": Range(0.01, 100, "1/m"),
    "n": Range(1.01, 15),
    "theta_s": Range(0.005, 0.95),
    "theta_r": Range(0, 0.6),
}
CURVE_RANGES = {"a": Range(1e-6, 1e6), "n": Range(1, 15)}


@dataclass(frozen=True)
class Retention:
    model: str
    alpha: float
    theta_s: float
    theta_r: float
    n: float | None = None

    def fault(self) -> str | None:
        if self.theta_r >= self.theta_s:
            return "theta_r must be under theta_s"
        return f"{VAN_GENUCHTEN} needs n" if self.model == VAN_GENUCHTEN and self.n is None else None

    def at(self, suction: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The water content, and the share of the permeability that is left."""
        if self.model == GARDNER or self.n is None:
            saturation = kr = np.exp(-self.alpha * suction)
        else:
            m, root = 1 - 1 / self.n, 1 / (1 + (self.alpha * suction) ** self.n)
            saturation = root**m
            kr = np.sqrt(saturation) * (1 - (1 - root) ** m) ** 2
        return self.theta_r + (self.theta_s - self.theta_r) * saturation, kr


@dataclass(frozen=True)
class UnsaturatedPermeability:
    """For steady seepage: kr = 1 / (1 + a hⁿ)."""

    model: str
    a: float
    n: float
