"""A ground profile, its strata and its groundwater to a Section, rounded to millimetres."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..section.materials import Material
from ..section.model import Layer, Polyline, Section, Water
from .strata import Stratum

FLOODED = "The water level is above the road"


@dataclass(frozen=True)
class Groundwater:
    """A depth under the ground, a level, or both: then the higher one holds at each point."""

    depth: float | None = None
    level: float | None = None

    def table(self, ground: np.ndarray) -> np.ndarray | None:
        tables = [] if self.depth is None else [ground - self.depth]
        if self.level is not None:
            tables.append(np.full_like(ground, self.level))
        return np.max(tables, axis=0) if tables else None

    def warnings(self, offsets: np.ndarray, ground: np.ndarray) -> tuple[str, ...]:
        """Standing water holds a slope up, so a level in the wrong unit or datum errs on the unsafe side."""
        flood = 0.0 if self.level is None else self.level - np.interp(0, offsets, ground)
        return (f"{FLOODED} by {flood:.1f} m.",) if flood > 0 else ()


def build_section(
    offsets: np.ndarray, ground: np.ndarray, strata: Sequence[Stratum], water: Groundwater
) -> Section:
    layers, top = [], ground
    for stratum, material in zip(strata, _distinctly_named(strata)):
        bottom = stratum.bottom(ground, top)
        layers.append(Layer(material, None if bottom is None else _boundary(offsets, bottom)))
        top = top if bottom is None else np.minimum(top, bottom)
    table = water.table(ground)
    return Section(
        ground=_polyline(offsets, ground),
        layers=tuple(layers),
        water=Water(None if table is None else _boundary(offsets, table)),
    )


def _distinctly_named(strata: Sequence[Stratum]) -> list[Material]:
    """A section keeps its materials by name, so two different ones must not share it."""
    named: dict[str, Material] = {}
    materials = []
    for stratum in strata:
        material = stratum.material
        while named.setdefault(material.name, material) != material:
            material = replace(material, name=f"{material.name} (row {stratum.row})")
        materials.append(material)
    return materials


def _boundary(x: np.ndarray, z: np.ndarray) -> Polyline:
    return _polyline(x[[0, -1]], z[[0, -1]]) if np.ptp(z) == 0 else _polyline(x, z)


def _polyline(x: np.ndarray, z: np.ndarray) -> Polyline:
    # Adding zero turns -0.0 into 0.0, so that equal sections have equal text.
    return tuple(zip((x.round(3) + 0.0).tolist(), (z.round(3) + 0.0).tolist()))
