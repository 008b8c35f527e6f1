"""Routes whose chainage is given by M values. A piece is rows of x and y in metres, and M."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from ...model.errors import InputError
from .frames import distances_along
from .structures import Span, merged

# Measures are calibrated on the road itself, and may differ from a drawn length by this factor.
_CALIBRATION = 1.4
# Where a segment's measures and its length differ by a factor of two and these metres, the measures jump.
_JUMP = 10.0
_MILLIMETRE, _JOINED = 0.001, 0.5
# A Shapefile writes "no measure" as a number under -1e38.
_LARGEST = 1e30


def has_measures(piece: np.ndarray) -> bool:
    return piece.shape[1] > 2 and len(_known(piece)) > 1


def measure_unit(pieces: Sequence[np.ndarray], units: Mapping[str, float]) -> str:
    """The one of `units`, each given in metres, that the lengths of the lines bear out."""
    known = [np.column_stack([distances_along(piece[:, :2]), piece[:, 2]])[_known(piece)] for piece in pieces]
    steps = np.abs(np.concatenate([np.diff(rows, axis=0) for rows in known]))
    lengths, measures = steps[(steps > 0).all(axis=1)].T
    if not len(lengths):
        raise InputError("its M values do not change along it")
    order = np.argsort(lengths / measures)
    usual = (lengths / measures)[order][np.cumsum(lengths[order]).searchsorted(lengths.sum() / 2)]
    name = min(units, key=lambda name: abs(math.log(units[name] / usual)))
    if not 1 / _CALIBRATION < units[name] / usual < _CALIBRATION:
        raise InputError(
            f"its M values change by 1 in every {usual:.3g} m, so they are not a chainage in {', '.join(units)}. "
            "Take the chainage from the length (CHAINAGE)"
        )
    return name


def measured_routes(pieces: Sequence[np.ndarray]) -> list[np.ndarray]:
    """M is in metres, and rises along each route. A route ends where the line breaks or the measures jump."""
    runs = {run.round(2).tobytes(): run for piece in pieces for run in _runs(piece)}
    routes: list[list[np.ndarray]] = []
    for run in sorted(runs.values(), key=lambda run: run[[0, -1], ::-1].tolist()):
        before = (route for route in reversed(routes) if _carries_on(route, run))
        if (route := next(before, None)) is None:
            routes.append([run])
        elif len(rest := run[run[:, 2] > route[-1][-1, 2]]):
            route.append(rest)
    return [np.concatenate(route) for route in routes]


def measured_spans(routes: Sequence[np.ndarray], pieces: Sequence[tuple[np.ndarray, str]]) -> Iterator[list[Span]]:
    """For each route, where these pieces lie along it, from its start. Each piece has its kind."""
    runs = [(run, kind) for piece, kind in pieces for run in _runs(piece)]
    for route in routes:
        first, last = route[[0, -1], 2].tolist()
        yield merged(
            [
                Span(round(float(run[0, 2]) - first, 3), round(float(run[-1, 2]) - first, 3), kind)
                for run, kind in runs
                if first < run[-1, 2] and run[0, 2] < last and _lie_on(route, run)
            ]
        )


def _carries_on(route: list[np.ndarray], run: np.ndarray) -> bool:
    """From its end, or from before that along the same line, as a bridge that is drawn over its road does."""
    end = route[-1][-1]
    if run[0, 2] >= end[2] - _JOINED:
        return bool(np.abs(end - run[0]).max() <= _JOINED)
    shared = run[run[:, 2] <= end[2]]
    return (run[-1, 2] <= end[2] or _lie_on(run, end[None])) and _lie_on(np.concatenate(route), shared)


def _lie_on(route: np.ndarray, points: np.ndarray) -> bool:
    """Whether each is where the route has the same measure."""
    places = np.column_stack([np.interp(points[:, 2], route[:, 2], column) for column in route.T])
    return bool(np.abs(places - points).max() <= _JOINED)


def _known(piece: np.ndarray) -> np.ndarray:
    """The vertices that have a measure, other than that of the one before, as rounded measures repeat."""
    measures = piece[:, 2]
    known = np.flatnonzero(np.abs(measures) < _LARGEST)
    known = known[~_is_stray_zero(distances_along(piece[:, :2])[known], measures[known])]
    return known[np.diff(measures[known], prepend=np.nan) != 0]


def _is_stray_zero(distances: np.ndarray, measures: np.ndarray) -> np.ndarray:
    """An editor gives a new vertex an M of 0. A true 0 is about as far from a neighbour as that one's M says."""
    is_zero = measures == 0
    places, others = distances[~is_zero], measures[~is_zero]
    is_new = np.diff(others, prepend=np.nan) != 0
    changes, lengths = np.abs(np.diff(others[is_new])), np.diff(places[is_new])
    if not is_zero.any() or not (lengths > 0).any():
        return np.zeros_like(is_zero)
    rate = np.median(changes[lengths > 0] / lengths[lengths > 0])
    beside = (np.cumsum(~is_zero) + np.array([[-1], [0]])).clip(0, len(places) - 1)
    return is_zero & (np.abs(others[beside]) > rate * (2 * np.abs(places[beside] - distances) + _JUMP)).all(axis=0)


def _runs(piece: np.ndarray) -> Iterator[np.ndarray]:
    piece = _filled(piece)
    lengths, changes = np.diff(distances_along(piece[:, :2])), np.diff(piece[:, 2])
    jumps = np.maximum(np.abs(changes) - 2 * lengths, lengths - 2 * np.abs(changes)) > _JUMP
    usual = np.sign((np.sign(changes) * lengths)[~jumps].sum()) or 1.0
    # The segment before a jump carries the chainage on, as up to a station equation.
    changes = np.where(jumps | (changes == 0), usual * lengths, changes)
    runs: list[list[np.ndarray]] = []
    was_rising = None
    for i in np.flatnonzero(lengths > _MILLIMETRE):
        if was_rising != (changes[i] > 0) or abs(runs[-1][-1][2] - piece[i, 2]) > 10 * _MILLIMETRE:
            runs.append([piece[i]])
        runs[-1].append(np.append(piece[i + 1, :2], piece[i, 2] + changes[i]))
        was_rising = changes[i] > 0
    return (np.array(run if run[-1][2] > run[0][2] else run[::-1]) for run in runs)


def _filled(piece: np.ndarray) -> np.ndarray:
    """A vertex with no measure, or with that of the one before it, gets one by its distance."""
    distances, measures = distances_along(piece[:, :2]), piece[:, 2]
    known = _known(piece)
    beyond = distances - distances.clip(distances[known[0]], distances[known[-1]])
    filled = np.interp(distances, distances[known], measures[known])
    filled += beyond * np.sign(measures[known[-1]] - measures[known[0]])
    filled[known] = measures[known]
    return np.column_stack([piece[:, :2], filled])
