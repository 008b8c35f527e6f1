"""Section files and `model` fields to Sections. The format is in docs/section-file.md."""

from __future__ import annotations

from dataclasses import MISSING, fields, replace
from pathlib import Path

import numpy as np

from .curve_reading import CURVE_KEYS, with_curves
from .errors import unknown_name
from .json_values import Node, parse, quantities
from .limits import (
    MAX_ITEMS,
    MAX_LAYERS,
    MAX_PILE_ROWS,
    MAX_REGION_VERTICES,
    MAX_REGIONS,
    MAX_SLIP_VERTICES,
    MAX_SLIPS,
    RANGES,
)
from .materials import COMMON_KEYS, DISTRIBUTIONS, DRAINED, NORMAL, STRENGTH_MODELS, Material
from .regions import is_simple
from .scatter import SCATTER_KEYS, SD_RANGES, scatter_fault
from .section import (
    SEEPAGE_KINDS,
    UNCONFINED,
    DrawnSlip,
    Layer,
    LineLoad,
    Location,
    Pile,
    Polyline,
    Region,
    Reinforcement,
    Section,
    Seismic,
    Surcharge,
    TensionCrack,
    Water,
)
from .support_rules import element_fault, pile_fault
from .text_files import read_text

FORMAT = 1
_REQUIRED = ("format", "ground", "materials", "layers")
_OPTIONAL = (
    *("water", "loads", "seismic", "tension_crack", "reinforcement", "location"),
    *("piles", "line_loads", "regions", "slips"),
)
_MOST_ENTRIES = {
    **dict.fromkeys(("materials", "loads", "reinforcement", "line_loads"), MAX_ITEMS),
    "piles": MAX_PILE_ROWS,
    "regions": MAX_REGIONS,
    "slips": MAX_SLIPS,
}


def read_section(path: Path) -> Section:
    return section_from_json(read_text(path))


def section_from_json(text: str) -> Section:
    document = parse(text)
    # A verification problem wraps its section, with the checks beside it.
    if "section" in document.members() and "ground" not in document.members():
        document = document.members()["section"]
    _check_format(document)
    keys = document.keys(_REQUIRED, _OPTIONAL)
    for key, most in _MOST_ENTRIES.items():
        if key in keys and isinstance(items := keys[key].value, (list, dict)) and len(items) > most:
            raise keys[key].error(f"has {len(items):,} entries, and the limit is {most:,}")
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
        piles=tuple(_pile(node, ground) for node in keys.get("piles", no_items).items()),
        line_loads=tuple(_line_load(node, ground) for node in keys.get("line_loads", no_items).items()),
        regions=tuple(_region(node, materials, ground) for node in keys.get("regions", no_items).items()),
        slips=tuple(_slip(node) for node in keys.get("slips", no_items).items()),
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
    others = ["model", "water_table", "sd", "distribution", *CURVE_KEYS, *COMMON_KEYS, *optional]
    keys = node.keys(["unit_weight", *required], others)
    values = quantities(keys)
    strength = model(**{key: values.pop(key) for key in required + optional if key in values})
    if "undrained_gradient" in values and "undrained_strength" not in values:
        raise node.error("'undrained_gradient' needs an 'undrained_strength'")
    own = node.members().get("water_table")
    table = None if own is None else DRAINED if own.value is None else own.polyline()
    material = Material(name, strength, water_table=table, **values)  # type: ignore[arg-type]
    return _with_scatter(with_curves(material, node, keys), node, keys)


def _with_scatter(material: Material, node: Node, keys: dict[str, Node]) -> Material:
    if not keys.keys() & {"sd", "distribution", "correlation"}:
        return material
    given = keys["sd"].keys((), SCATTER_KEYS) if "sd" in keys else {}
    sd = [(key, given[key].number(SD_RANGES[key])) for key in SCATTER_KEYS if key in given]
    distribution = keys["distribution"].text() if "distribution" in keys else NORMAL
    if distribution not in DISTRIBUTIONS:
        raise keys["distribution"].error(unknown_name("distribution", distribution, DISTRIBUTIONS))
    material = replace(material, sd=tuple(item for item in sd if item[1]), distribution=distribution)
    if fault := scatter_fault(material):
        raise node.error(fault[1])
    return material


def _named(item: Node, name: str, materials: dict[str, Material]) -> Material:
    if name not in materials:
        raise item.error(unknown_name("material", name, materials))
    return materials[name]


def _layers(node: Node, materials: dict[str, Material]) -> tuple[Layer, ...]:
    items = node.items()
    if not 1 <= len(items) <= MAX_LAYERS:
        raise node.error(f"needs from 1 to {MAX_LAYERS} layers, and has {len(items)}")
    layers = []
    for item in items:
        keys = item.keys(("material",), ("bottom",))
        material = _named(item, keys["material"].text(), materials)
        if item is items[-1] and "bottom" in keys:
            raise item.error("the last layer must have no 'bottom'; add the layer or bedrock that lies under it")
        if item is not items[-1] and "bottom" not in keys:
            raise item.error("the key 'bottom' is missing; only the last layer goes without")
        layers.append(Layer(material, keys["bottom"].polyline() if "bottom" in keys else None))
    return tuple(layers)


def _region(node: Node, materials: dict[str, Material], ground: Polyline) -> Region:
    keys = node.keys(("material", "polygon"))
    outline, corners = keys["polygon"], keys["polygon"].items()
    if not 3 <= len(corners) <= MAX_REGION_VERTICES:
        raise outline.error(f"needs from 3 to {MAX_REGION_VERTICES} points, and has {len(corners):,}")
    polygon = tuple(corner.point() for corner in corners)
    if not is_simple(np.array(polygon)):
        raise outline.error("crosses itself or has no area; give its corners in order around it")
    if max(polygon)[0] <= ground[0][0] or min(polygon)[0] >= ground[-1][0]:
        raise outline.error(f"lies outside the section, which runs from {ground[0][0]:g} to {ground[-1][0]:g}")
    return Region(_named(node, keys["material"].text(), materials), polygon)


def _slip(node: Node) -> DrawnSlip:
    """It need not meet the ground, which may have changed since it was drawn."""
    keys = node.keys((), ("circle", "polyline"))
    if len(keys) != 1:
        raise node.error("needs either a 'circle' or a 'polyline'")
    if circle := keys.get("circle"):
        numbers = [item.number() for item in circle.items()]
        if len(numbers) != 3 or numbers[2] <= 0:
            raise circle.error("must be [x, z, radius], with a radius above zero")
        return DrawnSlip(circle=(numbers[0], numbers[1], numbers[2]))
    line, vertices = keys["polyline"], keys["polyline"].items()
    if not 2 <= len(vertices) <= MAX_SLIP_VERTICES:
        raise line.error(f"needs from 2 to {MAX_SLIP_VERTICES} points, and has {len(vertices):,}")
    points = tuple(vertex.point() for vertex in vertices)
    runs = np.diff([x for x, _ in points]) * np.sign(points[-1][0] - points[0][0])
    if (runs < 0).any() or not (runs.any() and runs[1:-1].all()):
        raise line.error("x must run one way, and only an end may be vertical")
    return DrawnSlip(polyline=points)


def _water(node: Node) -> Water:
    keys = node.keys((), ("table", "unit_weight", "seepage", "table_sd", "drawdown_table"))
    seepage = keys["seepage"].text() if "seepage" in keys else None
    if seepage is not None and seepage not in SEEPAGE_KINDS:
        raise keys["seepage"].error(unknown_name("seepage", seepage, SEEPAGE_KINDS))
    if seepage == UNCONFINED and "table" not in keys:
        raise node.error("unconfined seepage needs a 'table', for the water's level at the ends and in any pond")
    table = keys["table"].polyline() if "table" in keys else None
    if "drawdown_table" in keys and table is None:
        raise node.error("a 'drawdown_table' needs a 'table', for the water before it falls")
    after = keys["drawdown_table"].polyline() if "drawdown_table" in keys else None
    return Water(table=table, seepage=seepage, drawdown_table=after, **quantities(keys))  # type: ignore[arg-type]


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
    element = Reinforcement(
        keys["head"].point(), keys["tail"].point(), passive=_is_passive(keys), **quantities(keys)
    )
    if fault := element_fault(element):
        raise node.error(fault)
    return element


def _pile(node: Node, ground: Polyline) -> Pile:
    keys = node.keys(("x", "tip"), ("shear_capacity", "diameter", "spacing", "passive"))
    pile = Pile(_on_ground(keys["x"], ground), keys["tip"].number(), passive=_is_passive(keys), **quantities(keys))
    if fault := pile_fault(pile):
        raise node.error(fault)
    top = max([float(np.interp(pile.x, *np.array(ground).T)), *(z for x, z in ground if x == pile.x)])
    if pile.tip >= top:
        raise keys["tip"].error(f"is a level, and must be under the ground's {top:g} there, not {pile.tip:g}")
    return pile


def _line_load(node: Node, ground: Polyline) -> LineLoad:
    keys = node.keys(("x", "force"))
    return LineLoad(_on_ground(keys["x"], ground), **quantities(keys))


def _on_ground(node: Node, ground: Polyline) -> float:
    x = node.number()
    if not ground[0][0] <= x <= ground[-1][0]:
        raise node.error(f"must lie on the ground, from {ground[0][0]:g} to {ground[-1][0]:g}, not at {x:g}")
    return x


def _is_passive(keys: dict[str, Node]) -> bool:
    return "passive" in keys and keys["passive"].flag()


def _location(node: Node) -> Location:
    keys = node.keys(("crs", "start", "end"), ("skew",))
    skew = keys["skew"].number() if "skew" in keys else 0.0
    return Location(keys["crs"].text(), keys["start"].point(), keys["end"].point(), skew)
