"""The public Python interface. It needs no QGIS, and docs/python.md is its manual.

The names in `__all__` keep working in every later release. Everything else in the package is private.
"""

from __future__ import annotations

import math
import warnings
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from .engine.fields.infiltration.soaking import Soaking
from .engine.formats import motions
from .engine.formats.tables import dates, load_case_table, rain_columns, rain_table, rain_totals
from .engine.formats.tables.text import read_text_table
from .engine.formats.wedge_file import read_paper_file
from .engine.methods import registry
from .engine.methods import slice_table as slice_tables
from .engine.model import section_reading
from .engine.model.errors import InputError, OptionError
from .engine.model.limits import RANGES, Range
from .engine.model.load_cases import LoadCase
from .engine.model.motion import Motion
from .engine.model.rain import Rain
from .engine.model.result import critical, never
from .engine.model.section import Section
from .engine.studies import coefficient_table
from .engine.studies.assessment import Analysis, Assessment, CaseResult
from .engine.studies.back_analysis import limits
from .engine.studies.coefficients import DEEP, coefficients
from .engine.studies.paper_wedges import analyse_paper_file
from .engine.studies.probability import study as sampling
from .engine.studies.rain import study as storms
from .engine.studies.rain.course import head_at
from .engine.studies.remedies.comparison import status_of, study
from .engine.studies.remedies.costs import STUDY_RATES
from .engine.studies.remedies.design_criteria import DesignCriteria
from .engine.studies.remedies.kinds import KINDS
from .engine.studies.seismic.displacement import LIMITS, RESPONSES, RIGID, Earthquake, movement_of
from .ui.answers import Answer, finding_values, result_values
from .ui.call_options import check, choose, given_surface, load_cases_of, require, search_options, storm_of

__all__ = [
    *("Answer", "InputError", "read_section", "read_load_cases", "read_motion", "read_rain"),
    *(
        "solve",
        "solve_wedge_file",
        "earthquake",
        "probability",
        "backanalyse",
        "rainfall",
        "after_rain",
        "remedies",
        "stability_coefficients",
        "save_chart",
        "slice_table",
    ),
]

# The charts are imported late: matplotlib takes longer to load than a search takes to run.


def read_section(path: str | Path) -> Section:
    """A section file, for the calls below."""
    return section_reading.read_section(Path(path))


def read_load_cases(
    path: str | Path,
    *,
    target: float = 1.5,
    road_width: float | None = None,
    log: Callable[[str], None] = warnings.warn,
) -> tuple[LoadCase, ...]:
    """A table of load cases, for `load_case`. `log` is told of each assumption."""
    require("target", target, RANGES["target"])
    check("road_width", road_width, Range(0.1, 1000))
    table = read_text_table(Path(path), load_case_table.LOAD_CASES.vocabulary.knows)
    cases, assumptions = load_case_table.read_load_cases(table, LoadCase("", target, road_width=road_width or 0.0))
    if not road_width and any(case.surcharge for case in cases):
        raise OptionError(f"{table.source} has a surcharge; give the width that it covers with `road_width`")
    for assumption in assumptions:
        log(assumption)
    return cases


def read_motion(
    path: str | Path,
    *,
    unit: str | None = None,
    scale: float | None = None,
    pga: float | None = None,
    log: Callable[[str], None] = warnings.warn,
) -> Motion:
    """An accelerogram, multiplied by `scale` or brought to the peak `pga` (g)."""
    check("scale", scale, LIMITS["scale"])
    check("pga", pga, LIMITS["pga"])
    if scale is not None and pga is not None:
        raise OptionError("give `scale` or `pga`, not both")
    if unit is not None:
        choose("unit", unit, motions.UNITS)
    motion, assumptions = motions.read_motion(Path(path), unit)
    for assumption in assumptions:
        log(assumption)
    return motion.as_asked(scale, pga)


def read_rain(
    path: str | Path,
    *,
    rain_unit: str | None = None,
    station: str | None = None,
    date_order: str | None = None,
    gaps: str | None = None,
    rain_start: str | None = None,
    rain_end: str | None = None,
    rain_values: str | None = None,
    log: Callable[[str], None] = warnings.warn,
) -> Rain:
    """A gauge's record. An option is needed only where the table leaves it in doubt."""
    for what, value, known in (
        ("unit", rain_unit, rain_columns.RAIN_UNITS),
        ("kind of reading", rain_values, rain_totals.RAIN_VALUES),
        ("order of dates", date_order, dates.DATE_ORDERS),
        ("filling of gaps", gaps, rain_table.GAP_FILLINGS),
    ):
        if value is not None:
            choose(what, value, known)
    given = (rain_unit, station, date_order, gaps, rain_start, rain_end, rain_values)
    choices = rain_table.RainChoices(*(None if value is None else str(value) for value in given))
    rain, assumptions = rain_table.read_rain(lambda known: read_text_table(Path(path), known), choices)
    for assumption in assumptions:
        log(assumption)
    return rain


def solve(
    section: Section,
    method: str = "bishop",
    *,
    search: str = "circular",
    min_depth: float | str | None = 0.0,
    along_seams: bool = False,
    load_case: str | Sequence[LoadCase] = "site",
    target: float = 1.5,
    seepage: str | None = None,
    circle: Sequence[float] | None = None,
    polyline: str | Iterable[Sequence[float]] | None = None,
    sides: str | None = None,
    partial_factors: bool = False,
    slices: int = 50,
) -> Answer:
    """The critical slip and its factor. With a table of load cases, those of the worst, and `cases` has each."""
    require("slices", slices, Range(4, 5000))
    options = replace(
        search_options(method, search, min_depth, along_seams),
        **given_surface(method, circle, polyline, sides),
        partial_factors=partial_factors,
        slices=int(slices),
    )
    results = tuple(
        CaseResult(case, critical(registry.solve(case.apply(_checked(section)), method, options)))
        for case in load_cases_of(load_case, target, seepage)
    )
    return _solved(section, results, is_table=not isinstance(load_case, str))


def solve_wedge_file(path: str | Path, *, target: float = 1.5) -> Answer:
    """A wedge file, which has its own surface and loads."""
    wedges, (case,) = read_paper_file(Path(path)), load_cases_of("site", target, None)
    return _solved(wedges.section(), (CaseResult(case, analyse_paper_file(wedges)),))


def earthquake(
    section: Section,
    method: str = "bishop",
    *,
    search: str = "circular",
    min_depth: float | str | None = 0.0,
    along_seams: bool = False,
    load_case: str = "site",
    magnitude: float | None = None,
    kh: float | None = None,
    motion: Motion | None = None,
    response: str = RIGID,
    pga: float | None = None,
    sa: float | None = None,
) -> Answer:
    """The yield coefficient; a settlement with `magnitude` and `kh`; a displacement with `motion`.

    With no record, `magnitude` and `pga` give estimates of the displacement.
    """
    check("kh", kh, RANGES["kh"])
    for name, value in (("magnitude", magnitude), ("pga", pga), ("sa", sa)):
        check(name, value, LIMITS[name])
    choose("response", response, RESPONSES)
    if not (motion is None or isinstance(motion, Motion)):
        raise OptionError("`motion` must be what read_motion gives")
    if motion and pga is not None:
        raise OptionError("`pga` is for an earthquake with no record; read_motion scales a record")
    given = Earthquake(magnitude, kh, motion, response, pga, sa)
    if fault := given.fault():
        raise OptionError(fault)
    options = search_options(method, search, min_depth, along_seams)
    # Each side is searched, since the one that yields later may shake harder.
    options = replace(options, by_side=response != RIGID)
    analysis = Analysis((method,), load_cases_of(load_case, 1.5, None), options)
    movement, shaking = movement_of(_checked(section), analysis, given, never)

    def draw(path: Path, title: str) -> None:
        from .ui.charts.shaking import draw_shaking

        if motion is None:
            raise OptionError("the chart needs an accelerogram, `motion`")
        if shaking:
            draw_shaking(path, shaking, given, title)

    findings = finding_values(movement.findings)
    return Answer({"method": method, "status": movement.status, **movement.values, **findings}, draw)


def probability(
    section: Section,
    method: str = "bishop",
    *,
    search: str = "circular",
    min_depth: float | str | None = 0.0,
    along_seams: bool = False,
    load_case: str | Sequence[LoadCase] = "site",
    target: float = 1.5,
    circle: Sequence[float] | None = None,
    polyline: str | Iterable[Sequence[float]] | None = None,
    samples: int = sampling.Sampling.samples,
    seed: int = sampling.Sampling.seed,
    fixed_surface: bool = False,
) -> Answer:
    """The probability of failure, from the scatter that the section gives its inputs."""
    require("samples", samples, sampling.LIMITS["samples"])
    require("seed", seed, sampling.LIMITS["seed"])
    options = search_options(method, search, min_depth, along_seams)
    options = replace(options, **given_surface(method, circle, polyline, None))
    analysis = Analysis((method,), load_cases_of(load_case, target, None), options)
    asked = sampling.Sampling(int(samples), int(seed), bool(fixed_surface))
    outcome = sampling.reliability_of(_checked(section), analysis, asked, never)
    found = outcome.reliability

    def draw(path: Path, title: str) -> None:
        from .ui.charts.probability import save_probability_chart

        if outcome.sampled is None:
            raise InputError(f"there is no probability to draw: {found.status}")
        save_probability_chart(path, outcome, title)

    values = {"status": found.status, **dict.fromkeys(sampling.FIGURES), "method": method, **found.figures}
    tornado = [bar._asdict() for bar in found.tornado]
    return Answer({**values, "tornado": tornado, **finding_values(found.findings)}, draw)


def backanalyse(
    section: Section,
    method: str = "bishop",
    *,
    vary: str,
    material: str | None = None,
    to: float = 1.0,
    search: str = "circular",
    min_depth: float | str | None = 0.0,
    along_seams: bool = False,
    load_case: str = "site",
    circle: Sequence[float] | None = None,
    polyline: str | Iterable[Sequence[float]] | None = None,
) -> Answer:
    """The `value` of a material's key, or of water_depth, at which the factor is `to`. None if nothing fits."""
    choose("key", vary, limits.KEYS)
    require("to", to, Range(0.1, 10))
    if vary != limits.WATER_DEPTH and not isinstance(material, str):
        raise OptionError(f"say whose {vary} to vary, with `material`")
    options = search_options(method, search, min_depth, along_seams)
    options = replace(options, **given_surface(method, circle, polyline, None))
    unknown, case = limits.Unknown(material or "", vary), load_cases_of(load_case, 1.5, None)[0]
    found = limits.limit_of(_checked(section), case, method, options, unknown, to)
    solved = _solved(found.section, (CaseResult(LoadCase(case.name, max(to, 1)), found.result),))
    values = {"material": material, "vary": vary, "to": to, "value": found.value, **solved._values}
    if math.isinf(found.value):
        way = "under" if found.result.fs and found.result.fs < to else "over"
        status = f"nothing fits: the factor stays {way} {to:g} even with {unknown.label} {found.last_tried:g}"
        values |= {"value": None, "status": status}
    return Answer(values, solved._draw, solved._slices)


def rainfall(
    section: Section,
    method: str = "bishop",
    *,
    rain: Rain | None = None,
    intensity: float | None = None,
    duration: float | None = None,
    search: str = "circular",
    min_depth: float | str | None = 0.0,
    along_seams: bool = False,
    seepage: str | None = None,
    circle: Sequence[float] | None = None,
    polyline: str | Iterable[Sequence[float]] | None = None,
) -> Answer:
    """The rain that brings failure; and under a record, or `intensity` mm/h for `duration` h, the `factors`."""
    storm, options = storm_of(rain, intensity, duration), search_options(method, search, min_depth, along_seams)
    options = replace(options, **given_surface(method, circle, polyline, None))
    analysis = Analysis((method,), load_cases_of("site", 1.5, seepage), options)
    outcome = storms.rainfall_of(_checked(section), analysis, storm, never)
    found, course, slip = outcome.rainfall, outcome.course, outcome.result.slip

    def draw(path: Path, title: str) -> None:
        from .ui.charts.rain import save_rain_chart

        save_rain_chart(path, outcome, storm, title)

    values = {
        "status": found.status,
        **dict.fromkeys(storms.FIGURES),
        **found.figures,
        "surface": slip and slip.points,
    }
    values |= {name: getattr(course, name).tolist() if course else [] for name in ("hours", "factors")}
    return Answer({**values, **finding_values(found.findings)}, draw)


def after_rain(
    section: Section,
    hours: float,
    *,
    rain: Rain | None = None,
    intensity: float | None = None,
    duration: float | None = None,
    seepage: str | None = None,
) -> Section:
    """The section as it is this long after the rain starts, for `solve` by any method."""
    require("hours", hours, Range(0, 1e6))
    if (storm := storm_of(rain, intensity, duration)) is None:
        raise OptionError("give `rain`, or else both `intensity` and `duration`")
    for finding in storm.findings:
        warnings.warn(finding.text, stacklevel=2)
    soaking = Soaking(load_cases_of("site", 1.5, seepage)[0].apply(_checked(section)))
    return soaking.section_at(head_at(soaking, storm, hours))


def remedies(
    section: Section,
    method: str = "bishop",
    *,
    search: str = "auto",
    min_depth: float | str | None = "auto",
    load_case: str | Sequence[LoadCase] = "site",
    target: float = 1.5,
    kinds: str | Sequence[str] = KINDS,
    road_width: float = 7.0,
) -> Answer:
    """Works that bring a section to its target, with the road about x = 0. `options` has one for each kind."""
    kinds = [kinds] if isinstance(kinds, str) else kinds
    for kind in kinds:
        choose("kind of remedy", kind, KINDS)
    require("road_width", road_width, Range(0.1, 1000))
    options = replace(search_options(method, search, min_depth, along_seams=True), by_side=True)
    analysis = Analysis((method,), load_cases_of(load_case, target, None), options)
    criteria = DesignCriteria(road_width=road_width)
    found = study(_checked(section), analysis, criteria, tuple(kinds), never)

    def draw(path: Path, title: str) -> None:
        from .ui.charts.canvas import save
        from .ui.charts.remedies import remedy_chart

        save(remedy_chart(section, found, criteria, STUDY_RATES, 1.0, title), path)

    designs = [
        {
            "kind": kind,
            "status": status_of(remedy),
            "remedy": remedy.description,
            "fs_after": remedy.after and remedy.after.fs,
            **finding_values(remedy.all_findings),
        }
        for kind, remedy in found.remedies.items()
    ]
    options_found = [Answer(design, draw) for design in designs]
    return Answer(
        {"status": found.status(STUDY_RATES), "fs_before": found.before.fs, "options": options_found}, draw
    )


def stability_coefficients(
    cohesion_numbers: float | Sequence[float],
    friction_angles: float | Sequence[float],
    slope_angles: float | Sequence[float],
    *,
    ru: float | None = None,
    depth_factor: float = DEEP,
    chart: str | Path | None = None,
) -> list[dict[str, float | None]]:
    """Bishop and Morgenstern's m and n: one row for each combination of c/γH and the two angles."""
    check("ru", ru, RANGES["ru"])
    given = (cohesion_numbers, friction_angles, slope_angles)
    lists = [list(values) if isinstance(values, Iterable) else [values] for values in given]
    found = {
        slope: coefficients(slope) for slope in coefficient_table.simple_slopes(lists, depth_factor, bool(chart))
    }
    if chart:
        from .ui.charts.coefficients import save_coefficient_chart

        save_coefficient_chart(Path(chart), found)
    return [coefficient_table.table_row(slope, line, ru) for slope, line in found.items()]


def save_chart(answer: Answer, path: str | Path, title: str = "") -> None:
    """Draws an answer to an .svg, .png or .pdf file."""
    if not isinstance(answer, Answer):
        raise OptionError("`answer` must be what solve or one of the studies gives")
    answer._draw(Path(path), title)


def slice_table(answer: Answer) -> list[dict[str, Any]]:
    """The slices of a solved slip, and the forces on them."""
    if not isinstance(answer, Answer) or answer._slices is None:
        raise InputError("only the answer of solve has slices")
    return answer._slices()


def _checked(section: Section) -> Section:
    if not isinstance(section, Section):
        raise OptionError("`section` must be what read_section gives")
    return section


def _solved(section: Section, results: tuple[CaseResult, ...], is_table: bool = False) -> Answer:
    # A case with no result governs, since it may be the worst.
    worst = min(results, key=lambda item: (not item.result.failed, item.rank))
    values = result_values(worst.result)
    if is_table:
        values = {f"fs_{item.load_case.name}": item.result.fs for item in results} | values
        values["cases"] = [_solved(section, (item,)) for item in results]
    values["load_case"] = worst.load_case.name

    def draw(path: Path, title: str) -> None:
        from .ui.charts.profile import save_profile_chart

        save_profile_chart(path, section, Assessment(results), title)

    return Answer(values, draw, lambda: slice_tables.slice_table(worst.load_case.apply(section), worst.result))
