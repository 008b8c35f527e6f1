import json

import numpy as np
import pytest

from support.qgis_app import gdal, rows, run
from support.shared import shared

SOIL = ["soil", "", 19, 8, 33, "", ""]


def test_profiles_of_lidar_match_gdals_own_bilinear_resampling():
    folder = shared("data/france_50cm")
    dem = str(folder / "exemple_mnt.tif")
    lines = run("sectionsalongroad", ROAD=f"{folder}/exemple_bdtopo.gpkg|layername=troncon_de_route")["OUTPUT"]
    sections = rows(run("extractprofiles", SECTIONS=lines, DEM=dem)["OUTPUT"])
    assert sum(row["ch_to"] - row["ch_from"] for row in sections) == pytest.approx(429, abs=1)
    for x, y, z in sections[5]["points"][::40]:
        box = (x - 0.01, y - 0.01, x + 0.01, y + 0.01)
        cell = gdal.Warp("", dem, format="MEM", outputBounds=box, width=1, height=1, resampleAlg="bilinear")
        assert z == pytest.approx(np.frombuffer(cell.ReadRaster(), np.float32)[0], abs=0.001)


def test_a_gps_track_in_degrees_over_a_dem_with_voids():
    folder = shared("data/innsbruck_5m")
    job = {"ROAD": f"{folder}/rumer-alm-513.gpx|layername=tracks", "DEM": str(folder / "avaAlr.tif")}
    solved = [
        row for row in rows(run("analysecorridor", **job, STRATA_ROWS=SOIL, SPACING=500)["OUTPUT"]) if row["fs"]
    ]
    assert len(solved) > 3
    assert all("cells are 5 m across" in row["warnings"] for row in solved)


def test_lidar_in_us_feet_comes_out_in_metres():
    folder = shared("data/oso_usft")
    job = {"ROAD": str(folder / "road_model-traced.geojson"), "DEM": str(folder / "Ososlid2014_f_6ftgrid.tif")}
    row = rows(run("analysecorridor", **job, STRATA_ROWS=SOIL, SPACING=150)["OUTPUT"])[1]
    x, z = np.array(json.loads(row["model"])["ground"]).T
    (east, north, _), *_, (east_end, north_end, _) = row["points"]
    assert x[[0, -1]].tolist() == [-40, 40]
    assert np.hypot(east_end - east, north_end - north) == pytest.approx(80 * 3937 / 1200)
    dem = gdal.Open(job["DEM"])
    column, line = gdal.ApplyGeoTransform(gdal.InvGeoTransform(dem.GetGeoTransform()), east, north)
    feet = np.frombuffer(dem.ReadRaster(int(column), int(line), 1, 1), np.float32)[0]
    assert z[0] == pytest.approx(feet * 1200 / 3937, abs=1)
