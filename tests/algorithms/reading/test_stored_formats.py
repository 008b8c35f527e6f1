"""Files as each release wrote them. They must never be written again."""

import json
import shutil
import sqlite3
from contextlib import closing

import pytest

from slopecorridor.algorithms.jobs.checkpoint import SOLVER_REVISION
from slopecorridor.engine.model.finding import texts
from slopecorridor.engine.model.section_reading import read_section
from slopecorridor.engine.model.section_writing import section_to_json
from slopecorridor.engine.studies.assessment import Assessment
from support.qgis_app import rows, run
from support.qgis_sites import ACADS_BISHOP
from support.report_page import Page
from support.shared import ROOT

SETTINGS = {"LOAD_CASES": "site,seismic", "KH": 0.1, "METHODS": "bishop,spencer", "WORKERS": 1}
SETTINGS |= {"SEARCH": "circular", "MIN_DEPTH": 1}


@pytest.fixture
def stored(tmp_path):
    return shutil.copytree(ROOT / "tests/stored/format-1", tmp_path / "stored")


@pytest.fixture
def stored_2(tmp_path):
    """With the default settings: a bank on a seam, on a road that climbs."""
    return shutil.copytree(ROOT / "tests/stored/format-2", tmp_path / "stored")


def test_a_section_file_opens_whole(stored):
    given = json.loads((stored / "section.json").read_text())
    assert json.loads(section_to_json(read_section(stored / "section.json"))) == given


def test_a_result_layer_gives_its_slices_and_its_report(stored):
    sections = str(stored / "sections.gpkg")
    slices = rows(run("slicetable", SECTIONS=sections)["OUTPUT"])
    site = [row["fs"] for row in slices if (row["load_case"], row["side"]) == ("site", "right")]
    assert site == pytest.approx([ACADS_BISHOP] * 200, abs=0.005)
    run("report", SECTIONS=sections, REPORT=str(stored / "report.html"))
    assert "<strong>2</strong> unstable" in (stored / "report.html").read_text(encoding="utf-8")


def test_a_checkpoint_is_used_unless_the_solver_was_revised(stored, log):
    with closing(sqlite3.connect(stored / "run.checkpoint")) as database:
        ((revision,),) = database.execute("SELECT DISTINCT revision FROM results")
    job = {"SECTIONS": str(stored / "sections.gpkg"), **SETTINGS}
    resumed = rows(run("analysesections", log, **job, CHECKPOINT=str(stored / "run.checkpoint"))["OUTPUT"])
    assert ("2 sections were taken" if revision == SOLVER_REVISION else "2 were solved again") in log.infos
    fresh = rows(run("analysesections", **job)["OUTPUT"])
    assert [row["fs"] for row in resumed] == pytest.approx([row["fs"] for row in fresh], rel=1e-4), (
        "the solver has changed: raise SOLVER_REVISION"
    )


def test_format_1_keeps_its_warnings_and_gives_them_codes(stored):
    for row in rows(f"{stored}/sections.gpkg|layername=sections"):
        written = json.loads(row["result"])["results"]
        read = Assessment.from_json(row["result"], row["model"]).results
        assert [list(texts(item.result.findings)) for item in read] == [item["warnings"] for item in written]
        assert "uncoded" not in {found.code for item in read for found in item.result.findings}


def test_a_layer_of_format_2_opens_whole(stored_2):
    layer = f"{stored_2}/sections.gpkg|layername=sections"
    for row in rows(layer):
        assessment = Assessment.from_json(row["result"], row["model"])
        governing = assessment.governing.result
        assert json.loads(row["result"])["format"] == 2
        assert (assessment.options.search, assessment.options.thin_cover) == ("auto", True)
        assert (assessment.fs, assessment.shallow_fs) == (row["fs"], row["shallow_fs"])
        assert (governing.solved_by, governing.slip.shape) == ("spencer", "noncircular")
        assert row["flags"].split(",") == ["off-fall-line", *(item.code for item in assessment.findings)]
        assert assessment.findings
    slices = rows(run("slicetable", SECTIONS=layer)["OUTPUT"])
    assert min(item["fs"] for item in slices) == pytest.approx(row["fs"], rel=0.005)
    run("report", SECTIONS=layer, REPORT=str(stored_2 / "report.html"))
    assert ["2", "off-fall-line"] in [cells[:2] for cells in Page(stored_2 / "report.html").rows["warnings"]]


def test_a_checkpoint_of_format_2_is_used_unless_the_solver_was_revised(stored_2, log):
    with closing(sqlite3.connect(stored_2 / "run.checkpoint")) as database:
        ((revision,),) = database.execute("SELECT DISTINCT revision FROM results")
    job = {"SECTIONS": f"{stored_2}/sections.gpkg|layername=sections", "WORKERS": 1}
    resumed = rows(run("analysesections", log, **job, CHECKPOINT=str(stored_2 / "run.checkpoint"))["OUTPUT"])
    assert ("2 sections were taken" if revision == SOLVER_REVISION else "2 were solved again") in log.infos
    fresh = rows(run("analysesections", **job)["OUTPUT"])
    # The search for any shape stops within about this much, by a path that rounding can change.
    assert [row["fs"] for row in resumed] == pytest.approx([row["fs"] for row in fresh], rel=5e-3), (
        "the solver has changed: raise SOLVER_REVISION"
    )
