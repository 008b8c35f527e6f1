import csv
import json

import numpy as np
import pytest

from support.qgis_app import core, refusal, rows, run
from support.shared import shared

SOIL = ["soil", "", 20, 10, 30, "", ""]
RATES = [cell for item in ("excavation", "fill", "geogrid", "facing") for cell in (item, "", 2, 1.5)]
FOR_THE_REPORT = {
    "section_id",
    "road",
    "chainage",
    "fs_before",
    "fs_after",
    "cost",
    "currency",
    "status",
    "remedy",
    "model",
}


def cutting(east, north):
    """Level at the road's start, 8 m deep in its middle, and at its end too long and steep for any works."""
    return 100 + np.clip((east - 5) * 2, 0, np.select([north < 10, north < 30], [0, 8], 200))


@pytest.fixture
def analysed(site):
    def analysed(**changes):
        job = site.job(
            ROAD=site.road([(0, 0), (0, 40)]),
            DEM=site.dem(cutting, name="cutting.tif"),
            STRATA_ROWS=SOIL,
            SPACING=20,
            HALF_WIDTH=40,
        )
        return run("analysecorridor", **job | changes)["OUTPUT"]

    return analysed


def table(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def labels(path):
    layer, context, found = core.QgsVectorLayer(str(path)), core.QgsExpressionContext(), []
    for feature in layer.getFeatures():
        context.setFeature(feature)
        rules = layer.renderer().rootRule().children()
        found += [rule.label() for rule in rules if core.QgsExpression(rule.filterExpression()).evaluate(context)]
    return found


def assert_fresh_analysis_agrees(layer, **settings):
    again = rows(run("analysesections", SECTIONS=layer, WORKERS=1, **settings)["OUTPUT"])
    for fresh, row in zip(again, rows(layer)):
        # The design's denser search may have found a lower slip.
        assert fresh["fs"] == (row["fs_after"] or row["fs_before"]) or 1.5 <= row["fs_after"] < 0.99 * fresh["fs"]


def test_only_the_sections_are_needed(analysed, tmp_path, log):
    path = str(tmp_path / "walls.gpkg")
    level, walled, deep = rows(run("designwalls", log, SECTIONS=analysed(), OUTPUT=path)["OUTPUT"])
    assert set(walled) >= FOR_THE_REPORT
    assert (level["status"], level["cost"]) == ("no remedy needed", 0)
    assert (walled["status"], walled["currency"]) == ("ok", "INR")
    assert walled["fs_before"] < 1.5 <= walled["fs_after"]
    assert [point[2] for point in walled["points"]] == [z for _, z in json.loads(walled["model"])["ground"]]
    assert deep["status"].startswith("no wall works: ")
    assert deep["status"][1:] in deep["warnings"]
    assert (deep["fs_after"], deep["cost"]) == (None, None)
    assert "reinforcement" not in deep["model"]
    assert labels(path) == ["Needs no remedy", "A wall reaches the target", "Still under its target"]
    assert "preliminary design" in log.infos
    assert "1 stay under their target" in log.warnings
    assert_fresh_analysis_agrees(path)


def test_the_design_keeps_the_load_cases_and_settings_of_the_analysis(analysed):
    settings = {"LOAD_CASES": "crack,seismic", "KH": 0.15, "MIN_DEPTH": 2, "TRAFFIC_LOAD": 20, "ROAD_WIDTH": 12}
    layer = run("designwalls", SECTIONS=analysed(**settings), TARGET=1.7, WORKERS=1)["OUTPUT"]
    walled = rows(layer)[1]
    assert [case["target"] for case in json.loads(walled["result"])["load_cases"]] == [1.7, 1.1]
    assert min(grid["head"][0] for grid in json.loads(walled["model"])["reinforcement"]) >= 7
    assert_fresh_analysis_agrees(layer, **settings, TARGET=1.7)


def test_the_bill_the_schedule_the_checks_and_the_chart(analysed, tmp_path):
    sections = analysed()
    sections.dataProvider().changeAttributeValues(
        {fid: {sections.fields().lookupField("road"): "=Côte $1$"} for fid in sections.allFeatureIds()}
    )
    paths = {name: tmp_path / f"{name}.csv" for name in ("BILL", "SCHEDULE", "CHECKS")}
    outputs = {name: str(path) for name, path in {**paths, "CHARTS": tmp_path / "charts"}.items()}
    done = run("designwalls", SECTIONS=sections, RATE_ROWS=RATES, CURRENCY="EUR", WORKERS=1, **outputs)
    walled = rows(done["OUTPUT"])[1]
    *lines, total = table(paths["BILL"])
    priced = [walled[name] for name in ("excavation_m3", "fill_m3", "geogrid_m2", "facing_m2")]
    assert [float(line["quantity"]) for line in lines[:4]] == priced
    assert float(total["cost"]) == walled["cost"] == pytest.approx(3 * sum(priced))
    assert (total["road"], total["currency"], total["note"][-2:]) == ("'=Côte $1$", "EUR", "1.")
    # Without this mark, Excel garbles every accent.
    assert paths["BILL"].read_bytes().startswith(b"\xef\xbb\xbf")
    assert walled["facing_m2"] == pytest.approx(20 * (walled["height"] + walled["embedment"]))

    grids, schedule = json.loads(walled["model"])["reinforcement"], table(paths["SCHEDULE"])
    assert [float(row["elevation"]) for row in schedule] == pytest.approx(
        sorted(grid["head"][1] for grid in grids), abs=1e-3
    )
    assert 20 * sum(grid["tail"][0] - grid["head"][0] for grid in grids) == pytest.approx(walled["geogrid_m2"])
    assert {row["verdict"] for row in table(paths["CHECKS"])} == {"passes"}
    assert len({row["check"] for row in table(paths["CHECKS"])}) == 7
    assert len(list((tmp_path / "charts").glob("*.png"))) == 2
    assert "could not be drawn" not in str([row["warnings"] for row in rows(done["OUTPUT"])])


def test_remedies_side_by_side(analysed, tmp_path):
    path, charts = str(tmp_path / "remedies.gpkg"), tmp_path / "charts"
    sections = analysed(WATER_DEPTH=4)
    _, row, deep = rows(
        run("compareremedies", SECTIONS=sections, OUTPUT=path, CHARTS=str(charts), WORKERS=1)["OUTPUT"]
    )
    assert set(row) >= FOR_THE_REPORT
    assert (row["cheapest"], row["cost"], row["fs_after"]) == (
        "regrading",
        row["regrading_cost"],
        row["regrading_fs"],
    )
    assert row["wall_cost"] > row["cost"] == pytest.approx(row["regrading_earthwork"] * 90 * 1.65, abs=0.01)
    assert (row["drainage_fs"], row["drainage_status"][:27]) == (None, "lowering the water by 10 m ")
    assert deep["status"].startswith("no remedy works. Wall:")
    assert labels(path) == ["Needs no remedy", "Cheapest: regrading", "Still under its target"]
    assert len(list(charts.glob("*.png"))) == 2
    assert_fresh_analysis_agrees(path)


def test_a_spoilt_section_is_not_analysed_and_the_run_goes_on(analysed, tmp_path):
    sections, path = analysed(), str(tmp_path / "walls.gpkg")
    first, _, last = sorted(sections.allFeatureIds())
    model, result = (sections.fields().lookupField(name) for name in ("model", "result"))
    sections.dataProvider().changeAttributeValues({first: {model: "{"}, last: {result: '{"format":'}})
    found = rows(run("designwalls", SECTIONS=sections, OUTPUT=path, WORKERS=1)["OUTPUT"])
    assert [row["status"][:30] for row in found] == [
        "not analysed: the model is cut",
        "ok",
        "not analysed: the result is cu",
    ]
    assert labels(path)[::2] == ["Not analysed (may be unsafe)"] * 2


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"CURRENCY": "EUR"}, "still the program's examples"),
        ({"RATE_ROWS": RATES[4:]}, "no rate for excavation"),
        ({"GRID_STRENGTH": 0}, "[GRID_STRENGTH]: must be from 1"),
    ],
)
def test_bad_input_is_refused(analysed, given, message):
    assert message in refusal("designwalls", SECTIONS=analysed(), **given)


def test_the_papers_wall_1_is_reported_as_failing_its_sliding_check(log):
    failed = [row for row in rows(run("checkwall", log)["OUTPUT"]) if row["verdict"] == "FAILS"]
    assert [(row["check"], round(row["result"], 2), row["required"]) for row in failed] == [("Sliding", 1.49, 2)]
    assert "fails its sliding check, with 1.49 against 2.00" in log.warnings


def test_walls_are_the_same_with_workers(analysed):
    sections = analysed()
    sections.setSubsetString("chainage < 30")
    alone, shared_out = (run("designwalls", SECTIONS=sections, WORKERS=workers)["OUTPUT"] for workers in (1, 2))
    assert rows(alone) == rows(shared_out)
    assert rows(alone)[1]["status"] == "ok"


def test_the_france_lidar_road(tmp_path):
    folder = shared("data/france_50cm")
    job = {
        "ROAD": f"{folder}/exemple_bdtopo.gpkg|layername=troncon_de_route",
        "DEM": str(folder / "exemple_mnt.tif"),
    }
    strata = tmp_path / "strata.csv"
    strata.write_text(
        "name,thickness,unit_weight,cohesion,friction_angle,model\n"
        "Colluvium,2,19,5,33,\nWeathered,4,21,20,35,\nRock,,25,,,bedrock\n"
    )
    sections = run("analysecorridor", **job, STRATA=str(strata), SPACING=70, HALF_WIDTH=40, WORKERS=1)["OUTPUT"]
    sections.setSubsetString("road = 'Road 1' AND chainage = 140")
    layer = run("designwalls", SECTIONS=sections, WORKERS=1)["OUTPUT"]
    walled = [row for row in rows(layer) if row["status"].startswith("ok")]
    assert [row["remedy"].count("geogrid wall") for row in walled] == [2]
    assert all(row["threat_fs_before"] < 1.5 <= row["threat_fs_after"] for row in walled)
    # The first release dug a wall 12.7 m high into the bedrock here, for a slip 2 m deep.
    assert max(row["height"] for row in walled) <= 4.5
    assert "internal error" not in str([row["status"] for row in rows(layer)])
    assert_fresh_analysis_agrees(layer)
