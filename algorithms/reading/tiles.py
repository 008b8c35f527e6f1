"""A folder of DEM tiles as one raster layer, through a GDAL virtual mosaic."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Callable
from contextlib import ExitStack
from itertools import product
from pathlib import Path

import numpy as np
from osgeo import gdal
from qgis.core import QgsRasterLayer

from ...engine.formats.tables.units import unit_factor
from ...engine.model.errors import InputError
from ..framework.crs import Crs, quiet_gdal
from ..framework.input_layer import InputLayer
from ..framework.log import Log
from .dem import METRES_PER_DEGREE
from .tile_seams import Tile, check_seams

SUFFIXES = (".tif", ".tiff", ".asc", ".img", ".bil", ".flt", ".hgt", ".dem", ".dt2", ".xyz", ".sdat", ".grd")
MAX_TILES = 20_000
# The mosaic's own, for where it has no tile. It lies under any land.
_NO_DATA = -32768


def tiles_crs(folder: Path, title: str) -> Crs:
    return next(filter(None, (_tile(path, title).crs for path in _paths(folder, title))), Crs())


def tile_mosaic(
    folder: Path,
    title: str,
    road_in: Callable[[Crs], np.ndarray],
    unit: float | None,
    log: Log,
    cleanup: ExitStack,
) -> InputLayer:
    """Where tiles overlap, the finest holds. `road_in` gives the road's corners, and `unit` is a chosen one."""
    tiles = sorted((_tile(path, title) for path in _paths(folder, title)), key=lambda tile: -tile.cell)
    crs = next((tile.crs for tile in tiles if tile.crs), Crs())

    def values(tile: Tile) -> tuple[float, float, float]:
        return (
            round(unit_factor(tile.unit, "m") or crs.height_unit or crs.plan_unit or 1, 4),
            tile.scale,
            tile.offset,
        )

    for tile in tiles:
        if tile.crs and not tile.crs.is_same(crs):
            raise InputError(
                f"{title}: {tile.path.name} is in {tile.crs.label}, and others in {crs.label}. Reproject it."
            )
        if values(tile) != values(tiles[0]):
            raise InputError(
                f"{title}: {tile.path.name} and {tiles[0].path.name} differ in the unit, scale or offset of "
                "their heights. Keep one kind in the folder."
            )
    try:
        check_seams(
            tiles,
            road_in(crs),
            crs.plan_unit or (METRES_PER_DEGREE if crs else 1),
            unit or values(tiles[0])[0],
            log,
        )
    except InputError as error:
        raise InputError(f"{title}: {error}.") from error
    if tiles[0].cell > 1.5 * tiles[-1].cell:
        log.warn(
            f"{title}: the cells are from {tiles[-1].cell:g} to {tiles[0].cell:g} across. Coarser tiles, such as "
            f"{tiles[0].path.name}, flatten cuts and fills, so factors there may be too high."
        )
    scratch = cleanup.enter_context(tempfile.TemporaryDirectory(prefix="slopecorridor-"))
    path = str(Path(scratch, "tiles.vrt"))
    if not _write_mosaic(path, tiles, crs):
        raise InputError(
            f"{title}: GDAL cannot join the tiles. Merge them into one raster, and give that as the DEM."
        )
    layer = QgsRasterLayer(path, folder.name, "gdal")
    log.info(f"{title}: {len(tiles):,} tiles are read as one.")
    return InputLayer(title, layer, crs)


def _paths(folder: Path, title: str) -> list[Path]:
    if not folder.is_dir():
        raise InputError(f"{title}: {str(folder)!r} is missing, or is not a folder.")
    paths = []
    for parent, _, names in os.walk(folder):
        paths += [Path(parent, name) for name in names if name.lower().endswith(SUFFIXES) and name[0] != "."]
        if len(paths) > MAX_TILES:
            raise InputError(f"{title}: has over the limit of {MAX_TILES:,} tiles. Keep those near the road.")
    if not paths:
        raise InputError(f"{title}: has no file that ends in {', '.join(SUFFIXES)}. Unzip the tiles first.")
    return sorted(paths)


def _tile(path: Path, title: str) -> Tile:
    with quiet_gdal():
        dataset = gdal.Open(str(path))
        if dataset and dataset.RasterCount and (place := dataset.GetGeoTransform(can_return_null=True)):
            band, reference = dataset.GetRasterBand(1), dataset.GetSpatialRef()
            crs = Crs.parse(reference.ExportToWkt() if reference else "")
            cells = product((0, dataset.RasterXSize), (0, dataset.RasterYSize))
            box = np.sort([gdal.ApplyGeoTransform(place, *cell) for cell in cells], axis=0)[[0, -1]]
            return Tile(path, crs, place, box, band.GetUnitType(), band.GetScale() or 1.0, band.GetOffset() or 0.0)
    raise InputError(f"{title}: {path.name} is damaged, or is not a raster with a place on the map.")


def _write_mosaic(path: str, tiles: list[Tile], crs: Crs) -> bool:
    """GDAL leaves out a tile that does not suit the first, with only a warning."""
    with quiet_gdal():
        parts = [f"{path}.{i}.vrt" for i in range(len(tiles))]
        for part, tile in zip(parts, tiles):
            _write_part(part, tile)
        mosaic = gdal.BuildVRT(
            path,
            parts,
            resolution="highest",
            resampleAlg="bilinear",
            VRTNodata=_NO_DATA,
            allowProjectionDifference=True,
        )
        if mosaic is None or not set(map(Path, parts)) <= set(map(Path, mosaic.GetFileList())):
            return False
        mosaic.SetProjection(crs.wkt)
        band = mosaic.GetRasterBand(1)
        band.SetUnitType(next((tile.unit for tile in tiles if tile.unit), ""))
        band.SetScale(tiles[0].scale)
        band.SetOffset(tiles[0].offset)
        # Or QGIS reads every tile to style a layer that is never drawn.
        band.SetStatistics(0, 1, 0, 0)
        mosaic.FlushCache()
        return True
    return False


def _write_part(path: str, tile: Tile) -> None:
    """A mosaic needs one type, and north at the top. Text grids have either by chance."""
    is_north_up = tile.place[1] > 0 > tile.place[5] and not (tile.place[2] or tile.place[4])
    band = path if is_north_up else f"{path}.band.vrt"
    gdal.Translate(band, str(tile.path.absolute()), options="-of VRT -ot Float32 -b 1 -colorinterp gray")
    if not is_north_up:
        grid = {"outputBounds": tile.box.ravel().tolist(), "xRes": tile.cell, "yRes": tile.cell}
        gdal.Warp(path, band, format="VRT", resampleAlg="bilinear", dstNodata=_NO_DATA, **grid)
