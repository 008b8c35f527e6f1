import pytest

from slopecorridor.engine.formats.tables.load_case_table import LOAD_CASES, read_load_cases
from slopecorridor.engine.formats.tables.text import read_text_table
from slopecorridor.engine.model.errors import InputError
from slopecorridor.engine.model.load_cases import LoadCase


def read(tmp_path, text):
    (tmp_path / "cases.csv").write_text(text, encoding="utf-8")
    return read_load_cases(
        read_text_table(tmp_path / "cases.csv", LOAD_CASES.vocabulary.knows), LoadCase("", 1.4)
    )[0]


def test_cells_become_cases(tmp_path):
    text = "Name,Water depth (ft),Crack,Crack depth,Undrained,kv,Target\nA,10,,2,,,\nB,,Yes,,TRUE,-0.1,1.1\n"
    assert read(tmp_path, text) == (
        LoadCase("A", 1.4, water_depth=3.048, crack=True, crack_depth=2),
        LoadCase("B", 1.1, crack=True, undrained=True, kv=-0.1),
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,kh\nA,0.1\na,0.2\n", "row 3, column 'name': 'a' is given twice"),
        ("name,water\nA,damp\n", "must be site, dry or saturated"),
        ("name,cohesion_factor\nA,1.25\n", "must be from 0 to 1"),
        ("name,kh,earthquake\nA,,0.2\n", "unknown column 'earthquake'"),
        ("name,water,water_depth\nA,dry,2\n", "cannot be given"),
        ("name,crack,crack_depth\nA,no,2\n", "says no"),
        ("name,kh\n,0.2\n", "is empty"),
    ],
)
def test_bad_rows_are_named(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text)
