import json

import numpy as np
import pytest

from support.qgis_app import core, refusal, rows, run
from support.qgis_sites import ACADS_BISHOP, ACADS_SOIL, CENTRE, UTM, Site, acads, line_layer, text_file

US_FOOT = 1200 / 3937
WASHINGTON = ("EPSG:32610", (500_000, 5_150_000))


def analyse(site, road_crs, dem, log=None, **parameters):
    road = site.road(crs=road_crs)
    (row,) = rows(
        run("analysecorridor", log, ROAD=road, DEM=dem, STRATA_ROWS=ACADS_SOIL, SPACING=99, **parameters)["OUTPUT"]
    )
    return row


def assert_is_acads(row):
    x, z = np.array(json.loads(row["model"])["ground"]).T
    assert x[[0, -1]] == pytest.approx([-40, 40], abs=0.01)
    assert z == pytest.approx(acads(x, 0), abs=0.08)
    assert row["fs"] == pytest.approx(ACADS_BISHOP, rel=0.01)


@pytest.mark.parametrize(
    ("road_crs", "dem_crs"),
    [
        ("EPSG:3857", "EPSG:3857"),
        ("EPSG:4326", "EPSG:4326"),
        ("EPSG:4326", UTM),
        (UTM, "EPSG:3857"),
        ("EPSG:4087", UTM),
    ],
)
def test_any_crs_gives_ground_metres_whatever_the_project_is_in(site, project, road_crs, dem_crs):
    project.setCrs(core.QgsCoordinateReferenceSystem("EPSG:27700"))
    assert_is_acads(analyse(site, road_crs, site.dem(acads, dem_crs)))


@pytest.mark.parametrize(
    ("crs", "unit", "band", "chosen", "said"),
    [
        ("EPSG:2927", US_FOOT, {}, "auto", "US survey feet, like the plan unit"),
        ("EPSG:2927", 1, {}, "m", "metres, as chosen"),
        ("EPSG:2927", 1, {"UnitType": "metre"}, "auto", "metres, as the data says"),
        ("EPSG:2927+5703", 1, {}, "auto", "metres, as the data says"),
        ("EPSG:32610+6360", US_FOOT, {}, "auto", "US survey feet, as the data says"),
        ("EPSG:32610", 0.3048, {}, "ft", "feet, as chosen"),
    ],
)
def test_feet_in_plan_or_in_height(tmp_path, log, crs, unit, band, chosen, said):
    site = Site(tmp_path, *WASHINGTON)
    dem = site.dem(lambda east, north: acads(east, north) / unit, crs, **band)
    row = analyse(site, "EPSG:2927", dem, log, Z_UNIT=chosen)
    assert_is_acads(row)
    assert row["points"][0][2] == pytest.approx(100)
    assert f"taken as {said}" in log.infos + log.warnings


@pytest.mark.parametrize(
    ("road_crs", "dem_crs", "said"),
    [
        (None, None, "taken as metres on a site grid"),
        (None, UTM, "[ROAD] has no coordinate"),
        (UTM, None, "DEM has no coordinate"),
    ],
)
def test_a_missing_crs_is_assumed_and_logged(site, log, road_crs, dem_crs, said):
    assert_is_acads(analyse(site, road_crs, site.dem(acads, dem_crs), log))
    assert said in log.infos + log.warnings


def test_a_long_road_in_degrees_keeps_its_length():
    road = line_layer(f"LINESTRING({','.join(f'{x} 0' for x in np.linspace(10, 14, 41))})", crs="EPSG:4326")
    sections = rows(run("sectionsalongroad", ROAD=road, SPACING=10_000)["OUTPUT"])
    # A degree is 111,319.5 m along the equator, and 110,574.3 m across it.
    assert sections[-1]["ch_to"] == pytest.approx(4 * 111_319.5, rel=3e-4)
    for row in sections:
        assert (row["points"][0][1] - row["points"][1][1]) * 110_574.3 == pytest.approx(80, rel=1e-3)


@pytest.mark.parametrize(
    ("start", "crs", "cause"),
    [
        (CENTRE[::-1], UTM, "swapped"),
        (CENTRE, "EPSG:32633", "one has the wrong CRS"),
        (CENTRE, "EPSG:4326", "one has the wrong CRS"),
        (np.array(CENTRE) / 0.3048, UTM, "feet"),
        ((9.0, 45.15), UTM, "degrees"),
        ((600_000, 5_000_000), UTM, "different places"),
    ],
)
def test_layers_that_do_not_overlap_are_refused_with_the_likely_cause(site, start, crs, cause):
    x, y = start
    message = refusal(
        "analysecorridor", **site.job(ROAD=line_layer(f"LINESTRING({x} {y},{x + 1} {y + 1})", crs=crs))
    )
    assert f"The lines cover x {round(x)} to {round(x) + 1}," in message
    assert "x 499930 to 500070, y 4999930 to 5000070 (EPSG:32632)" in message
    assert cause in message


@pytest.mark.parametrize("suffix", [None, "gpkg"])
def test_a_site_grid_stays_one_from_step_to_step(site, suffix):
    def step(name, **parameters):
        return run(
            name, OUTPUT=str(site.folder / f"{name}.{suffix}") if suffix else "TEMPORARY_OUTPUT", **parameters
        )["OUTPUT"]

    grid = "".join(f"{x},{y},{acads(x, y)}\n" for x in range(-45, 46, 5) for y in (-5, 0, 5))
    points = step("importsurvey", INPUT=text_file(site.folder, "grid.csv", f"x,y,z\n{grid}"))
    layer = step("sectionsalongroad", ROAD=line_layer("LINESTRING(0 0,0 3)", crs=None))
    layer = step("extractprofiles", SECTIONS=layer, POINTS=points)
    layer = step("assignstrata", SECTIONS=layer, STRATA_ROWS=ACADS_SOIL)
    assert_is_acads(rows(step("analysesections", SECTIONS=layer, WORKERS=1))[0])
