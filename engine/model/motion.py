"""An accelerogram."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

GRAVITY = 9.80665


@dataclass(frozen=True, eq=False)
class Motion:
    name: str
    step: float
    # In g.
    acceleration: np.ndarray

    @property
    def peak(self) -> float:
        return float(np.abs(self.acceleration).max())

    def scaled(self, factor: float) -> Motion:
        return replace(self, acceleration=self.acceleration * factor)

    def as_asked(self, scale: float | None, peak: float | None) -> Motion:
        """Scaled by a factor or to a peak, with that in its name."""
        factor = peak / self.peak if peak else scale or 1
        return replace(self.scaled(factor), name=self.name + (f" × {factor:.3g}" if factor != 1 else ""))
