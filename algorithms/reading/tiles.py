"""A folder of DEM tiles as one raster layer, through a GDAL virtual mosaic."""

from __future__ import annotations

import os
import tempfile
from contextlib import ExitStack
from pathlib import Path
from typing import NamedTuple

from osgeo import gdal
from qgis.core import QgsRasterLayer

from ...engine.model.errors import InputError
from ..framework.crs import Crs, quiet_gdal
from ..framework.input_layer import InputLayer
from ..framework.log import Log

SUFFIXES = (".tif", ".tiff", ".asc", ".img", ".bil", ".flt", ".hgt", ".dem", ".dt2", ".xyz", ".sdat", ".grd")
MAX_TILES = 20_000
# The mosaic's own, for where it has no tile. It lies under any land.
_NO_DATA = -32768


class _Tile(NamedTuple):
    path: Path
    crs: Crs
    cell: float
    # The band's unit, scale and offset.
    values: tuple[str, float, float]


def tiles_crs(folder: Path, title: str) -> Crs:
    return next(filter(None, (_tile(path, title).crs for path in _paths(folder, title))), Crs())


def tile_mosaic(folder: Path, title: str, log: Log, cleanup: ExitStack) -> InputLayer:
    """Where tiles overlap, the finest holds."""
    tiles = sorted((_tile(path, title) for path in _paths(folder, title)), key=lambda tile: -tile.cell)
    crs = next((tile.crs for tile in tiles if tile.crs), Crs())
    for tile in tiles:
        if tile.crs and not tile.crs.is_same(crs):
            raise InputError(
                f"{title}: {tile.path.name} is in {tile.crs.label}, and others in {crs.label}. Reproject it."
            )
        if tile.values != tiles[0].values:
            raise InputError(
                f"{title}: {tile.path.name} and {tiles[0].path.name} differ in the unit, scale or offset of "
                "their heights. Keep one kind in the folder."
            )
    if tiles[0].cell > 1.5 * tiles[-1].cell:
        log.warn(
            f"{title}: the cells are from {tiles[-1].cell:g} to {tiles[0].cell:g} across. Coarser tiles, such as "
            f"{tiles[0].path.name}, flatten cuts and fills, so factors there may be too high."
        )
    scratch = cleanup.enter_context(tempfile.TemporaryDirectory(prefix="slopecorridor-"))
    path = str(Path(scratch, "tiles.vrt"))
    if not _write_mosaic(path, tiles, crs):
        raise InputError(f"{title}: GDAL cannot join the tiles. They must be north-up, with the same bands.")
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


def _tile(path: Path, title: str) -> _Tile:
    with quiet_gdal():
        dataset = gdal.Open(str(path))
        if dataset and dataset.RasterCount and (place := dataset.GetGeoTransform(can_return_null=True)):
            band, reference = dataset.GetRasterBand(1), dataset.GetSpatialRef()
            values = (band.GetUnitType(), band.GetScale() or 1.0, band.GetOffset() or 0.0)
            return _Tile(path, Crs.parse(reference.ExportToWkt() if reference else ""), abs(place[1]), values)
    raise InputError(f"{title}: {path.name} is damaged, or is not a raster with a place on the map.")


def _write_mosaic(path: str, tiles: list[_Tile], crs: Crs) -> bool:
    """GDAL leaves out a tile that does not suit the first, with only a warning."""
    with quiet_gdal():
        # Text grids are whole numbers or not by chance, and a mosaic needs one type.
        parts = [f"{path}.{i}.vrt" for i in range(len(tiles))]
        for part, tile in zip(parts, tiles):
            gdal.Translate(part, str(tile.path.absolute()), outputType=gdal.GDT_Float32, bandList=[1])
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
        unit, scale, offset = tiles[0].values
        band.SetUnitType(unit)
        band.SetScale(scale)
        band.SetOffset(offset)
        mosaic.FlushCache()
        return True
    return False
