import numpy as np
import pytest

from support.qgis_app import core, gdal, refusal, rows, run
from support.qgis_sites import ACADS_BISHOP, ACADS_SOIL, CENTRE, UTM, Site, acads, feature_layer, plane, reference

US_FOOT = 1200 / 3937


def acads_contours():
    """Each metre up the face, and the two that edge its level ground."""
    return [
        np.array([(east, -65, acads(east, 0)), (east, 65, acads(east, 0))]) for east in (-65, *range(5, 26, 2), 65)
    ]


def acads_points():
    """Scattered, with the toe and the crest picked up as a surveyor would."""
    scattered = np.random.default_rng(1).uniform((-60, -20), (60, 20), (700, 2))
    plan = np.vstack([scattered, [(east, north) for east in (5, 25) for north in range(-20, 21, 2)]])
    return np.column_stack([plan, acads(*plan.T)])


def in_z(site, kind, shapes, crs=UTM, unit=1):
    shapes = map(np.atleast_2d, shapes)
    return feature_layer(
        kind, crs, [np.column_stack([site.to_map(s[:, :2], crs), s[:, 2] / unit]) for s in shapes]
    )


def profile(site, log=None, **ground):
    lines = run("sectionsalongroad", ROAD=site.road([(0, 0), (0, 3)]))["OUTPUT"]
    (row,) = rows(run("extractprofiles", log, SECTIONS=lines, **ground)["OUTPUT"])
    return row, *(np.array(row["points"]) - (*CENTRE, 0)).T


@pytest.mark.parametrize("source", ["DEM", "CONTOURS", "POINTS"])
@pytest.mark.parametrize(
    ("crs", "unit"), [("EPSG:32610", 1), ("EPSG:3857", 1), ("EPSG:4326", 1), ("EPSG:2927", US_FOOT)]
)
def test_one_slope_in_every_form_and_crs_has_the_published_factor(tmp_path, source, crs, unit):
    site = Site(tmp_path, "EPSG:32610", (500_000, 5_150_000))
    ground = {
        "DEM": lambda: site.dem(lambda east, north: acads(east, north) / unit, crs),
        "CONTOURS": lambda: in_z(site, "LineStringZ", acads_contours(), crs, unit),
        "POINTS": lambda: in_z(site, "PointZ", acads_points(), crs, unit),
    }[source]()
    job = {"ROAD": site.road(crs=crs), source: ground, "STRATA_ROWS": ACADS_SOIL, "SPACING": 99, "WORKERS": 1}
    (row,) = rows(run("analysecorridor", **job)["OUTPUT"])
    # Within 1% each, so any two are within 2%.
    assert row["fs"] == pytest.approx(ACADS_BISHOP, rel=0.01)


@pytest.mark.parametrize("written", [float, lambda height: f"{height:.1f}".replace(".", ",")])
def test_heights_may_be_in_a_field(site, written):
    lines = acads_contours()
    plans = [site.to_map(line[:, :2], UTM) for line in lines]
    layer = feature_layer("LineString", UTM, plans, level=[written(line[0, 2]) for line in lines])
    _, east, north, height = profile(site, CONTOURS=layer, ELEVATION_FIELD="LEVEL")
    assert east[[0, -1]].tolist() == [-40, 40]
    assert height == pytest.approx(acads(east, north), abs=0.002)


def test_contours_with_no_heights_are_refused_with_the_fields_that_might_hold_them(site):
    layer = feature_layer(
        "LineString", UTM, [site.to_map(line[:, :2], UTM) for line in acads_contours()], level=[1.0] * 13
    )
    assert "has no heights in Z" in (message := refusal("analysecorridor", **site.job(DEM=None, CONTOURS=layer)))
    assert "number fields are: level" in message
    assert "has no field 'z'" in refusal(
        "analysecorridor", **site.job(DEM=None, CONTOURS=layer, ELEVATION_FIELD="z")
    )


def test_lines_with_no_z_in_a_drawing_are_left_out_and_counted(site, log):
    fence = np.array([(-30, -30, 0), (30, 30, 0)])
    gpkg = run("native:savefeatures", INPUT=in_z(site, "LineStringZ", [fence, *acads_contours()]))["OUTPUT"]
    gdal.VectorTranslate(drawing := str(site.folder / "plan.dxf"), gpkg, format="DXF")
    _, east, north, height = profile(site, log, CONTOURS=drawing)
    assert height == pytest.approx(acads(east, north), abs=0.002)
    assert "1 of 14 were left out" in log.warnings


def test_duplicates_are_merged_and_a_blunder_is_reported(site, log):
    plan = np.random.default_rng(2).uniform(-55, 55, (900, 2))
    points = np.column_stack([plan, plane(*plan.T)])
    layer = in_z(site, "PointZ", [*points, *points[:7], (10, 0.2, plane(10, 0.2) - 25)])
    row, east, north, height = profile(site, log, POINTS=layer)
    assert height == pytest.approx(plane(east, north), abs=0.002)
    assert "Duplicate points were merged: 7" in log.infos
    assert "x 500010, y 5000000.2 (-25.0 m" in log.warnings
    assert "blunder" in row["warnings"]


def test_break_lines_and_points_work_together(site):
    edges = [np.array([(east, -60, acads(east, 0)), (east, 60, acads(east, 0))]) for east in (5, 25)]
    spots = [(east, north, acads(east, 0)) for east in (-50, -35, -20, -5, 35, 50) for north in range(-52, 60, 15)]
    _, east, north, height = profile(
        site, CONTOURS=in_z(site, "LineStringZ", edges), POINTS=in_z(site, "PointZ", spots)
    )
    assert east[[0, -1]].tolist() == [-40, 40]
    assert height == pytest.approx(acads(east, north), abs=0.002)


def test_the_ground_is_given_once(site):
    assert "not both" in refusal("analysecorridor", **site.job(POINTS=in_z(site, "PointZ", acads_points())))
    assert "The ground is required" in refusal("analysecorridor", **site.job(DEM=None))


@pytest.mark.parametrize(
    ("source", "name"), [("CONTOURS", "a.gpkg"), ("CONTOURS", "a.shp"), ("POINTS", "a.gpkg"), ("DEM", "a.vrt")]
)
@pytest.mark.parametrize(("crs", "unit"), [("EPSG:2926+5703", 1), ("EPSG:26910+6360", US_FOOT)])
def test_the_vertical_crs_of_a_file_gives_the_unit_of_heights(tmp_path, log, source, name, crs, unit):
    site, plan, path = Site(tmp_path, "EPSG:26910", (550_000, 5_300_000)), crs.split("+")[0], str(tmp_path / name)
    if source == "DEM":
        dem = site.dem(lambda east, north: acads(east, north) / unit, plan)
        gdal.Translate(path, dem, outputSRS=reference(crs).ExportToWkt())
    else:
        kind, shapes = ("PointZ", acads_points()) if source == "POINTS" else ("LineStringZ", acads_contours())
        flat = run("native:savefeatures", INPUT=in_z(site, kind, shapes, plan, unit))["OUTPUT"]
        if name.endswith("gpkg"):
            # The file's first layer is another, with no vertical CRS.
            gdal.VectorTranslate(path, flat, layerName="other")
        mode = {"accessMode": "update", "layerName": "ground"} if name.endswith("gpkg") else {}
        gdal.VectorTranslate(path, flat, dstSRS=crs, reproject=False, **mode)
        path += "|layername=ground" * bool(mode)
    job = {"ROAD": site.road(crs=plan), source: path, "STRATA_ROWS": ACADS_SOIL, "SPACING": 99, "WORKERS": 1}
    assert rows(run("analysecorridor", log, **job)["OUTPUT"])[0]["fs"] == pytest.approx(ACADS_BISHOP, rel=0.01)
    assert "as the data says" in log.infos


def test_a_crs_set_on_the_layer_holds_over_its_files(site):
    flat = run("native:savefeatures", INPUT=in_z(site, "LineStringZ", acads_contours()))["OUTPUT"]
    gdal.VectorTranslate(path := str(site.folder / "wrong.gpkg"), flat, dstSRS="EPSG:26910+6360", reproject=False)
    layer = core.QgsVectorLayer(path)
    layer.setCrs(core.QgsCoordinateReferenceSystem(UTM))
    _, east, north, height = profile(site, CONTOURS=layer)
    assert height == pytest.approx(acads(east, north), abs=0.002)
