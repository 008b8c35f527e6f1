import numpy as np
import pytest

from support.qgis_app import refusal, rows, run
from support.qgis_sites import ACADS_BISHOP, CENTRE, UTM, acads, feature_layer, plane


@pytest.mark.parametrize("crs", [UTM, "EPSG:4326"])
def test_a_drawn_section_takes_its_side_and_chainage_from_the_road(site, crs):
    drawn = site.road([(-20, 4), (45, 4)], [(45, 12), (-20, 12)], [(-20, 40), (45, 40)], crs=crs)
    forward, backward, off_road = rows(
        run("analysecorridor", **site.job(SECTIONS=drawn, START_CHAINAGE=1000))["OUTPUT"]
    )
    for row, chainages in ((forward, (1004, 1000, 1008)), (backward, (1012, 1008, 1020))):
        assert (row["chainage"], row["ch_from"], row["ch_to"]) == pytest.approx(chainages, abs=0.01)
        assert (row["side"], row["x_start"]) == ("right", pytest.approx(-20, abs=0.02))
        assert row["fs"] == pytest.approx(ACADS_BISHOP, rel=0.01)
    assert "Does not cross the road" in off_road["warnings"]


def test_drawn_sections_that_all_miss_the_road_are_refused(site):
    assert "no line crosses the road" in refusal(
        "analysecorridor", **site.job(SECTIONS=site.road([(5, 5), (30, 5)]))
    )


def test_a_chainage_range_counts_from_the_start_chainage(site):
    job = {"ROAD": site.road([(0, 0), (0, 60)]), "START_CHAINAGE": 500}
    sections = rows(run("sectionsalongroad", **job, FROM_CHAINAGE=515, TO_CHAINAGE=540)["OUTPUT"])
    assert [(row["chainage"], row["points"][0][1] - CENTRE[1]) for row in sections] == [
        (520, 20),
        (530, 30),
        (540, 40),
    ]
    assert "runs from 500 to 560 m" in refusal("sectionsalongroad", **job, TO_CHAINAGE=100)


def test_only_pieces_of_one_name_are_joined(site):
    pieces = [site.to_map([(0, start), (0, start + 10)], UTM) for start in (0, 10, 20)]
    road = feature_layer("LineString", UTM, pieces, ref=["A5", "A5", "B7"])
    sections = rows(run("sectionsalongroad", ROAD=road, ROAD_FIELD="ref")["OUTPUT"])
    assert [(row["road"], row["chainage"]) for row in sections] == [
        ("A5", 0),
        ("A5", 10),
        ("A5", 20),
        ("B7", 0),
        ("B7", 10),
    ]


def test_a_section_turned_to_the_fall_line_has_the_true_gradient(site):
    lines = run("sectionsalongroad", HALF_WIDTH=40, ROAD=site.road([(0, 0), (3, 3)]))["OUTPUT"]
    square, turned = (
        rows(run("extractprofiles", SECTIONS=lines, DEM=site.dem(plane), FALL_LINE=flag)["OUTPUT"])[0]
        for flag in (False, True)
    )
    # The section points 45° south of east, and the plane rises towards 11.3° north of east.
    assert "56° off the fall line" in square["warnings"]
    assert turned["notes"] == "Turned by 56° to the fall line."
    assert (turned["points"][-1][2] - turned["points"][0][2]) / 80 == pytest.approx(np.hypot(0.5, 0.1), abs=1e-4)


def test_too_many_sections_are_refused_at_once(site):
    assert "limit of 1,000,000 sections" in refusal(
        "sectionsalongroad", ROAD=site.road([(0, 0), (0, 150_000)]), SPACING=0.1
    )


def test_slips_beyond_a_distance_from_the_road_do_not_count(site):
    def ground(east, north):
        """A gentle bank beside the road, and the ACADS slope from 25 m out."""
        return acads(east - 20, north) + np.clip(east / 5, 0, 1)

    job = site.job(DEM=site.dem(ground, name="far.tif"), HALF_WIDTH=60, SPACING=99)
    (every,), (near,) = (rows(run("analysecorridor", **job, MAX_DISTANCE=limit)["OUTPUT"]) for limit in (None, 4))
    assert every["fs"] == pytest.approx(ACADS_BISHOP, rel=0.01)
    assert near["fs"] > 1.2
