"""How deep a slip must reach, somewhere along it, in order to count."""

from __future__ import annotations

import numpy as np

from ...model.geometry import Geometry
from ...model.piecewise import Piecewise, Place
from ...model.result import THINNEST_COVER, Options
from .floors import CLEARANCE, Floor


class MinimumDepth:
    """With `Options.thin_cover`, it is enough to reach the base of a cover that lies on stronger ground."""

    def __init__(self, geometry: Geometry, options: Options, floors: list[Floor]) -> None:
        self.usual = options.min_depth
        self._slack = 2 * CLEARANCE * geometry.section.width
        self._covers: Piecewise | None = None
        if not options.thin_cover:
            return
        ground = Piecewise.through(geometry.breakpoints, geometry.ground).coefficients
        covers = np.stack([ground - floor.level.coefficients for floor in floors], axis=1)
        ends = np.array([covers[0], covers[0] + covers[1] * geometry.breakpoints.lengths])
        is_thin = (ends.min(axis=0) < self.usual) & (ends.max(axis=0) > THINNEST_COVER - self._slack)
        if is_thin.any():
            self._covers = Piecewise(geometry.breakpoints, covers[:, is_thin.any(axis=1)])

    @property
    def least(self) -> float:
        return self.usual if self._covers is None else THINNEST_COVER

    def at(self, x: np.ndarray) -> np.ndarray | float:
        return self.usual if self._covers is None else self.at_place(self._covers.breakpoints.locate(x))

    def at_place(self, place: Place) -> np.ndarray | float:
        if self._covers is None:
            return self.usual
        covers = self._covers.at(place)
        reach = np.where(covers > THINNEST_COVER - self._slack, covers - self._slack, np.inf)
        return np.minimum(reach.min(axis=0), self.usual)
