"""Map coordinates to metres on the ground, and back. Points are arrays of shape (n, 2)."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Protocol

import numpy as np


class Frame(Protocol):
    def to_ground(self, points: np.ndarray) -> np.ndarray: ...

    def to_map(self, points: np.ndarray) -> np.ndarray: ...


@dataclass(frozen=True)
class ScaledFrame:
    """A map that is true to scale, in any unit."""

    metres_per_unit: float = 1.0

    def to_ground(self, points: np.ndarray) -> np.ndarray:
        return points * self.metres_per_unit

    def to_map(self, points: np.ndarray) -> np.ndarray:
        return points / self.metres_per_unit


def distances_along(points: np.ndarray) -> np.ndarray:
    return np.append(0.0, np.cumsum(np.hypot(*np.diff(points, axis=0).T)))
