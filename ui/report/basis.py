"""The part of the report that says what its results rest on."""

from __future__ import annotations

from collections.abc import Iterator

from ...engine.methods.registry import METHODS
from ...engine.model.load_cases import LoadCase
from ...engine.model.result import AUTO, CIRCULAR, THINNEST_COVER, Options
from ...engine.model.scatter import describe_scatter
from .blocks import Block, Heading, Items, Text, cell, number, table
from .contents import Contents
from .section_data import SOIL, soil_cells

_MOST_LOGGED = 60
_ASSUMPTIONS = (
    "Each section is analysed in two dimensions. Nothing is known of the ground between sections.",
    "The factor of safety divides the shear strength. A section's rating is that of its lowest factor relative "
    "to the required one.",
    "Rockfall, debris flows, erosion and sliding on joints are not covered.",
)
_WATER = {
    "site": "Groundwater as given",
    "dry": "No groundwater",
    "saturated": "Water up to the ground, flowing parallel to the slope",
    "seepage": "Steady seepage between the water levels at the two ends, by finite elements",
    "saturated-seepage": "Steady seepage with water up to the ground, by finite elements",
    "drawdown": "Rapid drawdown, by Duncan, Wright and Wong's three stages",
}


def basis(contents: Contents) -> Iterator[Block]:
    yield from table((), contents.inputs)
    uses_undrained = any(case.undrained for case in contents.load_cases)
    uses_flow = bool(contents.rain) or any("seepage" in case.water for case in contents.load_cases)
    soils = [
        [
            *soil_cells(item, uses_undrained, uses_flow),
            cell(_range(contents.thicknesses.get(item))),
            describe_scatter(item).replace("_", " ") if contents.probabilities else None,
            number(count, 0),
        ]
        for item, count in contents.materials.items()
    ]
    yield from table((*SOIL, "Thickness at the centreline (m)", "Scatter", "Sections"), soils, "Soils and rocks")
    water = f"{contents.with_water:,} of {len(contents.entries):,} sections were given groundwater."
    if contents.water_depths:
        water += f" At the centreline, the water table is {_range(contents.water_depths)} m under the ground."
    yield Text(water)
    supports = [[text, number(count, 0)] for text, count in contents.supports.items()]
    yield from table(("As analysed", "Sections"), supports, "Supports and line loads")
    cases = [[case.name, cell(f"{case.target:g}"), describe_case(case)] for case in contents.load_cases]
    yield from table(("Load case", "Required factor", "Conditions"), cases, "Load cases")
    searches = [[name, describe_method(name), _describe_search(options)] for name, options in contents.searches]
    yield from table(("Method", "What it is", "Slips"), list(dict.fromkeys(map(tuple, searches))), "Methods")
    yield Heading("Assumptions")
    roads = [
        f"The road is {width:g} m wide. Debris reaches it from any slip whose head is {angle:g}° or more above it."
        for width, angle in contents.roads
    ]
    yield Items([*_ASSUMPTIONS, *roads, *contents.log[:_MOST_LOGGED]])
    if more := len(contents.log[_MOST_LOGGED:]):
        yield Text(f"The run's log has {more:,} more.")


def describe_case(case: LoadCase) -> str:
    parts = [_WATER[case.water] if case.water_depth is None or case.water != "site" else ""]
    if case.water_depth is not None:
        parts.append(f"water table {case.water_depth:g} m under the ground")
    if case.crack:
        depth = "to the Rankine depth" if case.crack_depth is None else f"{case.crack_depth:g} m deep"
        parts.append(f"tension crack {depth}, {case.crack_water_fill:.0%} full of water")
    parts += ["undrained strengths"] * case.undrained
    for name, value in (
        ("cohesion", case.cohesion_factor),
        ("tan φ", case.friction_factor),
        ("undrained strength", case.undrained_factor),
        ("variable loads", case.variable_load_factor),
    ):
        parts += [f"{name} × {value:.4g}"] if value not in (None, 1) else []
    parts += [f"{name} {value:g}" for name, value in (("kh", case.kh), ("kv", case.kv)) if value]
    if case.surcharge:
        parts.append(f"traffic of {case.surcharge:g} kPa on {case.road_width:g} m, where it lowers the factor")
    text = "; ".join(filter(None, parts))
    return text[:1].upper() + text[1:]


def describe_method(name: str) -> str:
    return METHODS[name].summary.partition(";")[0] if name in METHODS else name


def _describe_search(options: Options) -> str:
    if options.circle or options.polyline:
        return "One given surface, with no search: other slips may have lower factors"
    reach = "" if options.max_distance is None else f", within {options.max_distance:g} m of the centreline"
    shape = {AUTO: "The lowest of any shape", CIRCULAR: "Circles"}.get(options.search, "Non-circular slips")
    cover = f", or on the base of a cover {THINNEST_COVER:g} m thick or more" * options.thin_cover
    others = ". Where the method takes only circles, other shapes are solved by Spencer's" * (
        options.search == AUTO
    )
    return f"{shape}, at least {options.min_depth:g} m deep{cover}{reach}{others}"


def _range(span: tuple[float, float] | None) -> str:
    return " to ".join(dict.fromkeys(f"{round(value, 2):g}" for value in span or ()))
