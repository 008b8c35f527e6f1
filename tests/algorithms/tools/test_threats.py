"""What slips do to the road. Expected factors are published, in closed form, or by a grid of circles."""

import itertools
import json
import math

import numpy as np
import pytest
from qgis.core import QgsVectorLayer

from support.qgis_app import rows, run
from support.qgis_sites import ACADS_BISHOP, UTM, acads, feature_layer, text_file
from support.sections import document, soil
from support.textbook import textbook_factor

HEADER = "name,thickness,unit_weight,cohesion,friction_angle"
CIRCLES = {"SEARCH": "circular"}


def analyse(site, ground, reach=70, **changes):
    dem = site.dem(ground, cell=0.5 if reach < 100 else 1, reach=reach, name="own.tif")
    return rows(run("analysecorridor", **site.job(DEM=dem, **{"SPACING": 1000, **changes}))["OUTPUT"])


def lowest_circle(ground, material, toes, heads):
    """Bishop's factor by an independent solver, on a grid of circles between these offsets."""
    doc, factors = document(ground, [material]), []
    for toe, head, share in itertools.product(toes, heads, np.arange(0.35, 1.5, 0.1)):
        ends = np.array([(x, np.interp(x, *np.array(ground).T)) for x in (toe, head)])
        run_, rise = ends[1] - ends[0]
        centre = ends.mean(axis=0) + share * np.array([-rise, run_])
        factors.append(textbook_factor(doc, (*centre, math.dist(centre, ends[0])), "bishop"))
    return np.nanmin(factors)


@pytest.mark.parametrize(
    ("ground", "threat", "side"),
    [
        (acads, "buries", "right"),
        (lambda east, north: acads(east + 29, north), "undermines", "left"),
        (lambda east, north: acads(east + 45, north), "none", "left"),
        (lambda east, north: acads(east - 15, north), "none", "right"),
    ],
    ids=["cut above", "fill below", "bank far below", "bank far above"],
)
def test_the_published_slope_in_four_places(site, ground, threat, side):
    (row,) = analyse(site, ground, HALF_WIDTH=60, **CIRCLES)
    assert (row["threat"], row["side"]) == (threat, side)
    assert row["fs"] == row[f"{side}_fs"] == pytest.approx(ACADS_BISHOP, abs=0.005)
    assert (row["threat_fs"] == row["fs"]) == (threat != "none")
    assert row["left_rating" if side == "right" else "right_rating"] == "adequate"


def test_debris_that_travels_further_buries_the_road(site):
    # The head is 10 m up and 38 m from the road's edge: 15°.
    (row,) = analyse(site, lambda east, north: acads(east - 15, north), REACH_ANGLE=12)
    assert row["threat"] == "buries"


@pytest.mark.parametrize(("search", "below"), [("circular", 0.99), ("auto", 0.93)])
def test_a_weak_distant_bank_does_not_hide_the_fill_under_the_road(site, search, below):
    ground = [(-70, 88), (-54, 88), (-50, 94), (-16, 94), (-4, 100), (70, 100)]
    (row,) = analyse(site, lambda east, north: np.interp(east, *np.array(ground).T), HALF_WIDTH=60, SEARCH=search)
    near = [(-30, 94), *ground[3:5], (20, 100)]
    expected = lowest_circle(near, soil(3, 19.6, 20), [-16.5, -16], np.arange(-4, -1, 0.5))
    assert (row["threat"], row["rating"], row["threat_rating"]) == ("none", "unstable", "marginal")
    assert below * expected < row["threat_fs"] < 1.01 * expected


def long_slope(east, north):
    return 100 + np.clip((east - 5) / 2, 0, 45)


STRONG = {"STRATA_ROWS": ["soil", "", 20, 30, 25, "", ""], **CIRCLES}


def test_a_section_is_widened_to_hold_a_long_slope(site):
    (row,), (narrow,) = (analyse(site, long_slope, 170, HALF_WIDTH=width, **STRONG) for width in (None, 40))
    ground = [(-40, 100), (5, 100), (95, 145), (160, 145)]
    assert row["fs"] == pytest.approx(lowest_circle(ground, soil(30, 25, 20), [4, 5], range(98, 112, 3)), rel=0.01)
    assert narrow["fs"] > 1.2 * row["fs"]
    assert [json.loads(item["model"])["ground"][0][0] for item in (row, narrow)] == [-40, -40]
    assert row["warnings"] is None


def test_a_slope_that_runs_off_the_data_is_not_rated_adequate(site):
    (row,) = analyse(site, long_slope, 50, **STRONG)
    assert (row["rating"], row["threat_rating"], row["fs"]) == ("not analysed", "not analysed", None)
    assert "the ground data stops on the right" in row["status"]


def test_nor_is_a_hillside_that_runs_off_the_data_behind_a_small_cut(site):
    def ground(east, north):
        return np.interp(east, [5, 8, 14, 150], [100, 104, 104, 176])

    job = {"STRATA_ROWS": ["soil", "", 20, 16, 28, "", ""], **CIRCLES}
    (short,), (whole,) = (analyse(site, ground, reach, **job) for reach in (24, 170))
    assert whole["rating"] == "marginal"
    assert (short["left_rating"], short["right_rating"], short["fs"]) == ("adequate", "not analysed", None)
    assert "if it went on" in short["status"]


@pytest.mark.parametrize(("friction", "rating"), [(25, "not analysed"), (36, "adequate")])
def test_a_slope_longer_than_the_widest_section_is_adequate_only_if_it_would_stay_so(site, friction, rating):
    # However long it is, its factor is over tan φ / 0.43, which is 1.08 or 1.69.
    soil_row = ["soil", "", 20, 40, friction, "", ""]
    (row,) = analyse(
        site, lambda east, north: 0.43 * np.maximum(east - 5, 0), 170, STRATA_ROWS=soil_row, **CIRCLES
    )
    assert row["rating"] == rating
    assert ("HALF_WIDTH" in row["status"]) == (rating != "adequate")


def test_a_side_that_runs_off_the_data_is_named_where_the_other_fails(site):
    (row,) = analyse(
        site, lambda east, north: long_slope(east, north) - np.clip(-east - 5, 0, 18) * 3, 50, **STRONG
    )
    assert (row["left_rating"], row["right_rating"]) == ("unstable", "not analysed")
    assert "The right side is not rated" in row["warnings"]


def test_a_distant_bank_of_sand_does_not_reach_the_road_by_a_skin(site):
    # Its head is 7 m up and 34.5 m from the road's edge: 11°.
    sand = ["sand", "", 19, 0, 32, "", ""]
    (row,) = analyse(site, lambda east, north: np.interp(east, [28, 38], [100, 107]), STRATA_ROWS=sand)
    assert (row["rating"], row["threat"], row["threat_rating"]) == ("unstable", "none", "adequate")


def test_the_steps_widen_as_the_main_tool_does(site):
    dem = site.dem(long_slope, cell=1, reach=170)
    lines = run("sectionsalongroad", ROAD=site.road(), SPACING=1000)["OUTPUT"]
    (row,) = rows(run("extractprofiles", SECTIONS=lines, DEM=dem)["OUTPUT"])
    assert row["points"][-1][2] == pytest.approx(145)


def test_an_oblique_hillside_gets_the_factor_of_its_fall_line(site, tmp_path):
    sand = ["sand", "", 20, 0, 35, "", ""]
    (row,) = analyse(
        site, lambda east, north: 0.4 * east + 0.3 * north, STRATA_ROWS=sand, CHARTS=str(tmp_path / "c")
    )
    assert row["fs"] == pytest.approx(math.tan(math.radians(35)) / 0.5, rel=0.01)
    assert "turned" in row["flags"]
    assert "off-fall-line" not in row["flags"]
    assert len(list((tmp_path / "c").glob("section*"))) == 1


def test_each_side_gets_the_factor_of_its_own_fall_line(site, tmp_path):
    def valley(east, north):
        return 0.4 * np.abs(east) + 0.3 * north

    dem, charts = site.dem(valley, name="own.tif"), tmp_path / "charts"
    job = site.job(DEM=dem, STRATA_ROWS=["sand", "", 20, 0, 35, "", ""], SPACING=1000, HALF_WIDTH=40, **CIRCLES)
    first = run("analysecorridor", **job, CHARTS=str(charts), OUTPUT=str(tmp_path / "first.gpkg"))["OUTPUT"]
    (row,) = rows(first)
    assert [row["left_fs"], row["right_fs"]] == pytest.approx([math.tan(math.radians(35)) / 0.5] * 2, rel=0.015)
    assert len(list(charts.glob("section*"))) == 1
    again = run("analysesections", SECTIONS=first, **CIRCLES, OUTPUT=str(tmp_path / "again.gpkg"))["OUTPUT"]
    assert rows(again) == [row]


def test_a_fall_line_that_runs_off_the_data_leaves_the_section_unrated(site):
    def strip(east, north):
        return np.where(np.abs(north) < 15, 0.4 * np.clip(east, -30, 30) + 0.3 * north, np.nan)

    (row,) = analyse(site, strip, **STRONG)
    assert (row["rating"], row["threat_rating"]) == ("not analysed", "not analysed")


def test_a_cut_keeps_its_square_section_where_that_is_lower(site):
    def ground(east, north):
        return acads(east, north) + 0.3 * north * np.clip((-east - 5) / 5, 0, 1) + 0 * east

    (row,) = analyse(site, ground, HALF_WIDTH=40, **CIRCLES)
    assert row["fs"] == pytest.approx(ACADS_BISHOP, abs=0.005)


def stretches(site, **changes):
    job = site.job(ROAD=site.road([(0, 0), (0, 60)]), STRATA_ROWS=None, SPACING=20, **CIRCLES, **changes)
    outputs = run("analysecorridor", **job, STRETCHES="memory:", FOOTPRINTS="memory:")
    return rows(outputs["STRETCHES"]), outputs["FOOTPRINTS"]


def test_a_short_run_of_weak_ground_colours_its_own_stretch(site, tmp_path):
    table = f"{HEADER},from_chainage,to_chainage\npeat,30,20,3,19.6,24,31\nrock,,20,100,40,,\n"
    (stretch,), footprints = stretches(site, STRATA=text_file(tmp_path, "strata.csv", table))
    assert (stretch["ch_from"], stretch["ch_to"], stretch["side"], stretch["threat"]) == (
        24,
        31,
        "right",
        "buries",
    )
    assert stretch["fs"] == pytest.approx(ACADS_BISHOP, abs=0.005)
    assert isinstance(footprints, QgsVectorLayer)
    (footprint,) = footprints.getFeatures()
    # The published circle leaves the ground at the toe, and 21.3 m from it.
    assert footprint.geometry().area() == pytest.approx(7 * 21.3, rel=0.03)


def test_so_does_a_zone_between_two_sections(site, tmp_path):
    table = f"{HEADER},zone\npeat,30,20,3,19.6,bog\nrock,,20,100,40,\n"
    ring = site.to_map([(-60, 24), (60, 24), (60, 31), (-60, 31), (-60, 24)], UTM)
    zones = feature_layer("Polygon", UTM, [ring], zone=["bog"])
    (stretch,), _ = stretches(site, STRATA=text_file(tmp_path, "strata.csv", table), ZONES=zones)
    assert (stretch["ch_from"], stretch["ch_to"]) == pytest.approx((24, 31), abs=0.3)
    assert stretch["fs"] == pytest.approx(ACADS_BISHOP, abs=0.005)


def zoned(site, tmp_path, *boxes):
    table = f"{HEADER},zone\npeat,4,11,2,12,bog\nsilt,4,18,30,30,flat\nrock,,20,100,40,\n"
    rings = [site.to_map([(w, s), (e, s), (e, n), (w, n), (w, s)], UTM) for _, w, s, e, n in boxes]
    zones = feature_layer("Polygon", UTM, rings, zone=[box[0] for box in boxes])
    dem = site.dem(long_slope, cell=2, reach=170, name="own.tif")
    return stretches(site, DEM=dem, STRATA=text_file(tmp_path, "strata.csv", table), ZONES=zones)[0]


@pytest.mark.parametrize(
    "boxes",
    [
        [("bog", 50, 24, 80, 31)],
        [("bog", 10, 24, 30, 31), ("bog", -38, -10, -25, 70)],
        [("bog", 10, 24, 30, 31), ("bog", -38, 55, -25, 70), ("flat", -38, 55, -25, 70)],
    ],
    ids=["far up a widened section", "also across the road", "with an overlap elsewhere"],
)
def test_a_zone_on_the_hillside_is_not_missed(site, tmp_path, boxes):
    (stretch,) = (row for row in zoned(site, tmp_path, *boxes) if row["side"] == "right")
    assert (stretch["ch_from"], stretch["ch_to"]) == pytest.approx((24, 31), abs=0.3)


def test_a_threat_ranks_before_a_lower_slip_that_is_harmless(site, tmp_path, log):
    def ground(east, north):
        return acads(east, north) - np.clip(-east - 28, 0, 8)

    outputs = run("analysecorridor", log, **site.job(DEM=site.dem(ground, name="two.tif")), STRETCHES="memory:")
    first, second = rows(outputs["STRETCHES"])
    assert [(row["rank"], row["side"], row["threat"]) for row in (first, second)] == [
        (1, "right", "buries"),
        (2, "left", "none"),
    ]
    assert second["fs"] < first["fs"]
    assert (first["sections"], first["length"]) == (3, 20)
    assert "1. Road 1, 0 to 20 m, right: 0.9" in log.infos


def test_analysing_a_layer_again_still_tries_both_lines(site):
    job = site.job(DEM=site.dem(lambda east, north: 0.4 * east + 0.3 * north, name="own.tif"), SPACING=1000)
    first = run("analysecorridor", **job, OUTPUT=str(site.folder / "first.gpkg"))["OUTPUT"]
    assert rows(first)[0]["other_line"]
    again = run("analysesections", SECTIONS=first, OUTPUT=str(site.folder / "again.gpkg"))["OUTPUT"]
    assert rows(again) == rows(first)
