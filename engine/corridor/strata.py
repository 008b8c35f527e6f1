"""The layers of ground along a road, as the strata table gives them."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..errors import InputError
from ..section.materials import Material


@dataclass(frozen=True)
class Stratum:
    """One row of the table. Thickness and depth are vertical. The last layer has no bottom."""

    row: int
    material: Material
    thickness: float | None = None
    bottom_depth: float | None = None
    bottom_elevation: float | None = None
    from_chainage: float = -math.inf
    to_chainage: float = math.inf

    @property
    def has_bottom(self) -> bool:
        return (self.thickness, self.bottom_depth, self.bottom_elevation) != (None, None, None)

    def bottom(self, ground: np.ndarray, top: np.ndarray) -> np.ndarray | None:
        if self.bottom_elevation is not None:
            return np.full_like(ground, self.bottom_elevation)
        if self.bottom_depth is not None:
            return ground - self.bottom_depth
        return None if self.thickness is None else top - self.thickness


@dataclass(frozen=True)
class Strata:
    rows: tuple[Stratum, ...]

    @property
    def limits(self) -> list[float]:
        """The chainages at which the layers change."""
        ends = {end for row in self.rows for end in (row.from_chainage, row.to_chainage)}
        return sorted(filter(math.isfinite, ends))

    def covering(self, chainage: float) -> list[Stratum]:
        """Top down. Where one range ends and another begins, the one that begins holds."""
        rows = [row for row in self.rows if row.from_chainage <= chainage <= row.to_chainage]
        if any(row.from_chainage == chainage for row in rows):
            return [row for row in rows if row.to_chainage > chainage]
        return rows

    def at(self, chainage: float | None) -> list[Stratum]:
        """A complete stack of layers, or an error that says what is missing."""
        if chainage is None and self.limits:
            raise InputError("the strata vary with chainage, and this section has none")
        rows = self.covering(chainage or 0.0)
        if not rows:
            raise InputError("no row of the strata table covers this chainage")
        if rows[-1].has_bottom:
            raise InputError(f"the strata table does not say what lies under row {rows[-1].row} at this chainage")
        return rows
