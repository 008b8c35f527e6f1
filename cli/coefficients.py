"""`slopecorridor coefficients`: m′, n′ and xe/H of simple slopes, as CSV."""

from __future__ import annotations

import csv
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from .. import api
from ..engine.studies.coefficient_table import COLUMNS
from ..engine.studies.coefficients import DEEP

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
    lists = (given.cohesion_number, given.friction_angle, given.slope_angle)
    rows = api.stability_coefficients(*lists, ru=given.ru, depth_factor=given.depth_factor, chart=given.chart)
    writer = csv.DictWriter(sys.stdout, COLUMNS, lineterminator="\n")
    writer.writeheader()
    for row in rows:
        writer.writerow({key: f"{value:.5g}" for key, value in row.items() if value is not None})
    return 0
