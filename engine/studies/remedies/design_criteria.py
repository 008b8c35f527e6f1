"""What the designer asks for. The fill, the grid and the factors start at the values of Khandelwal and others."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace


@dataclass(frozen=True)
class DesignCriteria:
    road_width: float = 7.0
    # From the edge of the road to a wall's face or the toe of a cut, for a drain or a barrier.
    verge: float = 1.0
    fill_unit_weight: float = 18.0
    fill_friction_angle: float = 35.0
    # In m/s, and a ratio. They take no part in the design, but let the finished section be shaken.
    fill_velocity: float | None = None
    fill_damping: float | None = None
    # In m²/s. It lets rain soak into the finished section.
    fill_diffusivity: float | None = None
    # Long-term design strength, in kN/m.
    grid_strength: float = 80.0
    # α: friction between grid and fill, as a share of the fill's own.
    grid_interaction: float = 0.9
    # μ
    base_friction: float = 0.5
    sliding_factor: float = 2.0
    overturning_factor: float = 2.0
    pullout_factor: float = 2.0
    bearing_factor: float = 2.0
    # An allowable pressure in kPa. With None, the capacity comes from the soil under the wall.
    allowable_bearing: float | None = None
    tier_height: float = 6.0
    # The narrowest bench between tiers.
    bench_width: float = 2.0
    max_height: float = 20.0
    max_length: float = 30.0
    max_embedment: float = 4.0
    max_spacing: float = 0.6
    # Of the temporary cut behind a wall, in degrees.
    excavation_angle: float = 60.0
    max_lowering: float = 10.0
    # Of bored drains, along the road.
    drain_spacing: float = 5.0
    rock_fill_unit_weight: float = 20.0
    rock_fill_friction_angle: float = 45.0
    rock_fill_velocity: float | None = None
    rock_fill_damping: float | None = None
    rock_fill_diffusivity: float | None = None
    # Design strengths of one nail and of its head, in kN.
    nail_strength: float = 200.0
    nail_plate: float = 80.0
    # Of the grouted hole, in metres.
    nail_diameter: float = 0.15
    # The ultimate bond in kPa. With None, it is the strength of the ground round each nail.
    nail_bond: float | None = None
    # Whether slips that cannot reach the road are treated too.
    treats_all: bool = False

    @property
    def fill_tan_phi(self) -> float:
        return math.tan(math.radians(self.fill_friction_angle))

    @property
    def clearance(self) -> float:
        """From the centreline to the nearest face."""
        return self.road_width / 2 + self.verge

    @property
    def with_rock_fill(self) -> DesignCriteria:
        """With the rock fill as the fill."""
        return replace(
            self,
            fill_unit_weight=self.rock_fill_unit_weight,
            fill_friction_angle=self.rock_fill_friction_angle,
            fill_velocity=self.rock_fill_velocity,
            fill_damping=self.rock_fill_damping,
            fill_diffusivity=self.rock_fill_diffusivity,
        )

    def stretched(self, ratio: float) -> DesignCriteria:
        """For a section that crosses the road askew."""
        return replace(self, road_width=self.road_width * ratio, verge=self.verge * ratio)
