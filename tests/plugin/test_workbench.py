"""Editing a section on the plot and in its tables, and seeing why it has its factor."""

import math

import numpy as np
import pytest

from support.panel import LEFT, PLAIN, RIGHT, apply, click_plot, drag, factor, open_tab, settled, type_value
from support.qgis_app import APPLICATION, rows

# isort: split
from qgis.PyQt.QtCore import QPoint, QPointF, Qt
from qgis.PyQt.QtGui import QWheelEvent
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QAbstractButton

from slopecorridor.engine.model.section_reading import section_from_json
from support.qgis_sites import ACADS_BISHOP


@pytest.fixture
def bank_job(bank_job):
    return bank_job | {"LOAD_CASES": "site", "SEARCH": "circular", "HALF_WIDTH": 40}


def use(panel, tool):
    QTest.mouseClick(panel.view.bench.tools[tool], LEFT)


def level(line, x):
    return np.interp(x, *np.array(line).T)


def test_dragging_with_undo_and_redo(panel):
    view, before = panel.view, factor(panel)
    view.shapes.reach.setValue(4)
    use(panel, "drag")
    run, rise = drag(panel, (15, 105), (15, 103))
    ground, given = view.draft.section.ground, view.draft.given.ground
    x = np.linspace(-40, 40, 801)
    cut = level(ground, x) - level(given, x)
    assert cut.min() == pytest.approx(rise - run / 2, abs=0.1)
    assert not cut[np.abs(x - 15) > 5.5].any()
    dug = factor(panel)
    assert dug < before
    QTest.keyClick(view.chart, Qt.Key.Key_Z, Qt.KeyboardModifier.ControlModifier)
    assert (factor(panel), view.shown.is_trial, view.apply_button.isEnabled()) == (before, False, False)
    QTest.mouseClick(view.redo_button, LEFT)
    # It is still there after a look at a neighbour.
    QTest.keyClick(view.chart, Qt.Key.Key_Right)
    assert not view.draft.changes
    QTest.keyClick(view.chart, Qt.Key.Key_Left)
    assert factor(panel) == dug


def test_a_boundary_the_water_a_load_and_a_nail_are_dragged_and_typed(panel):
    view, shapes = panel.view, panel.view.shapes
    open_tab(panel, view.editor)
    QTest.mouseClick(view.editor.split_button, LEFT)
    assert factor(panel) == pytest.approx(ACADS_BISHOP, abs=0.005)
    view.editor.water.setCurrentText("Level")
    use(panel, "drag")
    _, rise = drag(panel, (35, 108), (35, 106), Qt.KeyboardModifier.ShiftModifier)
    assert level(view.draft.section.layers[0].bottom, 15) == pytest.approx(103 + rise, abs=0.011)
    _, rise = drag(panel, (30, 98), (30, 102))
    assert max(z for _, z in view.draft.section.water.table) == pytest.approx(98 + rise, abs=0.011)

    shapes.part.setCurrentText("Surcharges")
    open_tab(panel, shapes)
    QTest.mouseClick(shapes.add_button, LEFT)
    type_value(panel, "To (m)", "30", shapes)
    drag(panel, (30, 110), (36, 110))
    assert view.draft.section.loads[0].end == pytest.approx(36, abs=0.2)
    type_value(panel, "To (m)", "-50", shapes)
    assert "must be greater than" in view.remark.text()
    click_plot(panel, (36, 110), button=RIGHT)
    assert not view.draft.section.loads

    shapes.part.setCurrentText("Nails and anchors")
    QTest.mouseClick(shapes.add_button, LEFT)
    bare = factor(panel)
    drag(panel, view.draft.section.reinforcement[0].head, (11, 103.5))
    drag(panel, view.draft.section.reinforcement[0].tail, (30, 98))
    (x, z), tail = (getattr(view.draft.section.reinforcement[0], end) for end in ("head", "tail"))
    assert (z, *tail) == pytest.approx((100 + (x - 5) / 2, 30, 98), abs=0.2)
    for heading in ("Tensile (kN/m)", "Pullout (kN/m/m)"):
        type_value(panel, heading, "80", shapes)
    assert factor(panel) > bare


def test_a_redrawn_face_goes_to_a_range_and_can_be_removed(panel, layer):
    before, view = rows(layer), panel.view
    layer.selectByIds([2])
    settled(panel)
    use(panel, "redraw")
    click_plot(panel, (5, 100), (35, 110))
    QTest.keyClick(view.chart, Qt.Key.Key_Return)
    flatter = factor(panel)
    assert level(view.draft.section.ground, 20) == pytest.approx(105, abs=0.1)
    apply(panel, "regraded <b>", end=20)
    after = rows(layer)
    assert [row["fs"] for row in after] == [before[0]["fs"], flatter, flatter, *(row["fs"] for row in before[3:])]
    assert "“regraded <b>” (ground)" in after[2]["notes"]
    assert section_from_json(after[1]["model"]) == view.draft.section
    assert [station.is_edited for station in panel.strip._stations] == [False, True, True, False, False]
    marks = layer.renderer().rootRule().children()[-1]
    assert [item.id() for item in layer.getFeatures(marks.filterExpression())] == [2, 3]
    assert (factor(panel), view.shown.is_trial) == (flatter, False)
    QTest.mouseClick(panel.applier.save_button, LEFT)
    assert not layer.isEditable()
    open_tab(panel, view.edits)
    QTest.mouseClick(view.edits.remove_button, LEFT)
    settled(panel)
    assert rows(layer) == before
    layer.rollBack()


def test_a_drawn_plane_has_the_factor_of_its_wedge_and_no_rating(panel):
    view = panel.view
    use(panel, "polyline")
    click_plot(panel, (7, 101), (20, 90))
    QTest.keyClick(view.chart, Qt.Key.Key_Backspace)
    click_plot(panel, (35, 110))
    click_plot(panel, (0, 120), button=RIGHT)
    (x0, z0), (x1, z1) = (map(float, pair.split(",")) for pair in view.search.slip.text().split())
    angle, weight = math.atan2(z1 - z0, x1 - x0), 20 * (x1 - 25) * (z1 - z0) / 2
    resisting = 3 * math.hypot(x1 - x0, z1 - z0) + weight * math.cos(angle) * math.tan(math.radians(19.6))
    assert factor(panel) == pytest.approx(resisting / (weight * math.sin(angle)), rel=0.005)
    assert view.verdict.text().startswith("Your slip")

    use(panel, "circle")
    critical = view.subject.stored.governing.result.slip.points
    click_plot(panel, critical[0], critical[25], critical[-1])
    assert factor(panel) == pytest.approx(ACADS_BISHOP, abs=0.01)
    assert view.shown.sliced[0].item.result.method == "bishop"
    assert "no lower than what the search finds" in view.remark.text()
    assert not view.apply_button.isEnabled()
    view.search.give("0 150 5")
    assert "does not cut the ground" in settled(panel).view.verdict.text()
    use(panel, "look")
    assert settled(panel).view.verdict.text().startswith("Unstable")


def test_the_search_its_slices_and_zoom(panel):
    view, plot = panel.view, panel.view.chart
    view.chooser.search.setCurrentText("noncircular")
    assert settled(panel).view.shown.sliced[0].item.result.slip.circle is None
    view.chooser.search.setCurrentIndex(0)
    pictures = []
    for name in ("Critical slips", "Trial slips", "Map of factors"):
        view.bench.view.setCurrentText(name)
        pictures.append(settled(panel).view.chart.image.copy())
    assert pictures[0] != pictures[1] != pictures[2] != pictures[0]
    assert "trial slips (site, bishop)" in view.remark.text()
    open_tab(panel, view.slices)
    settled(panel)
    click_plot(panel, (15, 104))
    assert view.slices.sliced.rows[view.slices.index]["x"] == pytest.approx(15, abs=0.4)
    assert "line of thrust, by Spencer" in view.remark.text()

    at, scale = QPointF(plot.pixel((15, 105))), plot.scale
    turn = QPoint(), QPoint(0, 480), Qt.MouseButton.NoButton, PLAIN, Qt.ScrollPhase.NoScrollPhase, False
    APPLICATION.sendEvent(plot, QWheelEvent(at, at, *turn))
    assert plot.scale > 2 * scale
    assert plot.point(at) == pytest.approx((15, 105))
    run, _ = drag(panel, (15, 105), (20, 105))
    assert plot.point(at)[0] == pytest.approx(15 - run)
    QTest.mouseClick(view.bench.whole_button, LEFT)
    assert plot.scale == pytest.approx(scale)


@pytest.mark.parametrize(("size", "least"), [((610, 570), (560, 240)), ((1340, 700), (780, 380))])
def test_it_fits_a_laptop_docked_and_as_a_window(panel, size, least):
    panel.view.drawer.set_open(False)
    panel.resize(*size)
    APPLICATION.processEvents()
    plot = settled(panel).view.chart
    assert (panel.width(), panel.height()) == size
    assert plot.width() >= least[0]
    assert plot.height() >= least[1]
    open_tab(panel, panel.view.shapes)
    for button in filter(QAbstractButton.isVisible, panel.findChildren(QAbstractButton)):
        assert button.visibleRegion().boundingRect() == button.rect(), button.toolTip()


def test_a_water_table_can_be_moved_from_the_depth_that_it_has(panel):
    editor = panel.view.editor
    editor.water.setCurrentText("Depth")
    apply(panel)
    editor.water.setCurrentText("Depth")
    QTest.keyClick(editor.water_value, Qt.Key.Key_Down)
    assert level(panel.view.draft.section.water.table, 0) == 98.5
    panel.layers.layer.rollBack()
