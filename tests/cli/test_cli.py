import json
import subprocess
import sys
from xml.etree import ElementTree

import pytest

from slopecorridor.cli import main
from support.published import PROBLEMS
from support.sections import document, lowered, soil

ACADS = str(PROBLEMS / "acads_1a.json")


def run(capsys, *arguments):
    status = main(["section", *map(str, arguments)])
    return status, *capsys.readouterr()


def test_it_runs_as_a_module_without_qgis_or_matplotlib():
    blocked = "import runpy, sys; sys.modules.update(qgis=None, matplotlib=None); "
    command = [sys.executable, "-c", blocked + "runpy.run_module('slopecorridor', run_name='__main__')"]
    done = subprocess.run(
        [*command, "section", ACADS, ACADS, "--json"], capture_output=True, text=True, check=True
    )
    records = [json.loads(line) for line in done.stdout.splitlines()]
    assert [(record["file"], record["method"], record["warnings"]) for record in records] == [
        (ACADS, "bishop", [])
    ] * 2
    assert records[0]["fs"] == pytest.approx(0.987, abs=0.01)
    assert records[0]["surface"][0] == pytest.approx([30, 25], abs=0.1)


def test_a_given_circle(capsys):
    _, out, _ = run(
        capsys, PROBLEMS / "fredlund_krahn_dry.json", "--circle", 36.576, 27.432, 24.384, "--method=ordinary"
    )
    assert "F = 1.928 (ordinary)" in out


def test_level_ground_has_a_null_factor_and_a_status(capsys, tmp_path):
    (tmp_path / "flat.json").write_text(json.dumps(document([[0, 0], [9, 0]])))
    record = json.loads(run(capsys, tmp_path / "flat.json", "--json")[1])
    assert (record["fs"], record["surface"], record["status"]) == (None, None, "no slope")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["missing.json"], "missing.json: cannot be read"),
        ([ACADS, "--method", "bishp"], "nearest known one is 'bishop'"),
        ([ACADS, "--min-depth", "-1"], "--min-depth must be from 0"),
        ([ACADS, "--circle", "1", "nan", "3"], "--circle must be"),
        ([ACADS, "--circle", "1", "2"], "expected 3 arguments"),
        ([ACADS, "--polyline", "-1,2 3;4"], "'3;4' is not a point"),
        ([ACADS, "--polyline", "30,25 45,26 55,35"], "cannot solve other shapes"),
        ([ACADS, "--chart", "chart.doc"], "must end in"),
        ([ACADS, "--chart", "no/such/folder.svg"], "cannot be written"),
    ],
)
def test_bad_input_gets_one_line(capsys, arguments, message):
    status, out, err = run(capsys, *arguments)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert message in err


def test_one_bad_file_does_not_stop_the_others(capsys):
    status, out, _ = run(capsys, "missing.json", ACADS)
    assert status == 2
    assert "F = 0.98" in out


def test_names_stay_text_in_the_chart(capsys, tmp_path):
    name = r"<script>$\x$ मिट्टी"
    (tmp_path / "s.json").write_text(json.dumps(document()).replace('"soil0"', json.dumps(name)))
    assert run(capsys, tmp_path / "s.json", "--chart", tmp_path / "s.svg")[0] == 0
    assert f"{name}: c 10 kPa" in "".join(ElementTree.parse(tmp_path / "s.svg").getroot().itertext())


def test_the_automatic_search_and_depth_and_their_findings(capsys, tmp_path):
    """Sand at 30° on a slope of 2 in 3, and 0.8 m thick: F = 1.5 tan 30°."""
    ground = [[0, 0], [60, 40]]
    doc = document(ground, [(soil(0, 30), lowered(ground, 0.8)), soil(60, 40)])
    (tmp_path / "cover.json").write_text(json.dumps(doc))
    blank, given = (
        json.loads(run(capsys, tmp_path / "cover.json", "--search", "auto", "--min-depth", depth, "--json")[1])
        for depth in ("auto", 1)
    )
    assert [blank["fs"], given["shallow_fs"]] == pytest.approx([0.866] * 2, abs=0.005)
    (shallow,) = (item for item in given["findings"] if item["code"] == "shallow-slip")
    assert (list(shallow), shallow["level"]) == (["code", "level", "text"], "note")
    assert given["warnings"] == [item["text"] for item in given["findings"] if item["level"] == "act"]
    assert f"  note: {shallow['text']}" in run(capsys, tmp_path / "cover.json", "--min-depth", 1)[1]
