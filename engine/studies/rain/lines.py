"""Rain on every line that was tried through one point of the road. It fails when any of them does."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...model.codes import rain as codes
from ...model.errors import InputError
from ...model.finding import distinct
from ...model.rain import Rain
from ...model.result import OK
from ...model.section import Section
from ..assessment import Analysis
from .frames import Frames
from .study import FAILS_DRY, THRESHOLDS, Outcome, Rainfall, rainfall_of, threshold_reason

_OF_FAILURE = ("hours_to_failure", "rain_to_failure", "failure_time")


def rainfall_of_lines(
    lines: Sequence[Section], analysis: Analysis, rain: Rain | None, is_cancelled: Callable[[], bool]
) -> Outcome:
    """The section's own line is first. Each figure is the worst of any, and the ground is that of the weakest."""
    own = rainfall_of(lines[0], analysis, rain, is_cancelled)
    try:
        others = [rainfall_of(line, analysis, rain, is_cancelled) for line in lines[1:]]
    except InputError as error:
        raise InputError(f"on another line through this point of the road, {error}") from error
    solved = [item for item in (own, *others) if "fs_start" in item.rainfall.figures]
    if all(item is own for item in solved):
        return own

    def worst(*names: str) -> Outcome:
        return min(solved, key=lambda item: [_or_never(item.rainfall.figures.get(name)) for name in names])

    weakest = worst("fs_min", "fs_soaked")
    figures = dict(weakest.rainfall.figures)
    figures |= {name: worst(name).rainfall.figures.get(name) for name in ("fs_start", "fs_soaked", *THRESHOLDS)}
    figures |= {name: worst(_OF_FAILURE[0]).rainfall.figures.get(name) for name in _OF_FAILURE}
    fails_dry = figures["fs_start"] < 1
    figures |= dict.fromkeys(THRESHOLDS if fails_dry else ()) | {"threshold_reason": threshold_reason(figures)}
    findings = [item for outcome in (weakest, worst(_OF_FAILURE[0])) for item in outcome.rainfall.findings]
    is_own = all(own.rainfall.figures.get(name) == value for name, value in figures.items())
    findings += [codes.ON_ANOTHER_LINE()] * (not is_own)
    frames = _lowest([item.rainfall.frames for item in (own, *others)])
    found = Rainfall(FAILS_DRY if fails_dry else OK, figures, distinct(findings), frames)
    return replace(weakest, rainfall=found, is_own_line=weakest is own)


def _or_never(value: Any) -> float:
    return np.inf if value is None else value


def _lowest(lines: list[Frames | None]) -> Frames | None:
    """Each frame has the factor and the slip of the line that is then the lowest."""
    known = {place: line for place, line in enumerate(lines) if line}
    if not known:
        return None
    places, factors = list(known), np.array([line.fs for line in known.values()])
    lowest = [places[row] for row in factors.argmin(axis=0)]
    chosen = [(place, known[place].slip[frame]) for frame, place in enumerate(lowest)]
    slips = list(dict.fromkeys(chosen))
    return replace(
        known[places[0]],
        shown_hours=max(line.shown_hours for line in known.values()),
        fs=tuple(factors.min(axis=0).tolist()),
        slip=tuple(map(slips.index, chosen)),
        slips=tuple(known[place].slips[slip] for place, slip in slips),
        lines=tuple(place for place, _ in slips),
    )
