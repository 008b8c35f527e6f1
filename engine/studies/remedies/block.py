"""A block of reinforced fill as a rigid body, by the tie-back wedge method of Khandelwal and others.

For a block of height H and length L, under a surcharge q that also lies on the ground behind it:

    sliding        Fs = μ (γw H + q) L / (Kab γb H² / 2 + Kab q H)
    overturning    Fo = 3 (γw H + q) / (Kab (γb H + 3q) (H/L)²)
    base pressure  σ  = (γw H + q) ± Kab (γb H + 3q) (H/L)²
    grid tension   T  = Kaw ((γw h + q) + Kab (γb h + 3q) (h/L)²) Sv      at depth h, for a spacing Sv
    wedge force    Tw = h tan β (γw h + 2q) / (2 tan(φw + β))             β is from the vertical
    anchorage      La = F T / (2 α tan φw (γw h + q))

The paper prints a minus in T; the overturning term adds to the vertical stress. The formulas are kept here as
forces and moments, so that they also hold under upper tiers, a rising slope and an earthquake. The thrust is
horizontal, the fill is drained and has no cohesion, and the ground in front of the toe gives no support.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from ...model.section import Seismic

Depth = TypeVar("Depth", float, np.ndarray)


def active_coefficient(tan_phi: float) -> float:
    """Rankine's Ka = tan²(45° − φ/2)."""
    return (math.hypot(1, tan_phi) - tan_phi) ** 2


@dataclass(frozen=True)
class Topping:
    """What lies on a block, as pressures in kPa."""

    # The mean of what is always there, and its centroid: back from the face, and over the block's top.
    permanent: float
    arm: float
    lift: float
    # The mean of traffic, which loads a block but never holds it down.
    variable: float
    greatest: float
    # What can be counted on to press on the grids' anchored ends.
    least: float


@dataclass(frozen=True)
class Backing:
    """The ground behind a block. At a depth z under its own surface it presses with Kab (γb z + q) + extra."""

    coefficient: float
    unit_weight: float
    surcharge: float
    # Of its surface over the block's top.
    rise: float = 0.0
    extra: float = 0.0

    def thrust(self, depth: Depth) -> Depth:
        """Down to a depth under the block's top."""
        height = depth + self.rise
        return self.coefficient * self.unit_weight * height**2 / 2 + self._even * height

    def moment(self, depth: Depth) -> Depth:
        height = depth + self.rise
        return self.coefficient * self.unit_weight * height**3 / 6 + self._even * height**2 / 2

    @property
    def _even(self) -> float:
        return self.coefficient * self.surcharge + self.extra


@dataclass(frozen=True)
class Block:
    height: float
    length: float
    unit_weight: float
    tan_phi: float
    top: Topping
    back: Backing
    seismic: Seismic

    @property
    def weight(self) -> float:
        """The least that presses on the base."""
        return self._mass(self.height) * (1 + min(self.seismic.kv, 0))

    @property
    def load(self) -> float:
        """The most that does."""
        return self._mass(self.height) * self._heavier + self.top.variable * self.length

    @property
    def push(self) -> float:
        return self.back.thrust(self.height) + self.seismic.kh * self._mass(self.height)

    def sliding(self, base_friction: float) -> float:
        return base_friction * self.weight / self.push

    @property
    def overturning(self) -> float:
        return self.weight * self._arm / self._tipping(self.height)

    @property
    def eccentricity(self) -> float:
        """Of the load, toward the toe. Weight that lies toward the heel may centre it, but no more."""
        offset = self.weight * (self.length / 2 - self._arm)
        return max(self._tipping(self.height) + offset, 0) / self.load

    @property
    def base_pressures(self) -> tuple[float, float]:
        """At the toe and at the heel."""
        mean, spread = self.load / self.length, 6 * self.eccentricity / self.length
        return mean * (1 + spread), mean * (1 - spread)

    def face_pressure(self, depth: Depth) -> Depth:
        """T / Sv. An earthquake adds the inertia of Rankine's wedge, spread evenly."""
        active = active_coefficient(self.tan_phi)
        vertical = (self.unit_weight * depth + self.top.greatest) * self._heavier
        inertia = self.seismic.kh * math.sqrt(active) * (self.unit_weight * self.height / 2 + self.top.greatest)
        return active * (vertical + 6 * self._tipping(depth) / self.length**2) + inertia

    def wedge_force(self, depth: Depth, angle: Depth) -> Depth:
        """`angle` is β, in radians."""
        weight = depth * np.tan(angle) * (self.unit_weight * depth / 2 + self.top.greatest)
        return weight * (self._heavier / np.tan(math.atan(self.tan_phi) + angle) + self.seismic.kh)

    def grip(self, depth: Depth, interaction: float) -> Depth:
        """The force that pulls one metre of grid out."""
        pressure = (self.unit_weight * depth + self.top.least) * (1 + min(self.seismic.kv, 0))
        return 2 * interaction * self.tan_phi * pressure

    @property
    def _heavier(self) -> float:
        return 1 + max(self.seismic.kv, 0)

    @property
    def _arm(self) -> float:
        own = self.unit_weight * self.height
        return (own * self.length / 2 + self.top.permanent * self.top.arm) / (own + self.top.permanent)

    def _mass(self, depth: Depth) -> Depth:
        return (self.unit_weight * depth + self.top.permanent) * self.length

    def _tipping(self, depth: Depth) -> Depth:
        inertia = self.unit_weight * depth**2 / 2 + self.top.permanent * (depth + self.top.lift)
        return self.back.moment(depth) + self.seismic.kh * inertia * self.length
