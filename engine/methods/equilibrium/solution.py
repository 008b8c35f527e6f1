"""What a method of slices returns for a batch."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from .slices import Slices

# Ground with no strength left has no positive root; it is reported at this factor, with a warning.
MIN_FACTOR = 0.01


@dataclass(frozen=True)
class Forces:
    """Effective normal force on each base. Methods that solve for them add the forces at each edge."""

    normal: np.ndarray
    m_alpha: np.ndarray | None = None
    thrust: np.ndarray | None = None
    shear: np.ndarray | None = None


@dataclass(frozen=True)
class Solution:
    """`fs` is infinite where nothing drives the mass toward its toe, and NaN where there is no solution."""

    fs: np.ndarray
    # Left until asked for, since a search needs only the factors.
    forces: Callable[[], Forces]
    # What else the method finds for each surface, by name.
    figures: dict[str, np.ndarray] = field(default_factory=dict)


Solver = Callable[[Slices], Solution]


def is_driven(driving: np.ndarray, scale: np.ndarray) -> np.ndarray:
    """`scale` is the size of the terms that make up `driving`, whose rounding must not count as a drive."""
    return driving > 1e-7 * scale
