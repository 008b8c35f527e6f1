"""A section's figures under rain, in words."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ..engine.model.result import NO_SLOPE
from ..engine.studies.rain.study import FAILS_DRY, THRESHOLDS
from .factors import shown_factor

# In millimetres in a day: the limits of the map's classes.
RAIN_CLASSES = (50, 100, 200)
MAPPED = "critical_rain_24h"


def is_solved(fields: Mapping[str, Any]) -> bool:
    return isinstance(fields.get("fs_start"), float)


def thresholds_in(fields: Mapping[str, Any]) -> dict[int, float]:
    return {hours: fields[name] for name, hours in THRESHOLDS.items() if isinstance(fields.get(name), float)}


def urgency(fields: Mapping[str, Any]) -> tuple[float, ...]:
    """Sorts what fails with no rain first, then what is not known, and then by the least rain."""
    if not is_solved(fields):
        return (3,) if fields.get("status") == NO_SLOPE else (1,)
    found = thresholds_in(fields)
    rains = (found.get(hours, float("inf")) for hours in (24, 72))
    return (0, fields["fs_start"]) if fields.get("status") == FAILS_DRY else (2, *rains, fields["fs_start"])


def storm_summary(fields: Mapping[str, Any]) -> str:
    if not is_solved(fields):
        return f"No result: {fields.get('status')}."
    text = f"Factor {shown_factor(fields['fs_start'])} before the rain"
    if not isinstance(fields.get("fs_min"), float):
        return f"{text}."
    text += f", and {shown_factor(fields['fs_min'])} at its least"
    if fields.get("hours_to_failure"):
        when = f", at {fields['failure_time']}" if fields.get("failure_time") else ""
        text += f". It fails after {fields['hours_to_failure']:.1f} h and {fields['rain_to_failure']:.0f} mm{when}"
    return f"{text}."


def threshold_summary(fields: Mapping[str, Any]) -> str:
    rains = ", ".join(f"{depth:.0f} mm in {hours} h" for hours, depth in thresholds_in(fields).items())
    reason = fields.get("threshold_reason") or ""
    subject = "The slope " * (not reason.startswith("the "))
    return " ".join(
        filter(None, [rains and f"Critical rain: {rains}.", reason and f"{subject}{reason}.".capitalize()])
    )
