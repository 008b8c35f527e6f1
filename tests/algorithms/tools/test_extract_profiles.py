import gc
import sys
from pathlib import Path

import numpy as np
import pytest

from support.qgis_app import core, gdal, refusal, rows, run
from support.qgis_sites import CENTRE, plane


@pytest.fixture(params=["rasterio", "without rasterio"])
def profile(request, site, monkeypatch):
    if request.param == "rasterio":
        pytest.importorskip("rasterio")
    else:
        monkeypatch.setitem(sys.modules, "rasterio", None)

    def profile(dem, log=None):
        lines = run("sectionsalongroad", HALF_WIDTH=40, ROAD=site.road([(0, 0), (0, 3)]))["OUTPUT"]
        (row,) = rows(run("extractprofiles", log, SECTIONS=lines, DEM=dem)["OUTPUT"])
        return row, *(np.array(row["points"]) - (*CENTRE, 0)).T

    return profile


def with_hole(code, ground=plane):
    return lambda east, north: np.where((east > 20) & (east < 24), code, ground(east, north))


def centimetres(east, north):
    return (plane(east, north) - 400) * 100


DEMS = {
    "plain": lambda site: site.dem(plane),
    "rotated": lambda site: site.dem(plane, turn=25),
    "scaled integers": lambda site: site.dem(centimetres, cell=2, kind=gdal.GDT_Int16, Scale=0.01, Offset=400),
    "vrt": lambda site: gdal.BuildVRT(str(site.folder / "mosaic.vrt"), [site.dem(plane)]).GetDescription(),
}


@pytest.mark.parametrize("kind", DEMS)
def test_a_plane_stays_a_plane(site, profile, kind):
    row, east, north, height = profile(DEMS[kind](site))
    assert east[[0, -1]].tolist() == [-40, 40]
    assert height == pytest.approx(plane(east, north), abs=0.0006)
    assert row["warnings"] is None


def masked(site):
    dem = gdal.Open(site.dem(plane), gdal.GA_Update)
    dem.CreateMaskBand(gdal.GMF_PER_DATASET)
    mask = np.full((280, 280), 255, np.uint8)
    mask[:, 180:188] = 0
    dem.GetRasterBand(1).GetMaskBand().WriteRaster(0, 0, 280, 280, mask.tobytes())
    return dem.GetDescription()


def set_in_qgis(site):
    layer = core.QgsRasterLayer(site.dem(with_hole(503.33)))
    layer.dataProvider().setUserNoDataValue(1, [core.QgsRasterRange(503.33, 503.33)])
    return layer


HOLES = {
    "nan": lambda site: site.dem(with_hole(np.nan)),
    "declared": lambda site: site.dem(with_hole(503.33), NoDataValue=503.33),
    "undeclared -9999": lambda site: site.dem(with_hole(-9999)),
    "undeclared -3.4e38": lambda site: site.dem(with_hole(-3.4e38)),
    "undeclared 0": lambda site: site.dem(with_hole(0)),
    "declared and scaled": lambda site: site.dem(
        with_hole(7, centimetres), kind=gdal.GDT_Int16, Scale=0.01, Offset=400, NoDataValue=7
    ),
    "a mask band": masked,
    "set in QGIS": set_in_qgis,
}


@pytest.mark.parametrize("kind", HOLES)
def test_missing_data_cuts_the_profile(site, profile, kind):
    row, east, north, height = profile(HOLES[kind](site))
    assert east[[0, -1]].tolist() == [-40, 19.75]
    assert height == pytest.approx(plane(east, north), abs=0.006)
    assert "Cut short at 19.75 m of 40 m on the right" in row["notes"]


def test_both_readers_give_the_same_profiles_of_rough_ground(site, monkeypatch):
    dem = site.dem(
        lambda east, north: np.random.default_rng(3).uniform(300, 310, len(east)), "EPSG:4326", cell=0.4
    )
    lines = run("sectionsalongroad", HALF_WIDTH=40, ROAD=site.road([(-60, -50), (65, 60)]))["OUTPUT"]
    first = rows(run("extractprofiles", SECTIONS=lines, DEM=dem)["OUTPUT"])
    monkeypatch.setitem(sys.modules, "rasterio", None)
    assert rows(run("extractprofiles", SECTIONS=lines, DEM=dem)["OUTPUT"]) == first
    assert sum(row["status"] == "ok" for row in first) > 10


def test_coarse_cells_are_flagged_with_their_size(site, profile, log):
    row, *_ = profile(site.dem(plane, "EPSG:4326", cell=10), log)
    assert "cells are 10 m across" in row["notes"]
    assert "cells are 10 m across" in log.warnings


def test_a_damaged_dem_is_not_read_as_ground(site, profile):
    mosaic = DEMS["vrt"](site)
    (site.folder / "dem.tif").write_bytes((site.folder / "dem.tif").read_bytes()[:20_000])
    row, *_ = profile(mosaic)
    assert row["status"] != "ok"


def test_a_picture_is_refused(site):
    picture = str(site.folder / "photo.tif")
    gdal.Translate(picture, site.dem(plane), bandList=[1, 1, 1], outputType=gdal.GDT_Byte)
    assert "not a grid of heights" in refusal("analysecorridor", **site.job(DEM=picture))


def test_drawn_lines_are_centred_on_their_middle(site):
    lines = site.road([(-10, 0), (20, 0)], [(0, 0), (10, 5), (20, 0)])
    straight, bent = rows(run("extractprofiles", SECTIONS=lines, DEM=site.dem(plane))["OUTPUT"])
    assert (straight["x_start"], straight["points"][0][2], straight["points"][-1][2]) == (-15, 495, 510)
    assert "not straight" in bent["status"]


@pytest.mark.skipif(not Path("/proc/self/fd").is_dir(), reason="needs Linux's list of open files")
@pytest.mark.parametrize("turn", [0, 20])
def test_a_run_leaves_the_dem_closed(profile, site, turn):
    dem = site.dem(plane, turn=turn)
    profile(dem)
    gc.collect()
    assert Path(dem) not in [link.resolve() for link in Path("/proc/self/fd").iterdir()]
