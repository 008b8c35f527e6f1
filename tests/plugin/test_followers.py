"""A run's other layers follow an edit of its sections."""

import shutil
import sys

import pytest

from slopecorridor.engine.model.result import never
from slopecorridor.engine.studies.edits.changes import SoilValue
from slopecorridor.plugin.applying import adding, store
from support.qgis_app import APPLICATION, PLUGIN, core, rows, run
from support.qgis_sites import acads

NAMES = ("OUTPUT", "ROAD_RATING", "SURFACES", "STRETCHES", "FOOTPRINTS")
# Sections 1 and 2 are on the ACADS slope, which fails. Sections 3 and 4 are on one a third as steep.
RATED = ["unstable", "unstable", "adequate", "adequate"]
UNRATED = ["unstable", "unstable", "adequate", "not analysed"]


@pytest.fixture
def told(monkeypatch):
    errors, messages = [], []
    monkeypatch.setattr(sys, "excepthook", lambda _, error, __: errors.append(error))
    bar = type("Bar", (), {"messageBar": lambda self: self, "pushInfo": lambda _, __, text: messages.append(text)})
    monkeypatch.setattr(PLUGIN, "_iface", bar())
    yield messages
    assert errors == []


@pytest.fixture
def analyse(site, project, told):
    dem = site.dem(lambda east, north: acads(5 + (east - 5) / (1 + 2 * (north > 15)), north), name="bank.tif")
    job = site.job(ROAD=site.road([(0, 0), (0, 30)]), DEM=dem, SEARCH="circular", HALF_WIDTH=80)

    def analyse(destination="TEMPORARY_OUTPUT"):
        results = run("analysecorridor", **job, **dict.fromkeys(NAMES, str(destination)))
        return [load(results[name]) for name in NAMES]

    return analyse


def load(layer):
    return core.QgsProject.instance().addMapLayer(core.QgsVectorLayer(layer) if isinstance(layer, str) else layer)


def now(layer):
    for _ in range(3):
        APPLICATION.processEvents()
    return rows(layer)


def ratings(layer):
    return [row["rating"] for row in now(layer)]


def move(sections, *feature_ids):
    sections.startEditing()
    sections.beginEditCommand("Move")
    for feature_id in feature_ids:
        sections.translateFeature(feature_id, 0, 3)
    sections.endEditCommand()


def apply(sections, feature_id, **soil):
    rework = adding(sections, feature_id, [SoilValue("fill", *item) for item in soil.items()], None, "")
    store(sections, rework, rework.solve(lambda _: None, never))


@pytest.mark.parametrize("is_file", [False, True])
def test_a_run_follows_undo_redo_rollback_and_save_and_its_twin_does_not(analyse, tmp_path, is_file):
    sections, *followers = analyse(*[tmp_path / "one.gpkg"] * is_file)
    twins = analyse(*[tmp_path / "two.gpkg"] * is_file)[1:]
    road, surfaces, stretches, footprints = followers
    before = list(map(now, followers))
    assert ratings(road) == RATED
    # As when a style is pasted.
    twins[0].setCustomProperties(road.customProperties())

    def check_edited():
        assert ratings(road) == ["not analysed", "unstable", "adequate", "not analysed"]
        assert {now(road)[3][name] for name in ("left_rating", "right_rating", "fs")} == {"not analysed", None}
        assert {row["section_id"] for row in now(surfaces) if row["rating"] == "out of date"} == {1, 4}
        assert ratings(stretches) == ratings(footprints) == ["out of date"]
        assert list(map(now, twins)) == before

    def check_restored():
        assert list(map(now, followers)) == before
        assert not any(layer.isEditable() for layer in followers + twins)

    move(sections, 1, 4)
    check_edited()
    sections.undoStack().undo()
    check_restored()
    sections.undoStack().redo()
    check_edited()
    assert not is_file or ratings(road.source()) == RATED
    sections.rollBack()
    check_restored()
    move(sections, 1, 4)
    assert sections.commitChanges()
    assert not any(layer.isEditable() for layer in followers)
    check_edited()
    assert not is_file or now(road.source()) == now(road)


def test_an_applied_change_gives_the_road_its_new_rating(analyse):
    sections, road, surfaces, stretches, _ = analyse()
    apply(sections, 4, cohesion=0, friction_angle=5)
    # tan 5° over a slope of 1 in 6.
    assert now(road)[3]["fs"] == pytest.approx(0.525, abs=0.02)
    assert ratings(road)[3] == "unstable"
    assert {row["section_id"] for row in now(surfaces) if row["rating"] == "out of date"} == {4}
    assert ratings(stretches) == ["unstable"]
    # The stretch under target now runs on through this one.
    apply(sections, 3, cohesion=0, friction_angle=5)
    assert ratings(stretches) == ["out of date"]
    sections.undoStack().undo()
    assert (ratings(road)[2:], ratings(stretches)) == (["adequate", "unstable"], ["unstable"])


def test_what_the_user_does_to_the_road_rating_neither_loses_work_nor_revives_a_rating(analyse, tmp_path):
    sections, road, *_ = analyse(tmp_path / "run.gpkg")
    move(sections, 4)
    assert ratings(road) == UNRATED
    road.rollBack()
    assert ratings(road) == UNRATED
    road.commitChanges()
    sections.rollBack()
    assert ratings(road) == ratings(road.source()) == RATED

    road.startEditing()
    road.changeAttributeValue(1, road.fields().lookupField("notes"), "Seen on site")
    move(sections, 4)
    sections.commitChanges()
    assert (ratings(road.source()), now(road)[0]["notes"]) == (UNRATED, "Seen on site")
    assert now(road.source())[0]["notes"] != "Seen on site"


def test_layers_opened_later_catch_up_but_a_copy_is_a_run_apart(analyse, project, tmp_path, told):
    sources = [layer.source() for layer in analyse(tmp_path / "run.gpkg")]
    project.clear()
    shutil.copy(tmp_path / "run.gpkg", tmp_path / "copy.gpkg")
    copied = [source.replace("run.gpkg", "copy.gpkg") for source in sources]
    sections, other_road = load(sources[0]), load(copied[1])
    move(sections, 4)
    sections.commitChanges()
    assert ratings(other_road) == RATED
    assert "none follows the edit" in told[-1]
    project.removeMapLayer(sections)
    road, _ = load(sources[1]), load(sources[0])
    assert (ratings(road), ratings(other_road)) == (UNRATED, RATED)

    other_sections = load(copied[0])
    move(other_sections, 3)
    assert (ratings(road), ratings(other_road)[2]) == (UNRATED, "not analysed")
    project.removeMapLayer(other_sections)
    assert (ratings(other_road), other_road.isEditable()) == (RATED, False)


def test_sections_that_are_in_the_project_twice_do_not_undo_each_other(analyse, tmp_path):
    sections, road, *_ = analyse(tmp_path / "run.gpkg")
    move(sections, 4)
    assert ratings(road) == UNRATED
    changes = []
    road.undoStack().indexChanged.connect(changes.append)
    load(sections.source())
    assert (ratings(road), changes) == (UNRATED, [])


def test_a_road_rating_that_cannot_be_changed_is_named(analyse, told):
    sections, road, *_ = analyse()
    road.setReadOnly(True)
    move(sections, 4)
    assert ratings(road) == RATED
    assert any("still shows the old ratings" in text for text in told)
