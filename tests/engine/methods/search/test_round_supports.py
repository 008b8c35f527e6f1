"""The search finds the ways round a support. Each bound is a slip that meets none, solved independently."""

import math

import pytest

from support.sections import BEDROCK, document, factor, level, lowered, result, soil, transformed
from support.textbook import textbook_factor

BANK = [[-30, 0], [0, 0], [20, 10], [60, 10]]
STRONG = {"shear_capacity": 2000}


def circle_through(*points):
    a, b, c = (complex(*point) for point in points)
    ratio = (c - a) / (b - a)
    centre = a + (b - a) * (ratio - abs(ratio) ** 2) / (2j * ratio.imag)
    return centre.real, centre.imag, abs(centre - a)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    ("pile", "points"),
    [
        ({"x": 10, "tip": -1}, [(-1, 0), (10, -1.02), (23.5, 10)]),
        ({"x": 3, "tip": -20}, [(3.02, 1.51), (13, 2.6), (22, 10)]),
        ({"x": 18, "tip": -20}, [(0, 0), (10, 1.2), (17.98, 8.99)]),
    ],
    ids=["under", "over", "in front"],
)
def test_slips_that_avoid_a_row_of_piles(pile, points, sign):
    bound = textbook_factor(document(BANK), circle_through(*points), "bishop")
    doc = transformed(document(BANK, piles=[pile | STRONG]), lambda x, z: (sign * x, z))
    assert 1.01 * factor(document(BANK)) < factor(doc, min_depth=1) <= 1.002 * bound


def test_a_slip_along_the_rock_passes_under_piles_that_stand_on_it():
    layers = [(soil(20, 25), level(-1, BANK)), (soil(0, 8), level(-1.2, BANK)), BEDROCK]
    piled = document(BANK, layers, piles=[{"x": 10, "tip": -1.2} | STRONG])
    assert factor(piled, search="auto") == pytest.approx(factor(document(BANK, layers), search="auto"), rel=0.01)


def test_a_slip_behind_all_the_nails():
    cut = [[-30, 0], [0, 0], [2, 8], [40, 8]]
    nails = [
        {"head": [z / 4, z], "tail": [z / 4 + 5, z - 1], "tensile_capacity": 300} for z in (1, 2.5, 4, 5.5, 7)
    ]
    bound = textbook_factor(document(cut), [(-3, 0), (0.5, -0.9), (5.25, -0.03), (9, 4), (11.5, 8)], "spencer")
    assert factor(document(cut, reinforcement=nails), search="auto", min_depth=1) <= bound


def test_a_slip_along_a_thin_lens_that_crops_out_nowhere():
    layers = [(soil(), [[-30, 0.1], [60, 0.1]]), soil()]
    lens = document(
        BANK, layers, regions=[{"material": "lens", "polygon": [[2, 0], [16, 0], [16, 0.1], [2, 0.1]]}]
    )
    lens["materials"]["lens"] = soil(0, 10)
    wide = document(BANK, [layers[0], (soil(0, 10), [[-30, 9], [2, 9], [2.001, 0], [16, 0], [16.001, 9]]), soil()])
    bound = textbook_factor(wide, [(0, 0), (2, 0.05), (15, 0.05), (18, 4), (23, 10)], "spencer")
    assert factor(lens, search="auto", min_depth=1) <= bound < 0.9 * factor(document(BANK))


def test_steep_anchors_do_not_punch_their_heads_into_the_slope():
    reach = 25 * math.sqrt(0.5)
    anchors = [{"head": [2 * z, z], "tail": [2 * z + reach, z - reach], "tensile_capacity": 300} for z in (3, 6)]
    assert factor(document(BANK, reinforcement=anchors), search="auto", min_depth=1) > factor(document(BANK))


def test_a_line_load_that_punches_in_is_named_and_no_sliver_carries_it():
    doc = document(BANK, line_loads=[{"x": 40, "force": 200}])
    circle, found = (result(doc, search=search, min_depth=1) for search in ("circular", "auto"))
    assert "line-load-governs" in [item.code for item in found.findings]
    assert 40 < max(circle.slip.x_toe, circle.slip.x_crest) < 45
    assert 0.7 * circle.fs < found.fs <= circle.fs


def test_a_light_line_load_crushes_no_grain_when_there_is_no_minimum_depth():
    spread = document(BANK, loads=[{"from": 21.5, "to": 22.5, "pressure": 15}])
    assert factor(document(BANK, line_loads=[{"x": 22, "force": 15}])) == pytest.approx(factor(spread), rel=0.01)


def test_a_line_load_on_its_head_does_not_hide_a_slip_along_a_seam():
    seam = [(soil(), level(0.1, BANK)), (soil(0, 10), level(0, BANK)), soil()]
    strip = document(BANK, seam, loads=[{"from": 22.3, "to": 22.5, "pressure": 150}])
    bound = textbook_factor(strip, [(0.1, 0.05), (15, 0.05), (18, 4), (23, 10)], "spencer")
    doc = document(BANK, seam, line_loads=[{"x": 22.4, "force": 30}])
    assert factor(doc, search="auto", min_depth=1) <= bound


def test_a_lens_whose_slip_has_no_proper_root():
    """Strength reduction gives 0.61, and the lowest circle 0.95."""
    ground = [[-30, -0.255], [0, 0], [17.873, 13.601], [57.873, 20.385]]
    doc = document(ground, [(soil(10.052, 31.187, 19), lowered(ground, 4.216)), soil(16.583, 24.567, 19)])
    doc["materials"]["lens"] = soil(0.889, 8.787, 19)
    polygon = [[1.452, -0.124], [14.689, 5.861], [14.689, 6.1], [1.452, 0.115]]
    doc["regions"] = [{"material": "lens", "polygon": polygon}]
    assert 0.45 < factor(doc, search="auto", min_depth=1) < 0.65
