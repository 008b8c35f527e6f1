"""Heights from a grid of cells, by bilinear interpolation between cell centres.

The grid is read a tile at a time, so its size does not matter. NaN stands for no ground.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import Protocol

import numpy as np

# No land lies outside these heights, in metres.
LOWEST, HIGHEST = -900.0, 9000.0
# Values that files use for "no data" without declaring it. They could also be true heights, so
# they count as missing only where no other height is within CODE_GAP metres of them.
CODES = (0, -99, -999, -9999, -32767, -32768, -99999, 255, 9999, 32767, 65535)
CODE_GAP = 20.0

_TILE = 256
_TILES_KEPT = 64
_OVERVIEW = 256
# A cell with a smaller share than this is not needed, as when a point lies on another's centre.
_NO_WEIGHT = 1e-6


class Cells(Protocol):
    shape: tuple[int, int]
    # GDAL's six numbers, from the column and row of a cell's corner to x and y.
    geotransform: Sequence[float]
    # A cell's value is its stored number times the scale, plus the offset.
    scale: float
    offset: float

    def read(self, rows: range, columns: range, shape: tuple[int, int]) -> np.ndarray:
        """The values in a window, thinned to `shape`, with NaN where the source declares no data."""


class GridSampler:
    def __init__(self, cells: Cells, metres_per_unit: float = 1.0, is_depth: bool = False) -> None:
        self._cells = cells
        self._metres_per_unit = metres_per_unit
        codes = np.append(0.0, np.array(CODES) * cells.scale + cells.offset)
        # A depth of 0 is where a layer ends, however thick it is nearby.
        self._codes = (codes[codes != 0] if is_depth else codes) * metres_per_unit
        x, x_by_column, x_by_row, y, y_by_column, y_by_row = cells.geotransform
        self._corner = np.array([x, y])
        self._to_cells = np.linalg.inv([[x_by_row, y_by_row], [x_by_column, y_by_column]])
        self._tile = lru_cache(_TILES_KEPT)(self._read_tile)

    def in_cells(self, points: np.ndarray) -> np.ndarray:
        """Rows and columns, counted from the grid's corner."""
        return (points - self._corner) @ self._to_cells

    def heights(self, points: np.ndarray) -> np.ndarray:
        """In metres. Ask for one neighbourhood at a time: undeclared codes are told by their neighbours."""
        place, shape = self.in_cells(points), np.array(self._cells.shape)
        inside = ((place >= -_NO_WEIGHT) & (place <= shape + _NO_WEIGHT)).all(axis=1)
        # In the outer half cell the last slope carries on, so a plane stays a plane to the edge.
        centred = place[inside] - 0.5
        first = np.floor(centred).clip(0, np.maximum(shape - 2, 0)).astype(np.intp)
        down, across = (centred - first).T
        weights = np.array([(1 - down) * (1 - across), (1 - down) * across, down * (1 - across), down * across])
        corners = np.minimum(first + np.array([[[0, 0]], [[0, 1]], [[1, 0]], [[1, 1]]]), shape - 1)
        values = self._without_codes(self._values(corners.reshape(-1, 2))).reshape(4, -1)
        weights[np.isnan(values) & (np.abs(weights) < _NO_WEIGHT)] = 0
        heights = np.full(len(points), np.nan)
        heights[inside] = np.where(weights == 0, 0, weights * values).sum(axis=0) / weights.sum(axis=0)
        return heights

    def _values(self, cells: np.ndarray) -> np.ndarray:
        tiles, within = np.divmod(cells, _TILE)
        keys = tiles[:, 0] * self._cells.shape[1] + tiles[:, 1]
        values = np.empty(len(cells))
        for key in np.unique(keys):
            chosen = keys == key
            tile = self._tile(*divmod(int(key), self._cells.shape[1]))
            values[chosen] = tile[within[chosen, 0], within[chosen, 1]]
        return values

    def _read_tile(self, row: int, column: int) -> np.ndarray:
        height, width = self._cells.shape
        rows = range(row * _TILE, min((row + 1) * _TILE, height))
        columns = range(column * _TILE, min((column + 1) * _TILE, width))
        return self._read(rows, columns, (len(rows), len(columns)))

    def _read(self, rows: range, columns: range, shape: tuple[int, int]) -> np.ndarray:
        with np.errstate(over="ignore", invalid="ignore"):
            heights = self._cells.read(rows, columns, shape) * self._metres_per_unit
            return np.where((heights >= LOWEST) & (heights <= HIGHEST), heights, np.nan)

    def _without_codes(self, heights: np.ndarray) -> np.ndarray:
        matches = self._matches(heights)
        if not matches.any():
            return heights
        others = heights[~matches.any(axis=0) & ~np.isnan(heights)]
        if not len(others):
            others = self._overview
        for code, cells in zip(self._codes, matches):
            if len(others) and np.abs(others - code).min() > CODE_GAP:
                heights = np.where(cells, np.nan, heights)
        return heights

    def _matches(self, heights: np.ndarray) -> np.ndarray:
        # Single precision blurs a code once it has been scaled.
        return np.abs(heights - self._codes[:, None]) <= 1e-7 * np.abs(self._codes[:, None])

    @cached_property
    def _overview(self) -> np.ndarray:
        """A sample of the whole grid's heights, to judge a neighbourhood that holds nothing but codes."""
        height, width = self._cells.shape
        heights = self._read(range(height), range(width), (min(height, _OVERVIEW), min(width, _OVERVIEW))).ravel()
        return heights[~self._matches(heights).any(axis=0) & ~np.isnan(heights)]
