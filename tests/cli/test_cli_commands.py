import csv
import json
import math

import pytest

from slopecorridor.cli import main
from support.sections import document, soil
from support.seismic_examples import PULSE_DISPLACEMENT

# Dry sand on 2:1 yields at tan(φ − β).
SAND = document(layers=[soil(0, math.degrees(math.atan(0.5) + math.atan(0.2)))])


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "sand.json").write_text(json.dumps(SAND))
    (tmp_path / "pulse.csv").write_text("t,a (g)\n" + "".join(f"{i / 2000},0.5\n" for i in range(1000)))
    return lambda line: (main(line.split()), *capsys.readouterr())


def test_earthquake(run, tmp_path):
    status, out, _ = run("earthquake sand.json --magnitude 7 --kh 0.4 --motion pulse.csv --chart a.svg --json")
    record = json.loads(out)
    assert (status, record["status"], record["displacement_inverse"]) == (0, "ok", 0)
    expected = (0.2, 5.8 * 0.7**8, PULSE_DISPLACEMENT)
    assert (record["ky"], record["settlement"], record["displacement"]) == pytest.approx(expected, rel=0.01)
    assert record["settlement_check"] == "over the limit"
    assert "Displacement (m)" in (tmp_path / "a.svg").read_text()


def test_coefficients_of_nayak_and_padmajas_first_problem(run):
    _, out, _ = run("coefficients --cohesion-number 0.1 0 --friction-angle 25 --slope-angle 60 --ru 0.15")
    sand, problem = csv.DictReader(out.splitlines())
    assert float(sand["m"]) == pytest.approx(math.tan(math.radians(25)) / math.sqrt(3), rel=5e-3)
    assert float(problem["fs_search"]) == pytest.approx(0.971, rel=4e-3)


def test_a_table_of_load_cases(run, tmp_path):
    (tmp_path / "cases.csv").write_text("name,friction factor,kh,target\nweak,0.8,,1.3\nshaken,,0.2,1\n")
    record = json.loads(run("section sand.json --load-case-table cases.csv --json")[1])
    assert (record["fs_weak"], record["fs_shaken"]) == pytest.approx((0.8 * 0.7 / 0.9 / 0.5, 1), rel=3e-3)
    assert (record["load_case"], record["fs"]) == ("weak", record["fs_weak"])


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("earthquake sand.json --kh 0.2", "needs both"),
        ("earthquake sand.json --pga 0.2", "need an accelerogram"),
        ("earthquake sand.json --motion none.AT2", "none.AT2"),
        ("earthquake sand.json --magnitude 12 --kh 0.2", "--magnitude"),
        ("coefficients --cohesion-number 0.1 --friction-angle 95 --slope-angle 60", "friction angle"),
        ("section sand.json --load-case-table pulse.csv", "pulse.csv"),
    ],
)
def test_bad_input_gets_one_line(run, line, message):
    status, out, error = run(line)
    assert (status, out, error.count("\n")) == (2, "", 1)
    assert message in error
