"""What a mass lacks for equilibrium at a trial F and λ, where the shear between slices is X = λ f E.

With t = tan α, force equilibrium carries E from one edge to the next:

    (F + t tan φ) ΔE + (F t − tan φ) ΔX = c b (1 + t²) + (V − H t − u b (1 + t²)) tan φ − F (V t + H)

E must return to zero at the head, and the moments must balance:

    Σ (u ΔX − z ΔE + M) = 0
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .slices import Slices, differences, total


class Terms(NamedTuple):
    """The parts of the equations that depend on neither F nor λ. Every array ends in the axis of surfaces."""

    slope: np.ndarray
    tan_phi: np.ndarray
    resisting: np.ndarray
    driving: np.ndarray
    # From the middle of each base to that of the last.
    run: np.ndarray
    rise: np.ndarray
    moment: np.ndarray
    weight: np.ndarray
    # f at each edge, or None where it is 1 throughout.
    shape: np.ndarray | None

    def pick(self, index: np.ndarray) -> Terms:
        return Terms._make([None if array is None else array.take(index, axis=-1) for array in self])


def terms_of(slices: Slices, shape: np.ndarray | None) -> Terms:
    return Terms(
        slices.slope,
        slices.tan_phi,
        slices.resisting,
        slices.driving,
        slices.u[-1] - slices.u,
        slices.z[-1] - slices.z,
        total(slices.moment),
        total(np.abs(slices.vertical)),
        shape,
    )


class Trial:
    def __init__(self, terms: Terms, fs: np.ndarray, ratio: np.ndarray) -> None:
        self.terms, self.fs, self.ratio = terms, fs, ratio
        # What multiplies ΔX, and what multiplies E on each slice's toe side and head side.
        self._of_shear = fs * terms.slope - terms.tan_phi
        of_thrust, inclined = fs + terms.slope * terms.tan_phi, self._of_shear * ratio
        if terms.shape is None:
            self.toe = self.head = of_thrust + inclined
        else:
            self.toe, self.head = of_thrust + inclined * terms.shape[:-1], of_thrust + inclined * terms.shape[1:]

    def is_past_pole(self) -> np.ndarray:
        """Whether any mα has fallen to zero."""
        least = self.head if self.toe is self.head else np.minimum(self.toe, self.head)
        return np.minimum.reduce(least) <= 1e-6 * self.fs

    def changes(self) -> tuple[np.ndarray, np.ndarray]:
        """ΔE and Δ(f E) across each slice: each as itself, then its rate with F, then with λ."""
        terms, shape = self.terms, self.terms.shape
        thrust = np.empty((3, *terms.slope.shape))
        shear = thrust if shape is None else np.empty_like(thrust)
        growth = 1.0 if shape is None else np.cumprod(self.toe / self.head, axis=0)

        def carry(row: int, source: np.ndarray) -> None:
            """Solves head · E[i + 1] − toe · E[i] = source[i], from E = 0 at the toe, with no loop over slices."""
            np.divide(source, self.head, out=thrust[row])
            if shape is not None:
                at_edges = np.zeros(shape.shape)
                np.multiply(np.cumsum(thrust[row] / growth, axis=0), growth, out=at_edges[1:])
                thrust[row], shear[row] = differences(at_edges), differences(at_edges * shape)

        carry(0, terms.resisting - self.fs * terms.driving)
        carry(1, terms.slope * shear[0] * -self.ratio - terms.driving - thrust[0])
        carry(2, self._of_shear * -shear[0])
        return thrust, shear

    def lack(self) -> tuple[np.ndarray, np.ndarray]:
        """The thrust left over at the head, and the moment left over, with rows as in `changes`."""
        terms, (thrust, shear) = self.terms, self.changes()
        if shear is thrust:
            moment = total(thrust * (terms.rise - self.ratio * terms.run), axis=1)
        else:
            moment = total(thrust * terms.rise - shear * (self.ratio * terms.run), axis=1)
        moment[0] += terms.moment
        moment[2] -= total(shear[0] * terms.run)
        return total(thrust, axis=1), moment
