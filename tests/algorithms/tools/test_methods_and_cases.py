"""The analysis settings, the slice table and the coefficients, through Processing."""

import json
import math

import pytest

from support.qgis_app import Log, refusal, rows, run
from support.sections import document, soil
from support.textbook import textbook_factor

CASES = "Case;Water;kh;c factor;Traffic (kPa);Target\nWet;saturated;;;;1,2\n=Quake;;0,1;0,5;15;1\n"


def first(site, **changes):
    return rows(run("analysecorridor", **site.job(SPACING=1000, **changes))["OUTPUT"])[0]


def test_a_noncircular_search_goes_under_the_circular_one(site):
    circular, noncircular = (
        first(site, METHODS="spencer", SEARCH=shape)["fs"] for shape in ("circular", "noncircular")
    )
    assert 0.97 * circular < noncircular < circular


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"SEARCH": "noncircular"}, "bishop cannot solve non-circular"),
        ({"CIRCLE": "1 2"}, "not a centre and a radius"),
        ({"POLYLINE": "1,2 x"}, "'x' is not a point"),
    ],
)
def test_settings_that_cannot_work_are_refused(site, changes, message):
    assert message in refusal("analysecorridor", **site.job(**changes))


def test_a_method_that_does_not_suit_is_not_analysed(site):
    row = first(site, METHODS="infinite-slope")
    assert (row["fs"], row["rating"]) == (None, "not analysed")
    assert "does not suit" in row["status"]


def test_own_load_cases_on_a_given_circle(site, tmp_path):
    (tmp_path / "cases.csv").write_text(CASES)
    searched = first(site, SEARCH="circular")
    slip = min(
        (item for item in json.loads(searched["result"])["results"] if item["fs"]), key=lambda item: item["fs"]
    )["slip"]
    x, z, radius = slip["circle"]
    circle = (x, z, radius + 3)
    row = first(
        site, LOAD_CASE_TABLE=str(tmp_path / "cases.csv"), CIRCLE=" ".join(map(str, circle)), ROAD_WIDTH=80
    )
    doc = json.loads(row["model"])
    assert slip["points"][0][0] < slip["points"][-1][0]
    assert row["fs_site"] == pytest.approx(textbook_factor(doc, circle, "bishop"), rel=3e-3)
    (fill,) = (material for material in doc["materials"].values() if "cohesion" in material)
    fill["cohesion"] /= 2
    shaken = {**doc, "seismic": {"kh": 0.1}}
    loaded = {**shaken, "loads": [{"from": -40, "to": 40, "pressure": 15}]}
    expected = min(textbook_factor(item, circle, "bishop") for item in (shaken, loaded))
    assert row["fs_=Quake"] == pytest.approx(expected, rel=3e-3)
    assert (row["load_case"], row["target"]) == ("Wet", 1.2)


def test_one_table_gives_the_short_and_the_long_term(site, tmp_path):
    (tmp_path / "strata.csv").write_text("name,unit_weight,cohesion,friction_angle,su\nclay,20,3,19.6,40\n")
    row = first(
        site,
        STRATA=str(tmp_path / "strata.csv"),
        STRATA_ROWS=None,
        LOAD_CASES="site,short-term",
        SEARCH="circular",
    )
    assert row["fs_site"] == pytest.approx(0.987, abs=0.01)
    results = [item for item in json.loads(row["result"])["results"] if item["fs"] == row["fs_short-term"]]
    clay = document(json.loads(row["model"])["ground"], [soil(40, 0)])
    assert row["fs_short-term"] == pytest.approx(
        textbook_factor(clay, results[0]["slip"]["circle"], "bishop"), rel=3e-3
    )


def test_traffic_and_partial_factors(site):
    bare = first(site, PARTIAL_FACTORS=True)
    assert bare["factor_on_height"] == pytest.approx(bare["factor_on_cohesion"], rel=2e-3)
    assert first(site, TRAFFIC_LOAD=30, ROAD_WIDTH=60)["fs"] < 0.95 * bare["fs"]


def test_the_slice_table_adds_up_to_the_factor(site):
    sections = run("analysecorridor", **site.job(SPACING=1000, METHODS="ordinary"))["OUTPUT"]
    governing = rows(sections)[0]
    slices = [
        row
        for row in rows(run("slicetable", SECTIONS=sections)["OUTPUT"])
        if (row["section_id"], row["side"]) == (governing["section_id"], governing["side"])
    ]
    driving = sum(row["weight"] * math.sin(math.radians(row["base_angle"])) for row in slices)
    assert sum(row["strength"] for row in slices) / driving == pytest.approx(governing["fs"], rel=1e-3)


def test_coefficients_of_one_slope_beside_a_direct_search():
    log = Log()
    (row,) = rows(
        run("stabilitycoefficients", log, COHESION_NUMBER=0.3, FRICTION_ANGLE=20, SLOPE_ANGLE=45, RU=0.2)["OUTPUT"]
    )
    assert row["fs_search"] == pytest.approx(2.335, rel=3e-3)
    assert row["fs_line"] == pytest.approx(row["m"] - 0.2 * row["n"])
    assert "fs_search 2.33" in log.infos


def test_a_table_and_chart_of_coefficients(tmp_path):
    lists = {"COHESION_NUMBER": "0, 0.1", "FRICTION_ANGLE": "0 30", "SLOPE_ANGLE": "45;90"}
    done = run("stabilitycoefficients", **lists, OUTPUT=str(tmp_path / "m.gpkg"), CHART=str(tmp_path / "m.svg"))
    found = {(row["c_over_gamma_h"], row["phi_deg"], row["slope_deg"]): row["m"] for row in rows(done["OUTPUT"])}
    assert len(found) == 6
    assert found[0.1, 0, 90] == pytest.approx(0.383, rel=3e-3)
    assert "c/γH = 0.1" in (tmp_path / "m.svg").read_text(encoding="utf-8")
    assert "decimals with a point" in refusal("stabilitycoefficients", COHESION_NUMBER="0,05")
