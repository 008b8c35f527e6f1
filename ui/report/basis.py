"""The part of the report that says what its results rest on."""

from __future__ import annotations

from collections.abc import Iterator

from ...engine.methods.registry import METHODS
from ...engine.model.load_cases import STANDARD_CASES, LoadCase
from ...engine.model.result import AUTO, THINNEST_COVER, Options
from ...engine.model.scatter import describe_scatter
from .contents import Contents
from .markup import Html, cell, folded, number, table, tag

_SHOWN = 40
_ASSUMPTIONS = (
    "Each section is analysed in two dimensions. Nothing is known of the ground between sections.",
    "The results are no better than the soil and groundwater data.",
    "The factor of safety divides the shear strength. A section's rating is that of its lowest factor relative "
    "to the required one.",
    "Rockfall, debris flows, erosion and sliding on joints are not covered.",
)


def basis(contents: Contents) -> Iterator[Html]:
    yield table(("Input", "Value"), contents.inputs)
    yield tag("h3", "Ground")
    materials = [
        [
            item.name,
            item.strength.describe()
            + (f"; su {item.undrained_strength:g} kPa" if item.undrained_strength is not None else "")
            + ("" if item.water_table is None else "; its own water table" if item.water_table else "; drained")
            + ("" if item.gradient_datum is None else f"; growth from level {item.gradient_datum:g} m")
            + (f"; {describe_scatter(item)}" if item.sd else ""),
            *(cell(f"{value:.4g}") for value in (item.unit_weight, item.saturated_weight, item.ru)),
            number(count, 0),
        ]
        for item, count in contents.materials.items()
    ]
    yield table(("Layer", "Strength", "γ (kN/m³)", "γ saturated", "ru", "Sections"), materials, _SHOWN)
    yield tag("p", f"{contents.with_water:,} of {len(contents.entries):,} sections were given groundwater.")
    if contents.supports:
        yield tag("h3", "Supports and line loads")
        supports = [[text, number(count, 0)] for text, count in contents.supports.items()]
        yield table(("As analysed", "Sections"), supports, _SHOWN)
    if contents.load_cases:
        yield tag("h3", "Load cases and methods")
        cases = [[case.name, cell(f"{case.target:g}"), _describe_case(case)] for case in contents.load_cases]
        yield table(("Load case", "Target", "Meaning"), cases, _SHOWN)
        searches = [[_describe_method(name), _describe_search(options)] for name, options in contents.searches]
        yield table(("Method", "Slips"), searches, _SHOWN)
    yield tag("h3", "Assumptions")
    yield tag("ul", *(tag("li", text) for text in (*_ASSUMPTIONS, *contents.log[:_SHOWN])))
    if contents.log[_SHOWN:]:
        yield folded("The rest of the run's log", tag("ul", *(tag("li", text) for text in contents.log[_SHOWN:])))


def _describe_case(case: LoadCase) -> str:
    plain = LoadCase(case.name, case.target, road_width=0 if case.surcharge else case.road_width)
    changes = [
        key.replace("_", " ")
        + ("" if value is True else f" {value:g}" if isinstance(value, float) else f" {value}")
        for key, value in vars(case).items()
        if value != getattr(plain, key)
    ]
    listed = ", ".join(changes)
    meaning = STANDARD_CASES.get(case.name)
    return f"{meaning} ({listed})" if meaning and listed else meaning or listed or STANDARD_CASES["site"]


def _describe_method(name: str) -> str:
    return f"{name}: {METHODS[name].summary}" if name in METHODS else name


def _describe_search(options: Options) -> str:
    if options.circle or options.polyline:
        return "One given surface, with no search: other slips may have lower factors"
    reach = "" if options.max_distance is None else f", within {options.max_distance:g} m of the centreline"
    shape = "Slips of any shape" if options.search == AUTO else f"{options.search.capitalize()} search"
    cover = f", or on the base of a cover {THINNEST_COVER:g} m thick or more" * options.thin_cover
    return f"{shape}, at least {options.min_depth:g} m deep{cover}{reach}"
