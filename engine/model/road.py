"""The road in a section, about x = 0, and what a slip would do to it."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

UNDERMINES, BURIES, NO_THREAT = THREATS = ("undermines", "buries", "none")
# In metres: a slip that ends this near the road's edge leaves it without support.
VERGE = 2.0
# In metres from the centreline: how far a section reaches, and how far it may be widened.
USUAL_HALF_WIDTH, WIDEST = 40.0, 160.0
# Ground that rises or falls more gently than this is not part of the road's slope.
GENTLE = 0.15
# A toe that is further onto the road than this, and no higher over it, lifts the road.
_ONTO, _OVER = 0.5, 0.3
# A section that nearly follows the road leaves it at the next bend.
_LEAST_COSINE = 0.25


def stretching_at(skew: float) -> float:
    """How much wider a road is along a section that is turned by so many degrees from square."""
    return round(1 / max(float(np.cos(np.radians(skew))), _LEAST_COSINE), 3)


@dataclass(frozen=True)
class Road:
    width: float = 7.0
    # Debris stops where a line that falls from the slip's head at this angle meets the road's level.
    reach_angle: float = 25.0
    # The sides on which the ground data stops short of where the section should end.
    open_ends: tuple[str, ...] = ()
    # How much wider the road and its verges are along a section that crosses them askew.
    stretching: float = 1.0
    # How far the section was free to widen. None where its width was given.
    widest: float | None = None

    @property
    def clearance(self) -> float:
        """From the centreline: a slip that starts further off, and moves away, does nothing to the road."""
        return (self.width / 2 + VERGE) * self.stretching

    def crossed_at(self, skew: float) -> Road:
        return replace(self, stretching=stretching_at(skew))

    def threats(self, toe: np.ndarray, head: np.ndarray) -> np.ndarray:
        """Places in THREATS, for slips with these ends: offsets, and heights over the road."""
        # Along the way that each slip moves, from the edge that it would come to first.
        way = np.sign(toe[0] - head[0])
        start, end = (way * point[0] / self.stretching + self.width / 2 for point in (head, toe))
        is_under = (start >= 0) | ((end > _ONTO) & (toe[1] < _OVER)) | (end > self.width)
        is_reached = (end >= -VERGE) | (head[1] >= -start * self.stretching * np.tan(np.radians(self.reach_angle)))
        return np.where(is_under, np.where(start <= self.width + VERGE, 0, 2), np.where(is_reached, 1, 2))


USUAL_ROAD = Road()
