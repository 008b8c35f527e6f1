import json
import math
import re
import shutil
from xml.etree import ElementTree

import numpy as np
import pytest

from slopecorridor import api
from slopecorridor.cli import main
from support.published import PROBLEMS
from support.sections import document, section, soil
from support.shared import ROOT
from support.textbook import textbook_factor

ACADS = PROBLEMS / "acads_1a.json"


def test_the_example_in_the_manual_runs(tmp_path, monkeypatch, capsys):
    (code,) = re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(encoding="utf-8"), re.DOTALL)
    (tmp_path / "examples").mkdir()
    shutil.copy(ROOT / "examples/cutting.json", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    names = {}
    exec(code, names)
    doc, answer = json.loads((tmp_path / "examples/cutting.json").read_text()), names["answer"]
    base = answer.surface[: -1 if answer.crack_depth else None]
    assert answer.fs == pytest.approx(textbook_factor(doc, base, "spencer"), rel=0.01)
    assert capsys.readouterr().out.startswith(f"F = {answer.fs:.2f} on a")
    assert "Cutting" in "".join(ElementTree.parse(tmp_path / "cutting.svg").getroot().itertext())


def test_the_manual_names_every_public_name():
    page = (ROOT / "docs/python.md").read_text(encoding="utf-8")
    assert [name for name in api.__all__ if name.lower() not in page.lower()] == []


def test_an_answer_has_the_keys_and_defaults_of_the_command_line(capsys):
    answer = api.solve(api.read_section(ACADS))
    main(["section", str(ACADS), "--json"])
    assert json.loads(capsys.readouterr().out) == {"file": str(ACADS), **answer.to_dict()}
    assert answer.fs == pytest.approx(0.987, abs=0.01)
    with pytest.raises(AttributeError, match="to_dict"):
        _ = answer.factor


def test_a_surface_may_be_an_array_and_its_slices_add_up():
    doc, points = document(), np.array([[15, 0], [25, 0.5], [33, 4], [39, 10]])
    answer = api.solve(section(doc), "spencer", polyline=points)
    assert answer.fs == pytest.approx(textbook_factor(doc, points, "spencer"), rel=0.002)
    assert sum(row["weight"] for row in api.slice_table(answer)) == pytest.approx(20 * answer.area)


def test_the_worst_of_a_table_of_load_cases_is_the_answer(tmp_path):
    (tmp_path / "cases.csv").write_text("name,target,kh\nstill,1.5,0\nshaken,1.0,0.3\n")
    answer = api.solve(section(document()), load_case=api.read_load_cases(tmp_path / "cases.csv"))
    still, shaken = answer.cases
    assert (answer.load_case, answer.fs, answer.fs_still) == ("shaken", shaken.fs, still.fs)


def test_the_yield_coefficient_of_sand():
    answer = api.earthquake(section(document(layers=[soil(0, 35)])))
    assert answer.ky == pytest.approx(math.tan(math.radians(35) - math.atan(0.5)), abs=0.003)


def test_a_remedy_reaches_its_target(tmp_path):
    cut = section(document([[-40, 0], [5, 0], [9, 6], [40, 6]], [soil(10, 30)]))
    answer = api.remedies(cut, kinds="regrading", search="circular", target=1.4)
    (option,) = answer.options
    assert (option.kind, option.status) == ("regrading", "ok")
    assert answer.fs_before < 1.4 <= option.fs_after
    api.save_chart(answer, tmp_path / "remedies.svg")
    assert (tmp_path / "remedies.svg").exists()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "bishp"}, "nearest known one is 'bishop'"),
        ({"method": ["bishop"]}, "unknown method"),
        ({"load_case": 3}, "one name"),
        ({"search": "any"}, "search"),
        ({"min_depth": "deep"}, "`min_depth` must be a number"),
        ({"min_depth": [1, 2]}, "`min_depth` must be a number"),
        ({"circle": (1, 2)}, "three numbers"),
        ({"circle": 5}, "three numbers"),
        ({"polyline": [15, 0, 39, 10]}, "`polyline` needs"),
        ({"polyline": [(15, 0), (39, None)]}, "`polyline` needs"),
        ({"load_case": ["site", "dry"]}, "one name"),
        ({"load_case": None}, "one name"),
        ({"target": None}, "`target` must be a number"),
        ({"slices": None}, "`slices` must be a number"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(api.InputError, match=message):
        api.solve(section(document()), **options)


def test_a_file_name_is_not_a_section():
    with pytest.raises(api.InputError, match="read_section"):
        api.solve(str(ACADS))


def test_a_section_is_not_an_answer(tmp_path):
    with pytest.raises(api.InputError, match="what solve"):
        api.save_chart(section(document()), tmp_path / "chart.svg")
    with pytest.raises(api.InputError, match="answer of solve"):
        api.slice_table(section(document()))


def test_one_number_will_do_for_a_list_of_coefficients():
    (row,) = api.stability_coefficients(0, 30, 20)
    assert row["m"] == pytest.approx(math.tan(math.radians(30)) / math.tan(math.radians(20)), rel=0.002)
