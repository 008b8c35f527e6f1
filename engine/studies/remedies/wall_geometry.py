"""A geogrid wall in tiers, on its site's axis."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ...model.section import Reinforcement
from .works import Works

# The highway study's perforated pipes are this far apart, along the wall and up it.
PIPE_SPACING = 1.5


@dataclass(frozen=True)
class Grid:
    level: float
    length: float
    # The height of face that it holds.
    spacing: float
    # In kN/m: the greatest in any load case, and what each metre of its length may be counted on to anchor.
    tension: float
    pullout: float


@dataclass(frozen=True)
class Tier:
    face: float
    base: float
    top: float
    length: float
    grids: tuple[Grid, ...] = ()

    @property
    def height(self) -> float:
        return self.top - self.base

    @property
    def heel(self) -> float:
        return self.face + self.length


@dataclass(frozen=True)
class Check:
    name: str
    # From 1 for the lowest.
    tier: int
    load_case: str
    result: float
    required: float
    unit: str = ""
    is_upper_limit: bool = False

    @property
    def margin(self) -> float:
        """At least 1 where it passes."""
        have, need = (self.required, self.result) if self.is_upper_limit else (self.result, self.required)
        return have / need if need > 0 else math.inf

    @property
    def passes(self) -> bool:
        return self.margin >= 1 - 1e-9

    @property
    def failure(self) -> str:
        result = self.result if self.is_upper_limit else math.floor(self.result * 100) / 100
        values = f"{result:.2f} against {self.required:.2f} {self.unit}".strip()
        return f"fails its {self.name.lower()} check, with {values}"


@dataclass(frozen=True, eq=False)
class Wall(Works):
    # From the lowest up.
    tiers: tuple[Tier, ...]
    # Whether part of the excavation must stand vertically, for want of room.
    is_shored: bool = False
    checks: tuple[Check, ...] = ()

    @property
    def height(self) -> float:
        """Over the ground in front."""
        return self.tiers[-1].top - self.outfall

    @property
    def embedment(self) -> float:
        return self.outfall - self.tiers[0].base

    @property
    def grids(self) -> list[Grid]:
        return [grid for tier in self.tiers for grid in tier.grids]

    @property
    def pipes(self) -> list[tuple[Tier, float]]:
        """The tier and level of each row. None runs under the ground in front, where it would have no outfall."""
        return [
            (tier, level)
            for tier in self.tiers
            for level in np.arange(max(tier.base, self.outfall) + 0.15, tier.top - 0.15, PIPE_SPACING).tolist()
        ]

    @property
    def quantities(self) -> dict[str, float]:
        return {
            "geogrid": sum(grid.length for grid in self.grids),
            "facing": sum(tier.height for tier in self.tiers),
            "drain pipe": sum(tier.length for tier, _ in self.pipes) / PIPE_SPACING,
        }

    def reinforcement(self, strength: float) -> tuple[Reinforcement, ...]:
        def point(u: float, level: float) -> tuple[float, float]:
            return round(self.site.sign * u, 6), round(level, 6)

        return tuple(
            Reinforcement(
                point(tier.face, grid.level), point(tier.face + grid.length, grid.level), strength, grid.pullout
            )
            for tier in self.tiers
            for grid in tier.grids
        )

    def describe(self) -> str:
        tiers = f" in {len(self.tiers)} tiers" if len(self.tiers) > 1 else ""
        longest = max(grid.length for grid in self.grids)
        return (
            f"{self.height:.1f} m geogrid wall{tiers} on the {self.site.name}, "
            f"{len(self.grids)} grids up to {longest:.1f} m long"
        )
