"""Batches of trial slip surfaces."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np


@dataclass(frozen=True)
class Surfaces:
    """`x` and `z` are slice edges from toe to head, of shape (edges, surfaces).

    A head that lies under the ground is the foot of a tension crack.
    """

    x: np.ndarray
    z: np.ndarray
    # Rows x, z and radius, for circles.
    circle: np.ndarray | None = None

    @property
    def direction(self) -> np.ndarray:
        """+1 where the head lies at greater x than the toe, else −1."""
        return np.sign(self.x[-1] - self.x[0])

    def is_whole_circle(self) -> np.ndarray:
        if self.circle is None:
            return np.zeros(self.x.shape[1], dtype=bool)
        x, z, radius = self.circle
        return (np.abs(np.hypot(self.x - x, self.z - z) / radius - 1) < 1e-5).all(axis=0)

    def pick(self, index: np.ndarray | list[int]) -> Surfaces:
        circle = None if self.circle is None else self.circle[:, index]
        return Surfaces(self.x[:, index], self.z[:, index], circle)

    def kept_above(self, floor: Callable[[np.ndarray], np.ndarray] | None) -> Surfaces:
        """Where a surface would cut bedrock, it runs along the bedrock's top."""
        if floor is None:
            return self
        gap = self.z - floor(self.x)
        under = gap < 0
        under[0] = under[-1] = False
        if not under.any():
            return self
        # An edge moves onto each junction, or a slice would cut the corner and miss a thin seam there.
        x = self.x.copy()
        edge, surface = np.nonzero(under[:-1] != under[1:])
        before, after = np.abs(gap[edge, surface]), np.abs(gap[edge + 1, surface])
        share = (before / (before + after)).clip(1e-3, 1 - 1e-3)
        start = self.x[edge, surface]
        x[edge + under[edge + 1, surface], surface] = start + share * (self.x[edge + 1, surface] - start)
        return replace(self, x=x, z=np.where(under, floor(x), self.z))


def arcs(toe: np.ndarray, head: np.ndarray, bulge: np.ndarray, slices: int) -> Surfaces:
    """Circular arcs between points of shape (2, surfaces). `bulge` is the sag over half the chord.

    The rational form needs no trigonometry, and spaces the edges almost evenly along the arc, so slices
    narrow where the base is steep.
    """
    middle, half = (toe + head) / 2, (head - toe) / 2
    direction = np.sign(half[0])
    down = np.array([half[1], -half[0]]) * direction
    along_chord = np.linspace(-1, 1, slices + 1)[:, None]
    squared = bulge * bulge
    scale = 1 / (1 + squared * along_chord**2)
    along, sag = scale * along_chord, scale * (1 - along_chord**2)
    x, z = (middle[i] + along * (half[i] * (1 + squared)) + sag * (down[i] * bulge) for i in (0, 1))
    x[0], z[0], x[-1], z[-1] = *toe, *head
    centre = middle - down * (1 - squared) / (2 * bulge)
    return Surfaces(x, z, np.vstack([centre, np.hypot(*half) * (1 + squared) / (2 * bulge)]))
