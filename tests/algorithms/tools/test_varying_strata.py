import json

import numpy as np
import pytest

from support.qgis_app import refusal, rows, run
from support.qgis_sites import ACADS_BISHOP, UTM, acads, feature_layer, plane, text_file

HEADER = "name,thickness,unit_weight,cohesion,friction_angle,model"
SOILS = "name,γ,c,phi,model\nfill,19,0,32,\npeat,11,4,15,\nclay,20,8,24,\nrock,24,,,bedrock\n"


@pytest.fixture
def assign(site):
    """Sections at 0, 25 and 50 m north, on the plane."""
    lines = run("sectionsalongroad", HALF_WIDTH=40, ROAD=site.road([(0, 0), (0, 50)]), SPACING=25)["OUTPUT"]
    profiles = run("extractprofiles", SECTIONS=lines, DEM=site.dem(plane, cell=2))["OUTPUT"]

    def assign(table, log=None, call=run, **parameters):
        result = call(
            "assignstrata", log, SECTIONS=profiles, STRATA=text_file(site.folder, "s.csv", table), **parameters
        )
        return rows(result["OUTPUT"]) if call is run else result

    return assign


def column(row, x):
    """The strata under an offset and the depth of each one's bottom, by the section file's own rule."""
    model = json.loads(row["model"])
    ground, found, reached = np.interp(x, *np.array(model["ground"]).T), [], 0
    for layer in model["layers"][:-1]:
        depth = round(ground - np.interp(x, *np.array(layer["bottom"]).T), 2)
        if depth > 39:
            return [*found, layer["material"]]
        if depth > reached:
            found, reached = [*found, layer["material"], depth], depth
    return [*found, model["layers"][-1]["material"]]


def water_depth(row, x):
    model = json.loads(row["model"])
    return np.interp(x, *np.array(model["ground"]).T) - np.interp(x, *np.array(model["water"]["table"]).T)


def zones(site, *spans, crs=UTM):
    """Each from one easting to another, and up to a northing."""
    rings = [site.to_map([(w, -9), (e, -9), (e, n), (w, n), (w, -9)], crs) for _, w, e, n in spans]
    return feature_layer("Polygon", crs, rings, zone=[span[0] for span in spans])


def boreholes(site, *holes, crs=UTM):
    """Each is a northing, a water depth, and strata with the depths of their bottoms."""
    items = [
        (f"BH{i}", north, water, stratum, bottom)
        for i, (north, water, *log) in enumerate(holes, 1)
        for stratum, bottom in zip(log[::2], log[1::2])
    ]
    names, norths, waters, strata, bottoms = zip(*items)
    fields = {"borehole": names, "water_depth": waters, "stratum": strata, "bottom_depth": bottoms}
    places = site.to_map([(0, north) for north in norths], crs)
    return feature_layer("Point", crs, places, ground_level=[plane(0, north) for north in norths], **fields)


ZONED = f"{HEADER},zone\ntop,1,18,2,28,,\npeat,2,11,4,15,,Bog\nclay,,20,8,24,,bog\nrock,,24,,,bedrock,hill\n"


@pytest.mark.parametrize("crs", [UTM, "EPSG:4326"])
def test_zones_change_the_strata_across_a_section_and_uncovered_ground_is_not_analysed(site, assign, crs):
    overlapping = zones(site, ("bog", -60, 10, 99), ("hill", 5, 60, 99), crs=crs)
    assert "overlap here" in assign(ZONED, ZONES=overlapping)[0]["status"]
    _, hill_only, uncovered = assign(ZONED, ZONES=zones(site, ("hill", -60, 60, 30), crs=crs))
    assert column(hill_only, -30) == ["top", 1, "rock"]
    assert uncovered["model"] is None
    assert "under row 2 at the part of the section that is in no zone" in uncovered["status"]
    row = assign(ZONED, ZONES=zones(site, ("BOG", -60, 10.1, 99), ("hill", 10.3, 60, 99), crs=crs))[0]
    assert column(row, 10.05) == ["top", 1, "peat", 3, "clay"]
    assert column(row, 10.15) == ["top", 1, "rock"]


@pytest.mark.parametrize("order", [1, -1])
def test_rock_in_a_zone_behind_the_slip_leaves_the_published_factor(site, order):
    table = "\n".join([f"{HEADER},zone", *["fill,,20,3,19.6,,1", "rock,,24,,,bedrock,2"][::order]])
    job = site.job(STRATA_ROWS=None, STRATA=text_file(site.folder, "s.csv", table), SPACING=99)
    (row,) = rows(
        run("analysecorridor", **job, ZONES=zones(site, (1.0, -60, 33.3, 99), (2.0, 33.3, 60, 99)))["OUTPUT"]
    )
    assert row["fs"] == pytest.approx(ACADS_BISHOP, rel=0.01)


def test_zones_that_do_not_match_the_table_are_refused(site, assign):
    assert "is needed, as the strata table names zones" in assign(ZONED, call=refusal)
    assert "Spell them alike" in assign(
        ZONED, call=refusal, ZONES=zones(site, ("bog", -60, 0, 99), ("hills", 0, 60, 99))
    )
    assert "needs a zone column" in assign(
        f"{HEADER}\na,,18,2,28,", call=refusal, ZONES=zones(site, ("a", 0, 9, 9))
    )


RASTERS = f"{HEADER},depth_raster,bottom_raster\n"
RASTERS += "top,,18,2,28,,cover,\nclay,,20,8,24,,,Rockhead.tif\nrock,,24,,,bedrock,,\n"


def test_rasters_give_depths_and_levels_and_a_layer_pinches_out(site, assign):
    cover = site.dem(lambda east, north: np.where(north > 40, np.nan, 1 + east / 100), cell=2, name="cover.tif")
    rockhead = site.dem(
        lambda east, north: 495 + 0.7 * east + 0.1 * north, "EPSG:3857", cell=2, name="rockhead.tif"
    )
    first, _, last = assign(RASTERS, STRATA_RASTERS=[rockhead, cover])
    assert column(first, -20) == ["top", 0.8, "clay", 9, "rock"]
    assert column(first, 30) == ["top", 1.3, "rock"]
    assert last["status"] == "the raster for the bottom of top does not cover the section"
    assert "needs one raster named 'cover', for row 2" in assign(RASTERS, call=refusal, STRATA_RASTERS=[rockhead])
    assert "no row of the strata table names" in assign(
        f"{HEADER}\na,,18,2,28,", call=refusal, STRATA_RASTERS=[cover]
    )


def test_a_water_raster_makes_no_pond_and_the_highest_water_holds(site, assign):
    levels = site.dem(lambda east, north: np.where(north > 40, -9999, 498 + 0.1 * north), cell=2, name="water.tif")
    first, _, last = assign(f"{HEADER}\na,,18,2,28,", WATER_RASTER=levels, WATER_DEPTH=10)
    assert water_depth(first, np.array([-30, 0, 10, 30])) == pytest.approx([0, 2, 7, 10], abs=0.002)
    assert "water table does not cover" in last["status"]
    depths = site.dem(lambda east, north: 3 + 0 * east, cell=2, name="depths.tif")
    assert "over 50 m from the ground" in assign(f"{HEADER}\na,,18,2,28,", WATER_RASTER=depths)[0]["warnings"]


HOLES = [
    (0, 2.0, "fill", 1.0, "peat", 3.0, "Clay", 6.0, "rock", 7.0),
    (50, 4.0, "fill", 2.0, "clay", 4.0, "rock", 9.0),
]


@pytest.mark.parametrize("crs", [UTM, "EPSG:4326"])
def test_layers_and_water_run_straight_between_two_boreholes_and_peat_pinches_out(site, assign, crs):
    sections = assign(SOILS, BOREHOLES=boreholes(site, *HOLES, crs=crs))
    assert [column(row, 0) for row in sections] == [
        ["fill", 1, "peat", 3, "clay", 6, "rock"],
        ["fill", 1.5, "peat", 2.5, "clay", 5, "rock"],
        ["fill", 2, "clay", 4, "rock"],
    ]
    assert column(sections[1], 35) == column(sections[1], 0)
    assert [water_depth(row, 0) for row in sections] == pytest.approx([2, 3, 4], abs=0.002)
    assert [row["borehole_distance"] for row in sections] == [0, 25, 0]
    assert (sections[2]["borehole"], sections[2]["warnings"]) == ("BH2", None)


def test_boreholes_joined_by_level_give_level_beds(site, assign):
    row = assign(SOILS, BOREHOLES=boreholes(site, HOLES[0]), BOREHOLE_JOIN="level")[0]
    assert column(row, 10) == ["fill", 6, "peat", 8, "clay", 11, "rock"]
    assert column(row, -8) == ["clay", 2, "rock"]
    assert water_depth(row, np.array([-8, 10])) == pytest.approx([0, 7], abs=0.002)


def test_a_section_far_from_every_borehole_is_not_analysed(site, assign):
    _, near, far = assign(SOILS, BOREHOLES=boreholes(site, HOLES[0]), BOREHOLE_REACH=30)
    assert (near["status"], far["model"], far["borehole_distance"]) == ("ok", None, 50)
    assert "no borehole is within 30 m" in far["status"]


def test_only_the_water_may_come_from_the_boreholes(site, assign):
    table, layer = f"{HEADER}\na,1,18,2,28,\nb,,18,2,28,", boreholes(site, *HOLES)
    row = assign(table, BOREHOLES=layer, BOREHOLE_USE="water")[1]
    assert (column(row, 0), water_depth(row, 0)) == (["a", 1, "b"], pytest.approx(3))
    assert "the boreholes give the layers" in assign(table, call=refusal, BOREHOLES=layer)


@pytest.mark.parametrize(
    ("hole", "message"),
    [
        ((9, 1.0, "silt", 2.0), "the strata table has no row for 'silt'"),
        ((9, 1.0, "rock", 2.0, "clay", 5.0), "BH2 has 'clay' under 'rock'"),
    ],
)
def test_logs_that_the_table_cannot_describe_are_refused(site, assign, hole, message):
    assert message in assign(SOILS, call=refusal, BOREHOLES=boreholes(site, HOLES[0], hole))


def test_the_nearest_borehole_and_the_users_own_fields_reach_the_results(site):
    drawn = feature_layer("LineString", UTM, [site.to_map([(-40, 12), (40, 12)], UTM)], label=["A-A"], fs=[7.0])
    layer = run("extractprofiles", SECTIONS=drawn, DEM=site.dem(acads))["OUTPUT"]
    soil = {"STRATA_ROWS": ["fill", "", 20, 3, 19.6, "", ""]}
    layer = run("assignstrata", SECTIONS=layer, BOREHOLES=boreholes(site, (0, None, "fill", 30.0)), **soil)[
        "OUTPUT"
    ]
    (row,) = rows(layer := run("analysesections", SECTIONS=layer, WORKERS=1)["OUTPUT"])
    assert (row["user_label"], row["user_fs"], row["borehole"], row["borehole_distance"]) == ("A-A", 7, "BH1", 12)
    assert row["fs"] == pytest.approx(ACADS_BISHOP, rel=0.01)
    assert "The collar of BH1 is +400.0 m from the ground" in row["warnings"]
    (row,) = rows(run("assignstrata", SECTIONS=layer, **soil)["OUTPUT"])
    assert (row["user_label"], row["warnings"], "borehole" in row) == ("A-A", None, False)


def test_a_polygon_that_crosses_itself_is_mended(site, assign):
    bow_tie = site.to_map([(-60, -60), (60, 60), (60, -60), (-60, 60), (-60, -60)], UTM)
    layer = feature_layer("Polygon", UTM, [bow_tie], zone=["bog"])
    row = assign(f"{HEADER},zone\npeat,2,11,4,15,,bog\nclay,,20,8,24,,\n", ZONES=layer)[1]
    assert [column(row, x) for x in (-26, 0, 26)] == [["peat", 2, "clay"], ["clay"], ["peat", 2, "clay"]]
    assert "Part of the section is in no zone" in row["warnings"]


def test_a_profile_of_a_few_vertices_is_sampled_finely_under_the_ground(site):
    line = np.column_stack([site.to_map([(-40, 0), (5, 0), (25, 0), (40, 0)], UTM), [100, 100, 110, 110]])
    rockhead = site.dem(lambda east, north: 90 + np.abs(east + 20) / 10, cell=2, name="rockhead.tif")
    table = text_file(
        site.folder, "s.csv", f"{HEADER},bottom_raster\nclay,,20,8,24,,rockhead\nrock,,24,,,bedrock,\n"
    )
    job = {"SECTIONS": feature_layer("LineStringZ", UTM, [line]), "STRATA": table, "STRATA_RASTERS": [rockhead]}
    (row,) = rows(run("assignstrata", **job)["OUTPUT"])
    assert column(row, -16) == ["clay", 9.6, "rock"]


def test_a_profile_with_too_many_vertices_is_not_analysed(site):
    line = np.column_stack([site.to_map(np.linspace((-40, 0), (40, 0), 20_001), UTM), np.ones(20_001)])
    job = {"SECTIONS": feature_layer("LineStringZ", UTM, [line]), "STRATA_ROWS": ["a", "", 20, 3, 20, "", ""]}
    assert "limit of 20,000 vertices" in rows(run("assignstrata", **job)["OUTPUT"])[0]["status"]


def test_a_depth_of_zero_beside_a_thick_layer_is_no_gap_but_a_code_is(site, assign):
    cover = site.dem(
        lambda east, north: np.where(east > 0, np.where(north > 40, 255, 0), 25), cell=2, name="cover.tif"
    )
    table = f"{HEADER},depth_raster\ntop,,18,2,28,,cover\nclay,,20,8,24,,\n"
    first, _, last = assign(table, STRATA_RASTERS=[cover])
    assert (column(first, -20), column(first, 20)) == (["top", 25, "clay"], ["clay"])
    assert "does not cover" in last["status"]
