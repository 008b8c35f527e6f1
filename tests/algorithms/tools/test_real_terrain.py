import json
import re

import numpy as np
import pytest

from support.qgis_app import core, gdal, ogr, rows, run
from support.qgis_sites import Site, line_layer
from support.shared import shared

SOIL = ["soil", "", 19, 8, 33, "", ""]


def test_profiles_of_lidar_match_gdals_own_bilinear_resampling():
    folder = shared("data/france_50cm")
    dem = str(folder / "exemple_mnt.tif")
    lines = run(
        "sectionsalongroad", HALF_WIDTH=40, ROAD=f"{folder}/exemple_bdtopo.gpkg|layername=troncon_de_route"
    )["OUTPUT"]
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
    assert all("cells are 5 m across" in row["notes"] for row in solved)


def test_lidar_in_us_feet_comes_out_in_metres():
    folder = shared("data/oso_usft")
    job = {"ROAD": str(folder / "road_model-traced.geojson"), "DEM": str(folder / "Ososlid2014_f_6ftgrid.tif")}
    row = rows(run("analysecorridor", **job, STRATA_ROWS=SOIL, SPACING=150, HALF_WIDTH=40)["OUTPUT"])[1]
    x, z = np.array(json.loads(row["model"])["ground"]).T
    (east, north, _), *_, (east_end, north_end, _) = row["points"]
    assert x[[0, -1]].tolist() == [-40, 40]
    assert np.hypot(east_end - east, north_end - north) == pytest.approx(80 * 3937 / 1200)
    dem = gdal.Open(job["DEM"])
    column, line = gdal.ApplyGeoTransform(gdal.InvGeoTransform(dem.GetGeoTransform()), east, north)
    feet = np.frombuffer(dem.ReadRaster(int(column), int(line), 1, 1), np.float32)[0]
    assert z[0] == pytest.approx(feet * 1200 / 3937, abs=1)


def analysed(road, crs=None, **job):
    job = {"ROAD": line_layer(f"LINESTRING({road})", crs=crs), "STRATA_ROWS": SOIL, "WORKERS": 1, **job}
    sections = rows(run("analysecorridor", **job)["OUTPUT"])
    assert [row["status"] for row in sections] == ["ok"] * len(sections)
    return sections


def test_contours_of_the_lidar_give_factors_near_its_own(tmp_path):
    folder = shared("data/france_50cm")
    dem, contours = str(folder / "exemple_mnt.tif"), str(tmp_path / "contours.gpkg")
    raster, file = gdal.Open(dem), gdal.GetDriverByName("GPKG").Create(contours, 0, 0, 0, gdal.GDT_Unknown)
    layer = file.CreateLayer("contours", raster.GetSpatialRef(), ogr.wkbLineString25D)
    gdal.ContourGenerateEx(raster.GetRasterBand(1), layer, ["LEVEL_INTERVAL=0.5"])
    del layer, file
    job = {"ROAD": f"{folder}/exemple_bdtopo.gpkg|layername=troncon_de_route", "STRATA_ROWS": SOIL, "WORKERS": 1}
    own, contoured = (
        [row["fs"] for row in rows(run("analysecorridor", **job, **ground, SPACING=40)["OUTPUT"])]
        for ground in ({"DEM": dem}, {"CONTOURS": contours})
    )
    assert [fs is None for fs in contoured] == [fs is None for fs in own]
    differences = np.abs([b / a - 1 for a, b in zip(own, contoured) if a])
    # The worst is a boulder 3 m high, whose top lies between two contours. docs/ground.md has the whole spread.
    assert np.median(differences) < 0.01
    assert differences.max() < 0.07


@pytest.mark.parametrize(
    ("file", "road", "crs", "field", "interval"),
    [
        ("j5508_contours.shp", "148.9 -37.3,148.91 -37.31", "EPSG:4326", "ELEVATION", 50),
        ("7111_7114.dxf", "179800 303280,180100 303430", None, None, 5),
    ],
)
def test_profiles_of_real_contours_cross_each_at_its_own_height(file, road, crs, field, interval):
    path = str(shared(f"data/contours/{file}"))
    row = analysed(road, crs, CONTOURS=path, ELEVATION_FIELD=field, SPACING=5000, HALF_WIDTH=20 * interval)[0]
    assert f"contours are {interval} m apart" in row["notes"]
    points = np.array(row["points"])
    line = core.QgsGeometry.fromPolylineXY([core.QgsPointXY(*point[:2]) for point in points[[0, -1]]])
    contours = core.QgsVectorLayer(path if field else f"{path}|geometrytype=LineString25D")
    crossings = [
        (np.hypot(point.x() - points[0, 0], point.y() - points[0, 1]), level)
        for feature in contours.getFeatures(line.boundingBox())
        if (level := feature[field] if field else feature.geometry().vertexAt(0).z()) > 0
        and line.intersects(feature.geometry())
        for point in map(core.QgsGeometry.asPoint, feature.geometry().intersection(line).asGeometryCollection())
    ]
    distances, levels = np.array(crossings).T
    assert np.interp(distances, np.hypot(*(points - points[0]).T[:2]), points[:, 2]) == pytest.approx(
        levels, abs=0.1
    )


@pytest.mark.parametrize(
    ("file", "options", "count", "road", "height"),
    [
        # Each road starts on a point of the file.
        (
            "topo0.asc",
            {"COLUMNS": "PNEZD", "XY_UNIT": "us-ft"},
            1311,
            "1455530.75412 538488.14912,1455400 538500",
            682.48019 * 1200 / 3937,
        ),
        ("Test.txt", {"COLUMNS": "PENZD"}, 446, "507837.486 4273076.186,507830 4273000", 68.234),
    ],
)
def test_a_real_survey_runs_through_to_factors(file, options, count, road, height):
    points = run("importsurvey", INPUT=str(shared(f"data/survey/{file}")), **options)["OUTPUT"]
    assert points.featureCount() == count
    ground = json.loads(analysed(road, POINTS=points, SPACING=30, HALF_WIDTH=20)[0]["model"])["ground"]
    assert dict(map(tuple, ground))[0] == pytest.approx(height, abs=0.002)


def test_a_real_landxml_surface_is_followed_triangle_by_triangle():
    path = shared("data/survey/3D_modell_underlag_skyfall_20230915.xml")
    lines = run("importsurvey", INPUT=str(path), BREAK_LINES="TEMPORARY_OUTPUT")["BREAK_LINES"]
    (row,) = analysed("155668 6407460,155667 6407467", "EPSG:3007", CONTOURS=lines, SPACING=99)
    text = path.read_text(encoding="utf-8")
    corners = {
        key: np.array(value.split(), float)[[1, 0, 2]] for key, value in re.findall(r'<P id="(\d+)">(.*?)<', text)
    }
    faces = np.array([[corners[key] for key in face.split()] for face in re.findall(r"<F [^>]*>(.*?)<", text)])
    for point in np.array(row["points"])[5::20]:
        spokes = faces[..., :2] - point[:2]
        ahead, behind = np.roll(spokes, -1, axis=1), np.roll(spokes, 1, axis=1)
        areas = ahead[..., 0] * behind[..., 1] - ahead[..., 1] * behind[..., 0]
        face = np.abs(np.sign(areas).sum(axis=1)).argmax()
        assert point[2] == pytest.approx(np.average(faces[face, :, 2], weights=areas[face]), abs=0.01)


@pytest.mark.parametrize(
    ("file", "count", "place", "bottoms"),
    [
        ("glenelly_road.ags", 1, (254239.65, 391880.45), {"MADE GROUND": 0.5, "PEAT": 1.1, "GRAVEL": 4.8}),
        ("portadown.ags", 27, (300630.12, 355491.84), {"TOPSOIL": 0.3}),
    ],
)
def test_real_boreholes_give_their_logs_to_a_section_through_them(tmp_path, file, count, place, bottoms):
    path, site = str(shared(f"data/boreholes/{file}")), Site(tmp_path, "EPSG:29903", place)
    layer = run("importboreholes", INPUT=path, CRS=site.true_crs, STRATUM_NAMES="principal-soil")["OUTPUT"]
    assert len(layer.uniqueValues(layer.fields().lookupField("borehole"))) == count
    soils = [cell for name in {row["stratum"] for row in rows(layer)} - {None} for cell in (name, *SOIL[1:])]
    dem = site.dem(lambda east, north: 50 - np.clip(east / 2 - 3, 0, 5), site.true_crs, cell=2)
    road = f"{place[0]} {place[1]},{place[0]} {place[1] + 3}"
    (row,) = analysed(road, site.true_crs, DEM=dem, BOREHOLES=layer, STRATA_ROWS=soils)
    layers = json.loads(row["model"])["layers"][:-1]
    depths = [round(50 - np.interp(0, *np.array(item["bottom"]).T), 2) for item in layers]
    found = [(item["material"], depth) for item, depth, top in zip(layers, depths, [0, *depths]) if depth > top]
    assert (found[: len(bottoms)], row["borehole_distance"]) == (list(bottoms.items()), 0)


def test_srtm_in_degrees_is_flagged_as_coarse():
    dem = str(shared("data/andorra_4326/srtm_andorra.tif"))
    row = analysed("1.53 42.53,1.531 42.531", "EPSG:4326", DEM=dem, SPACING=999, HALF_WIDTH=200)[0]
    # Three seconds of latitude.
    assert "cells are 93 m across" in row["notes"]
