"""The pairs of ends from which a search starts: every scale of slip, everywhere along the ground."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...model.geometry import Geometry

_SCALE_RATIO = 0.68
_PLACES_PER_LENGTH = 3
_CORNERS = 10
_STEEP_SEGMENTS = 4
# Metres.
_BESIDE = 0.03


def seed_pairs(
    geometry: Geometry, min_depth: float, effort: float, marks: Sequence[float] = ()
) -> tuple[np.ndarray, np.ndarray]:
    """Distances along the ground of toes and heads, some at `marks`. Empty where nothing could drive a slip."""
    total = geometry.distance[-1]
    density = effort ** (1 / 3)
    lengths = _scales(total, max(1.5 * min_depth, total / 1000), _SCALE_RATIO ** (1 / density))
    starts, ends = [], []
    for length in lengths[lengths > total / (40 * density)]:
        count = int(np.ceil((total - length) / length * _PLACES_PER_LENGTH * density)) + 1
        start = np.arange(count) * ((total - length) / max(count - 1, 1))
        starts.append(start)
        ends.append(start + length)
    # Slips often end at a corner, and features too small for the even steps lie between corners.
    corners = np.union1d(_corners(geometry, round(_CORNERS * density)), marks)
    reach = np.concatenate([lengths, -lengths])
    first, second = np.triu_indices(len(corners), 1)
    steepest = _steepest_segments(geometry)
    starts += [np.repeat(corners, len(reach)), corners[first], geometry.distance[steepest]]
    ends += [(corners[:, None] + reach).ravel(), corners[second], geometry.distance[steepest + 1]]
    start, end = np.concatenate(starts), np.concatenate(ends)
    inside = (end >= 0) & (end <= total * (1 + 1e-12))
    toe, head = np.append(start[inside], end[inside]), np.append(end[inside], start[inside])
    downhill = _could_slide(geometry, toe, head)
    return toe[downhill], head[downhill]


def _scales(longest: float, shortest: float, ratio: float) -> np.ndarray:
    return longest * ratio ** np.arange(max(int(np.log(shortest / longest) / np.log(ratio)), 0) + 1)


def _could_slide(geometry: Geometry, toe: np.ndarray, head: np.ndarray) -> np.ndarray:
    section = geometry.section
    rise = np.interp(head, geometry.distance, geometry.ground) - np.interp(toe, geometry.distance, geometry.ground)
    if section.is_loaded:
        return rise > -0.2 * np.abs(head - toe)
    return rise > geometry.tolerance


def _corners(geometry: Geometry, count: int) -> np.ndarray:
    """The sharpest bends of the ground, the places where layers crop out, the ends of loads, and supports."""
    distance, section = geometry.distance, geometry.section
    lengths = np.diff(distance)
    heading = np.arctan2(np.diff(geometry.ground), np.diff(geometry.x))
    bend = np.abs(np.diff(heading))
    sharpest = np.argsort(-bend * np.sqrt(lengths[:-1] + lengths[1:]), kind="stable")[:count]
    at_surface = geometry.presence.argmax(axis=0)
    outcrops = np.nonzero(at_surface[1:] != at_surface[:-1])[0][: 2 * count]
    x = [end for load in section.loads for end in (load.start, load.end)]
    # A slip may just take in a line load, or just keep clear of a row of piles.
    places = [item.x for item in section.piles] + [load.x for load in section.line_loads]
    x += [place + side for place in places for side in (-_BESIDE, _BESIDE)]
    x += [end(region.polygon)[0] for region in section.regions for end in (min, max)]
    x += [element.head[0] for element in section.reinforcement]
    marks = np.interp(np.array(x[: 6 * count]) - geometry.origin[0], geometry.x, distance)
    return np.unique(
        np.concatenate([distance[1 + sharpest[bend[sharpest] > 0.02]], distance[1 + outcrops], marks])
    )


def _steepest_segments(geometry: Geometry) -> np.ndarray:
    """Where cohesionless ground fails first, however short they are."""
    steepness = np.abs(np.diff(geometry.ground)) / np.diff(geometry.distance)
    return np.argsort(-steepness, kind="stable")[:_STEEP_SEGMENTS]
