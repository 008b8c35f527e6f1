import csv
import json

import pytest

from support.qgis_app import core, refusal, rows, run
from support.qgis_sites import ACADS_BISHOP, ACADS_SOIL, acads


@pytest.fixture
def analysed(site):
    return run("analysecorridor", **site.job())["OUTPUT"]


def move_vertex(layer, feature_id, vertex, east=0, north=0, up=0):
    geometry = layer.getFeature(feature_id).geometry()
    point = geometry.vertexAt(vertex)
    moved = core.QgsPoint(point.x() + east, point.y() + north, point.z() + up)
    geometry.moveVertex(moved, vertex)
    layer.dataProvider().changeGeometryValues({feature_id: geometry})


def set_field(layer, feature_id, name, value):
    layer.dataProvider().changeAttributeValues({feature_id: {layer.fields().indexOf(name): value}})


def test_results_can_be_analysed_again(analysed):
    assert rows(run("analysesections", SECTIONS=analysed)["OUTPUT"]) == rows(analysed)


def test_a_new_analysis_drops_the_fields_and_warnings_of_the_old(site):
    short = run("analysecorridor", **site.job(HALF_WIDTH=15, SPACING=99))["OUTPUT"]
    assert "end of the section" in rows(short)[0]["warnings"]
    rock = run("assignstrata", SECTIONS=short, STRATA_ROWS=["rock", "", 24, "", "", "", "bedrock"])["OUTPUT"]
    assert rows(rock)[0]["warnings"] is None
    assert "fs_site" not in rows(run("analysesections", SECTIONS=short, LOAD_CASES="dry")["OUTPUT"])[0]


def test_an_edited_line_makes_its_model_stale(analysed):
    move_vertex(analysed, 1, 0, east=-5)
    move_vertex(analysed, 2, 100, up=1)
    longer, raised, untouched = rows(run("analysesections", SECTIONS=analysed)["OUTPUT"])
    for row in (longer, raised):
        assert (row["fs"], row["rating"]) == (None, "not analysed")
        assert "stale" in row["status"]
    assert untouched["fs"] == pytest.approx(ACADS_BISHOP, abs=0.01)


def test_a_line_with_other_vertices_is_stale_only_if_they_leave_the_ground(analysed):
    dense = run("native:densifygeometries", INPUT=analysed, VERTICES=1)["OUTPUT"]
    move_vertex(dense, 1, 151, up=2)
    simple = dense.getFeature(3).geometry().simplify(1)
    dense.dataProvider().changeGeometryValues({3: simple})
    found = rows(run("analysesections", SECTIONS=dense, SEARCH="circular")["OUTPUT"])
    assert "stale" in found[0]["status"]
    assert [row["fs"] for row in found[1:]] == pytest.approx([ACADS_BISHOP] * 2, abs=0.01)


def test_a_new_vertex_off_the_ground_is_stale_before_any_analysis(analysed):
    models = run("assignstrata", SECTIONS=analysed, STRATA_ROWS=ACADS_SOIL)["OUTPUT"]
    raised, dense, simple = (feature.geometry() for feature in models.getFeatures())
    one, other = raised.vertexAt(100), raised.vertexAt(101)
    raised.insertVertex(core.QgsPoint((one.x() + other.x()) / 2, (one.y() + other.y()) / 2, one.z() + 2), 101)
    models.dataProvider().changeGeometryValues({1: raised, 2: dense.densifyByCount(2), 3: simple.simplify(1)})
    found = rows(run("analysesections", SECTIONS=models, SEARCH="circular", WORKERS=1)["OUTPUT"])
    assert (found[0]["rating"], "stale" in found[0]["status"]) == ("not analysed", True)
    assert [row["fs"] for row in found[1:]] == pytest.approx([ACADS_BISHOP] * 2, abs=0.01)

    flat = run("native:dropmzvalues", INPUT=models, DROP_Z_VALUES=True)["OUTPUT"]
    found = rows(run("analysesections", SECTIONS=flat, SEARCH="circular", WORKERS=1)["OUTPUT"])
    assert [row["status"] for row in found] == ["ok"] * 3


def test_strata_assigned_again_without_the_water_say_so(site, log):
    wet = run("analysecorridor", **site.job(SPACING=99, SEARCH="circular", WATER_DEPTH=1))["OUTPUT"]
    run("assignstrata", log, SECTIONS=wet, STRATA_ROWS=ACADS_SOIL, WATER_DEPTH=3)
    assert not log.warnings
    run("assignstrata", log, SECTIONS=wet, STRATA_ROWS=ACADS_SOIL)
    assert "had groundwater have none now" in log.warnings


def test_a_lengthened_line_keeps_its_centreline_on_the_road(site, analysed):
    move_vertex(analysed, 2, 0, east=-5)
    profiles = run("extractprofiles", SECTIONS=analysed, DEM=site.dem(acads))["OUTPUT"]
    row = rows(run("assignstrata", SECTIONS=profiles, STRATA_ROWS=ACADS_SOIL)["OUTPUT"])[1]
    ground = json.loads(row["model"])["ground"]
    assert (ground[0], ground[-1]) == ([-45, 100], [40, 110])


def test_a_reprojected_layer_is_not_stale(analysed):
    degrees = run("native:reprojectlayer", INPUT=analysed, TARGET_CRS="EPSG:4326")["OUTPUT"]
    results = run("analysesections", SECTIONS=degrees, ROAD_RATING="TEMPORARY_OUTPUT")
    assert [row["fs"] for row in rows(results["OUTPUT"])] == [row["fs"] for row in rows(analysed)]
    # The road lies on the central meridian of its zone.
    assert rows(results["ROAD_RATING"])[0]["points"][0][0] == pytest.approx(9)


def test_a_shapefile_is_warned_of_and_its_models_are_named_as_cut_short(site, log):
    shapefile = run("analysecorridor", log, **site.job(OUTPUT=str(site.folder / "out.shp")))["OUTPUT"]
    assert "a Shapefile cuts" in log.warnings
    again = rows(run("analysesections", SECTIONS=shapefile)["OUTPUT"])
    assert [(row["rating"], "cut short" in row["status"]) for row in again] == [("not analysed", True)] * 3


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_a_table_is_warned_of_and_named_as_having_no_lines(site, log, suffix):
    table = run("analysecorridor", log, **site.job(OUTPUT=str(site.folder / f"out{suffix}")))["OUTPUT"]
    assert "no geometry" in log.warnings
    assert "a table with no lines" in refusal("analysesections", SECTIONS=table)


def test_a_results_warning_goes_with_it_however_it_was_labelled(analysed):
    stored = json.loads(rows(analysed)[0]["result"])
    stored["results"][-1]["findings"] = [{"code": "old", "level": "act", "text": "An old caution."}]
    set_field(analysed, 1, "result", json.dumps(stored))
    set_field(analysed, 1, "warnings", "The survey is old. | In the site case: An old caution. (left)")
    assert rows(run("analysesections", SECTIONS=analysed)["OUTPUT"])[0]["warnings"] == "The survey is old."


def test_a_bad_model_or_geometry_costs_only_its_own_section(analysed):
    set_field(analysed, 1, "model", rows(analysed)[0]["model"].replace("cohesion", "cohesoin"))
    analysed.dataProvider().changeGeometryValues({2: core.QgsGeometry()})
    misspelt, empty, good = rows(run("analysesections", SECTIONS=analysed)["OUTPUT"])
    assert "cohesoin" in misspelt["status"]
    assert "not one line" in empty["status"]
    assert good["status"] == "ok"


def test_a_layer_with_no_models_is_refused(site):
    assert "Run step 3" in refusal("analysesections", SECTIONS=site.road())


def test_names_stay_text_in_file_names_and_spreadsheets(site, analysed, log):
    for feature_id, name in enumerate(["=1+1", "../<script>$x^$", "सड़क"], 1):
        set_field(analysed, feature_id, "road", name)
    charts, table = site.folder / "out" / "charts", site.folder / "out" / "sections.csv"
    run("analysesections", log, SECTIONS=analysed, CHARTS=str(charts), OUTPUT=str(table))
    with table.open(encoding="utf-8-sig") as file:
        assert [row["road"] for row in csv.DictReader(file)] == ["'=1+1", "../<script>$x^$", "सड़क"]
    assert {path.name for path in charts.glob("chainage*")} == {
        "chainage_1-1.png",
        "chainage_script-x.png",
        "chainage_सड़क.png",
    }
    assert len(list((site.folder / "out").rglob("*.png"))) == 6
