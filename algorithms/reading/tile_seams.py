"""Whether tiles that meet are the same ground. A folder may hold hillshades or surface models beside its DEM."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import product
from pathlib import Path
from typing import NamedTuple

import numpy as np
from osgeo import gdal

from ...engine.model.errors import InputError
from ...engine.site.terrain.grid import CODES
from ..framework.crs import Crs, quiet_gdal
from ..framework.log import Log

# Two surveys of the same ground differ by this many metres, and by this share of the larger cell.
_APART, _PER_CELL = 1.0, 0.5
# The share of the samples that may differ by more. Nothing can be done about a quarry on a seam.
_IN_OVERLAP, _ON_SEAM = 0.1, 0.5
# In cells: a narrower overlap is a seam.
_SEAM = 10
_SAMPLES = 8


class Tile(NamedTuple):
    path: Path
    crs: Crs
    # GDAL's six numbers.
    place: tuple[float, ...]
    # Its least x and y, and its greatest.
    box: np.ndarray
    # Of its band.
    unit: str
    scale: float
    offset: float

    @property
    def cell(self) -> float:
        return float(np.hypot(self.place[1], self.place[4]))


def check_seams(tiles: Sequence[Tile], near: np.ndarray, plan_unit: float, height_unit: float, log: Log) -> None:
    """Of the tiles that reach the box of the points `near`. The units are in metres."""
    opened = lru_cache(16)(lambda path: gdal.Open(str(path)))
    for one, other in _neighbours(tiles, near):
        log.stop_if_cancelled()
        cell = max(one.cell, other.cell)
        low, high = np.maximum(one.box[0], other.box[0]), np.minimum(one.box[1], other.box[1])
        is_thin = high - low < _SEAM * cell
        counts = np.where(is_thin, 1, _SAMPLES)
        points = low + (np.array(list(product(*map(range, counts)))) + 0.5) / counts * (high - low)
        with quiet_gdal():
            first, second = (_ranges(tile, opened(tile.path), points) for tile in (one, other))
        gaps = np.maximum(first[:, 0] - second[:, 1], second[:, 0] - first[:, 1]) * abs(one.scale) * height_unit
        gaps = gaps[~np.isnan(gaps)]
        wide = gaps[gaps > _APART + _PER_CELL * cell * plan_unit]
        if len(wide) > max(2, len(gaps) * (_ON_SEAM if is_thin.any() else _IN_OVERLAP)):
            raise InputError(
                f"{one.path.name} and {other.path.name} differ by about {np.median(wide):,.0f} m where they meet. "
                "Keep only bare-earth heights in the folder, all in one unit, with no hillshade or surface model"
            )


def _neighbours(tiles: Sequence[Tile], near: np.ndarray) -> Iterator[tuple[Tile, Tile]]:
    margins = np.array([[tile.cell / 2] for tile in tiles])
    lows, highs = np.array([tile.box for tile in tiles]).swapaxes(0, 1) + np.array([-margins, margins])
    is_near = ((lows <= near.max(axis=0)) & (highs >= near.min(axis=0))).all(axis=1)
    for i in np.flatnonzero(is_near):
        for j in np.flatnonzero(((lows <= highs[i]) & (highs >= lows[i])).all(axis=1)):
            if j > i or not is_near[j]:
                yield tiles[i], tiles[j]


def _ranges(tile: Tile, dataset: gdal.Dataset, points: np.ndarray) -> np.ndarray:
    """The stored values that the nine cells nearest to each point allow there, from low to high. Or NaN."""
    band, size = dataset.GetRasterBand(1), np.array([dataset.RasterXSize, dataset.RasterYSize])
    inverse, window = gdal.InvGeoTransform(tile.place), np.minimum(size, 3)
    codes = [*CODES, np.nan if band.GetNoDataValue() is None else band.GetNoDataValue()]
    ranges = np.full((len(points), 2), np.nan)
    for own, point in zip(ranges, points.tolist()):
        corner = np.clip(np.floor(gdal.ApplyGeoTransform(inverse, *point)).astype(int) - 1, 0, size - window)
        data = band.ReadRaster(*corner.tolist(), *window.tolist(), buf_type=gdal.GDT_Float64)
        values = np.frombuffer(data or b"")
        if len(values) and (np.abs(values) < 1e9).all() and not np.isin(values, codes).any():
            own[:] = values.min() - np.ptp(values) / 2, values.max() + np.ptp(values) / 2
    return ranges
