"""`slopecorridor rain`: section files under a storm, and the rain that brings each to failure."""

from __future__ import annotations

import json
from argparse import ArgumentParser, Namespace
from pathlib import Path

from .. import api
from ..engine.formats.tables.dates import DATE_ORDERS
from ..engine.formats.tables.rain_columns import RAIN_UNITS
from ..engine.formats.tables.rain_table import GAP_FILLINGS
from ..engine.formats.tables.rain_totals import RAIN_VALUES
from ..engine.model.section import SOLVED_SEEPAGE
from ..ui.rain_text import storm_summary, threshold_summary
from .common import (
    Numbered,
    add_search_arguments,
    add_surface_arguments,
    finding_lines,
    for_each_file,
    note,
    search_flags,
)

SUMMARY = "follow section files through a storm, and find the rain that brings failure"
_OF_TABLE = ("rain_unit", "rain_values", "station", "date_order", "gaps", "rain_start", "rain_end")


def add_arguments(parser: ArgumentParser) -> None:
    add_search_arguments(parser)
    add_surface_arguments(parser)
    add = parser.add_argument
    add("--rain", type=Path, metavar="TABLE", help="a gauge's record")
    add("--rain-unit", choices=RAIN_UNITS, help="its unit, where its heading has none")
    add("--rain-values", choices=RAIN_VALUES, help="where its readings could be running totals")
    add("--station", metavar="NAME", help="its gauge or column, where it has several")
    add("--date-order", choices=DATE_ORDERS, help="where its dates could be either")
    add("--gaps", choices=GAP_FILLINGS, help="take its gaps as dry, or as the wettest reading within a day")
    add("--rain-start", metavar="DATE", help="use it from this date")
    add("--rain-end", metavar="DATE", help="use it to the end of this date")
    add("--intensity", type=float, metavar="MM/H", help="of a design storm, in place of a record")
    add("--duration", type=float, metavar="H", help="of a design storm")
    add("--seepage", choices=SOLVED_SEEPAGE, help="start from steady seepage")
    add("--at", type=float, metavar="H", help="only solve the ground as it is at this hour, by any method")
    add("--chart", type=Path, metavar="OUT.svg", help="draw the storm and the thresholds (.svg, .png or .pdf)")


def run(given: Namespace) -> int:
    options = search_flags(given) | {"circle": given.circle, "polyline": given.polyline}
    storm = {name: getattr(given, name) for name in ("intensity", "duration", "seepage")}
    choices = {name: getattr(given, name) for name in _OF_TABLE}
    if given.rain:
        storm["rain"] = api.read_rain(given.rain, **choices, log=note)
    elif unused := [name for name, value in choices.items() if value]:
        raise api.InputError(f"--{unused[0].replace('_', '-')} needs a record, --rain")

    def describe(name: str, numbered: Numbered) -> str:
        section = api.read_section(name)
        if given.at is None:
            answer = api.rainfall(section, **options, **storm)
            fields = answer.to_dict()
            summary = f"{storm_summary(fields)} {threshold_summary(fields)}".strip()
        else:
            answer = api.solve(api.after_rain(section, given.at, **storm), **options)
            summary = f"factor {answer.fs:.3f} at {given.at:g} h" if answer.fs else answer.status
        if given.chart:
            api.save_chart(answer, numbered(given.chart), Path(name).stem)
        if given.json:
            return json.dumps({"file": name, **answer.to_dict()})
        return "\n".join([f"{name}: {summary} ({given.method})", *finding_lines(answer)])

    return for_each_file(given, describe)
