"""The command line. It needs no QGIS."""

from __future__ import annotations

import argparse
import os
import sys
from collections.abc import Sequence
from typing import NoReturn

from ..engine.model.errors import InputError
from . import backanalyse, coefficients, earthquake, probability, rain, section
from .common import refuse, with_flags


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(message)


def main(arguments: Sequence[str] | None = None) -> int:
    # A console may lack the characters of a file's or a soil's name.
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    parser = _Parser(prog="slopecorridor", description="Slope stability of cross-sections.", allow_abbrev=False)
    commands = parser.add_subparsers(dest="command", required=True)
    for command in (section, earthquake, probability, backanalyse, rain, coefficients):
        name = command.__name__.rpartition(".")[2]
        own = commands.add_parser(
            name, help=command.SUMMARY, formatter_class=argparse.RawDescriptionHelpFormatter, allow_abbrev=False
        )
        command.add_arguments(own)
        own.set_defaults(run=command.run)
    try:
        given = parser.parse_args(_join_lists(sys.argv[1:] if arguments is None else arguments))
        return int(given.run(given))
    except InputError as error:
        return refuse(with_flags(error))
    except BrokenPipeError:
        # The reader, such as `head`, has had enough. Python would complain again as it flushes on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1


def _join_lists(arguments: Sequence[str]) -> list[str]:
    """argparse would take a list that starts with a minus sign for a flag."""
    joined = list(arguments)
    for flag in ("--polyline", "--sides"):
        if flag in joined[:-1]:
            at = joined.index(flag)
            joined[at : at + 2] = ["=".join(joined[at : at + 2])]
    return joined
