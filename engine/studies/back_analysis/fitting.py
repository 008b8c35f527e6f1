"""What fits every slope that failed and every one that stood.

A failure shows that the ground is no stronger than its limit, and a slope that stands that it is no weaker.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .curves import ANGLES, ENDLESS
from .limits import WEAKENING, Unknown

NOTHING_FITS = "nothing fits"
_ONLY_FAILED = "Failures alone give only the most that the ground can bear, so mark some slopes that stand."
_ONLY_STANDING = "Slopes that stand give only the least that the ground can bear; it may be far better."


class Evidence(NamedTuple):
    title: str
    chainage: float | None
    has_failed: bool
    # One value, or with c and φ together a cohesion for each of `ANGLES`.
    limit: np.ndarray


@dataclass(frozen=True, eq=False)
class Fitted:
    evidence: Sequence[Evidence]
    # The bounds, shaped as the limits. With nothing that fits, they have crossed.
    low: np.ndarray
    high: np.ndarray
    # By key. Empty where nothing fits.
    values: dict[str, float]
    summary: str
    caution: str = ""


def fit_one(evidence: Sequence[Evidence], unknown: Unknown) -> Fitted:
    """The middle of the range, or its one known end."""
    weakens = unknown.key in WEAKENING
    floors, ceilings = ([item for item in evidence if item.has_failed == way] for way in (weakens, not weakens))
    low, high = _bounds(floors, ceilings, 1)
    ends = [float(end[0]) for end in (low, high) if math.isfinite(end[0])]
    if low[0] > high[0] or low[0] == math.inf or high[0] == -math.inf:
        return Fitted(evidence, low, high, {}, _conflict(floors, ceilings, 0, unknown.label, weakens))
    if not ends:
        summary = f"Any {unknown.label} fits: what was seen does not depend on it."
        return Fitted(evidence, low, high, {}, summary)
    value = sum(ends) / len(ends)
    span = " to ".join(f"{end:.3g}" for end in ends) + f" {unknown.unit}".rstrip()
    span += "" if len(ends) == 2 else " or more" if math.isfinite(low[0]) else " or less"
    caution = "" if len(ends) == 2 else _ONLY_STANDING if math.isfinite(low[0]) != weakens else _ONLY_FAILED
    summary = f"The {unknown.label} that fits is {span}, and {value:.3g} is taken."
    return Fitted(evidence, low, high, {unknown.key: value}, summary, caution)


def fit_strength(evidence: Sequence[Evidence], material: str, given_angle: float) -> Fitted:
    """The centre of the region that fits. With one bound only, the point on it nearest to the angle given."""
    stood, failed = ([item for item in evidence if item.has_failed == way] for way in (False, True))
    low, high = _bounds(stood, failed, len(ANGLES))
    floor, label = np.maximum(low, 0), f"c and φ of {material}"
    fits = (floor <= high) & (floor < ENDLESS / 100)
    if not fits.any():
        nearest = int(np.argmin(np.minimum(floor, ENDLESS) - np.minimum(high, ENDLESS)))
        return Fitted(evidence, low, high, {}, _conflict(stood, failed, nearest, label, False))
    has_floor, has_ceiling = fits & (low > 0), fits & (high < ENDLESS / 100)
    if not (has_floor | has_ceiling).any():
        return Fitted(evidence, low, high, {}, f"Any {label} fit: what was seen does not depend on them.")
    is_closed = has_floor.any() and has_ceiling.any()
    usable = has_ceiling if has_ceiling.any() else has_floor
    angle = np.average(ANGLES[usable], weights=(high - floor)[usable] + 1e-9) if is_closed else given_angle
    at = int(np.where(usable, np.abs(ANGLES - angle), np.inf).argmin())
    cohesion = (floor[at] + high[at]) / 2 if is_closed else high[at] if has_ceiling.any() else floor[at]
    summary = f"c {cohesion:.3g} kPa and φ {ANGLES[at]:g}° are taken for {material}."
    if is_closed:
        summary += (
            f" At that angle c may be {floor[at]:.3g} to {high[at]:.3g} kPa. Other pairs fit too, from "
            f"φ {ANGLES[usable][0]:g}° to {ANGLES[usable][-1]:g}°, with less cohesion at the higher angles."
        )
    caution = "" if is_closed else _ONLY_FAILED if has_ceiling.any() else _ONLY_STANDING
    values = {"cohesion": float(cohesion), "friction_angle": float(ANGLES[at])}
    return Fitted(evidence, low, high, values, summary, caution)


def _bounds(floors: list[Evidence], ceilings: list[Evidence], size: int) -> tuple[np.ndarray, np.ndarray]:
    endless = np.full(size, np.inf)
    return (
        np.max([-endless, *(item.limit for item in floors)], axis=0),
        np.min([endless, *(item.limit for item in ceilings)], axis=0),
    )


def _conflict(floors: list[Evidence], ceilings: list[Evidence], at: int, label: str, weakens: bool) -> str:
    floor = max(floors, key=lambda item: item.limit[at], default=None)
    ceiling = min(ceilings, key=lambda item: item.limit[at], default=None)
    if ceiling and ceiling.limit[at] < 0:
        reason = f"{ceiling.title} would {'fail' if weakens else 'stand'} whatever the {label}"
    elif floor and (ceiling is None or floor.limit[at] >= ENDLESS / 100):
        reason = f"{floor.title} would {'stand' if weakens else 'fail'} whatever the {label}"
    else:
        failed, stood = (item.title if item else "" for item in (ceiling, floor)[:: -1 if weakens else 1])
        reason = f"ground weak enough for “{failed}” to fail is too weak for “{stood}” to stand"
    return f"{NOTHING_FITS.capitalize()}: {reason}. Look for a difference in water, layers or loads."
