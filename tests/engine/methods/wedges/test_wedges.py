import json
import math

import pytest
from scipy.optimize import brentq

from slopecorridor.cli import main
from slopecorridor.engine.formats.wedge_file import read_paper_file
from slopecorridor.engine.model.errors import InputError
from slopecorridor.engine.model.finding import texts
from slopecorridor.engine.model.result import Result, Side
from slopecorridor.engine.studies.paper_wedges import analyse_paper_file
from support.published import problem
from support.sections import document, factor, level, result, soil, transformed
from support.textbook import textbook_factor
from support.wedge_examples import POLYLINE, SIDE, TWO_WEDGES, four_wedges, one_plane, power, two_wedges_by_hand

# The same two wedges: N AH AVR EQM GAMAW R M, then each side, then each base.
PAPER_FILE = """2 {kh} 0.5 7 9.81 0 {m}
15 0 15 0 15 {water} 0 0
35 10 33 1 35 {water} 4 20
43 10 43 10 43 {water} 0 0
10 25 20 20
10 25 20 20
"""


def paper_result(tmp_path, kh=0, m=1, water=-5):
    (tmp_path / "wedges.txt").write_text(PAPER_FILE.format(kh=kh, m=m, water=water))
    return analyse_paper_file(read_paper_file(tmp_path / "wedges.txt"))


@pytest.mark.parametrize("kh", [0, 0.2])
def test_two_wedges_against_their_force_polygons(tmp_path, kh):
    expected = two_wedges_by_hand(kh, kh / 2)
    doc = document(seismic={"kh": kh, "kv": kh / 2})
    mirrored = transformed(doc, lambda x, z: (-x, z))
    assert factor(doc, "wedges", polyline=TWO_WEDGES, sides=(SIDE,)) == pytest.approx(expected, rel=1e-4)
    reflected = [(-x, z) for x, z in TWO_WEDGES]
    assert factor(mirrored, "wedges", polyline=reflected, sides=(SIDE,)) == pytest.approx(expected, rel=1e-4)
    assert paper_result(tmp_path, kh).fs == pytest.approx(expected, rel=1e-5)


def test_submerged_wedges_have_buoyant_weight(tmp_path):
    expected = two_wedges_by_hand(unit_weight=20 - 9.81)
    doc = document(water={"table": level(25)})
    assert factor(doc, "wedges", polyline=TWO_WEDGES, sides=(SIDE,)) == pytest.approx(expected, rel=1e-4)
    assert paper_result(tmp_path, water=25).fs == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("water", [{}, {"water": {"table": [[0, 1], [17, 1], [55, 7]]}, "seismic": {"kh": 0.1}}])
def test_vertical_sides_with_no_strength_give_janbus_value(water):
    doc = document(tension_crack={"depth": 1.5, "water_fill": 1}, **water)
    found = factor(doc, "wedges", polyline=POLYLINE, sides=(Side(0, (0, 0)),) * 3)
    assert found == pytest.approx(textbook_factor(doc, POLYLINE, "janbu"), rel=1e-3)


@pytest.mark.parametrize("m", [1, 1.6])
def test_one_plane_has_its_closed_form(m):
    expected, strength, length = one_plane(m)
    found = result(document(layers=[power(m)]), "wedges", polyline=[(15, 0), (45, 10)])
    assert found.fs == pytest.approx(expected, rel=1e-4)
    (row,) = found.table
    assert row["cohesion"] + row["normal"] / length * math.tan(
        math.radians(row["friction_angle"])
    ) == pytest.approx(strength)


def test_m_of_one_is_mohr_coulomb_and_the_factor_falls_as_m_rises(tmp_path):
    factors = [four_wedges(power(m)) for m in (1, 1.2, 1.6, 2, 2.5)]
    assert factors[0] == pytest.approx(four_wedges(soil(10, math.degrees(math.atan(0.5)))), rel=1e-4)
    assert factors == sorted(factors, reverse=True)
    curved = factor(document(layers=[power(1.6)]), "wedges", polyline=TWO_WEDGES, sides=(SIDE,))
    assert paper_result(tmp_path, m=1.6).fs == pytest.approx(curved, rel=1e-3)


def test_the_worst_side_angle_is_found():
    scanned = min(
        factor(document(), "wedges", polyline=TWO_WEDGES, sides=(Side(angle),)) for angle in range(-70, 40, 2)
    )
    assert factor(document(), "wedges", polyline=TWO_WEDGES) == pytest.approx(scanned, rel=5e-4)


def test_the_search_finds_the_seam_and_survives_json():
    """Translating wedges bound the factor from above, so they lie a little over Spencer's 1.22 to 1.26."""
    found = result(problem("acads_3_weak_layer")["section"], "wedges")
    assert 1.21 < found.fs < 1.36
    assert min(z for _, z in found.slip.points) == pytest.approx(26.5, abs=0.05)
    assert len(found.slip.sides) == len(found.table) - 1
    assert Result.from_dict(json.loads(json.dumps(found.to_dict()))) == found


def test_a_vertical_cut_in_clay_lies_between_the_known_bounds():
    found = factor(document([[-8, 0], [0, 0], [0, 10], [25, 10]], [soil(50, 0)]), "wedges")
    assert 3.77 < found * 200 / 50 < 4.005


def test_tension_is_flagged():
    found = result(
        document(layers=[soil(60, 5)]), "wedges", polyline=[(15, 0), (39, 8), (40, 10)], sides=(Side(0),)
    )
    assert "head side of wedge 1" in str(texts(found.findings))


def test_the_paper_file_gives_the_yield_coefficient_and_settlement(tmp_path, capsys):
    ky = brentq(lambda kh: two_wedges_by_hand(kh, kh / 2) - 1, 0, 0.55)
    paper_result(tmp_path, kh=0.6)
    main(
        [
            "section",
            str(tmp_path / "wedges.txt"),
            "--method",
            "wedges",
            "--json",
            "--chart",
            str(tmp_path / "w.png"),
        ]
    )
    record = json.loads(capsys.readouterr().out)
    assert record["ky"] == pytest.approx(ky, rel=2e-3)
    assert record["settlement"] == pytest.approx(5.8 * 0.7**8 * math.sqrt(0.6 / ky - 1), rel=5e-3)
    assert (record["settlement_limit"], [row["weight"] for row in record["wedges"]]) == (0.1, [1600, 720])


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("4 20", "4 95", "line 3: PHIS must be from"),
        ("4 20", "4", "holds 39 numbers"),
        ("33 1", "33 x", "YB must be a"),
    ],
)
def test_a_bad_paper_file_is_named(tmp_path, old, new, message):
    (tmp_path / "bad.txt").write_text(PAPER_FILE.format(kh=0, m=1, water=0).replace(old, new))
    with pytest.raises(InputError, match=message):
        read_paper_file(tmp_path / "bad.txt")


@pytest.mark.parametrize(
    ("sides", "message"), [((Side(0),), "1 sides are given"), ((Side(80), Side(-70), Side(0)), "cross")]
)
def test_bad_sides_are_named(sides, message):
    with pytest.raises(InputError, match=message):
        result(document(), "wedges", polyline=POLYLINE, sides=sides)
