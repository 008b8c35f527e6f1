"""The slips that a search tried, and the lowest factor of any that passes through each point."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..methods.equilibrium.surfaces import Surfaces
from ..methods.registry import METHODS, solve
from ..model.errors import InputError
from ..model.result import SIDES, Options
from ..model.section import Section

_POINTS = 81
_COLUMNS = 200
# A trial within this share of the answer is the answer, on fewer slices.
_SAME = 0.99


class TriedSlips(NamedTuple):
    """Lowest first. `points` has the shape (slips, points, 2), in the section's coordinates."""

    points: np.ndarray
    fs: np.ndarray
    # Which scored under their side's answer, and were not upheld by the search's later, finer stages.
    is_refused: np.ndarray


class FactorMap(NamedTuple):
    """`fs` has a row for each level, from the lowest, and is NaN where no slip passed."""

    fs: np.ndarray
    # Left, right, bottom and top.
    extent: tuple[float, float, float, float]


def tried_slips(section: Section, method: str, options: Options) -> TriedSlips:
    """Searches again, which gives the same slips as before. `section` has its load case applied."""
    if not METHODS[method].is_of_slices:
        raise InputError(f"only a method of slices shows its search, and {method} is not one")
    lines, factors = [np.empty((0, _POINTS, 2))], [np.empty(0)]

    def keep(surfaces: Surfaces, fs: np.ndarray) -> None:
        counts = np.isfinite(fs)
        lines.append(_resampled(np.stack([surfaces.x.T, surfaces.z.T], axis=-1)[counts], _POINTS))
        factors.append(fs[counts])

    results = solve(
        section, method, replace(options, on_trials=keep, second_opinions=False, partial_factors=False)
    )
    order = np.concatenate(factors).argsort(kind="stable")
    points, fs = np.concatenate(lines)[order] + section.ground[0], np.concatenate(factors)[order]
    side = (points[:, 0, 0] + points[:, -1, 0] >= 0).astype(int)
    answers = [
        min((item.fs for item in results if item.fs and (item.side == name or not options.by_side)), default=0)
        for name in SIDES
    ]
    return TriedSlips(points, fs, fs < _SAME * np.array(answers)[side])


def factor_map(tried: TriedSlips) -> FactorMap | None:
    points, fs = tried.points[~tried.is_refused], tried.fs[~tried.is_refused]
    if not len(fs):
        return None
    low, high = points.min(axis=(0, 1)), points.max(axis=(0, 1))
    cell = float((high - low).max()) / _COLUMNS
    columns, rows = ((high - low) // cell).astype(int) + 1
    lowest = np.full(rows * columns, np.nan)
    # Highest first, so that the lowest is written last.
    for batch in np.array_split(np.arange(len(fs))[::-1], len(fs) // 200 + 1):
        cells = ((_resampled(points[batch], 3 * _COLUMNS) - low) / cell).astype(int)
        places = cells[..., 1].clip(0, rows - 1) * columns + cells[..., 0].clip(0, columns - 1)
        lowest[places.ravel()] = fs[batch].repeat(places.shape[1])
    extent = low[0], low[0] + columns * cell, low[1], low[1] + rows * cell
    return FactorMap(lowest.reshape(rows, columns), extent)


def _resampled(lines: np.ndarray, count: int) -> np.ndarray:
    places = np.linspace(0, lines.shape[1] - 1, count)
    before = np.minimum(places.astype(int), lines.shape[1] - 2)
    share = (places - before)[:, None]
    return lines[:, before] * (1 - share) + lines[:, before + 1] * share
