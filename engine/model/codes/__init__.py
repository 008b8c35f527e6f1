"""The codes of findings, one file for each area. A new file here is found by itself.

A file's first line is its heading in docs/findings.md, which `make docs` writes.
"""

from __future__ import annotations

import importlib
import pkgutil
from functools import cache

from ..finding import Code, Finding
from .stored import UNCODED


@cache
def by_area() -> dict[str, tuple[Code, ...]]:
    modules = [importlib.import_module(f"{__name__}.{item.name}") for item in pkgutil.iter_modules(__path__)]
    return {
        (module.__doc__ or module.__name__).splitlines()[0].rstrip("."): tuple(
            value for value in vars(module).values() if isinstance(value, Code)
        )
        for module in modules
    }


@cache
def by_name() -> dict[str, Code]:
    return {code.name: code for codes in by_area().values() for code in codes}


def code_of(finding: Finding) -> Code:
    return by_name().get(finding.code, UNCODED)
