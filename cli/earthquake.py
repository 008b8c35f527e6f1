"""`slopecorridor earthquake`: the yield coefficient of section files, and how far they move."""

from __future__ import annotations

import json
from argparse import ArgumentParser, Namespace
from pathlib import Path

from ..engine.formats.motions import UNITS, read_motion
from ..engine.model.errors import InputError
from ..engine.model.finding import texts
from ..engine.model.limits import RANGES
from ..engine.model.load_cases import standard_cases
from ..engine.model.section_reading import read_section
from ..engine.studies.assessment import Analysis
from ..engine.studies.seismic.displacement import LIMITS, Earthquake, movement_of
from .common import LOAD_CASES, Numbered, add_search_arguments, check, for_each_file, note, search_options

SUMMARY = "find the yield coefficient of section files, and their settlement or displacement"


def add_arguments(parser: ArgumentParser) -> None:
    add_search_arguments(parser)
    add = parser.add_argument
    add("--load-case", choices=LOAD_CASES, default="site", help="the state of the ground (default: site)")
    add("--magnitude", type=float, metavar="M", help="with --kh, for Jansen's settlement")
    add("--kh", type=float, help="the design earthquake's acceleration (g)")
    add("--motion", type=Path, metavar="RECORD", help="an accelerogram, for Newmark's displacement")
    add("--motion-unit", choices=list(UNITS), help="of its acceleration, where its header gives none")
    scaling = parser.add_mutually_exclusive_group().add_argument
    scaling("--scale", type=float, metavar="FACTOR", help="multiply the record by this")
    scaling("--pga", type=float, metavar="G", help="scale the record to this peak")
    add("--chart", type=Path, metavar="OUT.svg", help="draw the sliding block against time (.svg, .png or .pdf)")


def run(given: Namespace) -> int:
    analysis = Analysis((given.method,), standard_cases([given.load_case]), search_options(given))
    earthquake = _earthquake(given)

    def describe(name: str, numbered: Numbered) -> str:
        movement, shaker = movement_of(read_section(Path(name)), analysis, earthquake, lambda: False)
        if given.chart:
            from ..ui.charts.shaking import draw_shaking

            draw_shaking(numbered(given.chart), movement, shaker, earthquake, Path(name).stem)
        warnings = texts(movement.result.findings) if movement.result else ()
        if given.json:
            record = {"file": name, "method": given.method, "status": movement.status, **movement.values}
            return json.dumps({**record, "warnings": warnings})
        shown = {
            key: value if isinstance(value, str) else f"{value:.4g}" for key, value in movement.values.items()
        }
        lines = [f"{key}: {value}" for key, value in shown.items()] + [f"warning: {text}" for text in warnings]
        return "\n  ".join([f"{name}: {movement.status} ({given.method})", *lines])

    return for_each_file(given, describe)


def _earthquake(given: Namespace) -> Earthquake:
    check(given, kh=RANGES["kh"], **LIMITS)
    if (given.magnitude is None) != (given.kh is None):
        raise InputError("Jansen's settlement needs both --magnitude and --kh")
    if given.motion is None:
        if given.scale or given.pga or given.chart:
            raise InputError("--scale, --pga and --chart need an accelerogram, --motion")
        return Earthquake(given.magnitude, given.kh)
    motion, notes = read_motion(given.motion, given.motion_unit)
    for text in notes:
        note(text)
    return Earthquake(given.magnitude, given.kh, motion.as_asked(given.scale, given.pga))
