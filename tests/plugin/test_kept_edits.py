"""Edits made in the panel, carried into later runs."""

import math

import pytest

from support.panel import LEFT, apply, open_tab, settled
from support.qgis_app import core, refusal, rows, run
from support.report_page import Page

# isort: split
from qgis.PyQt.QtTest import QTest

from slopecorridor.engine.model.result import never
from slopecorridor.engine.studies.edits.changes import MovedLine, SoilValue
from slopecorridor.engine.studies.edits.polylines import redrawn
from slopecorridor.plugin.applying import adding, store
from slopecorridor.plugin.section_layer import subject_of

# Half of c and of tan φ, which halves every factor.
HALVED = [
    SoilValue("fill", "cohesion", 1.5),
    SoilValue("fill", "friction_angle", math.degrees(math.atan(math.tan(math.radians(19.6)) / 2))),
]
QUICK = {"LOAD_CASES": "site", "SEARCH": "circular", "WORKERS": 1}


@pytest.fixture
def bank_job(bank_job):
    return bank_job | QUICK | {"HALF_WIDTH": 40}


def edit(layer, feature_id, changes, span):
    rework = adding(layer, feature_id, changes, span, "trial pit")
    store(layer, rework, rework.solve(lambda _: None, never))
    assert layer.commitChanges()


def figures(layer, *names):
    return [tuple(row[name] for name in names) for row in rows(layer)]


def test_every_kind_of_run_keeps_them(layer, saved, bank_job):
    before = [row["fs"] for row in rows(layer)]
    section = subject_of(layer.getFeature(1), layer).section
    edit(layer, 1, [MovedLine.to(section, "Ground", redrawn(section.ground, ((5, 100), (35, 110))))], (0, 4.9))
    edit(layer, 4, HALVED, (30, 40))
    assert [row["fs"] for row in rows(layer)[1:]] == pytest.approx(
        [*before[1:3], before[3] / 2, before[4] / 2], 2e-3
    )
    names = ("fs", "rating", "model", "edits", "notes")
    edited = figures(layer, *names)
    assert figures(run("analysesections", SECTIONS=layer, **QUICK)["OUTPUT"], *names) == edited
    models = run("assignstrata", SECTIONS=layer, STRATA_ROWS=bank_job["STRATA_ROWS"])["OUTPUT"]
    assert figures(models, "model", "edits") == figures(layer, "model", "edits")

    assert "lose their edits" in refusal("analysecorridor", **bank_job, OUTPUT=str(saved))
    assert figures(run("analysecorridor", **bank_job, EDITS=layer, OUTPUT=str(saved))["OUTPUT"], *names) == edited

    # An edit keeps its own section at any spacing, and reaches the new ones in its range.
    spaced = run("analysecorridor", **bank_job, EDITS=layer, SPACING=18)["OUTPUT"]
    assert [(row["chainage"], bool(row["edits"])) for row in rows(spaced)] == [(0, 1), (18, 0), (30, 1), (36, 1)]
    assert rows(spaced)[3]["fs"] == edited[4][0]


def test_one_that_no_longer_fits_is_a_warning_and_no_adequate_rating(panel, layer, bank_job, project, log):
    edit(layer, 4, HALVED, (30, 40))
    job = bank_job | {"STRATA_ROWS": ["fill", "", 20, 4, 19.6, "", ""]}
    later = run("analysecorridor", log, **job, EDITS=layer)["OUTPUT"]
    assert "“trial pit” (cohesion of fill, friction angle of fill), is left out" in log.warnings
    for one in (
        later,
        run("analysesections", SECTIONS=later, **QUICK)["OUTPUT"],
        run("analysecorridor", **job, EDITS=later)["OUTPUT"],
    ):
        assert figures(one, "rating", "left_rating")[3:] == [("not analysed", "not analysed")] * 2
        assert all("this run differs in what it replaced" in row["warnings"] for row in rows(one)[3:])

    project.addMapLayer(later).selectByIds([4])
    open_tab(settled(panel), panel.view.edits)
    QTest.mouseClick(panel.view.edits.retry_button, LEFT)
    apply(panel, end=40)
    assert figures(later, "fs", "flags")[3:] == figures(layer, "fs", "flags")[3:]
    later.rollBack()


def test_one_whose_place_has_moved_or_gone_is_not_lost(panel, layer, bank_job, site, project):
    edit(layer, 4, HALVED, (25.1, 34.9))
    # Chainage 30 is now 10 m further on.
    shifted = run("analysecorridor", **bank_job, EDITS=layer, START_CHAINAGE=-10)["OUTPUT"]
    assert [(row["chainage"], row["rating"]) for row in rows(shifted) if row["edits"]] == [(20, "not analysed")]

    short = run("analysecorridor", **bank_job | {"ROAD": site.road([(0, 0), (0, 10)])}, EDITS=layer)["OUTPUT"]
    *_, lost = rows(short)
    assert (lost["rating"], lost["flags"]) == ("not analysed", "edit-held-back")
    assert lost["points"][0][:2] == pytest.approx(rows(layer)[3]["points"][0][:2], abs=1e-6)
    assert figures(run("analysecorridor", **bank_job, EDITS=short)["OUTPUT"], "fs") == figures(layer, "fs")
    project.addMapLayer(short).selectByIds([3])
    open_tab(settled(panel), panel.view.edits)
    QTest.mouseClick(panel.view.edits.remove_button, LEFT)
    assert len(rows(settled(panel).layers.layer)) == 2
    short.rollBack()

    with core.edit(layer):
        layer.changeAttributeValue(4, layer.fields().lookupField("edits"), lost["edits"][:200])
    assert "chainage 30 m: its edits are cut short" in refusal("analysecorridor", **bank_job, EDITS=layer)


def test_a_section_in_the_range_with_no_such_soil_says_so(bank_job, tmp_path):
    table = tmp_path / "strata.csv"
    table.write_text("name,unit_weight,c,phi,from_chainage,to_chainage\nfill,20,3,19.6,0,15\nsand,20,0,35,15,40\n")
    layer = run("analysecorridor", **bank_job | {"STRATA_ROWS": None, "STRATA": str(table), "SPACING": 40})[
        "OUTPUT"
    ]
    sand = rows(layer)[1]["fs"]
    edit(layer, 1, HALVED, (0, 40))
    assert ["edited-in-part" in row["flags"] for row in rows(layer)] == [False, True]
    assert rows(layer)[1]["fs"] == sand


def test_a_report_does_not_vouch_for_works_designed_before_an_edit(layer, tmp_path):
    layer.selectByIds([1])
    chosen = core.QgsProcessingFeatureSourceDefinition(layer.id(), True)
    scheme = run("designscheme", SECTIONS=chosen, KINDS="regrading", TREATED="memory:", WORKERS=1)

    def report(sections):
        works = {"WORKS": scheme["OUTPUT"], "REMEDIES": scheme["TREATED"]}
        run("report", SECTIONS=sections, **works, REPORT=str(tmp_path / "r.html"))
        return Page(tmp_path / "r.html")

    for sections in (layer, scheme["TREATED"]):
        assert [row["Status"] for row in report(sections).table("Remedies", "The scheme")] == ["ok"]
    # A second bank on the other side, too low to change the section's factor.
    before, section = rows(layer)[0]["fs"], subject_of(layer.getFeature(1), layer).section
    bank = redrawn(section.ground, ((-40, 96), (-20, 96), (-10, 100)))
    edit(layer, 1, [MovedLine.to(section, "Ground", bank)], (0, 4.9))
    assert rows(layer)[0]["fs"] == pytest.approx(before, rel=1e-3)
    page = report(layer)
    for caption in ("The scheme", "Each section"):
        (row,) = page.table("Remedies", caption)
        assert "run it again" in row["Status"]
        assert not {"Factor after", "Cost"} & set(row)
    text = "".join(page.text.values())
    assert "Budget for" not in text
    assert "changes made by hand to 1 section." in page.text["summary"]
