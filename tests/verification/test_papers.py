import csv
import math

import pytest

from slopecorridor.engine.model.errors import InputError
from slopecorridor.engine.studies.coefficients import SimpleSlope, coefficients
from support.paper_examples import EXAMPLES
from support.shared import shared


@pytest.mark.parametrize(("name", "expected", "source", "ours"), EXAMPLES, ids=[item[0] for item in EXAMPLES])
def test_worked_example(name, expected, source, ours):
    assert ours() == pytest.approx(expected, rel=4e-3)


def test_every_row_of_nayak_and_padmajas_tables_against_the_reference_search():
    with shared("cases/nayak_coefficients.csv").open() as file:
        rows = [{key: float(value) for key, value in row.items()} for row in csv.DictReader(file)]
    assert len(rows) == 236
    for row in rows:
        found = coefficients(SimpleSlope(row["c_over_gamma_h"], row["phi_deg"], row["slope_deg"]))
        # The reference has three decimals. A search may end lower than it, but hardly higher.
        assert 0.98 * row["reference_fs_dry"] < found.m < 1.002 * row["reference_fs_dry"] + 5e-4, row


@pytest.mark.parametrize(
    ("slope", "printed"),
    [((0.05, 30, 26.57), (1.829, 1.421, 0.248)), ((0.5, 20, 26.57), (4.624, 1.409, 0.765))],
)
def test_printed_rows_on_the_gentlest_slope(slope, printed):
    found = coefficients(SimpleSlope(*slope))
    assert (found.m, found.n) == pytest.approx(printed[:2], rel=0.05)
    assert found.reach == pytest.approx(printed[2], abs=0.1)


def test_sand_has_the_infinite_slopes_factor_and_not_the_printed_one():
    assert coefficients(SimpleSlope(0, 30, 45)).m == pytest.approx(math.tan(math.radians(30)), rel=1e-3)


def test_the_line_lies_above_a_new_search_on_a_steep_slope():
    slope = SimpleSlope(0.1, 25, 60)
    assert coefficients(slope).factor(0.15) > 1.03 * slope.search(0.15).fs


@pytest.mark.parametrize("values", [(0, 0, 45), (0.1, 95, 45), (0.1, 20, 0), (-1, 20, 45)])
def test_impossible_slopes_are_refused(values):
    with pytest.raises(InputError):
        SimpleSlope(*values)
