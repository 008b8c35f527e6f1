"""A slip that the search misses, drawn in the panel and applied."""

import pytest

from support.blind_search import bishop_by_hand, blind
from support.panel import LEFT, apply, click_plot, factor, open_tab, settled
from support.qgis_app import APPLICATION, core, rows, run

# isort: split
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtTest import QTest

GROUND = [(-40, 100), (5, 100), (25, 110), (40, 110)]
ARC = (5, 100), (16, 102.3), (26.3, 110)
QUICK = {"LOAD_CASES": "site,saturated", "SEARCH": "circular", "WORKERS": 1}


@pytest.fixture
def bank_job(bank_job, site, monkeypatch):
    blind(monkeypatch, 10)
    return bank_job | QUICK | {"ROAD": site.road([(0, 0), (0, 20)]), "HALF_WIDTH": 40, "MIN_DEPTH": 2}


@pytest.fixture
def saved(bank_job, tmp_path):
    path = tmp_path / "saved.gpkg"
    run("analysecorridor", **bank_job, OUTPUT=str(path), ROAD_RATING=str(path))
    return path


def draw(panel, tool, *points):
    QTest.mouseClick(panel.view.bench.tools[tool], LEFT)
    click_plot(panel, *points)
    if tool == "polyline":
        QTest.keyClick(panel.view.chart, Qt.Key.Key_Return)
    return settled(panel).view.remark.text()


def test_it_is_applied_and_counts_from_then_on(panel, layer, bank_job, saved, project):
    road = project.addMapLayer(core.QgsVectorLayer(f"{saved}|layername=road_rating", "Road rating"))
    view, before = panel.view, rows(layer)
    assert "Apply… makes it count" in draw(panel, "circle", *ARC)
    expected = bishop_by_hand(GROUND, tuple(map(float, view.search.slip.text().split())), 3, 19.6, 20)
    assert expected < 1 < before[0]["fs_site"]
    QTest.mouseClick(view.undo_button, LEFT)
    assert (factor(panel), view.apply_button.isEnabled()) == (before[0]["fs"], False)
    QTest.mouseClick(view.redo_button, LEFT)
    settled(panel)
    apply(panel, "scarp seen", end=10)

    after = rows(layer)
    assert [row["fs_site"] for row in after[:2]] == pytest.approx([expected] * 2, rel=0.005)
    assert after[2:] == [row | {"edits": None} for row in before[2:]]
    assert "“scarp seen” (drawn slip)" in after[0]["notes"]
    assert after[0]["threat_fs"] == after[0]["fs"] == after[0]["fs_saturated"] < 0.9 * before[0]["fs_saturated"]
    assert (factor(panel), view.shown.is_trial) == (after[0]["fs"], False)
    APPLICATION.processEvents()
    assert [row["fs"] for row in rows(road)] == [row["fs"] for row in after]

    assert layer.commitChanges()
    again = run("analysecorridor", **bank_job, EDITS=layer, STRETCHES="TEMPORARY_OUTPUT")
    for sections in (again["OUTPUT"], run("analysesections", SECTIONS=layer, **QUICK)["OUTPUT"]):
        assert [row["fs"] for row in rows(sections)] == [row["fs"] for row in after]
    assert rows(again["STRETCHES"])[0]["fs"] == after[0]["fs"]

    open_tab(panel, view.edits)
    QTest.mouseClick(view.edits.remove_button, LEFT)
    settled(panel)
    assert [row["fs"] for row in rows(layer)] == [row["fs"] for row in before]


def test_a_lower_one_that_does_not_count_is_told_its_rule(panel):
    panel.view.chooser.load_case.setCurrentText("site")
    remark = draw(panel, "polyline", (5, 100), (12, 100.8), (20, 104.5), (26.3, 110))
    assert "Yours is lower, but does not count: a circular search counts only circles" in remark
    assert "the minimum depth is 2 m" in draw(panel, "circle", (5, 100), (15, 103.3), (25, 110))
    assert not panel.view.apply_button.isEnabled()
