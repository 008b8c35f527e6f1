"""Whether a grid's heights behave like ground, judged by a few windows of it."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from .grid import CODES, HIGHEST, LOWEST, Cells

_WINDOW = 192
# No landscape has this share of its area steeper than this gradient, which is 76°.
_CLIFF_SHARE, _CLIFF = 0.2, 4.0
# Gradients are taken over this many cells, so that roughness does not count.
_STRIDE = 8
_FEWEST_STEPS = 3


def sample_windows(cells: Cells) -> list[tuple[tuple[int, int], np.ndarray]]:
    """The first row and column of each, and its values. They depend on the grid alone."""
    found = {}
    for shares in ((0.5, 0.5), (0.2, 0.2), (0.8, 0.8), (0.2, 0.8), (0.8, 0.2)):
        row, column = (int(max(size - _WINDOW, 0) * share) for size, share in zip(cells.shape, shares))
        rows, columns = (range(at, min(at + _WINDOW, size)) for at, size in zip((row, column), cells.shape))
        if (row, column) not in found:
            values = cells.read(rows, columns, (len(rows), len(columns)))
            with np.errstate(invalid="ignore"):
                is_code = np.isin(values, np.array(CODES) * cells.scale + cells.offset) | ~(np.abs(values) < 1e9)
            found[row, column] = np.where(is_code, np.nan, values)
    return list(found.items())


def unit_fault(windows: Sequence[np.ndarray], cell: float) -> str | None:
    """Why these cannot be heights in metres, on cells of this size."""
    heights = np.concatenate([window[~np.isnan(window)] for window in windows])
    if len(np.unique(heights)) > 2 and ((heights < LOWEST) | (heights > HIGHEST)).all():
        return f"its heights would run from {heights.min():,.0f} to {heights.max():,.0f} m"
    windows = [window[::_STRIDE, ::_STRIDE] for window in windows]
    rises = [np.hypot(np.diff(window, axis=0)[:, 1:], np.diff(window, axis=1)[1:]).ravel() for window in windows]
    gradients = np.concatenate([rise[~np.isnan(rise)] for rise in rises]) / (_STRIDE * cell)
    if len(gradients) and (share := (gradients > _CLIFF).mean()) > _CLIFF_SHARE:
        return f"{share:.0%} of it would be steeper than {np.degrees(np.arctan(_CLIFF)):.0f}°"
    return None


class Blocks:
    """The true cells of a grid that was resampled to smaller ones by copying, which makes a slope into stairs."""

    def __init__(self, cells: Cells, sizes: Sequence[int], firsts: Sequence[int]) -> None:
        """By rows and by columns: how many cells make a block, and the cell, 0 or before, where one starts."""
        self._cells, self.sizes, self._firsts = cells, sizes, firsts
        self.scale, self.offset = cells.scale, cells.offset
        rows, columns = (-((first - count) // size) for count, size, first in zip(cells.shape, sizes, firsts))
        self.shape = (rows, columns)
        self.geotransform: Sequence[float] = [
            value
            for corner, by_column, by_row in (cells.geotransform[:3], cells.geotransform[3:])
            for value in (
                corner + by_column * firsts[1] + by_row * firsts[0],
                by_column * sizes[1],
                by_row * sizes[0],
            )
        ]

    @classmethod
    def of(cls, cells: Cells, windows: Sequence[tuple[tuple[int, int], np.ndarray]]) -> Blocks | None:
        edges = [
            np.unique(np.concatenate([corner[axis] + _edges(values, axis) for corner, values in windows]))
            for axis in (0, 1)
        ]
        sizes = [int(np.gcd.reduce(np.diff(own))) if len(own) > 1 else 0 for own in edges]
        is_regular = [(np.diff(own) == size).sum() >= _FEWEST_STEPS for own, size in zip(edges, sizes)]
        if 1 in sizes or not any(is_regular):
            return None
        # A way in which the heights hardly change shows nothing of the blocks.
        size = min(size for size, regular in zip(sizes, is_regular) if regular)
        sizes = [own if regular else size for own, regular in zip(sizes, is_regular)]
        if any(len(np.unique(own % size)) > 1 for own, size in zip(edges, sizes)):
            return None
        return cls(cells, sizes, [-(-int(own[0]) % size) if len(own) else 0 for own, size in zip(edges, sizes)])

    def read(self, rows: range, columns: range, shape: tuple[int, int]) -> np.ndarray:
        down, across = (
            (np.linspace(span[0], span[-1], count).astype(int) * size + first + size // 2).clip(0, last - 1)
            for span, count, size, first, last in zip(
                (rows, columns), shape, self.sizes, self._firsts, self._cells.shape
            )
        )
        wide = range(across[0], across[-1] + 1)
        lines = [self._cells.read(range(row, row + 1), wide, (1, len(wide)))[0] for row in down.tolist()]
        return np.array(lines)[:, across - across[0]]


def _edges(values: np.ndarray, axis: int) -> np.ndarray:
    """The rows, or columns, that differ from the one before."""
    with np.errstate(invalid="ignore"):
        return np.flatnonzero((np.abs(np.diff(values, axis=axis)) > 0).any(axis=1 - axis)) + 1
