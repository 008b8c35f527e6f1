"""`slopecorridor backanalyse`: the value of one input at which section files would just fail."""

from __future__ import annotations

import json
from argparse import ArgumentParser, Namespace
from pathlib import Path

from .. import api
from ..engine.studies.back_analysis.limits import KEYS
from ..ui.call_options import LOAD_CASES
from .common import (
    Numbered,
    add_search_arguments,
    add_surface_arguments,
    finding_lines,
    for_each_file,
    search_flags,
)

SUMMARY = "find the strength or the water level at which section files have a given factor"


def add_arguments(parser: ArgumentParser) -> None:
    add_search_arguments(parser)
    add_surface_arguments(parser)
    add = parser.add_argument
    add("--material", metavar="NAME", help="the material whose key is varied; water_depth needs none")
    add("--vary", required=True, metavar="KEY", help=f"one of {', '.join(KEYS)}")
    add("--to", type=float, default=1.0, metavar="F", help="the factor to reach (default: 1.0)")
    add("--load-case", choices=LOAD_CASES, default="site", help="the state of the ground (default: site)")
    add("--chart", type=Path, metavar="OUT.svg", help="draw the section at that value (.svg, .png or .pdf)")


def run(given: Namespace) -> int:
    names = ("circle", "polyline", "material", "vary", "to", "load_case")
    options = search_flags(given) | {name: getattr(given, name) for name in names}

    def describe(name: str, numbered: Numbered) -> str:
        answer = api.backanalyse(api.read_section(name), **options)
        if given.chart:
            api.save_chart(answer, numbered(given.chart), Path(name).stem)
        if given.json:
            return json.dumps({"file": name, **answer.to_dict()})
        found = answer.status if answer.value is None else f"{given.vary} {answer.value:.4g} gives {answer.fs:.3f}"
        return "\n".join([f"{name}: {found} ({given.method})", *finding_lines(answer)])

    return for_each_file(given, describe)
