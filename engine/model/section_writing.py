"""Sections to the JSON of section files and `model` fields."""

from __future__ import annotations

import json
from collections.abc import Sequence
from dataclasses import fields, is_dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from .errors import InputError
from .line_text import line_texts
from .materials import DRAINED, STRENGTH_MODELS, Material, model_name
from .section import Location, Pile, Reinforcement, Section, Seismic, Water
from .section_reading import FORMAT

_COMPACT = json.JSONEncoder(separators=(",", ":"), ensure_ascii=False, allow_nan=False)


def section_to_json(section: Section) -> str:
    document: dict[str, Any] = {
        "format": FORMAT,
        "ground": section.ground,
        "materials": {material.name: _material(material) for material in section.materials},
        "layers": [
            {"material": layer.material.name, **({"bottom": layer.bottom} if layer.bottom else {})}
            for layer in section.layers
        ],
    }
    if section.water != Water():
        water = section.water
        document["water"] = _given(replace(water.before, drawdown_table=water.table) if water.before else water)
    if section.loads:
        document["loads"] = [
            {"from": load.start, "to": load.end, "pressure": [load.start_pressure, load.end_pressure]}
            | ({"variable": True} if load.variable else {})
            for load in section.loads
        ]
    if section.seismic != Seismic():
        document["seismic"] = _given(section.seismic)
    if section.tension_crack:
        document["tension_crack"] = _given(section.tension_crack)
    for key in ("reinforcement", "piles", "line_loads", "slips"):
        if items := getattr(section, key):
            document[key] = [_given(item) for item in items]
    if section.regions:
        document["regions"] = [
            {"material": item.material.name, "polygon": item.polygon} for item in section.regions
        ]
    if section.location:
        document["location"] = _given(section.location)
    return compact_json(document)


def layers_to_json(
    ground: np.ndarray,
    materials: Sequence[Material],
    bottoms: Sequence[np.ndarray],
    table: np.ndarray | None,
    location: Location,
    reinforcement: Sequence[Reinforcement] = (),
    piles: Sequence[Pile] = (),
) -> str:
    """What `section_to_json` gives for these lines once they are rounded, without making the Section.

    The last material has no bottom.
    """
    texts = line_texts([ground, *bottoms, *([] if table is None else [table])])
    names = [f'{{"material":{compact_json(material.name)}' for material in materials]
    layers = "".join(f'{name},"bottom":{text}}},' for name, text in zip(names[:-1], texts[1:])) + names[-1] + "}"
    described = _materials_json(tuple(materials), tuple(map(id, materials)))
    water = "" if table is None else f'"water":{{"table":{texts[-1]}}},'
    supports = "".join(
        f'"{key}":{compact_json(list(map(_given, items)))},'
        for key, items in (("reinforcement", reinforcement), ("piles", piles))
        if items
    )
    return (
        f'{{"format":{FORMAT},"ground":{texts[0]},"materials":{described},"layers":[{layers}],'
        f'{water}{supports}"location":{compact_json(_given(location))}}}'
    )


def write_section(path: Path, section: Section) -> None:
    """With a line for each key, so that it can be edited by hand."""
    for material in section.materials:
        if type(material.strength) not in STRENGTH_MODELS.values():
            raise InputError(f"a section file cannot hold the reduced strength of {material.name}")
    document = json.loads(section_to_json(section))
    lines = (f"{json.dumps(key)}: {json.dumps(value, ensure_ascii=False)}" for key, value in document.items())
    try:
        path.write_text("{" + ",\n ".join(lines) + "}\n", encoding="utf-8")
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror}") from error


def compact_json(document: Any) -> str:
    return _COMPACT.encode(document)


@lru_cache(64)
def _materials_json(materials: tuple[Material, ...], identities: tuple[int, ...]) -> str:
    """The same soils recur along a road. Equal ones will not do, as 20 and 20.0 are written differently."""
    return compact_json({material.name: _material(material) for material in materials})


def _material(material: Material) -> dict[str, Any]:
    common = {key: value for key, value in _given(material).items() if key not in ("name", "strength")}
    if material.water_table == DRAINED:
        common["water_table"] = None
    common |= {key: _given(value) for key, value in common.items() if is_dataclass(value)}
    if material.sd:
        common["sd"] = dict(material.sd)
    return {"model": model_name(material.strength), **common, **_given(material.strength)}


def _given(value: Any) -> dict[str, Any]:
    """The fields of a dataclass that differ from their defaults."""
    return {
        field.name: getattr(value, field.name)
        for field in fields(value)
        if getattr(value, field.name) != field.default
    }
