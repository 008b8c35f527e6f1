"""A geogrid wall in tiers, on its site's axis."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from ...model.section import Reinforcement
from .design_criteria import DesignCriteria
from .sites import Span
from .works import Works

# The highway study's perforated pipes are this far apart, along the wall and up it.
PIPE_SPACING = 1.5
# In metres: a slip that starts nearer the face than this would take away the ground that the wall stands in.
_FOOTING = 1.0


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
    kind: ClassVar[str] = "wall"
    near: ClassVar[float] = 1.12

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
    def trim(self) -> float | None:
        """The angle to which the natural ground over it is cut back, if it is."""
        (u, z), (end, level) = self.surface[-2:]
        is_trimmed = self.site.is_cut and u > self.tiers[-1].face and level > z + 0.5
        return math.degrees(math.atan2(level - z, end - u)) if is_trimmed else None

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

    @property
    def harmed(self) -> Span:
        return self.tiers[0].face - _FOOTING, super().harmed[1]

    @property
    def setting_out(self) -> float:
        return self.tiers[0 if self.site.is_cut else -1].face

    @property
    def levels(self) -> Span:
        return self.tiers[0].base, self.tiers[-1].top

    @property
    def figures(self) -> dict[str, float]:
        return {
            "height": self.height,
            "tiers": len(self.tiers),
            "grid_length": max(grid.length for grid in self.grids),
            "embedment": self.embedment,
        }

    @property
    def size(self) -> str:
        return f"grids of {max(tier.length for tier in self.tiers):g} m"

    def elements(self, criteria: DesignCriteria) -> tuple[Reinforcement, ...]:
        return tuple(
            Reinforcement(
                self.point(tier.face, grid.level),
                self.point(tier.face + grid.length, grid.level),
                criteria.grid_strength,
                grid.pullout,
            )
            for tier in self.tiers
            for grid in tier.grids
        )

    def describe(self) -> str:
        tiers = f" in {len(self.tiers)} tiers" if len(self.tiers) > 1 else ""
        longest = max(grid.length for grid in self.grids)
        trim = f", with the slope above cut back to {self.trim:.0f}°" if self.trim else ""
        return (
            f"{self.height:.1f} m geogrid wall{tiers} on the {self.site.name}, "
            f"{len(self.grids)} grids up to {longest:.1f} m long{trim}"
        )
