"""Vertical slices, and the known forces on them. Every method of slices starts from these."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...model.envelopes import Envelope
from .surfaces import Surfaces

# Over the first axis. The method `sum` takes a detour through Python that costs more than a small sum.
total = np.add.reduce


@dataclass(frozen=True)
class CurvedStrength:
    """What straight envelopes give to each base, and the share of each base that lies in each curved one."""

    cohesion: np.ndarray
    tan_phi: np.ndarray
    shares: list[tuple[Envelope, np.ndarray]]

    def at(self, normal_stress: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        cohesion, tan_phi = self.cohesion, self.tan_phi
        for envelope, share in self.shares:
            intercept, gradient = envelope.tangent(normal_stress)
            cohesion, tan_phi = cohesion + share * intercept, tan_phi + share * gradient
        return cohesion, tan_phi


class Passive(NamedTuple):
    """The forces of passive supports before they are divided by F, in the convention of `Slices`."""

    vertical: np.ndarray
    horizontal: np.ndarray
    moment: np.ndarray


class Drawdown(NamedTuple):
    """The slices before the water fell; the share of each base that cannot drain; d and tan ψ times that."""

    before: Slices
    share: np.ndarray
    intercept: np.ndarray
    tan_angle: np.ndarray


@dataclass(frozen=True)
class Slices:
    """Arrays of shape (slices, surfaces), from toe to head; forces are per metre of road.

    Each surface has its own axis u, which points from its toe to its head, so the mass moves toward −u.
    """

    surfaces: Surfaces
    width: np.ndarray
    # tan α: positive where the base rises toward the head.
    slope: np.ndarray
    # The middle of the base.
    u: np.ndarray
    z: np.ndarray
    weight: np.ndarray
    # Sums of all known forces: V downward, H toward the toe, and their moment about the middle of the
    # base, positive where it would tip the slice toward the toe.
    vertical: np.ndarray
    horizontal: np.ndarray
    moment: np.ndarray
    # The part of the last slice's H that is water in a tension crack, of shape (surfaces,).
    crack_thrust: np.ndarray
    # Whether each surface crosses any reinforcement.
    is_reinforced: np.ndarray
    # For each surface, the pull of active elements along their bases, toward the head.
    active_pull: np.ndarray
    # Pore pressure times width. Never more than V, since a base cannot be pulled on.
    uplift: np.ndarray
    cohesion: np.ndarray
    tan_phi: np.ndarray
    # Where any envelope is curved, `solve_with_tangents` sets the two above from this.
    curved: CurvedStrength | None = None
    # `mobilised` turns these into known forces and cohesion, and keeps the slices without them as `as_cut`.
    passive: Passive | None = None
    as_cut: Slices | None = None
    # As in `Columns`.
    uplift_sources: tuple[np.ndarray, np.ndarray] | None = None
    drawdown: Drawdown | None = None
    # Where a line load or a dipping element bears on a base, the α at which it is square to it; else infinite.
    square_angle: np.ndarray | None = None

    @cached_property
    def secant(self) -> np.ndarray:
        return np.sqrt(self.secant_squared)

    @cached_property
    def secant_squared(self) -> np.ndarray:
        return 1 + self.slope * self.slope

    @cached_property
    def driving(self) -> np.ndarray:
        """V t + H, with t = tan α: the known forces along the base, over cos α."""
        return self.vertical * self.slope + self.horizontal

    @cached_property
    def resisting(self) -> np.ndarray:
        """The strength that the known forces give the base, over cos α."""
        bond = (self.cohesion * self.width - self.uplift * self.tan_phi) * self.secant_squared
        return bond + (self.vertical - self.horizontal * self.slope) * self.tan_phi

    @cached_property
    def level_strength(self) -> np.ndarray:
        """c b + (V − u b) tan φ: the strength that the base would have, were it level."""
        return self.cohesion * self.width + (self.vertical - self.uplift) * self.tan_phi

    def centre(self) -> tuple[np.ndarray, np.ndarray]:
        """u and z of each circle's centre."""
        circle = self.surfaces.circle
        if circle is None:
            raise ValueError("only circles have a centre")
        return circle[0] * self.surfaces.direction, circle[1]


class Loading:
    """The running sums of known forces while slices are being cut, in the convention of `Slices`."""

    def __init__(self, surfaces: Surfaces) -> None:
        self.surfaces = surfaces
        self.direction = surfaces.direction
        self.edge_u = surfaces.x * self.direction
        self.width = differences(self.edge_u)
        self.u, self.z = means(self.edge_u), means(surfaces.z)
        self.slope = differences(surfaces.z) / self.width
        self.vertical, self.horizontal, self.moment = np.zeros((3, *self.width.shape))
        self.crack_thrust = np.zeros(len(self.direction))
        self.is_reinforced = np.zeros(len(self.direction), dtype=bool)
        self.active_pull = np.zeros(len(self.direction))
        self.passive: Passive | None = None
        self.square_angle: np.ndarray | None = None

    def slices_at(self, x: float) -> tuple[tuple[np.ndarray, ...], np.ndarray]:
        """The slices that span this x, and how far it lies from their middles toward the head."""
        is_past = self.surfaces.x > x
        at = np.nonzero(is_past[:-1] != is_past[1:])
        return at, x * self.direction[at[1]] - self.u[at]

    def press(self, at: tuple[np.ndarray, ...], dip: np.ndarray | float) -> None:
        """Notes a point force on these bases, which points this far under the direction of the head."""
        if self.square_angle is None:
            self.square_angle = np.full(self.width.shape, np.inf)
        self.square_angle[at] = np.minimum(self.square_angle[at], np.pi / 2 - dip)

    def hold(
        self,
        at: tuple[np.ndarray, ...],
        from_middle: np.ndarray,
        force: np.ndarray,
        heading: tuple[np.ndarray | float, np.ndarray | float],
        is_passive: bool,
    ) -> None:
        """Adds a support's force at a point of each of these bases. `heading` is a unit vector, as u and z."""
        sums: Loading | Passive = self
        if is_passive:
            sums = self.passive = self.passive or Passive(*np.zeros((3, *self.width.shape)))
        u, z = heading
        sums.horizontal[at] -= force * u
        sums.vertical[at] -= force * z
        sums.moment[at] += force * from_middle * (z - u * self.slope[at])


def differences(at_edges: np.ndarray) -> np.ndarray:
    return at_edges[..., 1:, :] - at_edges[..., :-1, :]


def means(at_edges: np.ndarray) -> np.ndarray:
    return (at_edges[..., 1:, :] + at_edges[..., :-1, :]) * 0.5
