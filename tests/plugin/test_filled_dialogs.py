"""What a dialog opens with: the right kind of layer, that layer's settings, and the project's last run."""

import shutil
import sys

import pytest

from support.qgis_app import APPLICATION, core, refusal, rows, run
from support.qgis_sites import UTM, feature_layer, surface_file, text_file

gui = pytest.importorskip("qgis.gui")
from processing.gui.AlgorithmDialog import AlgorithmDialog  # noqa: E402
from qgis.PyQt import sip  # noqa: E402
from qgis.PyQt.QtWidgets import QComboBox  # noqa: E402

from slopecorridor.algorithms.framework.past_runs import past_runs  # noqa: E402
from slopecorridor.engine.model.result import never  # noqa: E402
from slopecorridor.engine.studies.edits.changes import SoilValue  # noqa: E402
from slopecorridor.plugin.applying import adding, store  # noqa: E402

TEMPORARY = "TEMPORARY_OUTPUT"


@pytest.fixture
def opened(project, monkeypatch):
    errors, dialogs = [], []
    monkeypatch.setattr(sys, "excepthook", lambda _, error, __: errors.append(error))
    project.clear()

    def open_dialog(name):
        dialogs.append(
            AlgorithmDialog(APPLICATION.processingRegistry().createAlgorithmById(f"slopecorridor:{name}"))
        )
        return dialogs[-1]

    yield open_dialog
    for dialog in dialogs:
        project.layerWasAdded.disconnect(dialog.mainWidget().layerRegistryChanged)
        project.layersWillBeRemoved.disconnect(dialog.mainWidget().layerRegistryChanged)
        sip.delete(dialog)
    assert errors == []


def add(project, layer, name):
    layer.setName(name)
    return project.addMapLayer(layer)


def box(dialog, name):
    widget = dialog.mainWidget().wrappers[name].wrappedWidget()
    return sip.cast(widget.findChild(QComboBox), gui.QgsMapLayerComboBox)


def offered(dialog, name):
    layers = map(box(dialog, name).layer, range(box(dialog, name).count()))
    return {layer.name() for layer in layers if layer is not None}


def values(dialog):
    return dialog.createProcessingParameters() | {"WORKERS": 1, "REPORT": None, "CHARTS": None}


def test_back_analysis_opens_with_the_marks_and_their_fields(site, project, opened):
    job = site.job(SPACING=999, SEARCH="circular")
    add(project, run("analysecorridor", **job)["OUTPUT"], "sections")
    assert box(opened("backanalyse"), "OBSERVED").currentLayer() is None
    add(project, feature_layer("Point", UTM, [site.to_map([(9, 0)], UTM)], State=["failed"]), "slips")
    road = add(project, job["ROAD"], "a road")
    dialog = opened("backanalyse")
    assert box(dialog, "OBSERVED").currentLayer().name() == "slips"
    assert offered(dialog, "OBSERVED") == {"slips", "a road"}
    fields = dialog.mainWidget().wrappers["STATE_FIELD"].wrappedWidget()
    assert fields.findText("State") >= 0
    box(dialog, "OBSERVED").setLayer(road)
    assert fields.findText("State") < 0


def test_each_tool_offers_chooses_and_accepts_its_kind_of_layer(site, project, opened):
    job = site.job(SPACING=99, SEARCH="circular", TARGET=1.2)
    others = dict.fromkeys(("SURFACES", "ROAD_RATING", "STRETCHES", "FOOTPRINTS"), TEMPORARY)
    results = run("analysecorridor", **job, **others)
    add(project, job["ROAD"], "road")
    for name, layer in results.items():
        add(project, layer, name)
    early = opened("compareremedies")
    walls = add(project, run("designwalls", SECTIONS=results["OUTPUT"], WORKERS=1)["OUTPUT"], "walls")
    for dialog, name, chosen, others in (
        (early, "SECTIONS", "OUTPUT", []),
        (opened("compareremedies"), "SECTIONS", "OUTPUT", []),
        (opened("analysesections"), "SECTIONS", "OUTPUT", ["walls"]),
        (opened("sectionsalongroad"), "ROAD", "road", ["ROAD_RATING"]),
    ):
        assert box(dialog, name).currentLayer().name() == chosen
        assert offered(dialog, name) == {chosen, *others}
    assert offered(opened("report"), "REMEDIES") == {"walls"}
    assert values(opened("analysecorridor"))["SECTIONS"] is None

    assert "holds sections with their remedies built" in refusal("compareremedies", SECTIONS=walls)
    assert "holds slip surfaces" in refusal("analysecorridor", **job | {"ROAD": results["SURFACES"]})
    assert "holds analysed sections" in refusal("sectionsalongroad", ROAD=results["OUTPUT"])
    assert "holds the rated stretches" in refusal(
        "extractprofiles", SECTIONS=results["ROAD_RATING"], DEM=job["DEM"]
    )
    footprints = opened("analysesections").algorithm().outputDefinition("FOOTPRINTS")
    assert footprints.dataType() == core.QgsProcessing.TypeVectorPolygon
    assert "holds stretches under target" in refusal("sectionsalongroad", ROAD=results["STRETCHES"])
    assert "holds stretches under target" in refusal("analysesections", SECTIONS=results["FOOTPRINTS"])
    assert "holds slip surfaces" in refusal("analysecorridor", **job | {"DEM": None}, CONTOURS=results["SURFACES"])
    add(project, run("importalignment", INPUT=surface_file(site.folder, 0.2))["OUTPUT"], "alignment")
    assert offered(opened("analysecorridor"), "CONTOURS") == {"road", "alignment"}
    assert offered(opened("sectionsalongroad"), "ROAD") == {"road", "alignment", "ROAD_RATING"}
    early.setParameters({"SECTIONS": walls})
    assert box(early, "SECTIONS").currentLayer() is walls

    assert "remedy-built" in rows(walls)[0]["flags"]
    (again,) = rows(run("assignstrata", SECTIONS=walls, STRATA_ROWS=job["STRATA_ROWS"])["OUTPUT"])
    assert "remedy" not in f"{again['flags']} {again['notes']} {again['warnings']}"
    assert "reinforcement" not in again["model"]


@pytest.mark.parametrize(
    "settings",
    [
        {"LOAD_CASES": "site,saturated", "TARGET": 1.3, "METHODS": "bishop,janbu", "MIN_DEPTH": 2},
        {"LOAD_CASES": "crack,seismic", "KH": 0.15, "KV": 0.05, "SEISMIC_TARGET": 1.2, "CRACK_DEPTH": 1.5},
        {"LOAD_CASES": "site,crack,saturated", "CASE_TARGETS": "saturated=1.2", "CIRCLE": "5 128 28.5"},
        {"TRAFFIC_LOAD": 12, "ROAD_WIDTH": 9, "MAX_DISTANCE": 30, "REACH_ANGLE": 12, "PARTIAL_FACTORS": True},
        {"SEEPAGE": "saturated", "LOAD_CASES": "site,dry", "CIRCLE": "5 128 28.5"},
        {
            "TRAFFIC_LOAD": 5,
            "LOAD_CASE_TABLE": "name,water_depth,kh,traffic,crack\nsite,3,,,\n-Crue é,0.5,0.1,20,y",
        },
    ],
)
def test_analysing_again_opens_with_the_layer_s_settings(site, project, opened, log, settings):
    if table := settings.get("LOAD_CASE_TABLE"):
        settings = settings | {"LOAD_CASE_TABLE": text_file(site.folder, "cases.csv", table)}
    first = run("analysecorridor", **site.job(SPACING=99, SEARCH="circular", **settings))["OUTPUT"]
    project.clear()
    (site.folder / "cases.csv").unlink(missing_ok=True)
    add(project, first, "first")
    again = run("analysesections", log, **values(opened("analysesections")))["OUTPUT"]
    assert rows(again)[0]["fs"]
    assert rows(again)[0]["result"] == rows(first)[0]["result"]
    assert "analysed before" not in log.warnings


def test_rain_opens_with_the_traffic_and_the_site_s_target_of_a_layer_from_another_day(site, project, opened):
    job = site.job(SPACING=99, SEARCH="circular", TRAFFIC_LOAD=20, CASE_TARGETS="site=1.8")
    first = run("analysecorridor", **job)["OUTPUT"]
    project.clear()
    add(project, first, "first")
    shown = values(opened("rainfall"))
    assert (shown["TRAFFIC_LOAD"], shown["TARGET"]) == (20, 1.8)


def test_a_layer_merged_from_two_runs_loses_the_settings_of_neither(site, project, opened, log):
    job = site.job(SPACING=99, SEARCH="circular")
    runs = [run("analysecorridor", **job, **more)["OUTPUT"] for more in ({}, {"LOAD_CASES": "site,saturated"})]
    loaded = run("analysecorridor", **job, TRAFFIC_LOAD=20, TARGET=1.8)["OUTPUT"]
    merged = add(project, run("native:mergevectorlayers", LAYERS=[*runs, loaded])["OUTPUT"], "merged")
    project.removeEntry("SlopeCorridor", "runs")
    dialog = opened("analysesections")
    assert values(dialog)["LOAD_CASES"] == "site,saturated"
    assert "mixes runs" in dialog.messageBar().currentItem().text()
    run("analysesections", log, SECTIONS=merged, SEARCH="circular", WORKERS=1)
    assert "leaves out: saturated." in log.warnings
    assert "changes: TARGET 1.8, TRAFFIC_LOAD 20." in log.warnings


def test_settings_follow_the_chosen_layer_but_keep_what_was_typed(site, project, opened, log):
    job = site.job(SPACING=99, SEARCH="circular")
    wet = add(project, run("analysecorridor", **job, LOAD_CASES="site,saturated", MIN_DEPTH=2)["OUTPUT"], "wet")
    dry = add(project, run("analysecorridor", **job, LOAD_CASES="dry", TARGET=1.2)["OUTPUT"], "dry")
    dialog = opened("analysesections")
    box(dialog, "SECTIONS").setLayer(wet)
    assert [values(dialog)[name] for name in ("LOAD_CASES", "MIN_DEPTH", "TARGET")] == ["site,saturated", 2, 1.5]
    dialog.setParameters({"TARGET": 1.4})
    box(dialog, "SECTIONS").setLayer(dry)
    assert [values(dialog)[name] for name in ("LOAD_CASES", "MIN_DEPTH", "TARGET")] == ["dry", None, 1.4]

    (scripted,) = rows(run("analysesections", log, SECTIONS=wet, SEARCH="circular", WORKERS=1)["OUTPUT"])
    assert "fs_saturated" not in scripted
    assert "load cases that this run leaves out: saturated." in log.warnings


def test_the_last_run_is_kept_with_a_project_that_moves(site, project, opened, tmp_path_factory):
    road = run("native:savefeatures", INPUT=site.road(), OUTPUT=str(site.folder / "road.gpkg"))["OUTPUT"]
    project.write(str(site.folder / "job.qgs"))
    job = site.job(ROAD=add(project, core.QgsVectorLayer(road), "road"), SPACING=99, SEARCH="circular")
    first = rows(run("analysecorridor", **job, WATER_DEPTH=2, OUTPUT=str(site.folder / "out.gpkg"))["OUTPUT"])
    project.write()
    project.clear()
    moved = shutil.copytree(site.folder, tmp_path_factory.mktemp("elsewhere") / "job")
    (site.folder / "dem.tif").unlink()
    project.read(str(moved / "job.qgs"))

    assert past_runs(project)[-1].values["OUTPUT"] == str(moved / "out.gpkg")
    assert rows(run("analysecorridor", **values(opened("analysecorridor")))["OUTPUT"])[0]["fs"] == first[0]["fs"]
    (moved / "dem.tif").rename(moved / "other.tif")
    assert past_runs(project)[-1].missing == {"DEM": "dem.tif"}


def test_the_main_job_opens_with_the_layer_that_was_edited_last(site, project, opened):
    job = site.job(SPACING=99, SEARCH="circular")
    first, second = (add(project, run("analysecorridor", **job)["OUTPUT"], name) for name in ("first", "second"))
    assert not opened("analysecorridor").mainWidget().wrappers["EDITS"].parameterValue()
    for layer in (second, first):
        rework = adding(layer, 1, [SoilValue("fill", "cohesion", 1)], None, "")
        store(layer, rework, rework.solve(lambda _: None, never))
        dialog = opened("analysecorridor")
        assert dialog.mainWidget().wrappers["EDITS"].parameterValue() == layer.id()
    assert "will not keep some edits of 'second'" in dialog.messageBar().currentItem().text()
