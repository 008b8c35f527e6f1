"""A synthetic site: a kilometre of hill road, with cuts through spurs and fills across gullies.

A bypass that is not yet built runs north of it, through a cutting and then over an embankment.
Nothing here was surveyed or tested. The soils, the terrain and the place on the map are made up.

    python3 examples/synthetic_site.py FOLDER
"""

from __future__ import annotations

import sys
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np
from osgeo import gdal, ogr, osr
from scipy.spatial import cKDTree

LABEL = "Synthetic example for Slope Corridor: not a real place"
EPSG = 32644
ORIGIN = (320_000.0, 3_350_000.0)
CELL = 1.0
# The road's extent from west to east, and the ground beyond it, in metres.
LENGTH, MARGIN = 940.0, 60.0
FORMATION_HALF_WIDTH = 4.5

STRATA = f"""\
# {LABEL}
name,thickness (m),unit_weight (kN/m3),unit_weight_sat (kN/m3),cohesion (kPa),friction_angle (deg)
Colluvium,1.5,18,19,10,32
Residual soil,4,19,20,18,32
Weathered rock,,22,23,45,36
"""
BYPASS_STRATA = f"""\
# {LABEL}
name,role,thickness (m),unit_weight (kN/m3),unit_weight_sat (kN/m3),cohesion (kPa),friction_angle (deg)
Embankment,fill,,20,21,5,34
Colluvium,,1.5,18,19,10,32
Residual soil,,4,19,20,18,32
Weathered rock,,,22,23,45,36
"""
# The bypass is straight and level: its west and east ends, its northing and its height.
BYPASS_X, BYPASS_Y, BYPASS_Z = (250.0, 500.0), 45.0, 1228.0


class Site(NamedTuple):
    road: Path
    dem: Path
    strata: Path

    @classmethod
    def within(cls, folder: Path) -> Site:
        return cls(folder / "synthetic_road.gpkg", folder / "synthetic_dem.tif", folder / "synthetic_strata.csv")


def write_site(folder: Path) -> Site:
    folder.mkdir(parents=True, exist_ok=True)
    site = Site.within(folder)
    crs = osr.SpatialReference()
    crs.ImportFromEPSG(EPSG)
    x = np.linspace(0, LENGTH, 471)
    _write_road(site.road, crs, x, _road_y(x))
    _write_dem(site.dem, crs, _ground)
    _write_road(folder / "synthetic_bypass.gpkg", crs, np.array(BYPASS_X), np.full(2, BYPASS_Y))
    _write_dem(folder / "synthetic_bypass_design.tif", crs, _bypass)
    (folder / "synthetic_bypass_strata.csv").write_text(BYPASS_STRATA, encoding="utf-8")
    site.strata.write_text(STRATA, encoding="utf-8")
    return site


def _road_y(x: np.ndarray) -> np.ndarray:
    return 45 * np.sin(x / 85)


def _road_z(x: np.ndarray) -> np.ndarray:
    return 1200 + 0.04 * x


def _bump(x: np.ndarray, centre: float, width: float) -> np.ndarray:
    return np.exp(-(((x - centre) / width) ** 2))


def _hillside(x: np.ndarray, y: np.ndarray) -> np.ndarray:
    """Before the road was built. It rises to the north, and levels out above and below."""
    gradient = 0.2 + 0.42 * _bump(x, 270, 90) + 0.3 * _bump(x, 690, 100)
    spurs = 5 * _bump(x, 80, 35) + 7 * _bump(x, 270, 50) + 4 * _bump(x, 850, 35)
    gullies = 4 * _bump(x, 470, 35) + 7 * _bump(x, 680, 45)
    return _road_z(x) + spurs - gullies + 30 * gradient * np.tanh((y - _road_y(x)) / 30)


def _ground(x: np.ndarray, y: np.ndarray) -> np.ndarray:
    along = np.arange(-MARGIN, LENGTH + MARGIN, 0.25)
    distance, nearest = cKDTree(np.column_stack([along, _road_y(along)])).query(np.stack([x, y], axis=-1))
    level, beyond = _road_z(along[nearest]), np.maximum(distance - FORMATION_HALF_WIDTH, 0)
    # Cuts stand at 1.5 to 1, and fills at 1 to 1.25.
    return np.clip(_hillside(x, y), level - beyond / 1.25, level + 1.5 * beyond)


def _bypass(x: np.ndarray, y: np.ndarray) -> np.ndarray:
    """Its finished surface, with cuts at 1 to 1 and fills at 1 to 1.5."""
    beyond = np.maximum(np.abs(y - BYPASS_Y) - FORMATION_HALF_WIDTH, 0)
    within, finished = (x > BYPASS_X[0] - 5) & (x < BYPASS_X[1] + 5), np.full(x.shape, np.nan)
    natural, beyond = _ground(x[within], y[within]), beyond[within]
    finished[within] = np.clip(natural, BYPASS_Z - beyond / 1.5, BYPASS_Z + beyond)
    return finished


def _write_dem(
    path: Path, crs: osr.SpatialReference, heights: Callable[[np.ndarray, np.ndarray], np.ndarray]
) -> None:
    west, north = -MARGIN, 45 + MARGIN
    x, y = np.meshgrid(
        np.arange(west, LENGTH + MARGIN, CELL) + CELL / 2, np.arange(north, -north, -CELL) - CELL / 2
    )
    rows, columns = x.shape
    dem = gdal.GetDriverByName("GTiff").Create(str(path), columns, rows, 1, gdal.GDT_Float32, ["COMPRESS=DEFLATE"])
    dem.SetGeoTransform((ORIGIN[0] + west, CELL, 0, ORIGIN[1] + north, 0, -CELL))
    dem.SetProjection(crs.ExportToWkt())
    dem.SetMetadataItem("TIFFTAG_IMAGEDESCRIPTION", LABEL)
    dem.GetRasterBand(1).SetUnitType("m")
    dem.GetRasterBand(1).SetNoDataValue(np.nan)
    dem.GetRasterBand(1).WriteRaster(0, 0, columns, rows, heights(x, y).astype(np.float32).tobytes())


def _write_road(path: Path, crs: osr.SpatialReference, x: np.ndarray, y: np.ndarray) -> None:
    path.unlink(missing_ok=True)
    package = ogr.GetDriverByName("GPKG").CreateDataSource(str(path))
    layer = package.CreateLayer(path.stem, crs, ogr.wkbLineString, [f"DESCRIPTION={LABEL}"])
    line = ogr.Geometry(ogr.wkbLineString)
    for east, north in zip(x + ORIGIN[0], y + ORIGIN[1]):
        line.AddPoint_2D(east, north)
    feature = ogr.Feature(layer.GetLayerDefn())
    feature.SetGeometry(line)
    layer.CreateFeature(feature)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit("Usage: synthetic_site.py FOLDER")
    gdal.UseExceptions()
    print(*write_site(Path(sys.argv[1])), sep="\n")
