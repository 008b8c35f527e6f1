"""Batches of trial slip surfaces."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

_TURN = np.array([[1.0], [-1.0]])


@dataclass(frozen=True)
class Surfaces:
    """`x` and `z` are slice edges from toe to head, of shape (edges, surfaces).

    A head that lies under the ground is the foot of a tension crack.
    """

    x: np.ndarray
    z: np.ndarray
    # Rows x, z and radius, for circles.
    circle: np.ndarray | None = None
    # In trials only: the slices that stand for a base that follows a floor's every bend between their edges.
    on_floor: np.ndarray | None = None
    # In trials only: whether boundaries may be taken as straight across a slice, unless they bend sharply.
    is_rough: bool = False
    # In trials only: each surface's own c and tan φ, in place of the geometry's, of shape (2, layers, surfaces).
    strengths: np.ndarray | None = None

    @cached_property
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
        on_floor = None if self.on_floor is None else self.on_floor[:, index]
        strengths = None if self.strengths is None else self.strengths[..., index]
        return Surfaces(self.x[:, index], self.z[:, index], circle, on_floor, self.is_rough, strengths)

    def roughly(self) -> Surfaces:
        return Surfaces(self.x, self.z, self.circle, self.on_floor, True, self.strengths)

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
        edge, surface = np.divmod((under[:-1] != under[1:]).ravel().nonzero()[0], x.shape[1])
        before, after = np.abs(gap[edge, surface]), np.abs(gap[edge + 1, surface])
        share = np.minimum(np.maximum(before / (before + after), 1e-3), 1 - 1e-3)
        start = self.x[edge, surface]
        x[edge + under[edge + 1, surface], surface] = start + share * (self.x[edge + 1, surface] - start)
        return Surfaces(x, np.where(under, floor(x), self.z), self.circle, under[:-1] & under[1:])


def arcs(toe: np.ndarray, head: np.ndarray, bulge: np.ndarray, slices: int) -> Surfaces:
    """Circular arcs between points of shape (2, surfaces). `bulge` is the sag over half the chord.

    The rational form needs no trigonometry, and spaces the edges almost evenly along the arc, so slices
    narrow where the base is steep.
    """
    middle, half = (toe + head) / 2, (head - toe) / 2
    down = half[::-1] * (np.sign(half[0]) * _TURN)
    along_chord, along_squared = _even_steps(slices)
    squared = bulge * bulge
    widened = 1 + squared
    scale = 1 / (1 + squared * along_squared)
    along, sag = scale * along_chord, scale * (1 - along_squared)
    points = along * (half * widened)[:, None]
    points += sag * (down * bulge)[:, None]
    points += middle[:, None]
    points[:, 0], points[:, -1] = toe, head
    circle = np.empty((3, len(bulge)))
    circle[:2] = middle - down * ((1 - squared) / (2 * bulge))
    circle[2] = np.hypot(half[0], half[1]) * widened / (2 * bulge)
    return Surfaces(points[0], points[1], circle)


@cache
def _even_steps(slices: int) -> tuple[np.ndarray, np.ndarray]:
    steps = np.linspace(-1, 1, slices + 1)[:, None]
    return steps, steps * steps
