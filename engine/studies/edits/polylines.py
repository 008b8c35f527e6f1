"""Arithmetic on lines whose x never decreases. Vertical steps survive it."""

from __future__ import annotations

import itertools
from collections.abc import Callable

import numpy as np

from ...model.section import Point, Polyline

# In metres.
_SAME = 1e-6


def levels(line: Polyline, x: np.ndarray | float) -> np.ndarray:
    """At a step, the level to its right."""
    return np.interp(x, *np.array(line).T)


def top_at(line: Polyline, x: float) -> float:
    """At a step, the level of its top."""
    return max([float(levels(line, x)), *(z for at, z in line if at == x)])


def blended(rule: Callable[..., np.ndarray], line: Polyline, *others: Polyline) -> Polyline:
    """`rule` makes new levels for `line` from its own and the others'. It bends only where they do, or cross."""
    lines = (line, *others)
    x = np.unique(np.concatenate([np.array(item)[:, 0] for item in lines]).clip(line[0][0], line[-1][0]))
    x = np.union1d(x, _crossings(x, [_either_side(item, x) for item in lines]))
    given = [_either_side(item, x) for item in lines]
    new = rule(*given)
    if np.abs(new - given[0]).max() < _SAME:
        return line
    points = np.column_stack([x.repeat(2), new.T.ravel()])
    points = points[np.append(True, np.abs(np.diff(points, axis=0)).max(axis=1) > _SAME)]
    before, after = points[1:-1] - points[:-2], points[2:] - points[1:-1]
    bends = np.abs(before[:, 0] * after[:, 1] - before[:, 1] * after[:, 0]) > _SAME * np.hypot(*(before + after).T)
    is_kept = np.concatenate([[True], bends | np.isin(points[1:-1, 0], np.array(line)[:, 0]), [True]])
    return tuple((at, round(z, 4)) for at, z in points[is_kept].tolist())


def _crossings(x: np.ndarray, lines: list[np.ndarray]) -> np.ndarray:
    found = [np.empty(0)]
    for first, second in itertools.combinations(lines, 2):
        start, end = first[1, :-1] - second[1, :-1], first[0, 1:] - second[0, 1:]
        at = np.flatnonzero((start * end < 0) & (np.minimum(abs(start), abs(end)) > _SAME))
        found.append(x[at] + (x[at + 1] - x[at]) * start[at] / (start[at] - end[at]))
    return np.concatenate(found).round(6)


def _either_side(line: Polyline, x: np.ndarray) -> np.ndarray:
    """The levels just left of each x, and just right of it."""
    own, z = np.array(line).T
    return np.array([np.interp(-x, -own[::-1], z[::-1]), np.interp(x, own, z)])


def differing_parts(old: Polyline, new: Polyline) -> tuple[Polyline, Polyline]:
    """Each with the point at either end that the two still share, where they do."""

    def shared(first: Polyline, second: Polyline) -> int:
        return sum(1 for _ in itertools.takewhile(lambda pair: pair[0] == pair[1], zip(first, second)))

    start = max(shared(old, new) - 1, 0)
    old, new = old[start:], new[start:]
    end = min(max(shared(old[::-1], new[::-1]) - 1, 0), len(old) - 2, len(new) - 2)
    return old[: len(old) - end], new[: len(new) - end]


def spliced(line: Polyline, was: Polyline, now: Polyline) -> Polyline | None:
    """None unless the line holds `was`, point for point, and would stay whole."""
    start = next((i for i, point in enumerate(line) if point == was[0] and line[i : i + len(was)] == was), None)
    if start is None:
        return None
    before, after = line[:start], line[start + len(was) :]
    return None if (before and was[0] != now[0]) or (after and was[-1] != now[-1]) else (*before, *now, *after)


def pulled(line: Polyline, index: int, to: Point, reach: float) -> Polyline:
    """With one point moved. Those within `reach` of it follow, the less the further, and those it passes go."""
    x, z = line[index]
    is_end = index in (0, len(line) - 1)
    new_x = x if is_end else min(max(to[0], line[0][0]), line[-1][0])

    def followed(point: Point) -> Point:
        share = 1 - abs(point[0] - x) / reach if reach else 0
        return (point[0], round(point[1] + (to[1] - z) * share, 3)) if share > 0 else point

    before = [followed(point) for point in line[:index] if point[0] <= new_x]
    after = [followed(point) for point in line[index + 1 :] if point[0] >= new_x]
    return (*before, (new_x, to[1]), *after)


def redrawn(line: Polyline, points: Polyline) -> Polyline:
    """With these points in place of its own between the first of them and the last. It keeps its width."""
    drawn = points if points[0][0] <= points[-1][0] else points[::-1]
    (first, _), (last, _) = line[0], line[-1]
    ends = [(x, round(float(levels(drawn, x)), 3)) for x in (first, last)]
    before = [point for point in line if point[0] < drawn[0][0]] or ends[:1]
    after = [point for point in line if point[0] > drawn[-1][0]] or ends[1:]
    return (*before, *(point for point in drawn if first < point[0] < last), *after)
