"""`slopecorridor probability`: how likely section files are to fail, given the scatter of their inputs."""

from __future__ import annotations

import json
from argparse import ArgumentParser, Namespace
from pathlib import Path

from .. import api
from ..engine.studies.probability.study import Sampling
from ..ui.call_options import LOAD_CASES
from ..ui.chance_text import chance_summary
from .common import (
    Numbered,
    add_search_arguments,
    add_surface_arguments,
    finding_lines,
    for_each_file,
    search_flags,
)

SUMMARY = "find the probability of failure of section files, and the input that matters most"


def add_arguments(parser: ArgumentParser) -> None:
    add_search_arguments(parser)
    add_surface_arguments(parser)
    add = parser.add_argument
    add("--samples", type=int, default=Sampling.samples, metavar="N", help="default: %(default)s")
    add("--seed", type=int, default=Sampling.seed, metavar="S", help="default: %(default)s")
    add("--fixed-surface", action="store_true", help="keep the slip that is critical at the mean values")
    add("--load-case", choices=LOAD_CASES, default="site", help="the state of the ground (default: site)")
    add("--target", type=float, default=1.5, metavar="F", help="the required factor (default: 1.5)")
    add("--chart", type=Path, metavar="OUT.svg", help="draw the spread and the tornado (.svg, .png or .pdf)")


def run(given: Namespace) -> int:
    names = ("circle", "polyline", "samples", "seed", "fixed_surface", "load_case", "target")
    options = search_flags(given) | {name: getattr(given, name) for name in names}

    def describe(name: str, numbered: Numbered) -> str:
        answer = api.probability(api.read_section(name), **options)
        if given.chart and answer.tornado:
            api.save_chart(answer, numbered(given.chart), Path(name).stem)
        if given.json:
            return json.dumps({"file": name, **answer.to_dict()})
        summary = answer.status if answer.probability_of_failure is None else chance_summary(answer.to_dict())
        bars = [
            f"  {bar['input']}, {bar['low']:.3g} to {bar['high']:.3g} {bar['unit']}".rstrip()
            + f": factor {bar['fs_at_low']:.3f} to {bar['fs_at_high']:.3f}"
            for bar in answer.tornado
        ]
        return "\n".join([f"{name}: {summary} ({given.method})", *bars, *finding_lines(answer)])

    return for_each_file(given, describe)
