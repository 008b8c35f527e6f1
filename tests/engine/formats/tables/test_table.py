import pytest

from slopecorridor.engine.formats.tables.table import Row, Table
from slopecorridor.engine.model.errors import InputError


@pytest.mark.parametrize("last", [("Total", "300"), ("", "AVERAGE:", "150")])
def test_a_summary_row_is_never_read_as_data(last):
    rows = [("name", "stress", "shear"), ("a", "100", "60"), ("total stress", "200", "110"), last]
    with pytest.raises(InputError, match=r"tests\.csv, row 4: .* looks like a summary"):
        Table.from_rows("tests.csv", [Row(*item) for item in enumerate(rows, 1)], lambda cell: cell == "name")
