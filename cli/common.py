"""What the commands share: the flags of a search, checks on flags, and the loop over files."""

from __future__ import annotations

import re
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ..api import Answer
from ..engine.methods.registry import METHODS
from ..engine.model.errors import InputError, OptionError
from ..engine.model.finding import ACT
from ..engine.model.result import AUTO, CIRCULAR, SEARCHES
from ..ui.call_options import search_options

BAD_INPUT = 2
# The path to write an output to, from the one that its flag gave.
Numbered = Callable[[Path], Path]


def add_search_arguments(parser: ArgumentParser) -> None:
    parser.epilog = "methods:\n" + "\n".join(f"  {name:28}{method.summary}" for name, method in METHODS.items())
    add = parser.add_argument
    add("files", nargs="+", metavar="FILE", help="a section file (JSON)")
    add("--method", default="bishop", metavar="NAME", help="one of the methods below (default: bishop)")
    add("--search", choices=SEARCHES, default=CIRCULAR, help="the shape of slip to search for (default: circular)")
    add(
        "--min-depth",
        type=depth,
        default=0.0,
        metavar="M",
        help="ignore slips thinner than this, or auto (default: 0)",
    )
    add("--along-seams", action="store_true", help="let circles run along a thin seam on the bedrock, as in QGIS")
    add("--json", action="store_true", help="print one line of JSON for each file")


def add_surface_arguments(parser: ArgumentParser) -> None:
    surface = parser.add_mutually_exclusive_group().add_argument
    surface("--circle", nargs=3, type=float, metavar=("X", "Z", "R"), help="solve this circle, with no search")
    surface("--polyline", metavar='"x,z x,z ..."', help="solve this surface, with no search")


def depth(text: str) -> float | str:
    return text if text == AUTO else float(text)


def search_flags(given: Namespace) -> dict[str, Any]:
    """Checked here, so that a bad flag is told before any file is read."""
    flags = {name: getattr(given, name) for name in ("method", "search", "min_depth", "along_seams")}
    search_options(**flags)
    return flags


def finding_lines(answer: Answer) -> list[str]:
    return [f"  {'warning' if item.level == ACT else 'note'}: {item.text}" for item in answer.findings]


def for_each_file(given: Namespace, describe: Callable[[str, Numbered], str]) -> int:
    """Prints what `describe` says of each file. A bad file does not stop the others."""
    others = (getattr(given, name, None) for name in ("motion", "load_case_table", "rain"))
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
        except OptionError:
            raise
        except InputError as error:
            status = refuse(f"{name}: {error}")
    return status


def note(message: str) -> None:
    """On standard error, so that the results can be piped."""
    print("slopecorridor:", *message.splitlines(), file=sys.stderr)


def refuse(message: str) -> int:
    note(message)
    return BAD_INPUT


def with_flags(error: InputError) -> str:
    """Its message, with options spelt as flags."""
    if not isinstance(error, OptionError):
        return str(error)
    return re.sub(r"`(\w+)`", lambda name: "--" + name[1].replace("_", "-"), str(error))
