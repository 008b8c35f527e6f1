import json

import numpy as np
import pytest

from slopecorridor.cli import main
from support.qgis_app import core, gdal, refusal, rows, run
from support.qgis_sites import ACADS_BISHOP

STRATA = ['top "a" \\P{x}/é', 2, 20, 3, 19.6, "", "", "rest", "", 20, 3, 19.6, "", ""]


@pytest.fixture
def sections(site):
    return run("analysecorridor", **site.job(STRATA_ROWS=STRATA), WATER_DEPTH=30)["OUTPUT"]


def test_each_section_file_gives_the_published_factor(sections, tmp_path, capsys):
    run("exportsections", SECTIONS=sections, FORMATS="json", OUTPUT=str(tmp_path / "out"))
    files = sorted((tmp_path / "out").iterdir())
    assert [path.name for path in files] == [f"section_0000{i + 1}_Road-1_ch{10 * i}.json" for i in range(3)]
    assert main(["section", *map(str, files), "--json"]) == 0
    factors = [json.loads(line)["fs"] for line in capsys.readouterr().out.splitlines()]
    assert factors == pytest.approx([ACADS_BISHOP] * 3, abs=0.005)


def test_a_drawing_has_the_ground_the_layers_the_water_and_the_slip(sections, tmp_path):
    run("exportsections", SECTIONS=sections, OUTPUT=str(tmp_path / "out"))
    drawing = gdal.OpenEx(str(min((tmp_path / "out").glob("*.dxf"))), gdal.OF_VECTOR)
    features = list(drawing.GetLayer(0))
    lines = {item["Layer"]: np.array(item.GetGeometryRef().GetPoints())[:, :2] for item in features}
    for name, depth in (("GROUND", 0), ("BOTTOM-1-top-a-P-x-e", 2), ("WATER", 30)):
        assert np.interp([-30, 15, 35], *lines[name].T) == pytest.approx(
            np.array([100, 105, 110]) - depth, abs=0.01
        )
    (slip,) = (
        item["slip"] for item in json.loads(rows(sections)[0]["result"])["results"] if item["side"] == "right"
    )
    assert lines["SLIP-site"] == pytest.approx(np.array(slip["points"]))
    texts = [item["Text"] for item in features if item["Text"]]
    assert "site, bishop, right: F = 0.98" in texts
    assert any(text.startswith("top 'a' /P(x)/é: c 3 kPa, φ 19.6°") for text in texts)


def test_an_edited_section_is_left_out_and_named(sections, tmp_path, log):
    with core.edit(sections):
        sections.translateFeature(1, 3, 0)
    run("exportsections", log, SECTIONS=sections, OUTPUT=str(tmp_path / "out"))
    assert len(list((tmp_path / "out").iterdir())) == 4
    assert "stale" in log.warnings


def test_lines_with_no_model_are_refused(site, tmp_path):
    assert "no model field" in refusal("exportsections", SECTIONS=site.road(), OUTPUT=str(tmp_path))
