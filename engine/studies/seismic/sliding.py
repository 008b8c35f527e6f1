"""What one slip does through an earthquake, whichever way its shaking was found."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...fields.dynamics.response import Response
from ...model.motion import Motion
from ...model.result import Slip
from ...model.section import Section
from .newmark import newmark_history


@dataclass(frozen=True)
class Sliding:
    slip: Slip
    # Zero where it fails with no shaking.
    ky: float
    # Of the whole sliding mass, while it does not slip.
    average: Motion
    # The factor of safety at each of some accelerations.
    factors: Callable[[np.ndarray], np.ndarray]
    # At each sample, in the record's own polarity and in the other. There are none where ky is zero.
    displacements: tuple[np.ndarray, ...]

    @property
    def displacement(self) -> float:
        return max((float(history[-1]) for history in self.displacements), default=0.0)

    @property
    def least_factor(self) -> float:
        return float(self.factors(np.array(self.average.peak)))

    @property
    def figures(self) -> dict[str, float]:
        moved = dict(
            zip(("displacement_normal", "displacement_inverse"), (float(h[-1]) for h in self.displacements))
        )
        return {"kmax": self.average.peak, **({"displacement": self.displacement, **moved} if moved else {})}


@dataclass(frozen=True)
class Shaking:
    """What the chart shows. Unless the block is rigid, the weakest slip need not be the one that moves most."""

    moves_most: Sliding
    weakest: Sliding
    section: Section
    response: Response | None = None
    # Slips that may be weaker at some instant, as when the ground is at rest.
    others: tuple[Sliding, ...] = ()

    def factors(self, sign: int) -> np.ndarray:
        """The lowest at each sample, in one polarity."""
        slidings = (self.weakest, *self.others)
        return np.min([item.factors(sign * item.average.acceleration) for item in slidings], axis=0)


def as_block(average: Motion, ky: float) -> tuple[np.ndarray, ...]:
    return tuple(newmark_history(average.scaled(sign), ky) for sign in (1, -1)) if ky else ()
