"""Triangles to a GeoTIFF, a block at a time, so that a long road needs little memory and little disk."""

from __future__ import annotations

import math
import zlib
from collections import defaultdict
from itertools import product
from pathlib import Path

import numpy as np
from osgeo import gdal

from ...engine.model.errors import InputError
from ...engine.site.terrain.faces import heights_on
from ..framework.crs import Crs, quiet_gdal
from ..framework.log import Log
from ..framework.outputs.gdal_files import check_room
from ..framework.parameters.site import GROUND_UNITS

MAX_CELLS = 4_000_000_000
_BLOCK, _NO_DATA = 256, -32768.0
_OPTIONS = ["TILED=YES", "SPARSE_OK=YES", "COMPRESS=DEFLATE", "PREDICTOR=3", "BIGTIFF=IF_SAFER"]


def write_surface(path: Path, faces: np.ndarray, cell: float, crs: Crs, unit: float, log: Log) -> None:
    """`cell` is in the map's unit, and `unit` is that of the heights, in metres. The highest face holds."""
    west, north = np.floor(faces[..., 0].min() / cell) * cell, np.ceil(faces[..., 1].max() / cell) * cell
    # In cells, from the centre of the first.
    faces = (faces - (west, north, 0)) / (cell, -cell, 1) - (0.5, 0.5, 0)
    width, height = (int(size) + 2 for size in faces[..., :2].max(axis=(0, 1)))
    if width * height > MAX_CELLS:
        raise InputError(f"The raster would be over the limit of {MAX_CELLS:,} cells. Widen them (CELL_SIZE).")
    lows, highs = np.ceil(faces[..., :2].min(axis=1)).astype(int), faces[..., :2].max(axis=1).astype(int)
    blocks = defaultdict(list)
    for i, (low, high) in enumerate(zip((lows // _BLOCK).tolist(), (highs // _BLOCK).tolist())):
        for block in product(range(low[0], high[0] + 1), range(low[1], high[1] + 1)):
            blocks[block].append(i)

    def cells(block: tuple[int, int]) -> np.ndarray:
        log.stop_if_cancelled()
        corner = np.array(block) * _BLOCK
        size = np.minimum(_BLOCK, (width, height) - corner)
        values = np.full(size[::-1], _NO_DATA, np.float32)
        for i in blocks[block]:
            (left, top), (right, bottom) = np.maximum(lows[i] - corner, 0), np.minimum(highs[i] - corner + 1, size)
            x, y = np.arange(left, right) + corner[0], np.arange(top, bottom)[:, None] + corner[1]
            values[top:bottom, left:right] = np.fmax(values[top:bottom, left:right], heights_on(faces[i], x, y))
        return values

    checksums, is_whole = {}, False
    with quiet_gdal():
        raster = gdal.GetDriverByName("GTiff").Create(str(path), width, height, 1, gdal.GDT_Float32, _OPTIONS)
        if raster is None:
            raise OSError(gdal.GetLastErrorMsg())
        try:
            raster.SetGeoTransform((west, cell, 0, north, 0, -cell))
            raster.SetProjection(crs.wkt)
            raster.GetRasterBand(1).SetNoDataValue(_NO_DATA)
            names = (name for name, own in GROUND_UNITS.items() if math.isclose(own, unit))
            raster.GetRasterBand(1).SetUnitType(next(names, ""))
            for column, row in sorted(blocks):
                values = cells((column, row))
                window = (column * _BLOCK, row * _BLOCK, *values.shape[::-1])
                checksums[window] = zlib.crc32(values.tobytes())
                raster.WriteRaster(*window, values.tobytes())
            if hasattr(raster, "Close"):
                raster.Close()
        finally:
            # Before GDAL 3.8, the file closes with its last reference, which a traceback would otherwise keep.
            del raster
        is_whole = _reads_back(path, checksums)
    if not is_whole:
        raise InputError(f"{path.name} could not be written. The file came out incomplete. Is the disk full?")
    check_room(path)


def _reads_back(path: Path, checksums: dict[tuple[int, ...], int]) -> bool:
    """GDAL writes blocks when it chooses, and one that fails is afterwards just a hole in the surface."""
    raster = gdal.Open(str(path))
    return raster is not None and all(
        zlib.crc32(raster.ReadRaster(*window) or b"") == checksum for window, checksum in checksums.items()
    )
