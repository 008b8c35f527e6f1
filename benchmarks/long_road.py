"""A synthetic hill road of any length, with a 1 m DEM that has data only near it."""

from pathlib import Path

import numpy as np
from osgeo import gdal, ogr, osr

from slopecorridor.examples.synthetic_site import STRATA, Site

ORIGIN = np.array([460_000.0, 3_350_000.0])
BLOCK, REACH, NO_DATA = 256, 150, -9999


def write_long_road(folder: Path, length: float) -> Site:
    folder.mkdir(parents=True, exist_ok=True)
    site, crs = Site.within(folder), osr.SpatialReference()
    crs.ImportFromEPSG(32644)
    x = np.arange(0, length, 4.0)
    x = x[np.append(0, np.cumsum(np.hypot(4, np.diff(_road_y(x))))) <= length]
    site.strata.write_text(STRATA, encoding="utf-8")
    line = ogr.CreateGeometryFromWkt(
        f"LINESTRING({','.join(f'{a} {b}' for a, b in np.column_stack([x, _road_y(x)]) + ORIGIN)})"
    )
    package = ogr.GetDriverByName("GPKG").CreateDataSource(str(site.road))
    layer = package.CreateLayer("road", crs, ogr.wkbLineString)
    feature = ogr.Feature(layer.GetLayerDefn())
    feature.SetGeometry(line)
    layer.CreateFeature(feature)
    _write_dem(site.dem, crs, x)
    return site


def _road_y(x: np.ndarray) -> np.ndarray:
    return 4000 * np.sin(x / 9000) + 40 * np.sin(x / 110)


def _ground(x: np.ndarray, y: np.ndarray) -> np.ndarray:
    """Waves of unrelated lengths, so that no two sections are alike."""
    offset = (y - _road_y(x)) / np.hypot(1, _road_y(x + 0.5) - _road_y(x - 0.5))
    level, beyond = 1200 + 150 * np.sin(x / 4000), np.maximum(np.abs(offset) - 4.5, 0)
    hillside = 5 * np.sin(x / 47) + 2 * np.sin(x / 173) + (12 + 7 * np.sin(x / 310)) * np.tanh(offset / 30)
    roughness = 0.12 * np.sin(x / 1.7 + 3 * np.sin(y / 2.3)) + 0.3 * np.sin(y / 4.1 + x / 9)
    return level + np.clip(hillside + roughness, -beyond / 1.25, 1.5 * beyond)


def _write_dem(path: Path, crs: osr.SpatialReference, road_x: np.ndarray) -> None:
    west, north = -REACH, round(_road_y(road_x).max()) + REACH
    columns, rows = round(road_x[-1]) + 2 * REACH, north - round(_road_y(road_x).min()) + REACH
    options = ["TILED=YES", "SPARSE_OK=YES", "COMPRESS=DEFLATE", "BIGTIFF=YES"]
    dem = gdal.GetDriverByName("GTiff").Create(str(path), columns, rows, 1, gdal.GDT_Float32, options)
    dem.SetGeoTransform((ORIGIN[0] + west, 1, 0, ORIGIN[1] + north, 0, -1))
    dem.SetSpatialRef(crs)
    band = dem.GetRasterBand(1)
    band.SetNoDataValue(NO_DATA)
    for left in range(0, columns, BLOCK):
        x = west + np.arange(left, min(left + BLOCK, columns)) + 0.5
        top = max(north - round(_road_y(x).max()) - REACH, 0)
        y = north - np.arange(top, min(north - round(_road_y(x).min()) + REACH, rows)) - 0.5
        if len(y):
            band.WriteRaster(left, top, len(x), len(y), _ground(*np.meshgrid(x, y)).astype(np.float32).tobytes())
