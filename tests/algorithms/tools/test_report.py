import re

import numpy as np
import pytest

from support.qgis_app import core, refusal, rows, run
from support.qgis_sites import ACADS_SOIL, acads, text_file
from support.report_page import Page


def two_banks(east, north):
    """The ACADS slope from 15 to 35 m along the road, a steeper one from 45 to 55 m, and else a gentle one."""
    steepness = np.select([(north > 15) & (north < 35), (north > 45) & (north < 55)], [1, 2], 0.3)
    return acads(5 + (east - 5) * steepness, north)


@pytest.fixture
def job(site):
    return site.job(ROAD=site.road([(0, 0), (0, 60)]), DEM=site.dem(two_banks, name="banks.tif"))


def test_the_stretches_under_target_are_ranked_with_their_chainages(job, tmp_path):
    run("analysecorridor", **job, LOAD_CASES="site,dry", REPORT=str(tmp_path / "r.html"))
    page = Page(tmp_path / "r.html")
    _, steep, published = page.rows["stretches-under-target"]
    assert steep[2:6] == ["right", "45", "55", "buries the road"]
    assert published[2:5] == ["right", "15", "35"]
    assert published[6:8] == ["0.98", "1.5"]
    assert page.rows["every-section"][0][3:5] == ["site", "dry"]
    assert len(page.rows["every-section"]) == 1 + 7
    inputs = dict(page.tables["Inputs and assumptions"][0][1])
    assert list(inputs) == ["Road", "Ground", "Cross-sections"]
    assert inputs["Ground"] == "terrain model banks.tif"
    assert page.text["what-to-do-next"].startswith("What to do next\nInspect stretches 1 and 2 first")
    assert "No groundwater was given" in page.text["what-to-do-next"]
    assert "<image" in page.pictures[0]
    assert re.search(r"Slope Corridor \d+\.\d+", page.text[""])
    assert str(tmp_path) not in (tmp_path / "r.html").read_text(encoding="utf-8")
    # A plan, the chainage chart and three sections; all inside the file.
    assert [picture.count("<svg") for picture in page.pictures] == [1] * 5


def test_the_step_gives_the_same_findings_from_a_saved_layer(job, tmp_path):
    saved = run("analysecorridor", **job, OUTPUT=str(tmp_path / "o.gpkg"), REPORT=str(tmp_path / "a.html"))
    outputs = {"REPORT": str(tmp_path / "b.html"), "CHARTS": str(tmp_path / "charts")}
    run("report", SECTIONS=saved["OUTPUT"], DEM=job["DEM"], **outputs)
    whole, step = Page(tmp_path / "a.html"), Page(tmp_path / "b.html")
    assert step.pictures == whole.pictures
    assert step.rows["every-section"] == whole.rows["every-section"]
    assert len(list((tmp_path / "charts").glob("*.png"))) == 7 + 1


def test_users_text_stays_text(site, tmp_path):
    name = "<script>alert(1)</script> $x^2$ & é"
    job = site.job(STRATA_ROWS=[name, *ACADS_SOIL[1:]], REPORT_TITLE=name, REPORT=str(tmp_path / "r.html"))
    run("analysecorridor", **job)
    page = Page(tmp_path / "r.html")
    assert "script" not in page.tags
    assert name in page.text[""]
    assert name in page.text["inputs-and-assumptions"]
    assert not any("<script" in picture for picture in page.pictures)


def test_an_edited_section_is_reported_as_not_analysed_and_not_with_its_old_factor(job, tmp_path):
    layer = run("analysecorridor", **job)["OUTPUT"]
    with core.edit(layer):
        layer.translateFeature(1, 3, 0)
    run("report", SECTIONS=layer, REPORT=str(tmp_path / "r.html"))
    page = Page(tmp_path / "r.html")
    assert "stale" in page.rows["not-analysed"][1][-1]
    assert page.rows["every-section"][1][3:5] == ["none", "not analysed"]


def test_earthquake_movements_are_included(job, tmp_path):
    sections = run("analysecorridor", **job)["OUTPUT"]
    moved = run("seismicdisplacement", SECTIONS=sections, MAGNITUDE=7, KH=0.3, WORKERS=1)["OUTPUT"]
    for layers in ({"SECTIONS": moved}, {"SECTIONS": sections, "MOVEMENT": moved}):
        run("report", **layers, REPORT=str(tmp_path / "r.html"))
        table = Page(tmp_path / "r.html").rows["earthquake-movement"]
        assert [row[0] for row in table[1:4]] == ["3", "4", "6"]
        assert len(table) == 1 + 7


def test_what_cannot_be_reported_is_refused_by_name(job, tmp_path):
    lines, sections = (run(name, **job)["OUTPUT"] for name in ("sectionsalongroad", "analysecorridor"))
    report = str(tmp_path / "r.html")
    assert "Analyse the sections first" in refusal("report", SECTIONS=lines, REPORT=report)
    assert "Say where to write" in refusal("report", SECTIONS=sections)
    assert ".pdf" in refusal("report", SECTIONS=sections, REPORT=str(tmp_path / "r.doc"))
    assert "holds analysed sections" in refusal("report", SECTIONS=sections, REMEDIES=sections, REPORT=report)


def test_a_result_does_not_outlive_an_edit_of_its_soils(job, tmp_path):
    layer = run("analysecorridor", **job)["OUTPUT"]
    weaker = layer.getFeature(1)["model"].replace('"friction_angle":19.6', '"friction_angle":5')
    layer.dataProvider().changeAttributeValues({1: {layer.fields().lookupField("model"): weaker}})
    run("report", SECTIONS=layer, REPORT=str(tmp_path / "r.html"))
    assert "edited after it was analysed" in Page(tmp_path / "r.html").rows["not-analysed"][1][-1]


def test_follow_ups_made_for_other_soils_show_no_figures(site, tmp_path):
    job = site.job(ROAD=site.road([(0, 0), (0, 4)]))
    stronger = run("analysecorridor", **{**job, "STRATA_ROWS": ["fill", "", 20, 6, 24, "", ""]})["OUTPUT"]
    others = {
        "REMEDIES": run("designwalls", SECTIONS=stronger, WORKERS=1)["OUTPUT"],
        "MOVEMENT": run("seismicdisplacement", SECTIONS=stronger, WORKERS=1)["OUTPUT"],
    }
    for sections, is_stale in ((stronger, False), (run("analysecorridor", **job)["OUTPUT"], True)):
        run("report", SECTIONS=sections, **others, REPORT=str(tmp_path / "r.html"))
        for part in ("remedies", "earthquake-movement"):
            row = Page(tmp_path / "r.html").rows[part][1]
            assert ("run it again" in row[-1], len(row) == 4) == (is_stale, is_stale)


def test_the_worst_of_a_few_sections_is_not_given_as_the_road_s(site, project, tmp_path):
    strata = "name,unit_weight,cohesion,friction_angle,c_sd,permeability,diffusivity\nfill,20,6,24,2,1e-5,1e-3\n"
    quick = {"SEARCH": "circular", "WORKERS": 1}
    job = site.job(STRATA_ROWS=None, STRATA=text_file(site.folder, "strata.csv", strata), WATER_DEPTH=5, **quick)
    layer = project.addMapLayer(run("analysecorridor", **job | {"SPACING": 10})["OUTPUT"])
    layer.selectByIds([1])
    chosen = core.QgsProcessingFeatureSourceDefinition(layer.id(), True)
    studies = {
        "RAINFALL": run("rainfall", SECTIONS=chosen, **quick)["OUTPUT"],
        "PROBABILITY": run("probabilityoffailure", SECTIONS=chosen, SAMPLES=100, **quick)["OUTPUT"],
        "MOVEMENT": run("seismicdisplacement", SECTIONS=chosen, **quick)["OUTPUT"],
    }
    (rain,) = rows(studies["RAINFALL"])
    least = min(filter(None, (rain[f"critical_rain_{hours}h"] for hours in (1, 6, 72))))
    caveat = "This leaves out 2 of the 3 sections with a slope, which may be worse."
    for sections, is_partial in ((layer, True), (chosen, False)):
        run("report", SECTIONS=sections, **studies, REPORT=str(tmp_path / "r.html"))
        text = Page(tmp_path / "r.html").text
        for part in ("rain", "probability-of-failure", "earthquake-movement"):
            assert (caveat in text[part]) == is_partial
        assert (f"{least:.0f} mm is enough. {caveat}" in text["what-to-do-next"]) == is_partial


def check_the_walls_are_reported(sections, walls, path):
    run("report", SECTIONS=sections, REMEDIES=walls, REPORT=str(path))
    page, (wall,) = Page(path), rows(walls)
    bill = {row["Item"]: row for row in page.table("Remedies", "Quantities and rates")}
    assert (bill["Geogrid"]["Rate"], bill["Geogrid"]["Quantity"]) == ("600", f"{wall['geogrid_m2']:,.0f}")
    assert sum(float(row["Cost"].replace(",", "")) for row in bill.values()) == pytest.approx(wall["cost"], abs=5)
    (heading,) = (heading for heading in page.tables if heading.startswith("Works at section 1"))
    checks = {row["Check"].lower(): row["Verdict"] for row in page.table(heading, "Checks")}
    assert {"sliding", "overturning", "lowest slip"} <= set(checks)
    assert set(checks.values()) == {"passes"}
    assert len(page.table(heading, "Tiers")) == wall["tiers"]
    assert any("Before. F = 0.98" in picture and "After. F = 1." in picture for picture in page.pictures)


def test_a_road_with_its_walls_is_said_to_be_so_and_a_slope_with_none_stays_unstable(site, tmp_path):
    sections = run("analysecorridor", **site.job(ROAD=site.road([(0, 0), (0, 4)])))["OUTPUT"]
    walls, none = (
        run("designwalls", SECTIONS=sections, TARGET=target, WORKERS=1)["OUTPUT"] for target in (1.5, 9)
    )
    run("analysesections", SECTIONS=walls, WORKERS=1, REPORT=str(tmp_path / "r.html"))
    assert "not as it stands" in Page(tmp_path / "r.html").text["summary"]
    check_the_walls_are_reported(sections, walls, tmp_path / "r.html")
    run("report", SECTIONS=none, REPORT=str(tmp_path / "r.html"))
    assert "1 unstable" in Page(tmp_path / "r.html").text["summary"]
