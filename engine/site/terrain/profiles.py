"""The ground along a section line. Missing ground is never guessed, but for a narrow seam in a grid."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from ...model.codes import ground as codes
from ...model.errors import InputError
from ...model.finding import Finding
from ...model.limits import MAX_VERTICES
from ...model.result import SIDES
from ..road.axis import Axis
from .artefacts import mended
from .fall_line import GENTLE_SIDE, angle_to_fall_line, fall_line_findings

# The ground is sampled at the longest of these steps that is within half the source's resolution.
STEPS = (0.25, 0.5, 1.0, 2.0)
# A side is as good as missing when less than this share of it is left, and less than this length.
MIN_SIDE_SHARE, MIN_SIDE_LENGTH = 0.25, 10.0
# A section this close to the fall line, in degrees, is not turned: it shows the gradient within 0.1%.
_CLOSE_ENOUGH = 2.0
# Nearer than this, it shows the gradient within 3.5%, and no further line is tried.
_WORTH_TURNING = 15.0
_MAX_TURNS = 3
# The fall line is that of the ground within this many metres of the road, however wide the section.
_NEAR_ROAD = 40.0

HeightsAt = Callable[[np.ndarray], np.ndarray]


@dataclass(frozen=True, eq=False)
class Profile:
    offsets: np.ndarray
    heights: np.ndarray
    findings: tuple[Finding, ...]
    # To the fall line of each side's ground, and under None to that of both together.
    angles: dict[str | None, float] = field(default_factory=dict)


class Turned(NamedTuple):
    axis: Axis
    profile: Profile
    # Anticlockwise, in degrees.
    turn: float


def sample_profile(axis: Axis, heights_at: HeightsAt, resolution: float, is_grid: bool = False) -> Profile:
    """`heights_at` gives metres at map points, or NaN. `resolution` is the spacing of its data."""
    offsets = _sample_offsets(axis, resolution)
    # Two more lines, behind and ahead, show how the ground falls along the road.
    reach = max(resolution, 2.0)
    points = axis.to_map(np.tile(offsets, 3), np.repeat([-reach, 0, reach], len(offsets)))
    behind, heights, ahead = heights_at(points).reshape(3, -1)
    artefacts: list[Finding] = []
    if is_grid:
        heights, artefacts = mended(offsets, heights, resolution, lambda x, y: heights_at(axis.to_map(x, y)))

    kept = _unbroken_part(offsets, heights)
    near = np.arange(len(offsets))[kept][np.abs(offsets[kept]) <= _NEAR_ROAD]
    ground = np.array([offsets, heights, (ahead - behind) / (2 * reach)])[:, near]
    angles: dict[str | None, float] = {None: angle_to_fall_line(ground[0], ground[1], ground[2], reach)}
    for side, sign in zip(SIDES, (-1, 1)):
        x, z, along_road = ground[:, sign * ground[0] >= 0]
        angles[side] = angle_to_fall_line(x, z, along_road, reach, GENTLE_SIDE) if len(x) else 0.0
    findings = [
        *_side_findings("left", -offsets[kept][0], -offsets[0]),
        *_side_findings("right", offsets[kept][-1], offsets[-1]),
        *fall_line_findings(angles[None]),
        *artefacts,
    ]
    if not heights[kept].any():
        findings.append(codes.ALL_HEIGHTS_ZERO())
    return Profile(offsets[kept], heights[kept].round(3), tuple(findings), angles)


def fall_lines(
    axis: Axis,
    profile: Profile,
    heights_at: HeightsAt,
    resolution: float,
    widen: Callable[[Axis], Axis],
    is_grid: bool,
) -> list[Turned]:
    """The lines worth trying beside the square one. A steep cut can hide that the other side falls askew."""
    found: list[Turned] = []

    def is_new(turn: float) -> bool:
        return all(abs((turn - other + 90) % 180 - 90) > _WORTH_TURNING for other in (0, *(t.turn for t in found)))

    for side, angle in profile.angles.items():
        if is_new(angle):
            turned = turned_to_fall_line(axis, profile, heights_at, resolution, widen, is_grid, side)
            if turned and (side is None or is_new(turned.turn)):
                found.append(turned)
    return found


def turned_to_fall_line(
    axis: Axis,
    profile: Profile,
    heights_at: HeightsAt,
    resolution: float,
    widen: Callable[[Axis], Axis] = lambda axis: axis,
    is_grid: bool = False,
    side: str | None = None,
) -> Turned | None:
    """Turned about the centreline, or None. A turned line crosses other ground, so it may turn again."""
    turn = 0.0
    for _ in range(_MAX_TURNS):
        if abs(profile.angles[side]) < _CLOSE_ENOUGH:
            break
        # Past a quarter turn the line is the same, but left and right would swap.
        trial = (turn + profile.angles[side] + 90) % 180 - 90
        try:
            turned = sample_profile(widen(axis.turned(trial)), heights_at, resolution, is_grid)
        except InputError:
            break
        if abs(turned.angles[side]) >= abs(profile.angles[side]):
            break
        turn, profile = trial, turned
    if not turn:
        return None
    note = codes.TURNED(angle=abs(turn))
    return Turned(widen(axis.turned(turn)), replace(profile, findings=(*profile.findings, note)), turn)


def _sample_offsets(axis: Axis, resolution: float) -> np.ndarray:
    """Counted from the centreline, so that a reversed road is sampled at the same points."""
    # The slack keeps a cell of nominally 1 m from changing step with the map's scale error.
    step = max((step for step in STEPS if step <= 0.51 * resolution), default=STEPS[0])
    if axis.length / step + 2 > MAX_VERTICES:
        raise InputError(f"the section line is {axis.length:,.0f} m long, which is too long to sample")
    inner = np.arange(np.ceil(axis.start / step + 0.25), np.floor(axis.end / step - 0.25) + 1) * step
    return np.concatenate([[axis.start], inner, [axis.end]]).round(3)


def _unbroken_part(offsets: np.ndarray, heights: np.ndarray) -> slice:
    centre = int(np.argmin(np.abs(offsets)))
    gaps = np.flatnonzero(np.isnan(heights))
    if len(gaps) == len(heights):
        raise InputError("there is no ground data along the section")
    if centre in gaps:
        raise InputError("there is no ground data at the centreline")
    return slice(gaps[gaps < centre].max(initial=-1) + 1, gaps[gaps > centre].min(initial=len(heights)))


def _side_findings(side: str, covered: float, wanted: float) -> list[Finding]:
    if covered >= wanted or wanted <= 0:
        return []
    if covered < min(MIN_SIDE_SHARE * wanted, MIN_SIDE_LENGTH):
        raise InputError(f"the ground data covers only {abs(covered):g} m of the {wanted:g} m on the {side}")
    return [codes.CUT_SHORT(covered=covered, wanted=wanted, side=side)]
