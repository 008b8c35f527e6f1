"""The command line: `slopecorridor section FILE...`. It needs no QGIS."""

from __future__ import annotations

import argparse
import csv
import json
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NoReturn

from ..engine.assessment import Assessment, CaseResult
from ..engine.errors import InputError, unknown_name
from ..engine.methods import METHODS, solve
from ..engine.result import CIRCULAR, SEARCHES, Options, Result, critical
from ..engine.section.limits import COORDINATE, RANGES, Range
from ..engine.section.load_cases import STANDARD_CASES, standard_cases
from ..engine.section.reading import read_section
from ..engine.slice_table import slice_table
from ..engine.text_files import read_text
from ..engine.wedges.paper_file import analyse_paper_file, is_paper_file, read_paper_file
from .factors import shown_factor
from .typed_surfaces import parse_polyline, parse_sides

BAD_INPUT = 2


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(message)


def main(arguments: Sequence[str] | None = None) -> int:
    # A console may lack the characters of a file's or a soil's name.
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    try:
        given = _parser().parse_args(_join_lists(sys.argv[1:] if arguments is None else arguments))
        options = _options(given)
    except InputError as error:
        return _refuse(str(error))
    status = 0
    for number, name in enumerate(given.files, 1):
        try:
            result = _analyse(given, options, Path(name), number)
        except InputError as error:
            status = _refuse(f"{name}: {error}")
            continue
        print(json.dumps(_record(name, result)) if given.json else _summary(name, result), flush=True)
    return status


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="slopecorridor", description="Slope stability of cross-sections.", allow_abbrev=False)
    commands = parser.add_subparsers(dest="command", required=True)
    section = commands.add_parser(
        "section",
        help="find the factor of safety of section files",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
        epilog="methods:\n" + "\n".join(f"  {name:20}{method.summary}" for name, method in METHODS.items()),
    )
    add = section.add_argument
    add("files", nargs="+", metavar="FILE", help="a section file (JSON)")
    add("--method", default="bishop", metavar="NAME", help="one of the methods below (default: bishop)")
    surface = section.add_mutually_exclusive_group().add_argument
    surface(
        "--circle", nargs=3, type=float, metavar=("X", "Z", "R"), help="solve this circle instead of searching"
    )
    surface("--polyline", metavar='"x,z x,z ..."', help="solve this surface instead of searching")
    add("--sides", metavar='"angle[,c,phi] ..."', help="the sides of wedges on the polyline, from the toe")
    add("--search", choices=SEARCHES, default=CIRCULAR, help="the shape of slip to search for (default: circular)")
    add("--min-depth", type=float, default=0.0, metavar="M", help="ignore slips thinner than this (default: 0)")
    add(
        "--along-seams",
        action="store_true",
        help="let circles run along a thin seam on the bedrock, as QGIS runs do",
    )
    cases = [name for name in STANDARD_CASES if name != "seismic"]
    add("--load-case", choices=cases, default="site", help="default: site, the file as it stands")
    add("--partial-factors", action="store_true", help="add the factors on cohesion, on friction and on height")
    add("--slice-table", type=Path, metavar="OUT.csv", help="write the slices and their forces")
    add("--slices", type=int, default=Options.slices, metavar="N", help="default: %(default)s")
    add("--chart", type=Path, metavar="OUT.svg", help="draw the section (.svg, .png or .pdf)")
    add("--target", type=float, default=1.5, metavar="F", help="the chart's required factor (default: 1.5)")
    add("--json", action="store_true", help="print one line of JSON for each file")
    return parser


def _join_lists(arguments: Sequence[str]) -> list[str]:
    """argparse would take a list that starts with a minus sign for a flag."""
    joined = list(arguments)
    for flag in ("--polyline", "--sides"):
        if flag in joined[:-1]:
            at = joined.index(flag)
            joined[at : at + 2] = ["=".join(joined[at : at + 2])]
    return joined


def _options(given: argparse.Namespace) -> Options:
    if given.method not in METHODS:
        raise InputError(unknown_name("method", given.method, METHODS))
    if given.sides is not None and given.method != "wedges":
        raise InputError("--sides needs --method wedges")
    limits = [("--min-depth", given.min_depth, RANGES["depth"]), ("--slices", given.slices, Range(4, 5000))]
    limits += [("--target", given.target, RANGES["target"])]
    limits += [("--circle", value, COORDINATE) for value in given.circle or ()]
    for flag, value, allowed in limits:
        if fault := allowed.fault(value):
            raise InputError(f"{flag} {fault}")
    return Options(
        min_depth=given.min_depth,
        search=given.search,
        partial_factors=given.partial_factors,
        along_seams=given.along_seams,
        circle=given.circle and tuple(given.circle),
        polyline=None if given.polyline is None else parse_polyline("--polyline", given.polyline),
        sides=None if given.sides is None else parse_sides("--sides", given.sides),
        slices=given.slices,
    )


def _analyse(given: argparse.Namespace, options: Options, path: Path, number: int) -> Result:
    def numbered(output: Path) -> Path:
        if output.resolve() in (Path(name).resolve() for name in given.files):
            raise InputError(f"{output} is an input, and will not be overwritten")
        return output if len(given.files) == 1 else output.with_name(f"{output.stem}-{number}{output.suffix}")

    (load_case,) = standard_cases([given.load_case], given.target)
    if given.method == "wedges" and is_paper_file(read_text(path)):
        if options != Options(along_seams=False) or given.load_case != "site":
            raise InputError(
                "a wedge file describes its own surface and loads; leave out the flags that change them"
            )
        wedges = read_paper_file(path)
        section, result = wedges.section(), analyse_paper_file(wedges)
    else:
        section = read_section(path)
        result = critical(solve(load_case.apply(section), given.method, options))
    if given.slice_table:
        _write_rows(numbered(given.slice_table), slice_table(load_case.apply(section), result))
    if given.chart:
        # Imported late: matplotlib takes longer to load than a search takes to run.
        from .charts.profile import save_profile_chart

        save_profile_chart(numbered(given.chart), section, Assessment((CaseResult(load_case, result),)), path.stem)
    return result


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
    return {**record, **details, **result.extras, **counts, "warnings": result.warnings}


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
    return "\n".join([*lines, *(f"  warning: {warning}" for warning in result.warnings)])


def _refuse(message: str) -> int:
    print("slopecorridor:", *message.splitlines(), file=sys.stderr)
    return BAD_INPUT
