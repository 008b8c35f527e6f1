"""What the layers and the report say beside each factor."""

import math

import numpy as np
import pytest

from slopecorridor.engine.model.section_reading import section_from_json
from slopecorridor.engine.studies.assessment import Assessment
from support.qgis_app import rows, run
from support.qgis_sites import acads
from support.report_page import Page

COVER = ["sand", 0.8, 18, 0, 24, "", "", "rock", "", 23, 60, 40, "", ""]
SEAM = ["clay", 5, 20, 20, 30, "", "", "seam", 0.2, 20, 0, 9, "", "", "rock", "", 22, 80, 40, "", ""]


def test_a_blank_minimum_depth_rates_a_thin_cover_and_a_number_is_obeyed(site):
    job = site.job(STRATA_ROWS=COVER, SPACING=50)
    blank, given = (rows(run("analysecorridor", **job, **depth)["OUTPUT"])[0] for depth in ({}, {"MIN_DEPTH": 2}))
    infinite_slope = math.tan(math.radians(24)) / 0.5
    assert [blank["fs"], given["shallow_fs"]] == pytest.approx([infinite_slope] * 2, rel=0.015)
    assert (blank["rating"], given["rating"]) == ("unstable", "adequate")
    assert "shallow-slip" in given["flags"].split(",")
    assert "not counted" in given["notes"]


def test_the_governing_slip_is_described(site):
    outputs = run("analysecorridor", **site.job(STRATA_ROWS=SEAM, SPACING=20), SURFACES="TEMPORARY_OUTPUT")
    row = rows(outputs["OUTPUT"])[0]
    slip = min(rows(outputs["SURFACES"]), key=lambda item: item["fs"])
    assert (row["method"], row["solved_by"], row["shape"]) == ("bishop", "spencer", "noncircular")
    east, _, level = np.array(slip["points"]).T
    thickness = acads(east - site.centre[0], 0) - level
    area = abs(np.diff(east) @ (thickness[1:] + thickness[:-1])) / 2
    assert row["volume"] == pytest.approx(area * (row["ch_to"] - row["ch_from"]), rel=0.01)


def test_the_report_has_one_row_for_a_code_whatever_its_figures(site, tmp_path):
    dem = site.dem(lambda east, north: 0.3 * east + (north + 40) ** 2 / 200, name="askew.tif")
    found = rows(
        run(
            "analysecorridor", **site.job(DEM=dem, HALF_WIDTH=40, FALL_LINE=True), REPORT=str(tmp_path / "r.html")
        )["OUTPUT"]
    )
    assert len({row["notes"] for row in found if "turned" in row["flags"]}) == 3
    (row,) = (row for row in Page(tmp_path / "r.html").rows["warnings"] if row[1] == "turned")
    assert (row[0], row[3]) == ("3", "1–3")
    assert "#" not in row[2]


def test_traffic_covers_the_whole_road_on_a_turned_line(site):
    """The hillside falls at 45° to the road, so 7 m of road is 7 √2 m along the fall line."""
    dem = site.dem(lambda east, north: 0.3 * (east + north), name="askew.tif")
    job = site.job(DEM=dem, HALF_WIDTH=40, FALL_LINE=True, TRAFFIC_LOAD=20, ROAD_WIDTH=7, SEARCH="circular")
    row = rows(run("analysecorridor", **job)["OUTPUT"])[0]
    (case,) = Assessment.from_json(row["result"]).load_cases
    (load,) = case.apply(section_from_json(row["model"])).loads
    assert (load.start, load.end) == pytest.approx((-3.5 * 2**0.5, 3.5 * 2**0.5), rel=0.02)


def test_a_stretch_takes_the_rating_of_its_worst_section(site):
    """The gentle part is far under a high target, but stands. The steep part does not."""
    sand = ["sand", "", 20, 0, 30, "", ""]
    dem = site.dem(lambda east, north: np.clip(east - 5, 0, 20) * np.where(north < 15, 0.4, 0.7), name="two.tif")
    job = site.job(DEM=dem, STRATA_ROWS=sand, TARGET=3, LOAD_CASES="site,seismic", KH=0.02, SEISMIC_TARGET=1)
    outputs = run("analysecorridor", **job, STRETCHES="memory:")
    found = rows(outputs["OUTPUT"])
    assert [(row["rating"], row["load_case"]) for row in found][1:] == [
        ("marginal", "site"),
        ("unstable", "seismic"),
    ]
    (stretch,) = (row for row in rows(outputs["STRETCHES"]) if row["side"] == "right")
    assert (stretch["rating"], stretch["fs"]) == ("unstable", found[-1]["fs"])
