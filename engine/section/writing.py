"""Sections to the JSON of section files and `model` fields."""

from __future__ import annotations

import json
from dataclasses import fields
from pathlib import Path
from typing import Any

from ..errors import InputError
from .materials import STRENGTH_MODELS, Material, model_name
from .model import Section, Seismic, Water
from .reading import FORMAT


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
        document["water"] = _given(section.water)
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
    if section.reinforcement:
        document["reinforcement"] = [_given(element) for element in section.reinforcement]
    if section.location:
        document["location"] = _given(section.location)
    return compact_json(document)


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
    return json.dumps(document, separators=(",", ":"), ensure_ascii=False, allow_nan=False)


def _material(material: Material) -> dict[str, Any]:
    common = {key: value for key, value in _given(material).items() if key not in ("name", "strength")}
    return {"model": model_name(material.strength), **common, **_given(material.strength)}


def _given(value: Any) -> dict[str, Any]:
    """The fields of a dataclass that differ from their defaults."""
    return {
        field.name: getattr(value, field.name)
        for field in fields(value)
        if getattr(value, field.name) != field.default
    }
