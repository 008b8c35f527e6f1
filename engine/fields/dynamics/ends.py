"""How the ground goes on beyond a section's ends.

Were a hillside to turn level there, that false crest or foot would send waves back to the slips. So it goes on at
its gradient, with each layer as thick as at the end.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...model.geometry import Geometry
from ..outline import Outline
from .base import Slope

# In metres, back from an end: the lengths over which a hillside must keep its gradient for that to go on.
_SPANS = (2.5, 5.0, 10.0)
_GENTLEST, _STEEPEST = 0.02, 1.0
# In metres: how far from the slopes that slide a hillside is drawn, and the most that it may rise or fall.
_REACH, _MOST_RISE = 60.0, 15.0
_SHORTEST = 1.0


class Ends:
    """Arrays have the left end and the right."""

    def __init__(self, geometry: Geometry, slopes: Sequence[Slope]) -> None:
        self._given = given = geometry.x[[0, -1]]
        outward = np.array([-1, 1])
        inward = -np.outer(_SPANS, outward)
        gradients = (geometry.ground_at(given + inward) - geometry.ground_at(given)) / inward
        # The gentlest, and none where they differ in sign.
        gradient = np.clip(0, gradients.min(axis=0), gradients.max(axis=0)).clip(-_STEEPEST, _STEEPEST)
        self._gradient = gradient * (np.abs(gradient) > _GENTLEST)
        gaps = np.min([np.full(2, _REACH), *(np.abs(given - slope.span) for slope in slopes)], axis=0)
        lengths = np.minimum(_REACH - gaps, _MOST_RISE / np.maximum(np.abs(gradient), _GENTLEST))
        # Where the hillside is drawn to, and how much higher it is there.
        self.x = given + outward * lengths * (self._gradient != 0) * (lengths > _SHORTEST)
        self.rise = self._gradient * (self.x - given)

    def continued(self, outline: Outline) -> Outline:
        x = np.concatenate([self.x[:1], outline.x, self.x[1:]])
        tops = np.pad(outline.tops, ((0, 0), (1, 1)), "edge")
        tops[:, [0, -1]] += self.rise
        kept = slice(int(self.rise[0] == 0), len(x) - int(self.rise[1] == 0))
        return outline.redrawn(x[kept], tops[:, kept])

    def gradient_at(self, x: np.ndarray) -> np.ndarray:
        """Of points beyond the ends."""
        return self._gradient[(x > 0).astype(np.intp)]

    def carried_back(self, points: np.ndarray) -> np.ndarray:
        """Each point beyond an end, at its depth under that end."""
        x, z = points.T
        within = x.clip(*self._given)
        return np.column_stack([within, z - self.gradient_at(x) * (x.clip(*self.x) - within)])
