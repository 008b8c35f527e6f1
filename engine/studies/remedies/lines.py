"""Lines across a section, as arrays of (x, z) in which x never decreases. They may have vertical steps."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from ...model.arrays import listed
from ...model.section import Polyline

Line = np.ndarray
# A micrometre: finer than any section's tolerance, and short enough to store.
_DECIMALS = 6


def facing(line: Line, sign: int) -> Line:
    """Mirrored where `sign` is −1. Doing it twice gives the line back."""
    return line if sign > 0 else line[::-1] * (-1, 1)


def level_at(line: Line, x: Any) -> Any:
    """At a step, the level to its right."""
    return np.interp(x, line[:, 0], line[:, 1])


def level_before(line: Line, x: Any) -> Any:
    return level_at(facing(line, -1), -x)


def between(line: Line, start: float, end: float) -> Line:
    inside = line[(line[:, 0] > start) & (line[:, 0] < end)]
    return np.vstack([(start, level_at(line, start)), inside, (end, level_before(line, end))])


def spliced(line: Line, part: Line) -> Line:
    """With `part` in place of the stretch that it spans."""
    start, end = part[0, 0], part[-1, 0]
    joints = (start, level_before(line, start)), (end, level_at(line, end))
    return _distinct(np.vstack([line[line[:, 0] < start], joints[0], part, joints[1], line[line[:, 0] > end]]))


def lower(first: Line, second: Line) -> Line:
    """The lower of two lines, over the span of the first."""
    return _envelope(first, second, np.minimum)


def higher(first: Line, second: Line) -> Line:
    return _envelope(first, second, np.maximum)


def area_over(upper: Line, under: Line) -> float:
    """Between two lines, where the first is the higher."""
    return _area(upper) - _area(lower(upper, under))


def meeting(line: Line, start: float, level: float, gradient: float) -> float | None:
    """Where a ray from (start, level) toward greater x first meets the line. None if it never does."""
    if start >= line[-1, 0]:
        return None
    x, z = between(line, start, line[-1, 0]).T
    gap = z - level - gradient * (x - start)
    if abs(gap[0]) < 1e-9:
        return start
    crossed = np.flatnonzero(gap * np.sign(gap[0]) <= 0)
    if not len(crossed):
        return None
    i = crossed[0]
    return float(x[i - 1] + (x[i] - x[i - 1]) * gap[i - 1] / (gap[i - 1] - gap[i]))


def greatest_over(upper: Line, under: Line) -> float:
    """How far the first rises over the second, within its own span."""
    x = np.unique(np.append(upper[:, 0], under[:, 0].clip(upper[0, 0], upper[-1, 0])))
    after = level_at(upper, x[:-1]) - level_at(under, x[:-1])
    before = level_before(upper, x[1:]) - level_before(under, x[1:])
    return float(np.append(after, before).max(initial=0))


def reaching(line: Line, start: float, level: float) -> float | None:
    """The first place from `start` on where the line is as high as this."""
    return start if level_at(line, start) >= level else meeting(line, start, level, 0)


def turned(line: Line, sign: int = -1) -> Line:
    """Half a turn round, where `sign` is −1. A fill is then a cut: it starts at its crest, under the ground."""
    return line[::sign] * sign


def rounded_up(value: float, step: float) -> float:
    return round(math.ceil(value / step - 1e-6) * step, 6)


def stored(line: Line) -> Polyline:
    return tuple(map(tuple, listed(_distinct(line.round(_DECIMALS)) + 0.0)))


def sloped(line: Line) -> Line:
    """With each step a millimetre wide. Steps of two lines at one place would leave a sliver of no width."""
    x = listed(line[:, 0].round(_DECIMALS))
    for i in range(1, len(x)):
        x[i] = x[i] if x[i] > x[i - 1] else x[i - 1] + 1e-3
    return np.column_stack([x, line[:, 1]])


def _envelope(first: Line, second: Line, pick: Callable[[Any, Any], Any]) -> Line:
    x = np.unique(np.append(first[:, 0], second[:, 0].clip(first[0, 0], first[-1, 0])))
    start = level_at(first, x[:-1]) - level_at(second, x[:-1])
    end = level_before(first, x[1:]) - level_before(second, x[1:])
    crosses = (start * end < 0) & (np.minimum(np.abs(start), np.abs(end)) > 1e-9)
    x = np.union1d(x, x[:-1][crosses] + np.diff(x)[crosses] * start[crosses] / (start - end)[crosses])
    levels = [pick(side(first, x), side(second, x)) for side in (level_before, level_at)]
    points = _distinct(np.column_stack([x.repeat(2), np.column_stack(levels).ravel()]))
    # The hidden line's vertices would otherwise be left along the one that shows.
    spans = np.diff(points, axis=0)
    bends = np.abs(spans[:-1, 0] * spans[1:, 1] - spans[:-1, 1] * spans[1:, 0])
    lengths = np.hypot(*spans.T)
    return points[np.concatenate([[True], bends > 1e-9 * lengths[:-1] * lengths[1:], [True]])]


def _distinct(line: Line) -> Line:
    return line[np.append(True, np.abs(np.diff(line, axis=0)).max(axis=1) > 1e-8)]


def _area(line: Line) -> float:
    return float((np.diff(line[:, 0]) * (line[1:, 1] + line[:-1, 1])).sum() / 2)
