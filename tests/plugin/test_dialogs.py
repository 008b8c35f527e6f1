"""Every algorithm in QGIS's own three dialogs."""

import gc
import sys

import pytest

from support.qgis_app import APPLICATION, Log, core, processing, rows, run

gui = pytest.importorskip("qgis.gui")
from processing.gui.AlgorithmDialog import AlgorithmDialog  # noqa: E402
from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog  # noqa: E402
from processing.modeler.ModelerParametersDialog import ModelerParametersDialog  # noqa: E402
from qgis.PyQt.QtWidgets import QComboBox, QDoubleSpinBox, QLabel, QScrollArea, QToolButton  # noqa: E402

REGISTRY = core.QgsApplication.processingRegistry()
IDS = [algorithm.id() for algorithm in REGISTRY.providerById("slopecorridor").algorithms()]
MAIN = "slopecorridor:analysecorridor"


@pytest.fixture(autouse=True)
def no_error_in_a_widget(monkeypatch, project):
    project.clear()
    errors = []
    monkeypatch.setattr(sys, "excepthook", lambda _, error, __: errors.append(error))
    yield
    assert errors == []


@pytest.fixture(autouse=True, scope="module")
def no_dialog_left_behind():
    """One that is collected later, while a project is being cleared, crashes QGIS."""
    yield
    gc.collect()


def tick(holder, *names):
    widget = holder.findChild(gui.QgsCheckableComboBox)
    assert set(names) <= {widget.itemText(index) for index in range(widget.count())}
    widget.deselectAllOptions()
    widget.setCheckedItems(list(names))


@pytest.mark.parametrize("algorithm_id", IDS)
def test_each_opens_in_the_batch_dialog_and_the_modeller(algorithm_id):
    algorithm = REGISTRY.createAlgorithmById(algorithm_id)
    batch = BatchAlgorithmDialog(algorithm.create())
    assert batch.mainWidget().tblParameters.columnCount() >= len(algorithm.parameterDefinitions())
    model = core.QgsProcessingModelAlgorithm()
    in_model = ModelerParametersDialog(algorithm, model)
    inputs = {item.name() for item in algorithm.parameterDefinitions() if not item.isDestination()}
    assert inputs <= set(in_model.widget.widget.wrappers)
    if button := getattr(in_model.widget.widget, "advancedButton", None):
        button.click()


def test_the_dialog_gives_ticked_choices_that_its_history_can_repeat():
    dialog = AlgorithmDialog(REGISTRY.createAlgorithmById(MAIN))
    dialog.setParameters({"LOAD_CASES": ["site", "saturated"]})
    wrappers = dialog.mainWidget().wrappers
    assert (
        wrappers["LOAD_CASES"].wrappedWidget().findChild(gui.QgsCheckableComboBox).currentText()
        == "site, saturated"
    )
    tick(wrappers["METHODS"].wrappedWidget(), "bishop", "spencer")
    values = {name: wrappers[name].parameterValue() for name in ("LOAD_CASES", "METHODS")}
    assert values == {"LOAD_CASES": "site,saturated", "METHODS": "bishop,spencer"}
    command = dialog.algorithm().asPythonCommand(values, core.QgsProcessingContext())
    assert all(name in command for name in ("saturated", "spencer"))


def test_a_row_of_the_batch_dialog_runs(site, project, tmp_path):
    job = site.job()
    project.addMapLayer(job["ROAD"])
    batch = BatchAlgorithmDialog(REGISTRY.createAlgorithmById(MAIN))
    panel, context = batch.mainWidget(), core.QgsProcessingContext()
    context.setProject(project)
    for name, value in job.items():
        panel.wrappers[0][panel.parameter_to_column[name]].setParameterValue(value, context)
    tick(panel.tblParameters.cellWidget(1, panel.parameter_to_column["LOAD_CASES"]), "dry", "saturated")
    panel.tblParameters.cellWidget(1, panel.parameter_to_column["OUTPUT"]).setValue(str(tmp_path / "row.gpkg"))
    batch.runAlgorithm()
    # In newer QGIS, each row is a background task.
    while core.QgsApplication.taskManager().countActiveTasks():
        APPLICATION.processEvents()
    first = rows(tmp_path / "row.gpkg")[0]
    assert first["fs_saturated"] < first["fs_dry"] == pytest.approx(0.985, abs=0.005)


def test_choices_ticked_in_the_modeller_reach_the_run(site):
    model = core.QgsProcessingModelAlgorithm()
    dialog = ModelerParametersDialog(REGISTRY.createAlgorithmById(MAIN), model)
    wrapper = dialog.widget.widget.wrappers["LOAD_CASES"]
    tick(getattr(wrapper, "widget", wrapper), "dry", "crack")
    (source,) = dialog.createAlgorithm().parameterSources()["LOAD_CASES"]
    first = rows(run("analysecorridor", **site.job(), LOAD_CASES=source.staticValue())["OUTPUT"])[0]
    assert {key for key in first if key.startswith("fs_")} == {"fs_dry", "fs_crack"}


def in_view(dialog):
    APPLICATION.processEvents()
    return [name for name, item in dialog.mainWidget().wrappers.items() if item.wrappedWidget().isVisible()]


def test_a_first_run_sees_five_boxes_and_every_other_is_under_a_heading():
    dialog = AlgorithmDialog(REGISTRY.createAlgorithmById(MAIN))
    # As on a screen of 1366 by 768, with the usual size of text.
    dialog.setStyleSheet("* { font-size: 13px; }")
    dialog.resize(860, 690)
    dialog.show()
    assert in_view(dialog) == ["ROAD", "DEM", "STRATA", "STRATA_ROWS", "WATER_DEPTH"]
    assert dialog.mainWidget().findChild(QScrollArea).verticalScrollBar().maximum() == 0
    assert not any(label.isVisible() and label.indent() > 0 for label in dialog.findChildren(QLabel))

    dialog.setParameters({"CIRCLE": "5 128 28.5", "SPACING": 25})
    said = {label.text() for label in dialog.findChildren(QLabel) if label.isVisible()}
    assert {"Solve this circle instead of searching: 5 128 28.5", "Spacing of sections (m): 25"} <= said
    for button in dialog.findChildren(QToolButton):
        if button.text() in dialog.algorithm().TOPICS:
            button.click()
    assert set(in_view(dialog)) == set(dialog.algorithm().PARAMETER_NAMES), "give it a place in topics.py"
    dialog.hide()


def test_each_ticked_load_case_has_a_box_for_its_target():
    dialog = AlgorithmDialog(REGISTRY.createAlgorithmById(MAIN))
    wrappers = dialog.mainWidget().wrappers
    tick(wrappers["LOAD_CASES"].wrappedWidget(), "site", "saturated")
    targets = wrappers["CASE_TARGETS"].wrappedWidget()
    boxes = {box.objectName(): box for box in targets.findChildren(QDoubleSpinBox) if box.isVisibleTo(targets)}
    assert list(boxes) == ["site", "saturated"]
    boxes["saturated"].setValue(1.2)
    assert wrappers["CASE_TARGETS"].parameterValue() == "saturated=1.2"
    tick(wrappers["LOAD_CASES"].wrappedWidget(), "site")
    assert not wrappers["CASE_TARGETS"].parameterValue()
    dialog.setParameters({"CASE_TARGETS": "monsoon=1.3, site=1.4"})
    assert wrappers["CASE_TARGETS"].parameterValue() == "site=1.4, monsoon=1.3"


@pytest.mark.skipif(core.Qgis.QGIS_VERSION_INT >= 34400, reason="the modeller has its own way to link")
@pytest.mark.parametrize(("chosen", "fields"), [([0, 1], {"fs_saturated", "fs_crack"}), (0, {"fs_saturated"})])
def test_load_cases_and_methods_link_to_the_inputs_of_a_model(site, chosen, fields):
    model = core.QgsProcessingModelAlgorithm()
    for given in (
        core.QgsProcessingParameterEnum("cases", "Cases", ["saturated", "crack"], allowMultiple=True),
        core.QgsProcessingParameterString("methods", "How"),
    ):
        model.addModelParameter(given, core.QgsProcessingModelParameter(given.name()))
    dialog = ModelerParametersDialog(REGISTRY.createAlgorithmById(MAIN), model)
    for name, label in (("LOAD_CASES", "Cases"), ("METHODS", "How")):
        boxes = dialog.widget.widget.wrappers[name].widget.findChildren(QComboBox)
        next(box for box in boxes if box.itemText(0) == "Ticked here").setCurrentText(f"Model input: {label}")
    step = model.addChildAlgorithm(dialog.createAlgorithm())
    child = ModelerParametersDialog(REGISTRY.createAlgorithmById(MAIN), model, step).createAlgorithm()
    job = site.job(SPACING=99, CIRCLE="5 128 28.5", OUTPUT=str(site.folder / "o.gpkg"))
    for name, value in job.items():
        child.addParameterSources(name, [core.QgsProcessingModelChildParameterSource.fromStaticValue(value)])
    model.setChildAlgorithm(child)
    processing.run(model, {"cases": chosen, "methods": "spencer"}, feedback=Log())
    (first,) = rows(site.folder / "o.gpkg")
    assert ({key for key in first if key.startswith("fs_")}, first["method"]) == (fields, "spencer")
