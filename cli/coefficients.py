"""`slopecorridor coefficients`: m′, n′ and xe/H of simple slopes, as CSV."""

from __future__ import annotations

import csv
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from ..engine.model.limits import RANGES
from ..engine.studies.coefficient_table import COLUMNS, simple_slopes, table_row
from ..engine.studies.coefficients import DEEP, coefficients
from .common import check

SUMMARY = "print the stability coefficients of simple slopes, for every combination of the values given"


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--cohesion-number",
        nargs="+",
        type=float,
        required=True,
        metavar="N",
        help="c over unit weight times height",
    )
    add("--friction-angle", nargs="+", type=float, required=True, metavar="DEGREES")
    add("--slope-angle", nargs="+", type=float, required=True, metavar="DEGREES")
    add("--ru", type=float, help="add the line's factor at this pore pressure ratio, and that of a new search")
    add("--depth-factor", type=float, default=DEEP, metavar="D", help="of the firm base (default: %(default)s)")
    add("--chart", type=Path, metavar="OUT.svg", help="draw the design chart (.svg, .png or .pdf)")


def run(given: Namespace) -> int:
    check(given, ru=RANGES["ru"])
    lists = (given.cohesion_number, given.friction_angle, given.slope_angle)
    found = {slope: coefficients(slope) for slope in simple_slopes(lists, given.depth_factor, bool(given.chart))}
    if given.chart:
        from ..ui.charts.coefficients import save_coefficient_chart

        save_coefficient_chart(given.chart, found)
    writer = csv.DictWriter(sys.stdout, COLUMNS, lineterminator="\n")
    writer.writeheader()
    for slope, line in found.items():
        row = table_row(slope, line, given.ru)
        writer.writerow({key: f"{value:.5g}" for key, value in row.items() if value is not None})
    return 0
