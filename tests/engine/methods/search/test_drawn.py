"""The slips that a section gives its search to try."""

import math

import numpy as np
import pytest

from slopecorridor import api
from slopecorridor.engine.methods.registry import METHODS, solve
from slopecorridor.engine.methods.search import analysis
from slopecorridor.engine.methods.search.problem import Problem
from slopecorridor.engine.model.errors import InputError
from slopecorridor.engine.model.load_cases import LoadCase
from slopecorridor.engine.model.result import Options
from slopecorridor.engine.model.section_reading import section_from_json
from slopecorridor.engine.model.section_writing import section_to_json
from slopecorridor.engine.studies.assessment import Analysis
from slopecorridor.engine.studies.edits.changes import AddedSlip
from slopecorridor.engine.studies.remedies.comparison import study
from slopecorridor.engine.studies.remedies.design_criteria import DesignCriteria
from support.blind_search import bishop_by_hand, blind
from support.sections import BEDROCK, SLOPE, document, factor, level, lowered, result, section, soil

CIRCLE = [17, 25, 24.9]
CUT = [[0, 0], [20, 0], [22, 10], [50, 10]]
PLANE = [[20, 0], [29, 10]]


def test_a_circle_that_the_search_misses_counts(monkeypatch):
    blind(monkeypatch, 12)
    expected = bishop_by_hand(SLOPE, CIRCLE, 10, 25, 20)
    assert factor(document()) > 1.1 * expected
    for method in ("bishop", "spencer"):
        assert factor(document(slips=[{"circle": CIRCLE}]), method) == pytest.approx(expected, rel=0.005)
    assert factor(document(slips=[{"circle": CIRCLE}]), min_depth=12) > 1.1 * expected


def test_a_plane_counts_as_its_wedge_but_not_in_a_circular_search(monkeypatch):
    blind(monkeypatch, 18)
    angle, weight = math.atan2(10, 9), 20 * 7 * 10 / 2
    wedge = (10 * math.hypot(9, 10) + weight * math.cos(angle) * math.tan(math.radians(25))) / weight
    wedge /= math.sin(angle)
    drawn = document(CUT, slips=[{"polyline": PLANE[::-1]}])
    circular = result(drawn)
    assert circular.fs == factor(document(CUT)) > 1.2 * wedge
    assert [item.figures["fs"] for item in circular.findings if item.code == "lower-slip"] == pytest.approx(
        [wedge], rel=0.005
    )
    assert factor(drawn, search="auto") <= 1.001 * wedge
    monkeypatch.setattr(analysis, "refine", lambda *_: [])
    assert factor(drawn, search="auto") == pytest.approx(wedge, rel=0.001)


def test_a_slip_under_changed_ground_still_leads_the_search(monkeypatch):
    buried = {"polyline": lowered([[15, 0], [22, 0.5], [30, 4], [37, 10]], 0.7)}
    blind(monkeypatch, 12)
    assert factor(document(slips=[buried]), search="auto") < 1.01 * bishop_by_hand(SLOPE, CIRCLE, 10, 25, 20)


@pytest.mark.parametrize("search", ["circular", "auto"])
def test_poor_slips_change_nothing(search):
    slips = [
        {"circle": [0, 500, 3]},
        {"circle": [25, -40, 5]},
        {"circle": [20, 30, 45]},
        {"polyline": [[100, 0], [120, 5]]},
        {"polyline": [[10, 30], [40, 35]]},
        {"polyline": [[-50, -20], [90, -20]]},
        {"polyline": [[2, 0], [5, -2], [8, 0]]},
    ]
    doc = document(layers=[(soil(), level(-6)), BEDROCK])
    assert result(doc | {"slips": slips}, search=search) == result(doc, search=search)


def test_one_slip_does_not_rate_a_slope_whose_search_failed(monkeypatch):
    monkeypatch.setattr(analysis, "search_circles", lambda problem, floor: [[]])
    assert result(document(slips=[{"circle": CIRCLE}])).failed
    weak = document(layers=[soil(2, 15)], slips=[{"circle": CIRCLE}])
    assert factor(weak) == pytest.approx(bishop_by_hand(SLOPE, CIRCLE, 2, 15, 20), rel=0.005)


@pytest.mark.parametrize(
    ("slip", "options", "rule"),
    [
        ({"circle": CIRCLE}, {}, None),
        ({"polyline": [[15, 0], [38, 10]]}, {}, None),
        ({"polyline": [[15, 0], [38, 10]]}, {"search": "circular"}, "only circles"),
        ({"polyline": [[15, 0], [38, 10]]}, {"min_depth": 2}, "1.30 m deep, and the minimum depth is 2 m"),
        ({"circle": CIRCLE}, {"max_distance": 10}, "beyond the greatest distance"),
        ({"polyline": [[15, 0], [30, 2], [30, 7.5]]}, {}, "a crack 5.50 m deep"),
        ({"polyline": [[13, 0], [14, -3], [30, 2], [40, 10]]}, {}, "toe at 72°"),
        ({"polyline": [[15, 0], [22, 2.5], [30, 2.5], [40, 10]]}, {}, "wrong way"),
        ({"polyline": [[15, 0], [30, 2.2], [35, 5], [35.6, 10]]}, {}, "no admissible solution"),
        ({"polyline": [[2, 0], [5, -2], [8, 0]]}, {}, "nothing drives it"),
    ],
)
def test_each_rule_is_named(slip, options, rule):
    drawn = section(document(layers=[soil(30, 5)], slips=[slip]))
    problem = Problem(drawn, METHODS["bishop"].solver, Options(**{"search": "auto"} | options))
    broken = analysis.rule_broken_by(drawn.slips[0], problem, any_shape=False)
    assert broken is None if rule is None else rule in broken


def test_studies_and_remedies_start_from_it(monkeypatch):
    blind(monkeypatch, 12)
    expected = bishop_by_hand(SLOPE, CIRCLE, 10, 25, 20)
    doc = document(layers=[soil(sd={"cohesion": 0.01})], slips=[{"circle": CIRCLE}])
    assert api.probability(section(doc), samples=100).mean_fs == pytest.approx(expected, rel=0.005)
    asked = Analysis(("bishop",), (LoadCase("site", target=1.05 * expected),), Options(by_side=True))
    plain, drawn = (study(section(item), asked, DesignCriteria(), []).before for item in (document(), doc))
    assert (plain.rating, drawn.rating) == ("adequate", "marginal")
    # Remedies search every shape, so the circle is refined.
    assert 0.97 * expected < drawn.fs <= expected


def test_each_side_keeps_its_own(monkeypatch):
    blind(monkeypatch, 12)
    ground = [[-x, z] for x, z in SLOPE[:0:-1]] + SLOPE[1:]
    plain, drawn = (
        solve(section(document(ground, slips=slips)), "bishop", Options(by_side=True))
        for slips in ([], [{"circle": [-17, 25, 24.9]}])
    )
    assert drawn[0].fs == pytest.approx(bishop_by_hand(SLOPE, CIRCLE, 10, 25, 20), rel=0.005)
    assert drawn[1] == plain[1]


def test_it_is_carried_to_higher_ground_and_to_a_skew_line():
    here = section(document(slips=[{"circle": CIRCLE}, {"polyline": [[15, 0], [30, 3], [38, 10]]}]))
    assert section_from_json(section_to_json(here)) == here
    circle, polyline = (AddedSlip.on(here, slip, 15, 38) for slip in here.slips)
    higher = section(document(lowered(SLOPE, -3)))
    assert circle.made_on(here) == here
    assert circle.made_on(higher).slips[0].circle == pytest.approx((17, 28, 24.9))
    wider = section(document(np.array(SLOPE) * [2, 1] + [0, 3]))
    assert polyline.stretched(2).made_on(wider).slips[0].polyline == ((30, 3), (60, 6), (76, 13))


@pytest.mark.parametrize(
    ("slips", "message"),
    [
        ([{}], "needs either"),
        ([{"circle": CIRCLE, "polyline": PLANE}], "needs either"),
        ([{"circle": [1, 2]}], r"slips\[0\].circle: must be \[x, z, radius\]"),
        ([{"circle": [1, 2, 0]}], "above zero"),
        ([{"polyline": [[0, 0]]}], "from 2 to 500"),
        ([{"polyline": [[0, 0], [0, 5]]}], "one way"),
        ([{"polyline": [[0, 0], [9, 1], [5, 5]]}], "one way"),
        ([{"circle": CIRCLE}] * 51, "the limit is 50"),
    ],
)
def test_bad_ones_are_refused(slips, message):
    with pytest.raises(InputError, match=message):
        section(document(slips=slips))
