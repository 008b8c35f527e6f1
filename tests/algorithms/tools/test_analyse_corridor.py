import json
import math

import numpy as np
import pytest

from support.qgis_app import core, processing, refusal, rows, run
from support.qgis_sites import ACADS_BISHOP, ACADS_SOIL, CENTRE, acads, plane

ALL_OUTPUTS = dict.fromkeys(("OUTPUT", "SURFACES", "ROAD_RATING"), "TEMPORARY_OUTPUT")


def test_a_published_slope_end_to_end(site):
    results = run("analysecorridor", **site.job(**ALL_OUTPUTS, CHARTS=str(site.folder / "charts")))
    sections = rows(results["OUTPUT"])
    assert [(row["section_id"], row["road"], row["chainage"]) for row in sections] == [
        (1, "Road 1", 0),
        (2, "Road 1", 10),
        (3, "Road 1", 20),
    ]
    for row in sections:
        assert row["fs"] == row["fs_site"] == pytest.approx(ACADS_BISHOP, abs=0.01)
        verdict = [row[name] for name in ("rating", "target", "side", "load_case", "method", "status")]
        assert verdict == ["unstable", 1.5, "right", "site", "bishop", "ok"]
        assert np.array(row["points"])[[0, -1]] - (*CENTRE, 0) == pytest.approx(
            np.array([[-40, row["chainage"], 100], [40, row["chainage"], 110]])
        )

    slip = next(row for row in rows(results["SURFACES"]) if row["side"] == "right" and row["chainage"] == 10)
    east, north, height = (np.array(slip["points"]) - (*CENTRE, 0)).T
    assert slip["x_toe"] == pytest.approx(5, abs=0.7)
    assert east[[0, -1]] == pytest.approx([slip["x_toe"], slip["x_crest"]], abs=0.001)
    assert north == pytest.approx(10)
    assert (acads(east, north) - height).max() == pytest.approx(slip["depth"], abs=0.1)

    stretches = [[y - CENTRE[1] for _, y in row["points"]] for row in rows(results["ROAD_RATING"])]
    assert stretches == [[0, 5], [5, 15], [15, 20]]
    charts = sorted((site.folder / "charts").iterdir())
    assert [path.name for path in charts] == [
        "chainage_Road-1.png",
        "section_00001_Road-1_ch0.png",
        "section_00002_Road-1_ch10.png",
        "section_00003_Road-1_ch20.png",
    ]
    assert all(path.read_bytes().startswith(b"\x89PNG") for path in charts)


def test_load_cases_on_sand_match_the_infinite_slope(site):
    job = site.job(
        DEM=site.dem(lambda east, north: 500 + east / 4, name="sand.tif"), SPACING=100, KH=0.1, MIN_DEPTH=0.2
    )
    job.update(
        STRATA_ROWS=["sand", "", 18, 0, 35, 20, ""], LOAD_CASES=["site", "saturated", "no-cohesion", "seismic"]
    )
    (row,) = rows(run("analysecorridor", **job, SEISMIC_TARGET=2.5)["OUTPUT"])
    friction, gradient = math.tan(math.radians(35)), 0.25
    assert row["fs_site"] == row["fs_no-cohesion"] == pytest.approx(friction / gradient, rel=0.01)
    assert row["fs_saturated"] == pytest.approx((1 - 9.81 / 20) * friction / gradient, rel=0.01)
    assert row["fs_seismic"] == pytest.approx((1 - 0.1 * gradient) * friction / (gradient + 0.1), rel=0.01)
    # 1.95 of 2.5 is a smaller share than 1.43 of 1.5.
    assert (row["load_case"], row["target"], row["rating"]) == ("seismic", 2.5, "marginal")


def test_water_and_the_rarer_parameters_reach_the_analysis(site):
    job = site.job(SPACING=100, WATER_DEPTH=3, WATER_LEVEL=99, KH=0.1, KV=0.05, CRACK_DEPTH=2)
    (row,) = rows(run("analysecorridor", **job, LOAD_CASES="crack,seismic", METHODS="ordinary,bishop")["OUTPUT"])
    table, result = json.loads(row["model"])["water"]["table"], json.loads(row["result"])
    assert (table[0], table[-1]) == ([-40, 99], [40, 107])
    crack, seismic = result["load_cases"]
    assert (crack["crack_depth"], seismic["kh"], seismic["kv"]) == (2, 0.1, 0.05)
    assert {item["method"] for item in result["results"]} == {"ordinary", "bishop"}


def test_reversing_the_road_swaps_the_sides_and_keeps_the_factors(site):
    forward = rows(run("analysecorridor", **site.job(SPACING=20))["OUTPUT"])
    backward = rows(run("analysecorridor", **site.job(SPACING=20, ROAD=site.road([(0, 20), (0, 0)])))["OUTPUT"])
    assert [row["side"] for row in forward + backward] == ["right", "right", "left", "left"]
    assert [row["fs"] for row in backward] == pytest.approx([row["fs"] for row in forward], rel=0.002)


def test_flat_ground_is_adequate_and_has_no_factor(site):
    (row,) = rows(
        run(
            "analysecorridor",
            **site.job(SPACING=100, DEM=site.dem(lambda east, north: 0 * east + 50, name="flat.tif")),
        )["OUTPUT"]
    )
    assert (row["fs"], row["rating"], row["status"]) == (None, "adequate", "no slope")


def test_bad_sections_are_not_analysed_and_the_rest_go_on(site, log):
    table = site.folder / "soils.csv"
    table.write_text("name,unit_weight,cohesion,friction_angle,to_chainage\nfill,20,3,19.6,15")
    dem = site.dem(
        lambda east, north: np.where(np.hypot(east, north) < 3, np.nan, acads(east, north)), name="void.tif"
    )
    results = run("analysecorridor", log, **site.job(DEM=dem, STRATA_ROWS=None, STRATA=str(table), **ALL_OUTPUTS))
    for name in ("OUTPUT", "ROAD_RATING"):
        void, good, uncovered = rows(results[name])
        assert good["fs"] == pytest.approx(ACADS_BISHOP, abs=0.01)
        assert {(row["fs"], row["rating"]) for row in (void, uncovered)} == {(None, "not analysed")}
        assert "no ground data at the centreline" in void["status"]
        assert "no row of the strata table covers" in uncovered["status"]
    assert "2 cannot be analysed" in log.warnings


@pytest.mark.parametrize("crs", ["EPSG:32632", "EPSG:4326"])
def test_the_steps_give_exactly_what_the_main_algorithm_gives(site, crs):
    # Its last sections leave the DEM, so warnings and refusals are carried through too.
    road, dem = site.road([(-20, -10), (0, 0), (50, 10), (85, 0)], crs=crs), site.dem(plane)
    strata = {"STRATA_ROWS": ["top", 2, 18, 2, 30, "", "", *ACADS_SOIL], "WATER_DEPTH": 4}
    whole = run("analysecorridor", ROAD=road, DEM=dem, SPACING=20, **strata, **ALL_OUTPUTS)
    layer = run("sectionsalongroad", ROAD=road, SPACING=20, OUTPUT=str(site.folder / "1.gpkg"))["OUTPUT"]
    layer = run("extractprofiles", SECTIONS=layer, DEM=dem, OUTPUT=str(site.folder / "2.gpkg"))["OUTPUT"]
    layer = run("assignstrata", SECTIONS=layer, **strata, OUTPUT=str(site.folder / "3.gpkg"))["OUTPUT"]
    stepped = run("analysesections", SECTIONS=layer, **ALL_OUTPUTS)
    assert {row["fs"] is None for row in rows(whole["OUTPUT"])} == {True, False}
    for name in ALL_OUTPUTS:
        assert rows(stepped[name]) == rows(whole[name])


def test_workers_change_nothing(site, log):
    alone = rows(run("analysecorridor", **site.job(SPACING=1.5))["OUTPUT"])
    assert rows(run("analysecorridor", log, **site.job(SPACING=1.5, WORKERS=2))["OUTPUT"]) == alone
    assert "2 processes" in log.infos


def test_selected_features_only(site, project):
    road = project.addMapLayer(site.road([(0, 0), (0, 20)], [(0, -40), (0, -36)]))
    selected = core.QgsProcessingFeatureSourceDefinition(road.id(), True)
    assert "none is selected" in refusal("analysecorridor", **site.job(ROAD=selected))
    road.selectByIds([2])
    (row,) = rows(run("analysecorridor", **site.job(ROAD=selected))["OUTPUT"])
    assert row["points"][0][1] == CENTRE[1] - 40


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"SPACING": 0}, "[SPACING]: must be from 0.1"),
        ({"HALF_WIDTH": "wide"}, "[HALF_WIDTH]: 'wide' is not a number"),
        ({"TARGET": float("nan")}, "[TARGET]: must be from 1"),
        ({"METHODS": "bishops"}, "the nearest known one is 'bishop'"),
        ({"LOAD_CASES": []}, "choose at least one"),
        ({"LOAD_CASES": ""}, "choose at least one"),
        ({"LOAD_CASES": "seismic"}, "needs a horizontal seismic coefficient"),
        ({"STRATA_ROWS": None}, "there are no default soils"),
        ({"STRATA": "soils.csv"}, "not both"),
        ({"STRATA": "missing.csv", "STRATA_ROWS": None}, "'missing.csv' is missing"),
        ({"STRATA_ROWS": ["fill", 20, 3, 30]}, "each row needs 7 cells"),
        ({"STRATA_ROWS": "fill,,20,3,95,,"}, "row 1, column 'friction_angle'"),
        ({"DEM": "missing.tif"}, "[DEM]: 'missing.tif' is missing"),
        ({"ROAD": None}, "[ROAD]: this is required"),
        ({"OUTPUT": None}, "[OUTPUT]: this is required"),
    ],
)
def test_bad_parameters_get_a_plain_message_before_any_work(site, log, change, message):
    assert message in refusal("analysecorridor", log, **site.job(**change))
    assert log.progress() == 0


def test_a_seismic_coefficient_with_no_seismic_case_is_pointed_out(site, log):
    run("analysecorridor", log, **site.job(SPACING=100, KH=0.2))
    assert "[KH] has no effect" in log.warnings


def test_the_steps_chain_in_a_model(site):
    source = core.QgsProcessingModelChildParameterSource
    # A model does not keep a layer alive.
    fixed, road = source.fromStaticValue, site.road()
    steps = {
        "sectionsalongroad": {"ROAD": fixed(road), "SPACING": fixed(99)},
        "extractprofiles": {"DEM": fixed(site.dem(acads))},
        "assignstrata": {"STRATA_ROWS": fixed(ACADS_SOIL)},
        # The modeller's own list gives positions, not names.
        "analysesections": {"LOAD_CASES": source.fromExpression("'site,saturated'"), "METHODS": fixed([1])},
    }
    model, previous = core.QgsProcessingModelAlgorithm(), None
    for name, parameters in steps.items():
        child = core.QgsProcessingModelChildAlgorithm(f"slopecorridor:{name}")
        child.setChildId(name)
        if previous:
            parameters["SECTIONS"] = source.fromChildOutput(previous, "OUTPUT")
        for key, value in parameters.items():
            child.addParameterSources(key, [value])
        if name == "analysesections":
            output = core.QgsProcessingModelOutput("rated")
            output.setChildOutputName("OUTPUT")
            child.setModelOutputs({"rated": output})
        previous = model.addChildAlgorithm(child)
    model.updateDestinationParameters()
    (destination,) = model.destinationParameterDefinitions()
    (row,) = rows(processing.run(model, {destination.name(): "TEMPORARY_OUTPUT"})[destination.name()])
    assert (row["method"], row["load_case"]) == ("bishop", "saturated")
    assert row["fs_site"] == pytest.approx(ACADS_BISHOP, abs=0.01)
