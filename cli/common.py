"""What the commands share: the flags of a search, checks on flags, and the loop over files."""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from pathlib import Path

from ..engine.methods.registry import METHODS
from ..engine.model.errors import InputError, unknown_name
from ..engine.model.limits import RANGES, Range
from ..engine.model.load_cases import STANDARD_CASES
from ..engine.model.result import CIRCULAR, SEARCHES, Options

BAD_INPUT = 2
# The seismic case needs a kh, for which the section file has a key.
LOAD_CASES = [name for name in STANDARD_CASES if name != "seismic"]
# The path to write an output to, from the one that its flag gave.
Numbered = Callable[[Path], Path]


def add_search_arguments(parser: ArgumentParser) -> None:
    parser.epilog = "methods:\n" + "\n".join(f"  {name:28}{method.summary}" for name, method in METHODS.items())
    add = parser.add_argument
    add("files", nargs="+", metavar="FILE", help="a section file (JSON)")
    add("--method", default="bishop", metavar="NAME", help="one of the methods below (default: bishop)")
    add("--search", choices=SEARCHES, default=CIRCULAR, help="the shape of slip to search for (default: circular)")
    add("--min-depth", type=float, default=0.0, metavar="M", help="ignore slips thinner than this (default: 0)")
    add("--along-seams", action="store_true", help="let circles run along a thin seam on the bedrock, as in QGIS")
    add("--json", action="store_true", help="print one line of JSON for each file")


def search_options(given: Namespace) -> Options:
    if given.method not in METHODS:
        raise InputError(unknown_name("method", given.method, METHODS))
    check(given, min_depth=RANGES["depth"])
    return Options(min_depth=given.min_depth, search=given.search, along_seams=given.along_seams)


def check(given: Namespace, **limits: Range) -> None:
    for name, allowed in limits.items():
        values = getattr(given, name)
        for value in values if isinstance(values, list) else [values]:
            if value is not None and (fault := allowed.fault(value)):
                raise InputError(f"--{name.replace('_', '-')} {fault}")


def for_each_file(given: Namespace, describe: Callable[[str, Numbered], str]) -> int:
    """Prints what `describe` says of each file. A bad file does not stop the others."""
    others = (getattr(given, name, None) for name in ("motion", "load_case_table"))
    inputs = {Path(name).resolve() for name in (*given.files, *others) if name}
    status = 0
    for number, name in enumerate(given.files, 1):

        def numbered(output: Path, number: int = number) -> Path:
            path = output if len(given.files) == 1 else output.with_name(f"{output.stem}-{number}{output.suffix}")
            if inputs & {output.resolve(), path.resolve()}:
                raise InputError(f"{output} is an input, and will not be overwritten")
            return path

        try:
            print(describe(name, numbered), flush=True)
        except InputError as error:
            status = refuse(f"{name}: {error}")
    return status


def note(message: str) -> None:
    """On standard error, so that the results can be piped."""
    print("slopecorridor:", *message.splitlines(), file=sys.stderr)


def refuse(message: str) -> int:
    note(message)
    return BAD_INPUT
