"""`slopecorridor section`: the factor of safety of section files."""

from __future__ import annotations

import csv
import json
from argparse import ArgumentParser, Namespace
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..engine.formats.tables import load_case_table
from ..engine.formats.tables.text import read_text_table
from ..engine.formats.wedge_file import is_paper_file, read_paper_file
from ..engine.methods.registry import METHODS, solve
from ..engine.methods.slice_table import slice_table
from ..engine.model.errors import InputError
from ..engine.model.finding import texts
from ..engine.model.limits import COORDINATE, RANGES, Range
from ..engine.model.load_cases import LoadCase, standard_cases, with_seepage
from ..engine.model.result import Options, Result, critical
from ..engine.model.section import SOLVED_SEEPAGE, Section
from ..engine.model.section_reading import read_section
from ..engine.model.text_files import read_text
from ..engine.studies.assessment import Assessment, CaseResult
from ..engine.studies.paper_wedges import analyse_paper_file
from ..ui.factors import shown_factor
from ..ui.typed_surfaces import parse_polyline, parse_sides
from .common import LOAD_CASES, Numbered, add_search_arguments, check, for_each_file, note, search_options

SUMMARY = "find the factor of safety of section files"


def add_arguments(parser: ArgumentParser) -> None:
    add_search_arguments(parser)
    add = parser.add_argument
    surface = parser.add_mutually_exclusive_group().add_argument
    surface("--circle", nargs=3, type=float, metavar=("X", "Z", "R"), help="solve this circle, with no search")
    surface("--polyline", metavar='"x,z x,z ..."', help="solve this surface, with no search")
    add("--sides", metavar='"angle[,c,phi] ..."', help="the sides of wedges on the polyline, from the toe")
    cases = parser.add_mutually_exclusive_group().add_argument
    cases("--load-case", choices=LOAD_CASES, help="default: site, the file as it stands")
    cases("--load-case-table", type=Path, metavar="TABLE.csv", help="solve each load case of this table")
    add("--seepage", choices=SOLVED_SEEPAGE, help="solve the site's groundwater as steady flow of this kind")
    add("--road-width", type=float, metavar="M", help="the width about x = 0 that the table's surcharges cover")
    add("--partial-factors", action="store_true", help="add the factors on cohesion, on friction and on height")
    add("--slice-table", type=Path, metavar="OUT.csv", help="write the slices and their forces")
    add("--slices", type=int, default=Options.slices, metavar="N", help="default: %(default)s")
    add("--chart", type=Path, metavar="OUT.svg", help="draw the section (.svg, .png or .pdf)")
    add("--target", type=float, default=1.5, metavar="F", help="the required factor (default: 1.5)")


def run(given: Namespace) -> int:
    options, load_cases = _options(given), _load_cases(given)
    if given.seepage:
        load_cases, plain_cases = with_seepage(load_cases, given.seepage), load_cases
        if load_cases == plain_cases:
            raise InputError("--seepage needs a load case that takes the site's groundwater")

    def describe(name: str, numbered: Numbered) -> str:
        section, results = _analyse(given, options, load_cases, Path(name))
        # A case with no result governs, since it may be the worst.
        worst = min(results, key=lambda item: (not item.result.failed, item.margin))
        if given.slice_table:
            _write_rows(numbered(given.slice_table), slice_table(worst.load_case.apply(section), worst.result))
        if given.chart:
            # Imported late: matplotlib takes longer to load than a search takes to run.
            from ..ui.charts.profile import save_profile_chart

            save_profile_chart(numbered(given.chart), section, Assessment(results), Path(name).stem)
        if not given.load_case_table:
            return json.dumps(_record(name, worst.result)) if given.json else _summary(name, worst.result)
        if given.json:
            factors = {f"fs_{item.load_case.name}": item.result.fs for item in results}
            return json.dumps({**factors, **_record(name, worst.result), "load_case": worst.load_case.name})
        return "\n".join(_summary(f"{name}, {item.load_case.name}", item.result) for item in results)

    return for_each_file(given, describe)


def _options(given: Namespace) -> Options:
    options = search_options(given)
    if given.sides is not None and given.method != "wedges":
        raise InputError("--sides needs --method wedges")
    check(given, slices=Range(4, 5000), target=RANGES["target"], circle=COORDINATE, road_width=Range(0.1, 1000))
    return replace(
        options,
        partial_factors=given.partial_factors,
        circle=given.circle and tuple(given.circle),
        polyline=None if given.polyline is None else parse_polyline("--polyline", given.polyline),
        sides=None if given.sides is None else parse_sides("--sides", given.sides),
        slices=given.slices,
    )


def _load_cases(given: Namespace) -> tuple[LoadCase, ...]:
    if not given.load_case_table:
        return standard_cases([given.load_case or "site"], given.target)
    table = read_text_table(given.load_case_table, load_case_table.LOAD_CASES.vocabulary.knows)
    blank = LoadCase("", given.target, road_width=given.road_width or 0.0)
    cases, assumptions = load_case_table.read_load_cases(table, blank)
    if not given.road_width and any(case.surcharge for case in cases):
        raise InputError(f"{table.source} has a surcharge; give the width that it covers with --road-width")
    for assumption in assumptions:
        note(assumption)
    return cases


def _analyse(
    given: Namespace, options: Options, load_cases: tuple[LoadCase, ...], path: Path
) -> tuple[Section, tuple[CaseResult, ...]]:
    if given.method == "wedges" and is_paper_file(read_text(path)):
        if options != Options(along_seams=False) or load_cases != standard_cases(["site"], given.target):
            raise InputError("a wedge file has its own surface and loads; leave out the flags that change them")
        wedges = read_paper_file(path)
        return wedges.section(), (CaseResult(load_cases[0], analyse_paper_file(wedges)),)
    section = read_section(path)
    return section, tuple(
        CaseResult(case, critical(solve(case.apply(section), given.method, options))) for case in load_cases
    )


def _write_rows(path: Path, rows: list[dict[str, Any]]) -> None:
    try:
        with path.open("w", newline="", encoding="utf-8") as file:
            writer = csv.DictWriter(file, list(rows[0]))
            writer.writeheader()
            writer.writerows(rows)
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror}") from error


def _record(name: str, result: Result) -> dict[str, Any]:
    record = {"file": name, "method": result.method, "fs": result.fs, "status": result.status, "surface": None}
    slip = result.slip
    details: dict[str, Any] = {}
    if slip:
        details = {
            key: getattr(slip, key)
            for key in ("circle", "x_toe", "x_crest", "depth", "area", "crack_depth", "behind_crest", "mode")
        }
        details["surface"] = slip.points
    if result.table:
        details["wedges"] = result.table
    counts = {"trials": result.trials, "unsolved": result.unsolved}
    figures = dict.fromkeys(METHODS[result.method].figures)
    return {**record, **details, **figures, **result.extras, **counts, "warnings": texts(result.findings)}


def _summary(name: str, result: Result) -> str:
    slip = result.slip
    factor = f"no factor of safety: {result.status}" if result.fs is None else f"F = {shown_factor(result.fs, 3)}"
    lines = [f"{name}: {factor} ({result.method})"]
    if slip:
        lines.append(
            f"  {slip.mode} slip from x = {slip.x_toe:.2f} to {slip.x_crest:.2f} m, {slip.depth:.2f} m deep"
        )
        lines.append(f"  reaches {slip.behind_crest:.2f} m behind the crest")
    if slip and slip.circle:
        lines.append("  centre ({:.2f}, {:.2f}), radius {:.2f} m".format(*slip.circle))
    if result.unsolved:
        lines.append(f"  {result.unsolved:,} of {result.trials:,} trial surfaces could not be solved")
    lines += [f"  {key}: {value:.4g}" for key, value in result.extras.items()]
    return "\n".join([*lines, *(f"  warning: {warning}" for warning in texts(result.findings))])
