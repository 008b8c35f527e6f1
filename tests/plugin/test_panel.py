"""The section panel, driven through its real widgets beside a real map."""

import json
import math
import re
import threading

import pytest

from support.panel import LEFT, apply, factor, open_tab, settled, type_value
from support.qgis_app import APPLICATION, core, rows, run
from support.qgis_sites import ACADS_BISHOP, UTM

gui = pytest.importorskip("qgis.gui")
from qgis.PyQt import sip  # noqa: E402
from qgis.PyQt.QtCore import QPoint, Qt, QTimer  # noqa: E402
from qgis.PyQt.QtTest import QTest  # noqa: E402
from qgis.PyQt.QtWidgets import QFileDialog, QLineEdit  # noqa: E402

from slopecorridor.cli import main  # noqa: E402
from slopecorridor.plugin.panel import SectionPanel  # noqa: E402
from slopecorridor.ui.panel import showing  # noqa: E402


def click_map(canvas, site, east, north):
    pixel = canvas.getCoordinateTransform().transform(*site.to_map([(east, north)], UTM)[0])
    QTest.mouseClick(canvas.viewport(), LEFT, pos=QPoint(round(pixel.x()), round(pixel.y())))


def save_with(button, path):
    def answer():
        (dialog,) = (
            item for item in APPLICATION.topLevelWidgets() if isinstance(item, QFileDialog) and item.isVisible()
        )
        dialog.findChild(QLineEdit).setText(str(path))
        dialog.accept()

    QTimer.singleShot(0, answer)
    QTest.mouseClick(button, LEFT)


def test_a_reopened_layer_shows_its_worst_section_as_stored(panel, saved):
    worst = min(rows(saved), key=lambda row: row["fs"])
    assert factor(panel) == worst["fs"]
    assert not panel.view.shown.is_trial
    assert panel.view.verdict.text().startswith("Unstable")
    assert panel.view.chart.image.width() == pytest.approx(panel.view.chart.width(), abs=30)
    assert all(text in panel.view.warnings.toPlainText() for text in (worst["warnings"] or "").split(" | "))


def test_the_slice_table_is_that_of_the_case_shown(panel):
    panel.view.chooser.load_case.setCurrentText("site")
    assert factor(panel) == pytest.approx(ACADS_BISHOP, abs=0.005)
    table = panel.view.slices.table
    columns = {
        table.horizontalHeaderItem(j).text(): [float(table.item(i, j).text()) for i in range(table.rowCount())]
        for j in range(table.columnCount())
    }
    # Whatever the slip's shape, the forces on its base balance from side to side.
    angles = [math.radians(angle) for angle in columns["base_angle"]]
    driving = sum(force * math.sin(angle) for force, angle in zip(columns["normal"], angles))  # The slope is dry.
    resisting = sum(force * math.cos(angle) for force, angle in zip(columns["strength"], angles))
    assert resisting / driving == pytest.approx(factor(panel), abs=0.002)
    assert "The layer says unstable" in panel.view.remark.text()


def test_keys_strip_and_map_follow_each_other(panel, layer, canvas, site):
    layer.selectByIds([2])
    assert "chainage 10 m" in panel.title.text()
    assert panel.strip.selected == {2}
    QTest.keyClick(panel.strip, Qt.Key.Key_Right)
    assert "chainage 20 m" in panel.title.text()
    assert layer.selectedFeatureIds() == [3]
    QTest.mouseClick(panel.strip, LEFT, pos=QPoint(round(panel.strip.x_of(39)), 30))
    QTest.keyClick(panel.strip, Qt.Key.Key_Right)
    assert layer.selectedFeatureIds() == [5]
    assert factor(panel) == layer.getFeature(5)["fs"]
    QTest.mouseClick(panel.pick_button, LEFT)
    click_map(canvas, site, 20, 30)
    assert layer.selectedFeatureIds() == [4] == [panel.strip.current]


def test_another_method_and_case_are_solved_off_the_gui_thread(panel, monkeypatch):
    threads, assess = [], showing.assess_by_road
    monkeypatch.setattr(
        showing, "assess_by_road", lambda *args: threads.append(threading.get_ident()) or assess(*args)
    )
    panel.view.chooser.load_case.setCurrentText("dry")
    panel.view.chooser.method.setCurrentText("ordinary")
    assert panel.view.verdict.text() == "Solving…"
    # Published for ACADS 1(a).
    assert factor(panel) == pytest.approx(0.947, abs=0.01)
    assert threads
    assert threading.get_ident() not in threads
    panel.view.chooser.load_case.setCurrentText("seismic")
    assert "needs a horizontal seismic coefficient" in settled(panel).view.verdict.text()
    panel.view.chooser.kh.setValue(0.1)
    assert factor(panel) < 0.85


def test_a_changed_strength_is_solved_and_reaches_the_layer_only_when_applied(panel, layer, saved):
    before = rows(layer)
    panel.view.chooser.load_case.setCurrentText("site")
    given = factor(panel)
    # Doubling both c and tan φ doubles the factor.
    type_value(panel, "c (kPa)", "6,0")
    type_value(panel, "φ (°)", f"{math.degrees(math.atan(2 * math.tan(math.radians(19.6)))):.4f}")
    assert factor(panel) == pytest.approx(2 * given, rel=0.002)
    assert rows(layer) == before

    apply(panel)
    (was, now), *others = ((a, b) for a, b in zip(before, rows(layer)) if a != b)
    assert not others
    assert now["fs"] == now["fs_saturated"] == pytest.approx(2 * was["fs_saturated"], rel=0.002)
    assert rows(saved) == before
    layer.undoStack().undo()
    assert factor(panel) == given
    layer.undoStack().redo()
    assert layer.commitChanges()
    again = rows(run("analysesections", SECTIONS=str(saved), LOAD_CASES="site,saturated", WORKERS=1)["OUTPUT"])
    assert [row["fs"] for row in again] == [row["fs"] for row in rows(saved)]


def test_a_slope_under_water_has_the_factor_of_its_buoyant_weight(panel):
    panel.view.chooser.load_case.setCurrentText("site")
    type_value(panel, "γ (kN/m³)", "10.19")
    buoyant = factor(panel)
    QTest.mouseClick(panel.view.reset_button, LEFT)
    panel.view.editor.water.setCurrentText("Level")
    panel.view.editor.water_value.setValue(115)
    assert factor(panel) == pytest.approx(buoyant, rel=0.005)


@pytest.mark.parametrize(("text", "message"), [("95", "must be from 0 to 80"), ("<b>x", "'<b>x' is not a number")])
def test_a_bad_value_is_named_and_put_back(panel, text, message):
    before = factor(panel)
    type_value(panel, "φ (°)", text)
    assert message in panel.view.remark.text()
    assert factor(panel) == before
    assert panel.view.editor.table.item(0, 2).text() == "19.6"


def test_a_moved_section_shows_no_factor(panel, layer):
    layer.startEditing()
    layer.translateFeature(panel.feature_id, 4, 0)
    assert "stale" in settled(panel).view.verdict.text()
    assert panel.view.chart.image.isNull()
    layer.rollBack()


@pytest.mark.parametrize("has_table", [False, True])
def test_a_drawn_line_is_a_section_of_its_own(panel, canvas, site, project, tmp_path, has_table):
    project.addMapLayer(core.QgsRasterLayer(str(tmp_path / "bank.tif"), "ground"))
    if has_table:
        (tmp_path / "strata.csv").write_text(
            "name,unit_weight,cohesion,friction_angle\ntwice as strong,20,6,35.457\n"
        )
        project.addMapLayer(core.QgsVectorLayer(str(tmp_path / "strata.csv"), "strata"))
        panel.one_off.strata.setCurrentText("strata")
    panel.view.chooser.load_case.setCurrentText("dry")
    QTest.mouseClick(panel.draw_button, LEFT)
    click_map(canvas, site, -10, 5)
    click_map(canvas, site, 45, 5)
    assert factor(panel) == pytest.approx(ACADS_BISHOP * (2 if has_table else 1), rel=0.005)
    assert not panel.view.apply_button.isEnabled()


def test_a_drawn_line_with_no_ground_says_what_to_choose(panel, canvas, site):
    QTest.mouseClick(panel.draw_button, LEFT)
    click_map(canvas, site, -10, 5)
    click_map(canvas, site, 45, 5)
    assert "choose the ground" in settled(panel).view.verdict.text()


def test_the_saved_section_file_gives_the_factor_on_the_screen(panel, tmp_path, capsys):
    save_with(panel.view.chart_button, tmp_path / "chart")
    assert (tmp_path / "chart.png").read_bytes().startswith(b"\x89PNG")
    save_with(panel.view.file_button, tmp_path / "section")
    assert main(["section", str(tmp_path / "section.json"), "--min-depth", "1", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["fs"] == pytest.approx(factor(panel), rel=0.002)


def test_the_layer_may_be_removed_while_a_section_is_being_solved(panel, layer, project):
    panel.view.chooser.method.setCurrentText("morgenstern-price")
    project.removeMapLayer(layer)
    assert settled(panel).view.shown is None
    assert panel.title.text() == ""


@pytest.mark.parametrize("edit", ["line", "model"])
def test_an_edit_by_hand_takes_the_rating_off_the_map_and_the_strip(panel, layer, saved, edit):
    def state():
        for _ in range(3):
            APPLICATION.processEvents()
        (station,) = (item for item in settled(panel).strip._stations if item.feature_id == 2)
        feature = layer.getFeature(2)
        assert feature["rating"] == station.rating
        return station.rating, bool(feature["fs"]), bool(feature["fs_saturated"])

    def change():
        if edit == "line":
            layer.translateFeature(2, 0, 3)
        else:
            model = json.loads(layer.getFeature(2)["model"])
            model["materials"]["fill"]["cohesion"] = 30
            layer.changeAttributeValue(2, layer.fields().lookupField("model"), json.dumps(model))

    layer.startEditing()
    change()
    assert state() == ("not analysed", False, False)
    layer.undoStack().undo()
    assert state() == ("unstable", True, True)
    assert not layer.isModified()
    layer.undoStack().redo()
    assert state() == ("not analysed", False, False)
    layer.rollBack()
    assert state() == ("unstable", True, True)
    with core.edit(layer):
        change()
    assert [row["rating"] for row in rows(saved)[:3]] == ["unstable", "not analysed", "unstable"]


def test_a_remedied_section_says_so(site, project, panel):
    sections = run("analysecorridor", **site.job(SPACING=99, SEARCH="circular", TARGET=1.2))["OUTPUT"]
    walls = project.addMapLayer(run("designwalls", SECTIONS=sections, WORKERS=1)["OUTPUT"])
    assert settled(panel).view.verdict.text().startswith("Adequate with its remedy built: 1.")
    with core.edit(walls):
        walls.translateFeature(1, 0, 3)
    assert rows(walls)[0]["fs_after"] is None
    assert [station.rating for station in settled(panel).strip._stations] == ["not analysed"]


def test_the_list_of_stretches_leads_to_the_worst_section(panel):
    assert panel.stretches.itemText(0).startswith("1. ")
    panel.step(1)
    panel.stretches.activated.emit(0)
    assert settled(panel).feature_id == panel.stretches.itemData(0)
    assert f"worst at section {panel.view.subject.title.split()[1].rstrip(',')}" in panel.stretches.itemText(0)


def test_the_list_names_only_a_stretch_that_holds_the_section_and_never_cuts_its_factor(panel):
    stretches = panel.stretches
    lowest = re.search(r": (\d\.\d\d) ", stretches.currentText())[1]
    narrow = stretches.fontMetrics().horizontalAdvance("#1 R: 0.00, 0–…")
    assert stretches.text_within(5000) == stretches.currentText()
    assert re.match(rf"#1 [LR]: {lowest},.*…$", stretches.text_within(narrow))
    panel.step(99)
    type_value(panel, "φ (°)", "35")
    apply(panel)
    assert settled(panel).view.shown.assessment.rating == "adequate"
    assert stretches.text_within(5000) == f"Stretches under target: {stretches.count()}"
    panel.step(-99)
    assert stretches.currentIndex() == 0


def test_a_layer_of_probabilities_shows_its_band_and_its_tornado(site, project, tmp_path):
    (tmp_path / "strata.csv").write_text("name,unit_weight,cohesion,friction_angle,c_sd\nfill,20,3,19.6,1\n")
    quick = {"SEARCH": "circular", "WORKERS": 1}
    job = site.job(STRATA_ROWS=None, STRATA=str(tmp_path / "strata.csv"), SPACING=1000, **quick)
    found = run("probabilityoffailure", SECTIONS=run("analysecorridor", **job)["OUTPUT"], SAMPLES=200, **quick)
    row = rows(project.addMapLayer(found["OUTPUT"]))[0]
    canvas = gui.QgsMapCanvas()
    panel = SectionPanel(canvas)
    panel.resize(610, 590)
    panel.show()
    view = settled(panel).view
    assert view.tabs.currentWidget() is view.chances
    assert f"Mean factor {row['mean_fs']:.2f}" in view.chances.summary.text()
    assert not view.chances.chart.image.isNull()
    assert panel.strip._stations[0].band == (row["low_fs"], row["high_fs"])
    listed = re.search(r"probability of failure up to (.*)%", panel.stretches.currentText())[1]
    assert float(listed) == pytest.approx(100 * row["probability_of_failure"], abs=0.5)
    # A laptop's dock has room for one chart at a time.
    assert (view.chart.isVisible(), panel.strip.isVisible()) == (False, True)
    assert view.chances.chart.height() > 220
    open_tab(panel, view.editor)
    assert view.chart.isVisible()
    assert settled(panel).view.chart.height() > 200
    panel.resize(610, 950)
    open_tab(panel, view.chances)
    assert view.chart.isVisible()
    assert min(view.chart.height(), view.chances.chart.height()) > 250
    panel.stop()
    sip.delete(panel)
    sip.delete(canvas)
