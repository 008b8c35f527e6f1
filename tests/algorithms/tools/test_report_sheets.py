"""A checker can repeat a factor from what the report prints."""

import numpy as np
import pytest

from support.checker import Sheet, sheet_headings
from support.qgis_app import core, rows, run
from support.qgis_sites import acads, text_file
from support.report_page import Page

TWO_SOILS = ["crust", 2, 18, 6, 27, 19, "", "clay", 5, 20, 4, 23, 21, "", "rock", "", 24, "", "", "", "bedrock"]
NAILS = (
    "from_chainage,to_chainage,kind,side,height,rows,row_spacing,spacing,length,inclination,tensile_capacity,pullout,plate_capacity\n"
    "0,99,nail,right,2,3,2,2,8,15,60,8,30\n"
)


def uneven(east, north):
    return acads(east, north) + 0.3 * np.sin(east / 2)


@pytest.mark.parametrize(
    "settings",
    [
        {"SEARCH": "auto", "WATER_DEPTH": 3, "LOAD_CASES": "crack", "CRACK_DEPTH": 1.5},
        {"LOAD_CASES": "seismic", "KH": 0.1, "KV": 0.03, "WATER_LEVEL": 103, "TRAFFIC_LOAD": 20, "ROAD_WIDTH": 60},
        {"LOAD_CASES": "saturated", "DESIGN_APPROACH": "DA3", "METHODS": "spencer", "SUPPORTS": NAILS},
    ],
)
def test_a_section_typed_in_from_its_sheet_has_the_printed_factor(site, tmp_path, settings):
    if "SUPPORTS" in settings:
        settings = settings | {"SUPPORTS": text_file(site.folder, "nails.csv", NAILS)}
    job = site.job(SPACING=99, SEARCH="circular", STRATA_ROWS=TWO_SOILS, DEM=site.dem(uneven, name="uneven.tif"))
    (section,) = rows(run("analysecorridor", **job | settings, REPORT=str(tmp_path / "r.html"))["OUTPUT"])
    page = Page(tmp_path / "r.html")
    sheet = Sheet(page, sheet_headings(page)[0])
    assert sheet.printed_factor == pytest.approx(section["fs"], abs=0.001)
    assert sheet.repeated_factor() == pytest.approx(sheet.printed_factor, rel=0.003)
    assert sheet.rows("Slices") == []
    text = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert ("It stands in for bishop" in text) == (section["solved_by"] != section["method"])
    assert ("the water table is 3 m under the ground" in text) == ("WATER_DEPTH" in settings)


def test_bishops_sum_over_the_printed_slices_gives_the_printed_factor(site, tmp_path):
    job = site.job(SPACING=99, SEARCH="circular", WATER_DEPTH=2, SLICE_TABLES=True)
    run("analysecorridor", **job, REPORT=str(tmp_path / "r.html"))
    page = Page(tmp_path / "r.html")
    sheet = Sheet(page, sheet_headings(page)[0])
    names = ("b (m)", "α (°)", "W", "u (kPa)", "c (kPa)", "φ (°)")
    b, alpha, weight, u, c, phi = np.array(
        [[float(row[name]) for name in names] for row in sheet.rows("Slices")]
    ).T
    alpha, tan_phi, fs = np.radians(alpha), np.tan(np.radians(phi)), 1.0
    for _ in range(50):
        m_alpha = np.cos(alpha) + np.sin(alpha) * tan_phi / fs
        fs = ((c * b + (weight - u * b) * tan_phi) / m_alpha).sum() / (weight * np.sin(alpha)).sum()
    assert fs == pytest.approx(sheet.printed_factor, abs=0.003)


def test_each_selected_section_gets_a_sheet(site, project, tmp_path):
    job = site.job(ROAD=site.road([(0, 0), (0, 50)]), CIRCLE="5 128 28.5")
    layer = project.addMapLayer(run("analysecorridor", **job)["OUTPUT"])
    layer.selectByExpression("section_id > 2")
    chosen = core.QgsProcessingFeatureSourceDefinition(layer.id(), True)
    run("report", SECTIONS=chosen, REPORT=str(tmp_path / "r.html"))
    assert sorted(heading[:9] for heading in sheet_headings(Page(tmp_path / "r.html"))) == [
        f"Section {number}" for number in (3, 4, 5, 6)
    ]
