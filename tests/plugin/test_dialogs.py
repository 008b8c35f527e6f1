"""Every algorithm in QGIS's own three dialogs."""

import gc
import sys

import pytest

from support.qgis_app import APPLICATION, core, rows, run

gui = pytest.importorskip("qgis.gui")
from processing.gui.AlgorithmDialog import AlgorithmDialog  # noqa: E402
from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog  # noqa: E402
from processing.modeler.ModelerParametersDialog import ModelerParametersDialog  # noqa: E402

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
