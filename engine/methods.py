"""The registry of methods, which feeds the dialogs, the command line and the docs."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from .equilibrium.bishop import bishop
from .equilibrium.ordinary import ordinary
from .errors import InputError, unknown_name
from .result import Options, Result
from .search.analysis import analyse_slices
from .section.model import Section


@dataclass(frozen=True)
class Method:
    name: str
    summary: str
    analyse: Callable[[Section, str, Options], tuple[Result, ...]]


METHODS = {
    method.name: method
    for method in (
        Method(
            "ordinary",
            "Ordinary method of slices (Fellenius); circles only, and low where pore pressure is high",
            partial(analyse_slices, solver=ordinary, circles_only=True),
        ),
        Method(
            "bishop",
            "Bishop's simplified method; circles only",
            partial(analyse_slices, solver=bishop, circles_only=True),
        ),
    )
}


def solve(section: Section, method: str, options: Options) -> tuple[Result, ...]:
    """One result, or with `options.by_side` one for each side. A method that does not suit raises InputError."""
    if method not in METHODS:
        raise InputError(unknown_name("method", method, METHODS))
    return METHODS[method].analyse(section, method, options)
