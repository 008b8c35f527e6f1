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
        # As a row of rows and a row of columns, since NumPy is slow along an axis of two.
        place, shape = np.ascontiguousarray(self.in_cells(points).T), np.array(self._cells.shape)[:, None]
        inside = ((place >= -_NO_WEIGHT) & (place <= shape + _NO_WEIGHT)).all(axis=0)
        heights = np.full(len(points), np.nan)
        if inside.any():
            heights[inside] = self._interpolated(place.compress(inside, axis=1), shape)
        return heights

    def _interpolated(self, place: np.ndarray, shape: np.ndarray) -> np.ndarray:
        # In the outer half cell the last slope carries on, so a plane stays a plane to the edge.
        centred = place - 0.5
        first = np.maximum(np.minimum(np.floor(centred), shape - 2), 0)
        down, across = centred - first
        up, back = 1 - down, 1 - across
        weights = np.array([up * back, up * across, down * back, down * across])
        cells = np.array([first, np.minimum(first + 1, shape - 1)], np.intp)
        values = self._without_codes(self._values(cells[:, None, 0], cells[None, :, 1]).ravel()).reshape(4, -1)
        if (is_missing := np.isnan(values)).any():
            is_unneeded = is_missing & (np.abs(weights) < _NO_WEIGHT)
            weights[is_unneeded] = values[is_unneeded] = 0
        return (weights * values).sum(axis=0) / weights.sum(axis=0)

    def _values(self, rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
        width, tile_rows, tile_columns = self._cells.shape[1], rows // _TILE, columns // _TILE
        keys = tile_rows * width + tile_columns
        places = (rows - tile_rows * _TILE) * _TILE + (columns - tile_columns * _TILE)
        values, is_left = np.empty(keys.shape), np.ones(keys.shape, bool)
        while is_left.any():
            key = int(keys.flat[is_left.argmax()])
            chosen = keys == key
            np.copyto(values, self._tile(*divmod(key, width)).take(places), where=chosen)
            is_left ^= chosen
        return values

    def _read_tile(self, row: int, column: int) -> np.ndarray:
        """Of full size, even at the grid's edge."""
        height, width = self._cells.shape
        rows = range(row * _TILE, min((row + 1) * _TILE, height))
        columns = range(column * _TILE, min((column + 1) * _TILE, width))
        tile = np.full((_TILE, _TILE), np.nan)
        tile[: len(rows), : len(columns)] = self._read(rows, columns, (len(rows), len(columns)))
        return tile

    def _read(self, rows: range, columns: range, shape: tuple[int, int]) -> np.ndarray:
        with np.errstate(over="ignore", invalid="ignore"):
            heights = self._cells.read(rows, columns, shape) * self._metres_per_unit
            return np.where((heights >= LOWEST) & (heights <= HIGHEST), heights, np.nan)

    def _without_codes(self, heights: np.ndarray) -> np.ndarray:
        # Usually no code is near these heights. With a NaN among them, neither comparison holds.
        if ((self._codes < heights.min() - 1) | (self._codes > heights.max() + 1)).all():
            return heights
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
