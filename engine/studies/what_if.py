"""Changes to one section that an engineer tries out."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..model.errors import InputError
from ..model.limits import RANGES
from ..model.materials import Material
from ..model.section import UNCONFINED, Layer, Polyline, Section
from ..model.section_reading import section_from_json
from ..model.section_writing import section_to_json


def editable_values(material: Material) -> dict[str, float]:
    """By the keys of a section file. Those that the material does not use are left out."""
    if material.is_bedrock:
        return {}
    values = {key: value for key, value in vars(material.strength).items() if key in RANGES}
    values |= {key: getattr(material, key) for key in ("unit_weight", "unit_weight_sat", "undrained_strength")}
    given = {key: value for key, value in values.items() if value or (value == 0 and key != "cohesion_gradient")}
    return given | {"ru": material.ru}


def with_material_value(section: Section, name: str, key: str, value: float) -> Section:
    if fault := RANGES[key].fault(value):
        raise InputError(f"{key} of {name} {fault}")

    def changed(material: Material) -> Material:
        if material.name != name:
            return material
        if hasattr(material, key):
            return replace(material, **{key: value})  # type: ignore[arg-type]
        return replace(material, strength=replace(material.strength, **{key: value}))  # type: ignore[type-var]

    # Read back, so that it meets every rule that a stored model must.
    return section_from_json(section_to_json(section.with_materials(changed)))


def with_water_table(section: Section, table: Polyline | None) -> Section:
    seepage = section.water.seepage if table and section.water.seepage == UNCONFINED else None
    return replace(section, water=replace(section.water, table=table, seepage=seepage))


def under_ground(ground: Polyline, depth: float) -> Polyline:
    return tuple((x, round(z - depth, 3)) for x, z in ground)


def level_across(ground: Polyline, level: float) -> Polyline:
    return (ground[0][0], level), (ground[-1][0], level)


def depth_at_centreline(section: Section, line: Polyline) -> float:
    ground, level = (np.interp(0, *np.array(points).T) for points in (section.ground, line))
    return float(ground - level)


def layered_like(template: Section, ground: Polyline) -> Section:
    """The template's layers and water under other ground, each as deep as it is at the template's centreline."""

    def hung(line: Polyline | None) -> Polyline | None:
        return under_ground(ground, max(depth_at_centreline(template, line), 0)) if line else None

    layers = tuple(Layer(layer.material, hung(layer.bottom)) for layer in template.layers)
    section = Section(ground, layers, replace(template.water, table=hung(template.water.table)))
    return section.with_materials(
        lambda item: replace(item, water_table=item.water_table and hung(item.water_table))
    )
