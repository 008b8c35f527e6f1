import codecs

import pytest

from slopecorridor.algorithms.framework.outputs.spreadsheets import mark_as_utf8

ROWS = b"road,fs\r\n" + b"A1,1.5\r\n" * 50_000


@pytest.mark.parametrize(
    ("data", "mark"),
    [
        (ROWS + "Coll d'Ordinó,1.2\r\n".encode(), codecs.BOM_UTF8),
        (ROWS + "Coll d'Ordinó,1.2\r\n".encode("cp1252"), b""),
        (codecs.BOM_UTF8 + "é".encode(), b""),
        (ROWS, b""),
        (b"", b""),
    ],
    ids=["utf-8", "code page", "marked", "ascii", "empty"],
)
def test_only_unmarked_utf8_is_marked_and_nothing_else_changes(tmp_path, data, mark):
    path = tmp_path / "sections.csv"
    path.write_bytes(data)
    mark_as_utf8(path)
    assert path.read_bytes() == mark + data
