"""A section's columns under rain, and the Section that each state of them makes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...model.section import Section
from ...model.wetting import Wetting
from .columns import columns_of, has_groundwater
from .diffusion import Diffusion
from .richards import Richards


class Soaking:
    def __init__(self, section: Section, fineness: float = 1.0) -> None:
        self.section = section
        self._grid, self.columns = columns_of(section, fineness)
        self.is_richards = any(item.retention for item in self.columns.materials)
        self.model: Any = Richards(self.columns, fineness) if self.is_richards else Diffusion(self.columns)
        # The depth of rain that fails a slope hangs on the water balance, which a rough grid nearly keeps.
        self.rough_model: Any = Richards(self.columns, fineness / 2, haste=2) if self.is_richards else self.model
        self._start = self.columns.start
        gain = np.array([item.saturated_weight - item.unit_weight for item in self.columns.materials])
        self._wet_weight = gain[self.columns.material] * np.diff(self.columns.depth)

    def wetting(self, heads: Sequence[np.ndarray]) -> Wetting:
        """Ground gains its saturated weight as it loses its suction."""
        head, load = np.array(heads), np.empty(0)
        if self._wet_weight.any():
            wetness = np.where(self._start < 0, 1 - head / np.minimum(self._start, -1e-9), 0).clip(0, 1)
            load = np.zeros_like(head)
            load[..., 1:] = np.cumsum(self._wet_weight * (wetness[..., 1:] + wetness[..., :-1]) / 2, axis=-1)
        return Wetting(self._grid, self._start, head, load, has_groundwater(self.section))

    def section_at(self, head: np.ndarray) -> Section:
        return replace(self.section, water=replace(self.section.water, wetting=self.wetting([head])))
