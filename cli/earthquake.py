"""`slopecorridor earthquake`: the yield coefficient of section files, and how far they move."""

from __future__ import annotations

import json
from argparse import ArgumentParser, Namespace
from pathlib import Path

from .. import api
from ..engine.formats.motions import UNITS
from ..engine.model.errors import InputError
from ..engine.studies.seismic.displacement import RESPONSES, RIGID
from ..ui.call_options import LOAD_CASES
from .common import Numbered, add_search_arguments, finding_lines, for_each_file, note, search_flags

SUMMARY = "find the yield coefficient of section files, and their settlement or displacement"
_PASSED_ON = ("load_case", "magnitude", "kh", "response", "sa")


def add_arguments(parser: ArgumentParser) -> None:
    add_search_arguments(parser)
    add = parser.add_argument
    add("--load-case", choices=LOAD_CASES, default="site", help="the state of the ground (default: site)")
    add(
        "--magnitude",
        type=float,
        metavar="M",
        help="with --kh, for Jansen's settlement; with --pga, for estimates",
    )
    add("--kh", type=float, help="the design earthquake's acceleration (g)")
    add("--motion", type=Path, metavar="RECORD", help="an accelerogram, for Newmark's displacement")
    add("--motion-unit", choices=list(UNITS), help="of its acceleration, where its header gives none")
    add("--response", choices=RESPONSES, default=RIGID, help="how the ground shakes under it (default: rigid)")
    scaling = parser.add_mutually_exclusive_group().add_argument
    scaling("--scale", type=float, metavar="FACTOR", help="multiply the record by this")
    scaling("--pga", type=float, metavar="G", help="scale the record to this peak; with no record, the peak")
    add("--sa", type=float, metavar="G", help="with no record, the spectral acceleration for Bray and Macedo")
    add("--chart", type=Path, metavar="OUT.svg", help="draw the sliding block against time (.svg, .png or .pdf)")


def run(given: Namespace) -> int:
    options = search_flags(given) | {name: getattr(given, name) for name in _PASSED_ON}
    if given.motion:
        options["motion"] = api.read_motion(
            given.motion, unit=given.motion_unit, scale=given.scale, pga=given.pga, log=note
        )
    elif given.scale is not None or given.chart:
        raise InputError("--scale and --chart need an accelerogram, --motion")
    else:
        options["pga"] = given.pga

    def describe(name: str, numbered: Numbered) -> str:
        answer = api.earthquake(api.read_section(name), **options)
        if given.chart:
            api.save_chart(answer, numbered(given.chart), Path(name).stem)
        if given.json:
            return json.dumps({"file": name, **answer.to_dict()})
        lines = [
            f"  {key}: {value if isinstance(value, str) else format(value, '.4g')}"
            for key, value in answer.to_dict().items()
            if key not in ("method", "status", "warnings", "findings")
        ]
        return "\n".join([f"{name}: {answer.status} ({given.method})", *lines, *finding_lines(answer)])

    return for_each_file(given, describe)
