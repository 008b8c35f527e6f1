"""The parameters that say what to run on each section, read and checked."""

from __future__ import annotations

from dataclasses import replace

from ...engine.formats.tables.load_case_table import LOAD_CASES, read_load_cases
from ...engine.methods.registry import METHODS, STRENGTH_REDUCTION
from ...engine.model.errors import InputError
from ...engine.model.load_cases import LoadCase, standard_cases, with_seepage
from ...engine.model.result import NONCIRCULAR, Options
from ...engine.model.road import Road
from ...engine.studies.assessment import Analysis
from ...ui.typed_surfaces import parse_circle, parse_polyline, parse_sides
from ..framework.parameters.analysis import NO_SEEPAGE
from ..framework.run import Run, require
from .case_targets import with_own_targets
from .design_approach import with_design_factors
from .table_input import read_table

ANALYSIS_NAMES = (
    *("LOAD_CASES", "LOAD_CASE_TABLE", "METHODS", "SEARCH", "TARGET", "CASE_TARGETS"),
    *("TRAFFIC_LOAD", "ROAD_WIDTH", "KH", "KV"),
    *(
        "SEEPAGE",
        "SEISMIC_TARGET",
        "CRACK_DEPTH",
        "MIN_DEPTH",
        "MAX_DISTANCE",
        "PARTIAL_FACTORS",
        "CIRCLE",
        "POLYLINE",
        "SIDES",
        "DESIGN_APPROACH",
        "DESIGN_FACTORS",
    ),
)
# Parameters that only one load case uses.
_ONLY_FOR = {"KH": "seismic", "KV": "seismic", "CRACK_DEPTH": "crack"}


def read_analysis(run: Run, uses_kh: bool = True) -> Analysis:
    """Parameters that the algorithm lacks take their defaults. Without `uses_kh`, KH is not for a load case."""
    methods, options = run.choices("METHODS"), _options(run)
    unsuited = [name for name in methods if not METHODS[name].any_shape]
    if options.search == NONCIRCULAR and unsuited:
        suited = ", ".join(name for name, method in METHODS.items() if method.any_shape)
        raise InputError(
            f"{run.specs['SEARCH'].title}: {unsuited[0]} cannot solve non-circular slips; use {suited}."
        )
    for name, load_case in _ONLY_FOR.items() if uses_kh else ():
        if run.optional_number(name) and load_case not in run.choices("LOAD_CASES"):
            run.warn(f"{run.specs[name].title} has no effect, because the {load_case} load case was not chosen.")
    cases, (seepage,) = _load_cases(run), run.choices("SEEPAGE")
    road = Road(run.number("ROAD_WIDTH"), run.optional_number("REACH_ANGLE") or Road.reach_angle)
    analysis = Analysis(
        tuple(methods), cases if seepage == NO_SEEPAGE else with_seepage(cases, seepage), options, road
    )
    if seepage != NO_SEEPAGE and analysis.load_cases == cases:
        run.warn(f"{run.specs['SEEPAGE'].title} has no effect, because no load case takes the site's groundwater.")
    if analysis.has_seepage or STRENGTH_REDUCTION in methods:
        require("scipy", "for finite elements")
    return analysis


def _options(run: Run) -> Options:
    circle, polyline = run.value("CIRCLE"), run.value("POLYLINE")
    if circle and polyline:
        raise InputError("Give a circle [CIRCLE] or a polyline [POLYLINE], not both.")
    if circle or polyline:
        run.warn("Only the surface given is solved. Other slips may have lower factors than the ratings show.")
    return Options(
        search=run.choices("SEARCH")[0],
        max_distance=run.optional_number("MAX_DISTANCE"),
        by_side=True,
        circle=parse_circle(run.specs["CIRCLE"].title, str(circle)) if circle else None,
        polyline=parse_polyline(run.specs["POLYLINE"].title, str(polyline)) if polyline else None,
        sides=parse_sides(run.specs["SIDES"].title, str(run.value("SIDES") or "")) or None,
        partial_factors="PARTIAL_FACTORS" in run.algorithm.PARAMETER_NAMES and run.flag("PARTIAL_FACTORS"),
    ).with_min_depth(run.optional_number("MIN_DEPTH"))


def _load_cases(run: Run) -> tuple[LoadCase, ...]:
    target, seismic_target = (
        run.optional_number(name) or run.specs[name].definition().defaultValue()
        for name in ("TARGET", "SEISMIC_TARGET")
    )
    standard = standard_cases(
        run.choices("LOAD_CASES"),
        target,
        kh=run.optional_number("KH"),
        kv=run.optional_number("KV"),
        seismic_target=seismic_target,
        crack_depth=run.optional_number("CRACK_DEPTH"),
    )
    traffic, road_width = run.optional_number("TRAFFIC_LOAD"), run.number("ROAD_WIDTH")
    cases = [replace(case, surcharge=traffic, road_width=road_width) for case in standard]
    if run.value("LOAD_CASE_TABLE") is not None:
        blank = LoadCase("", target, surcharge=traffic, road_width=road_width)
        own, warnings = read_load_cases(read_table(run, "LOAD_CASE_TABLE", LOAD_CASES.vocabulary.knows), blank)
        for warning in warnings:
            run.warn(warning)
        for case in own:
            changes = [f"{key} {value}" for key, value in vars(case).items() if value != getattr(blank, key)]
            run.info(f"Load case with {', '.join(changes)}.")
        cases += own
    if any(case.surcharge for case in cases):
        run.info(f"Traffic is taken to cover {road_width:g} m of road, about the centreline.")
    given = tuple({case.name.casefold(): case for case in cases}.values())
    aimed = with_own_targets(run, given)
    checked = with_design_factors(run, aimed)
    if lost := [case.name for case in aimed if case not in given and case not in checked]:
        run.warn(f"The partial factors take the place of the required factor given for {', '.join(lost)}.")
    return checked
