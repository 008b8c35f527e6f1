"""`slopecorridor section`: the factor of safety of section files."""

from __future__ import annotations

import csv
import json
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

from .. import api
from ..engine.formats.wedge_file import is_paper_file
from ..engine.model.errors import InputError
from ..engine.model.limits import Range
from ..engine.model.result import Options
from ..engine.model.section import SOLVED_SEEPAGE
from ..engine.model.text_files import read_text
from ..ui.answers import OF_SLIP
from ..ui.call_options import LOAD_CASES, check
from ..ui.factors import shown_factor
from .common import (
    Numbered,
    add_search_arguments,
    add_surface_arguments,
    finding_lines,
    for_each_file,
    note,
    search_flags,
)

SUMMARY = "find the factor of safety of section files"


def add_arguments(parser: ArgumentParser) -> None:
    add_search_arguments(parser)
    add = parser.add_argument
    add_surface_arguments(parser)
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
    names = ("circle", "polyline", "sides", "seepage", "partial_factors", "slices", "target")
    options = search_flags(given) | {name: getattr(given, name) for name in names}
    options["load_case"] = given.load_case or "site"
    check("road_width", given.road_width, Range(0.1, 1000))
    if given.load_case_table:
        options["load_case"] = api.read_load_cases(
            given.load_case_table, target=given.target, road_width=given.road_width, log=note
        )

    def describe(name: str, numbered: Numbered) -> str:
        answer = _solve(Path(name), options)
        if given.slice_table:
            _write_rows(numbered(given.slice_table), api.slice_table(answer))
        if given.chart:
            api.save_chart(answer, numbered(given.chart), Path(name).stem)
        if given.json:
            return json.dumps({"file": name, **answer.to_dict()})
        if given.load_case_table:
            return "\n".join(_summary(f"{name}, {case.load_case}", case) for case in answer.cases)
        return _summary(name, answer)

    return for_each_file(given, describe)


def _solve(path: Path, options: dict[str, Any]) -> api.Answer:
    if not (options["method"] == "wedges" and is_paper_file(read_text(path))):
        return api.solve(api.read_section(path), **options)
    defaults = api.solve.__kwdefaults__ or {}
    if any(options[name] != value for name, value in defaults.items() if name != "target"):
        raise InputError("a wedge file has its own surface and loads; leave out the flags that change them")
    return api.solve_wedge_file(path, target=options["target"])


def _write_rows(path: Path, rows: list[dict[str, Any]]) -> None:
    try:
        with path.open("w", newline="", encoding="utf-8") as file:
            writer = csv.DictWriter(file, list(rows[0]))
            writer.writeheader()
            writer.writerows(rows)
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror}") from error


def _summary(name: str, answer: api.Answer) -> str:
    factor = f"no factor of safety: {answer.status}" if answer.fs is None else f"F = {shown_factor(answer.fs, 3)}"
    lines = [f"{name}: {factor} ({answer.solved_by or answer.method})"]
    if answer.surface:
        ends = f"from x = {answer.x_toe:.2f} to {answer.x_crest:.2f} m"
        lines.append(f"  {answer.mode} slip {ends}, {answer.depth:.2f} m deep")
        lines.append(f"  reaches {answer.behind_crest:.2f} m behind the crest")
    if answer.circle:
        lines.append("  centre ({:.2f}, {:.2f}), radius {:.2f} m".format(*answer.circle))
    if answer.unsolved:
        lines.append(f"  {answer.unsolved:,} of {answer.trials:,} trial surfaces could not be solved")
    figures = {key: value for key, value in answer.to_dict().items() if key != "fs" and key not in OF_SLIP}
    lines += [f"  {key}: {value:.4g}" for key, value in figures.items() if isinstance(value, float)]
    return "\n".join([*lines, *finding_lines(answer)])
