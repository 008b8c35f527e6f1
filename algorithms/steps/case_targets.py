"""A required factor of its own for a load case, typed as in: saturated=1.2, crack=1.3"""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from ...engine.model.errors import InputError, unknown_name
from ...engine.model.limits import RANGES
from ...engine.model.load_cases import STANDARD_CASES, LoadCase
from ..framework.run import Run

_PAIR = re.compile(r"[\s,;]*([^=:,;]+?)\s*[=:]\s*(\d+(?:[.,]\d+)?)(?=[\s,;]|$)[\s,;]*")


def parse_targets(text: str) -> dict[str, float]:
    targets: dict[str, float] = {}
    text, start = text.strip(), 0
    while start < len(text):
        if not (pair := _PAIR.match(text, start)):
            raise InputError(f"{text[start:][:40]!r} is not a load case and its factor, as in: saturated=1.2")
        name, target, start = pair[1].casefold(), float(pair[2].replace(",", ".")), pair.end()
        if fault := RANGES["target"].fault(target):
            raise InputError(f"the factor of {name} {fault}")
        if targets.setdefault(name, target) != target:
            raise InputError(f"{name} is given twice")
    return targets


def targets_text(targets: Mapping[str, float]) -> str:
    return ", ".join(f"{name}={target:.10g}" for name, target in targets.items())


def with_own_targets(run: Run, cases: Sequence[LoadCase]) -> tuple[LoadCase, ...]:
    title, chosen = run.specs["CASE_TARGETS"].title, [case.name.casefold() for case in cases]
    try:
        targets = parse_targets(str(run.value("CASE_TARGETS") or ""))
    except InputError as error:
        raise InputError(f"{title}: {error}.") from None
    for name in targets:
        if name not in chosen and name not in STANDARD_CASES:
            raise InputError(f"{title}: {unknown_name('load case', name, chosen)}.")
        if name not in chosen:
            run.warn(f"{title}: the factor of {name} has no effect, because that load case was not chosen.")
    return tuple(replace(case, target=targets.get(case.name.casefold(), case.target)) for case in cases)
