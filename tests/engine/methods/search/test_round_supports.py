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


def test_the_slip_that_a_line_load_punches_out_of_a_face():
    ground = [[-30, -1.48], [0, 0], [14.02, 6.07], [54.02, 6.69]]
    layers = [soil(9.84, 31.12, 19)]
    strip = document(ground, layers, loads=[{"from": 12.94, "to": 12.98, "pressure": 53.75 / 0.04}])
    bound = textbook_factor(strip, [(10.6, 4.589), (12.6, 4.44), (12.8, 4.62), (13.45, 5.823)], "spencer")
    doc = document(ground, layers, line_loads=[{"x": 12.96, "force": 53.75}])
    assert factor(doc, search="auto", min_depth=1) < 1.03 * bound < 0.9 * factor(doc, min_depth=1)


@pytest.mark.parametrize("crack", [{}, {"tension_crack": {"depth": 0.3}}])
def test_a_line_load_on_clay_lies_between_prandtls_footings(crack):
    """The wider one's mechanism is as deep as the minimum depth."""
    doc = document(BANK, [soil(80, 0)], line_loads=[{"x": 45, "force": 400}], **crack)
    narrow, wide = ((2 + math.pi) * 80 * width / 400 for width in (0.5, math.sqrt(2)))
    assert narrow < factor(doc, search="auto", min_depth=1) < wide


@pytest.mark.parametrize("sign", [1, -1])
def test_a_slip_along_a_lens_that_rises_just_before_an_anchor(sign):
    """Strength reduction gives 1.60. Slips that miss the lens give 1.74, and a sliver under the anchor 1.14."""
    ground = [[-30, -0.67], [0, 0], [8.61, 5.21], [48.61, 10.52]]
    doc = document(ground, [(soil(4.25, 23.93, 19), lowered(ground, 7.42)), soil(12.06, 22.88, 19)])
    doc["materials"]["lens"] = soil(2.91, 10.3, 19)
    doc["regions"] = [{"material": "lens", "polygon": [[1.46, -1.35], [9.99, 0.8], [9.99, 1.02], [1.46, -1.12]]}]
    doc["reinforcement"] = [
        {"head": [x, z], "tail": [x + 6.47, z - 5.2], "tensile_capacity": 108.44, "pullout": 26.67}
        for x, z in ((1.61, 0.97), (4.74, 2.87))
    ]
    assert 1.28 < factor(transformed(doc, lambda x, z: (sign * x, z)), search="auto", min_depth=1) < 1.6


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    ("ground", "strength", "load", "slip"),
    [
        (
            [[-30, -0.14], [0, 0], [12.9, 8.88], [52.9, 12.87]],
            (6.13, 22.28),
            (15.67, 16.96, 168.5),
            [(13.63, 8.953), (15.67, 8.15), (16.41, 9.23)],
        ),
        (
            [[-30, -1.23], [0, 0], [14.28, 7.49], [54.28, 8.37]],
            (4.99, 25.38),
            (16.7, 18.79, 228.8),
            [(20.73, 7.632), (18.79, 6.58), (18.22, 7.577)],
        ),
    ],
    ids=["toward the face", "away from it"],
)
def test_the_edge_of_a_heavy_surcharge_punches_in(ground, strength, load, slip, sign):
    doc = document(ground, [soil(*strength, 19)], loads=[dict(zip(("from", "to", "pressure"), load))])
    # The textbook's slips rise to the right.
    way = 1 if slip[-1][0] > slip[0][0] else -1
    facing = transformed(doc, lambda x, z: (way * x, z))
    bound = textbook_factor(facing, [(way * x, z) for x, z in slip], "spencer")
    found = factor(transformed(doc, lambda x, z: (sign * x, z)), search="auto", min_depth=1)
    assert 0.95 * bound < found < 1.02 * bound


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
