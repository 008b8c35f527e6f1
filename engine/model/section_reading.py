"""Section files and `model` fields to Sections. The format is in docs/section-file.md."""

from __future__ import annotations

from dataclasses import MISSING, fields
from pathlib import Path

from .errors import unknown_name
from .json_values import Node, parse, quantities
from .limits import MAX_ITEMS, MAX_LAYERS, RANGES
from .materials import COMMON_KEYS, STRENGTH_MODELS, Material
from .section import (
    SEEPAGE_KINDS,
    UNCONFINED,
    Layer,
    Location,
    Reinforcement,
    Section,
    Seismic,
    Surcharge,
    TensionCrack,
    Water,
)
from .text_files import read_text

FORMAT = 1
_REQUIRED = ("format", "ground", "materials", "layers")
_OPTIONAL = ("water", "loads", "seismic", "tension_crack", "reinforcement", "location")


def read_section(path: Path) -> Section:
    return section_from_json(read_text(path))


def section_from_json(text: str) -> Section:
    document = parse(text)
    # A verification problem wraps its section, with the checks beside it.
    if "section" in document.members() and "ground" not in document.members():
        document = document.members()["section"]
    _check_format(document)
    keys = document.keys(_REQUIRED, _OPTIONAL)
    for key in ("materials", "loads", "reinforcement"):
        if key in keys and isinstance(items := keys[key].value, (list, dict)) and len(items) > MAX_ITEMS:
            raise keys[key].error(f"has {len(items):,} entries, and the limit is {MAX_ITEMS:,}")
    materials = {name: _material(name, node) for name, node in keys["materials"].members().items()}
    ground = keys["ground"].polyline()
    no_items = Node([])
    return Section(
        ground=ground,
        layers=_layers(keys["layers"], materials),
        water=_water(keys["water"]) if "water" in keys else Water(),
        loads=tuple(_surcharge(node) for node in keys.get("loads", no_items).items()),
        seismic=Seismic(**quantities(keys.get("seismic", Node({})).keys((), ("kh", "kv")))),
        tension_crack=_crack(keys["tension_crack"]) if "tension_crack" in keys else None,
        reinforcement=tuple(_element(node) for node in keys.get("reinforcement", no_items).items()),
        location=_location(keys["location"]) if "location" in keys else None,
    )


def _check_format(document: Node) -> None:
    """Checked before the keys, since a newer format may well have keys that are unknown here."""
    node = document.members().get("format")
    if node is None:
        return
    version = node.number()
    if version > FORMAT:
        raise document.error(
            f"format {version:g} is newer than this version reads (format {FORMAT}); update Slope Corridor"
        )
    if version != FORMAT:
        raise node.error(f"must be {FORMAT}, not {version:g}")


def _material(name: str, node: Node) -> Material:
    model_node = node.members().get("model", Node("mohr-coulomb"))
    model = STRENGTH_MODELS.get(model_node.text())
    if model is None:
        raise model_node.error(unknown_name("model", model_node.text(), STRENGTH_MODELS))
    required = [field.name for field in fields(model) if field.default is MISSING]
    optional = [field.name for field in fields(model) if field.default is not MISSING]
    values = quantities(node.keys(["unit_weight", *required], ["model", *COMMON_KEYS, *optional]))
    strength = model(**{key: values.pop(key) for key in required + optional if key in values})
    if "undrained_gradient" in values and "undrained_strength" not in values:
        raise node.error("'undrained_gradient' needs an 'undrained_strength'")
    return Material(name, strength, **values)


def _layers(node: Node, materials: dict[str, Material]) -> tuple[Layer, ...]:
    items = node.items()
    if not 1 <= len(items) <= MAX_LAYERS:
        raise node.error(f"needs from 1 to {MAX_LAYERS} layers, and has {len(items)}")
    layers = []
    for item in items:
        keys = item.keys(("material",), ("bottom",))
        name = keys["material"].text()
        if name not in materials:
            raise item.error(unknown_name("material", name, materials))
        if item is items[-1] and "bottom" in keys:
            raise item.error("the last layer must have no 'bottom'; add the layer or bedrock that lies under it")
        if item is not items[-1] and "bottom" not in keys:
            raise item.error("the key 'bottom' is missing; only the last layer goes without")
        layers.append(Layer(materials[name], keys["bottom"].polyline() if "bottom" in keys else None))
    return tuple(layers)


def _water(node: Node) -> Water:
    keys = node.keys((), ("table", "unit_weight", "seepage"))
    seepage = keys["seepage"].text() if "seepage" in keys else None
    if seepage is not None and seepage not in SEEPAGE_KINDS:
        raise keys["seepage"].error(unknown_name("seepage", seepage, SEEPAGE_KINDS))
    if seepage == UNCONFINED and "table" not in keys:
        raise node.error("unconfined seepage needs a 'table', for the water's level at the ends and in any pond")
    table = keys["table"].polyline() if "table" in keys else None
    return Water(table=table, seepage=seepage, **quantities(keys))


def _surcharge(node: Node) -> Surcharge:
    keys = node.keys(("from", "to", "pressure"), ("variable",))
    start, end = keys["from"].number(), keys["to"].number()
    if end <= start:
        raise node.error(f"'to' ({end:g}) must be greater than 'from' ({start:g})")
    pressure = keys["pressure"]
    ends = pressure.items() if isinstance(pressure.value, list) else [pressure, pressure]
    if len(ends) != 2:
        raise pressure.error("must be one number, or two as [q0, q1]")
    first, last = (item.number(RANGES["pressure"]) for item in ends)
    return Surcharge(start, end, first, last, "variable" in keys and keys["variable"].flag())


def _crack(node: Node) -> TensionCrack:
    return TensionCrack(**quantities(node.keys((), ("depth", "water_fill"))))


def _element(node: Node) -> Reinforcement:
    keys = node.keys(("head", "tail", "tensile_capacity"), ("pullout", "passive", "plate_capacity", "stripping"))
    head, tail = keys["head"].point(), keys["tail"].point()
    if head == tail:
        raise node.error("'head' and 'tail' are the same point")
    if "stripping" in keys and "plate_capacity" not in keys:
        raise node.error("'stripping' needs a 'plate_capacity', which is 0 where the head has no plate")
    return Reinforcement(head, tail, passive="passive" in keys and keys["passive"].flag(), **quantities(keys))


def _location(node: Node) -> Location:
    keys = node.keys(("crs", "start", "end"))
    return Location(keys["crs"].text(), keys["start"].point(), keys["end"].point())
