"""Slices whose side forces all lean at one angle θ, as in Spencer's method, taken one slice at a time.

Each slice then needs a net side force Q that depends on that slice alone. With t = tan α:

    Q = (F (V t + H) − (c b − u b tan φ) (1 + t²) − (V − H t) tan φ)
        / (F (cos θ + t sin θ) + (t cos θ − sin θ) tan φ)

Equilibrium is Σ Q = 0 and Σ (Q (u sin θ − z cos θ) − M) = 0.
"""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

import numpy as np

from .no_shear import root
from .slices import Slices
from .solution import Forces, Solution


class Turning(NamedTuple):
    """How the equation of moments bears on F, for each surface."""

    # The arm that is taken as zero, so that a change of F alone leaves the moments balanced.
    pivot: np.ndarray
    # Lagrange's multiplier: with it, a change of θ leaves Σ Q + multiplier × moments unchanged.
    multiplier: np.ndarray
    # The rate at which Σ Q grows with F.
    stiffness: np.ndarray
    # Whether the force factor rises through the moment factor as θ grows. Other roots are false.
    is_proper: np.ndarray


class ParallelForces:
    def __init__(self, slices: Slices, fs: np.ndarray, angle: np.ndarray) -> None:
        self.slices, self.fs = slices, fs
        self.sin, self.cos = np.sin(angle), np.cos(angle)
        self._along, self._across = _leaning(slices.slope, self.sin, self.cos)
        self._divisor = fs * self._along + self._across * slices.tan_phi
        self.net = (fs * slices.driving - slices.resisting) / self._divisor

    @property
    def m_alpha(self) -> np.ndarray:
        return self._divisor / (self.fs * self.slices.secant)

    @cached_property
    def arm(self) -> np.ndarray:
        return self.slices.u * self.sin - self.slices.z * self.cos

    @cached_property
    def thrust(self) -> np.ndarray:
        """On each side between two slices, along its lean. Compression is positive."""
        return -np.cumsum(self.net[:-1], axis=0)

    @property
    def normal(self) -> np.ndarray:
        """The effective force on each base."""
        slices = self.slices
        total = slices.vertical - slices.horizontal * slices.slope + self.net * self._across
        return total / slices.secant - slices.uplift * slices.secant

    def turning(self) -> Turning:
        slices = self.slices
        by_fs = (slices.driving - self.net * self._along) / self._divisor
        by_angle = self.net * (self._along * slices.tan_phi - self.fs * self._across) / self._divisor
        pivot = (by_fs * self.arm).sum(axis=0) / by_fs.sum(axis=0)
        reach = slices.u * self.cos + slices.z * self.sin
        moment_by_angle = (by_angle * (self.arm - pivot) + self.net * (reach - reach.mean(axis=0))).sum(axis=0)
        # With no force between the slices, as on a plane in sand, any θ will do.
        negligible = 1e-7 * slices.weight.sum(axis=0) * slices.width.sum(axis=0)
        multiplier = -by_angle.sum(axis=0) / np.maximum(moment_by_angle, negligible)
        return Turning(pivot, multiplier, by_fs.sum(axis=0), moment_by_angle > -negligible)


def balance_forces(angle: np.ndarray, slices: Slices) -> Solution:
    """F from Σ Q = 0 alone, at a given θ. Unlike Spencer's, it exists for almost any slip."""
    along, across = _leaning(slices.slope, np.sin(angle), np.cos(angle))
    along = np.maximum(along, 1e-3)
    shift, driving = across / along * slices.tan_phi, slices.driving / along
    fs = root(np.maximum(slices.resisting / along + driving * shift, 0), shift, driving)
    return Solution(fs, lambda: Forces(ParallelForces(slices, fs, angle).normal), {"lambda": np.tan(angle)})


def _leaning(slope: np.ndarray, sin: np.ndarray, cos: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The parts of a unit side force along each base and across it, over cos α."""
    return cos + slope * sin, slope * cos - sin
