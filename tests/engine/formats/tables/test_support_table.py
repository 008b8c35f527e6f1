import math

import pytest

from slopecorridor.engine.formats.tables.support_columns import SUPPORTS
from slopecorridor.engine.formats.tables.support_table import read_supports
from slopecorridor.engine.formats.tables.table import Row, Table
from slopecorridor.engine.model.errors import InputError
from slopecorridor.engine.model.section import Pile

RANGE = {"side": "right", "from_chainage": 100, "to_chainage": 200}
FACE = RANGE | {"height": 1, "spacing": 2, "length": 10, "inclination": 30, "tensile_capacity": 200, "pullout": 30}
NAILS = FACE | {"kind": "Soil nails", "rows": 3, "row_spacing": 1.5, "plate_capacity": 80}
ANCHORS = FACE | {"kind": "anchor", "bond_length": 4}
PILES = RANGE | {"kind": "piles", "offset": 9, "spacing": 2, "length": 12, "shear_capacity": 500}


def read(*items):
    header = list(dict.fromkeys(key for item in items for key in item))
    lines = [header, *([str(item.get(key, "")) for key in header] for item in items)]
    rows = (Row(*pair) for pair in enumerate(lines, 1))
    return read_supports(Table.from_rows("supports.csv", rows, SUPPORTS.vocabulary.knows)).sets


def test_what_one_holds_is_shared_over_its_spacing():
    nails, anchors, piles = (item.members for item in read(NAILS, ANCHORS, PILES | {"diameter": "600 mm"}))
    nail, anchor = nails.element, anchors.element
    assert (nail.tensile_capacity, nail.pullout, nail.plate_capacity, nail.passive) == (100, 15, 40, True)
    assert nail.tail == pytest.approx((10 * math.sqrt(0.75), -5))
    assert list(nails.heights) == [1, 2.5, 4]
    # The bonded length holds less than the tendon.
    assert (anchor.tensile_capacity, anchor.passive) == (30 * 4 / 2, False)
    assert piles == Pile(9, -12, 250, 0.6, 2, True)


def test_stations_units_and_both_sides():
    row = PILES | {"side": "Both", "from_chainage": "K1+250", "to_chainage": "1.3 km", "shear_capacity": "0.5 MN"}
    found = [(item.side, item.from_chainage, item.to_chainage, item.members.shear_capacity) for item in read(row)]
    assert found == [(-1, 1250, 1300, 250), (1, 1250, 1300, 250)]


@pytest.mark.parametrize(
    ("rows", "fault"),
    [
        ([NAILS | {"pullout": ""}], "row 2, column 'pullout': is empty, and nails need it"),
        ([NAILS | {"plate_capacity": ""}], "plate_capacity"),
        ([NAILS | {"spacing": ""}], "spacing"),
        ([NAILS | {"row_spacing": ""}], "several rows"),
        ([NAILS | {"rows": 2.5}], "whole number"),
        ([NAILS | {"height": -2}], "all must lie above the road"),
        ([NAILS | {"inclination": -15}], "inclination"),
        ([NAILS | {"to_chainage": 100}], "greater than from_chainage"),
        ([NAILS | {"kind": "gabions"}], "unknown kind 'gabions'"),
        ([NAILS | {"side": "uphill"}], "unknown side"),
        ([NAILS | {"passive": "no"}], "name the column action"),
        ([NAILS | {"length": "30 ft"}], "US units"),
        ([NAILS, NAILS | {"from_chainage": 150, "height": 4}], "row 3: has nails where row 2 has"),
        ([NAILS | {"road": "A1"}, PILES], "row 3: names no road"),
        ([ANCHORS | {"bond_length": 11}], "more than the length"),
        ([PILES | {"offset": -9}], "is negative, which is on the left"),
        ([PILES | {"diameter": 600}], "diameter"),
        ([PILES | {"shear_capacity": "250 kN/m"}], "shear_capacity"),
    ],
)
def test_a_row_in_doubt_is_refused(rows, fault):
    with pytest.raises(InputError, match=fault):
        read(*rows)
