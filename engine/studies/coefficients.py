"""Stability coefficients of a simple slope, for F = m′ − n′ ru (Bishop and Morgenstern 1960; Nayak and Padmaja).

Both come from the critical circle of the dry slope, by Bishop's method:

    m′ = F,    n′ = Σ (W tan φ / mα) / Σ W sin α

The critical circle moves as ru grows, so on a steep slope the line lies above a new search at that ru.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

from ..methods.registry import solve
from ..methods.slice_table import slice_table
from ..model.errors import InputError
from ..model.limits import RANGES, Range
from ..model.materials import Bedrock, Material, MohrCoulomb
from ..model.result import Options, Result
from ..model.section import Layer, Section

LIMITS = {
    "cohesion_number": Range(0, 100),
    "friction_angle": RANGES["friction_angle"],
    "slope_angle": Range(1, 90, "degrees"),
    "depth_factor": Range(1, 20),
}
# In clay under 53°, the factor keeps falling as the circle deepens; at this depth it is within 2% of its limit.
DEEP = 4.0


@dataclass(frozen=True)
class SimpleSlope:
    """Of unit height and unit weight. The firm base lies `depth_factor` heights under the crest."""

    cohesion_number: float  # c / γH
    friction_angle: float
    slope_angle: float
    depth_factor: float = DEEP

    def __post_init__(self) -> None:
        for name, allowed in LIMITS.items():
            if fault := allowed.fault(getattr(self, name)):
                raise InputError(f"The {name.replace('_', ' ')} {fault}.")
        if not self.cohesion_number and not self.friction_angle:
            raise InputError("A soil with neither cohesion nor friction has no coefficients.")

    def section(self, ru: float = 0.0) -> Section:
        run = 0.0 if self.slope_angle == 90 else 1 / math.tan(math.radians(self.slope_angle))
        margin, base = 2.5 * self.depth_factor + run / 2, 1 - self.depth_factor
        soil = Material("soil", MohrCoulomb(self.cohesion_number, self.friction_angle), 1.0, ru=ru)
        return Section(
            ((-margin, 0.0), (0.0, 0.0), (run, 1.0), (run + margin, 1.0)),
            (Layer(soil, ((-margin, base), (run + margin, base))), Layer(Material("base", Bedrock(), 1.0))),
        )

    def search(self, ru: float = 0.0) -> Result:
        return solve(self.section(ru), "bishop", Options())[0]


@dataclass(frozen=True)
class Coefficients:
    m: float
    n: float
    # xe / H: how far the slip reaches behind the crest.
    reach: float

    def factor(self, ru: float) -> float:
        return self.m - self.n * ru


def coefficients(slope: SimpleSlope) -> Coefficients:
    dry = slope.search()
    if dry.fs is None or dry.slip is None:
        raise InputError(f"The slope has no critical circle: {dry.status}.")
    friction = driving = 0.0
    for row in slice_table(slope.section(), dry):
        weight, angle, m_alpha = (row[key] or 0.0 for key in ("weight", "base_angle", "m_alpha"))
        friction += weight * math.tan(math.radians(slope.friction_angle)) / m_alpha
        driving += weight * math.sin(math.radians(angle))
    return Coefficients(dry.fs, friction / driving, dry.slip.behind_crest)
