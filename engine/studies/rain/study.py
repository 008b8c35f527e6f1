"""One section under rain: the figures of its row."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from typing import Any

import numpy as np

from ...fields.infiltration.columns import has_groundwater
from ...fields.infiltration.soaking import Soaking
from ...model.codes import rain as codes
from ...model.errors import InputError
from ...model.finding import Finding, distinct
from ...model.rain import Rain
from ...model.result import OK, Result
from ...model.section import Section
from ..assessment import Analysis
from ..remedies.earthworks import FILLS
from ..remedies.works import FILL, ROCK_FILL
from .course import Course, course_of
from .frames import Frames, frames_of
from .slips import WetSlips
from .thresholds import DURATIONS, critical_rain

FAILS_DRY = "fails with no rain"
STANDS_SOAKED = "stands even with water up to the ground"
THRESHOLDS = {f"critical_rain_{hours}h": hours for hours in DURATIONS}
FIGURES: dict[str, type] = {
    **dict.fromkeys(("fs_start", "fs_min", "hours_to_min", "hours_to_failure", "rain_to_failure"), float),
    **dict.fromkeys((*THRESHOLDS, "fs_soaked"), float),
    **dict.fromkeys(("threshold_reason", "failure_time", "side", "infiltration", "storm_name", "method"), str),
}
# In hours: over a longer record, drainage along the slope is likely to matter.
_LONG_RECORD = 14 * 24


@dataclass(frozen=True)
class Rainfall:
    status: str
    figures: dict[str, Any] = field(default_factory=dict)
    findings: tuple[Finding, ...] = ()
    frames: Frames | None = None


@dataclass(frozen=True)
class Outcome:
    rainfall: Rainfall
    # The ground at its weakest: in the storm, or else soaked. Its result, and the storm's course.
    section: Section
    result: Result
    course: Course | None = None
    # False where that is the ground of another line through the same point of the road.
    is_own_line: bool = True


def rainfall_of(
    section: Section, analysis: Analysis, rain: Rain | None, is_cancelled: Callable[[], bool]
) -> Outcome:
    """By the analysis's first method, from its first load case."""
    case, method = analysis.load_cases[0], analysis.methods[0]
    _require_fills(section)
    soaking = Soaking(case.apply(section))
    slips = WetSlips(soaking, method, replace(analysis.options, is_cancelled=is_cancelled))
    start = slips.search(soaking.columns.start)
    model = "richards" if soaking.is_richards else "diffusion"
    figures: dict[str, Any] = {"infiltration": model, "method": method}
    if start.fs is None:
        return Outcome(Rainfall(start.status, figures), soaking.section, start)
    head = soaking.columns.ceiling
    result = slips.search(head)
    fs_soaked = min(result.fs or np.inf, float(slips.factors([head])[0][0]))
    # A wet search may find a slip that the first one missed.
    fs_start = min(start.fs, float(slips.factors([soaking.columns.start])[0][0]))
    # The thresholds come first, so that they are the same under any storm.
    figures |= {
        "fs_start": fs_start,
        "fs_soaked": fs_soaked,
        **(_thresholds(slips) if fs_start >= 1 > fs_soaked else {}),
    }
    figures["threshold_reason"] = threshold_reason(figures)
    findings = [] if has_groundwater(soaking.section) else [codes.WATER_ASSUMED()]
    course = frames = None
    if rain:
        course = course_of(slips, rain)
        head, weakest = course.weakest.head, int(course.factors.argmin())
        result = replace(course.results[weakest], fs=float(course.factors[weakest]))
        figures |= _of_storm(course, rain)
        frames = frames_of(course, rain, figures["hours_to_min"])
        findings += [*rain.findings, *_cautions(course, rain, figures["fs_start"])]
    status = FAILS_DRY if fs_start < 1 else OK
    rainfall = Rainfall(
        status,
        figures | {"side": result.slip and result.slip.side},
        distinct([*findings, *result.findings]),
        frames,
    )
    return Outcome(rainfall, soaking.section_at(head), result, course)


def _require_fills(section: Section) -> None:
    """They are in no strata table, where the user would otherwise look."""
    for kind, parameter in ((FILL, "FILL_DIFFUSIVITY"), (ROCK_FILL, "ROCK_FILL_DIFFUSIVITY")):
        for item in section.materials:
            if (
                item.name.startswith(FILLS[kind][0])
                and item.permeability
                and not (item.diffusivity or item.retention)
            ):
                raise InputError(
                    f"{item.name} needs a diffusivity or a retention curve for rain; "
                    f"if a remedy added it, design that again with {parameter}"
                )


def threshold_reason(figures: dict[str, Any]) -> str | None:
    """Why some thresholds are null."""
    if figures["fs_start"] < 1 or figures["fs_soaked"] >= 1:
        return FAILS_DRY if figures["fs_start"] < 1 else STANDS_SOAKED
    short = [f"{hours}" for name, hours in THRESHOLDS.items() if figures.get(name) is None]
    return f"the ground cannot take in enough rain in {', '.join(short)} h" if short else None


def _thresholds(slips: WetSlips) -> dict[str, Any]:
    found: dict[str, Any] = dict.fromkeys(THRESHOLDS)
    depth = None
    for name, hours in reversed(THRESHOLDS.items()):
        # If the heaviest rain is too short, so is any shorter one.
        if (depth := critical_rain(slips, hours, depth)) is None:
            break
        found[name] = round(depth, 1)
    return found


def _of_storm(course: Course, rain: Rain) -> dict[str, Any]:
    least, failure = float(course.factors.min()), course.hours_to_failure
    # The factor may creep down for ever, or stay level.
    reached = float(course.hours[np.argmax(course.factors <= least * 1.001)])
    figures: dict[str, Any] = {"fs_min": least, "hours_to_min": reached, "hours_to_failure": failure}
    figures["storm_name"] = rain.name
    if failure:
        figures["rain_to_failure"] = round(float(rain.fallen_by(failure)), 1)
        if rain.start:
            time = datetime.fromisoformat(rain.start) + timedelta(hours=failure)
            figures["failure_time"] = time.isoformat(" ", "minutes")
    return figures


def _cautions(course: Course, rain: Rain, fs_start: float) -> list[Finding]:
    findings, failure = [], course.hours_to_failure or 0
    lost, regained = fs_start - course.factors.min(), course.factors[-1] - course.factors.min()
    if course.weakest.hours > _LONG_RECORD < rain.duration and lost > max(0.01, 2 * regained):
        findings.append(codes.NEVER_DRAINS(days=rain.duration / 24))
    ends = float(rain.hours[rain.depths > 0].max(initial=0))
    return findings + [codes.AFTER_THE_RAIN(hours=failure - ends)] * (failure > ends)
