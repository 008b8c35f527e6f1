"""Sections' layers as the rows of a strata table."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...model.geometry import Geometry
from ...model.materials import Material, model_name
from ...model.section import Section
from .strata_columns import DEVIATIONS, DRAWDOWN, MATERIAL_KEYS, RETENTION, STRENGTH_KEYS

_FIRST = ("bottom_depth", "bottom_elevation", "unit_weight", "cohesion", "friction_angle")
COLUMNS: dict[str, type] = {
    "name": str,
    **dict.fromkeys(_FIRST, float),
    **dict.fromkeys(("model", "notes", "distribution"), str),
    **dict.fromkeys((*DEVIATIONS, *MATERIAL_KEYS, *STRENGTH_KEYS, *RETENTION, *DRAWDOWN), float),
    "retention": str,
}
# Models are stored to the millimetre.
_EVEN = 0.005


def material_cells(material: Material) -> dict[str, Any]:
    """Blank where a value is the default."""
    plain = Material("", material.strength, 0)
    cells = {key: getattr(material, key) for key in MATERIAL_KEYS if getattr(material, key) != getattr(plain, key)}
    cells |= {key: value for key, value in vars(material.strength).items() if key in STRENGTH_KEYS}
    cells["cohesion_gradient"] = cells.get("cohesion_gradient") or None
    cells |= {f"{key}_sd": sd for key, sd in material.sd}
    if curve := material.retention:
        cells |= {key: getattr(curve, key.removeprefix("retention_")) for key in RETENTION}
        cells["retention"] = curve.model
    if line := material.drawdown_strength:
        cells |= dict(zip(DRAWDOWN, (line.intercept, line.angle)))
    scatter = {"distribution": material.distribution} if material.sd else {}
    return {"name": material.name, **cells, **scatter, "model": model_name(material.strength)}


def strata_rows(sections: Sequence[Section]) -> tuple[list[dict[str, Any]], bool]:
    """A row for each material, and whether the rows say where the layers lie.

    They do if every section has the same layers, each with its bottom at one depth or at one level.
    """
    stacks = {tuple(layer.material for layer in section.layers) for section in sections}
    if len(stacks) == 1 and not any(section.regions for section in sections):
        (stack,), geometries = stacks, [Geometry(section) for section in sections]
        bottoms = [_bottom(geometries, index) for index in range(len(stack) - 1)]
        if all(bottoms):
            return [material_cells(item) | bottom for item, bottom in zip(stack, [*bottoms, {}])], True
    materials = dict.fromkeys(item for section in sections for item in section.materials)
    return list(map(material_cells, materials)), False


def _bottom(geometries: Sequence[Geometry], index: int) -> dict[str, float]:
    depths = np.concatenate([item.ground - item.tops[index + 1] for item in geometries])
    levels = np.array([z for item in geometries for _, z in item.section.layers[index].bottom or ()])
    for key, values in (("bottom_depth", depths), ("bottom_elevation", levels)):
        if np.ptp(values) < _EVEN and (key != "bottom_depth" or values.min() > _EVEN):
            return {key: round(float(np.median(values)), 3)}
    return {}
