import math

import pytest

from slopecorridor.engine.methods.registry import solve
from slopecorridor.engine.model.errors import InputError
from slopecorridor.engine.model.finding import texts
from slopecorridor.engine.model.result import Options
from support.sections import BEDROCK, SLOPE, document, factor, level, lowered, result, section, soil

TAN_35 = math.tan(math.radians(35))
SAND = document(layers=[soil(0, 35)])


def by_side(doc, **options):
    return solve(section(doc), "bishop", Options(by_side=True, **options))


def test_cohesionless_ground_tends_to_the_infinite_slope():
    factors = [factor(SAND, min_depth=depth) for depth in (2, 1, 0.25, 0)]
    assert factors == sorted(factors, reverse=True)
    assert factors[-1] == pytest.approx(TAN_35 / 0.5, rel=1e-3)


def test_the_minimum_depth_is_honoured_and_flagged():
    found = result(SAND, min_depth=1.5)
    assert 1.5 <= found.slip.depth < 1.52
    assert any("minimum depth (1.5 m) governs" in warning for warning in texts(found.findings))


def test_flow_parallel_to_the_slope():
    doc = document(layers=[soil(0, 35, 18, unit_weight_sat=21)], water={"seepage": "parallel"})
    assert factor(doc) == pytest.approx((21 - 9.81) / 21 * TAN_35 / 0.5, rel=2e-3)


def test_shaken_sand():
    doc = {**SAND, "seismic": {"kh": 0.2}}
    assert factor(doc) == pytest.approx(TAN_35 * (1 - 0.2 * 0.5) / (0.5 + 0.2), rel=2e-3)


@pytest.mark.parametrize(("angle", "number"), [(90, 0.261), (75, 0.219), (60, 0.191)])
def test_taylors_stability_numbers_for_clay(angle, number):
    run = 0 if angle == 90 else 10 / math.tan(math.radians(angle))
    doc = document([[-8, 0], [0, 0], [run, 10], [25, 10]], [soil(50, 0)])
    assert factor(doc) == pytest.approx(50 / (number * 20 * 10), rel=5e-3)


def test_thin_soil_slides_along_its_bedrock():
    ground = [[0, 0], [400, 200]]
    doc = document(ground, [(soil(8, 25), lowered(ground, 2)), BEDROCK])
    infinite_slope = (8 + 20 * 2 * 0.8 * math.tan(math.radians(25))) / (20 * 2 * 0.4)
    found = result(doc, along_seams=False)
    assert infinite_slope < found.fs < 1.03 * infinite_slope
    assert found.slip.depth == pytest.approx(2)
    assert found.slip.mode == "translational"


def test_a_small_steep_bank_is_found_in_a_long_section():
    bank = [[-5, 0], [0, 0], [0.5, 2.5], [8, 2.5]]
    long_section = [[-300, -20], *bank, [300, 60]]
    assert factor(document(long_section)) == pytest.approx(factor(document(bank)), rel=2e-3)


def test_level_ground_has_no_slope():
    assert [(item.fs, item.status) for item in by_side(document([[-20, 5], [20, 5]]))] == [(None, "no slope")] * 2


@pytest.mark.parametrize("sign", [1, -1], ids=["valley", "ridge"])
def test_both_sides_are_found(sign):
    left, right = by_side(document([[-20, sign * 10], [0, 0], [20, sign * 5]], [soil(0, 35)]))
    assert (left.side, right.side) == ("left", "right")
    assert (left.fs, right.fs) == pytest.approx((TAN_35 / 0.5, TAN_35 / 0.25), rel=2e-3)


def test_a_slip_at_the_sections_end_is_flagged():
    assert "may be too short" in texts(result(document(SLOPE[1:3])).findings)[0]
    assert "too short" not in str(texts(result(document()).findings))


def test_soil_thinner_than_the_minimum_depth_gives_no_factor():
    found = result(document(layers=[(soil(), lowered(SLOPE, 0.5)), BEDROCK]), min_depth=1)
    assert found.fs is None
    assert found.failed
    assert "minimum depth" in found.status


def test_all_bedrock_is_refused():
    with pytest.raises(InputError, match="all bedrock"):
        result(document(layers=[(soil(), level(50)), BEDROCK]))


def test_pore_pressure_that_lifts_a_steep_face_gives_a_positive_factor_and_a_warning():
    ground = [[0, 0], [10, 0], [14, 10], [30, 10]]
    found = result(document(ground, [soil(0, 35, 19)], water={"table": ground}))
    assert found.fs == 0.01
    assert "almost no strength" in texts(found.findings)[0]


def test_a_circle_that_enters_the_ground_twice_gives_its_weaker_part():
    ground = [[0, 0], [10, 0], [14, 4], [20, 4], [22, 1], [28, 1], [36, 14], [60, 14]]
    circle = (14, 40, 38.5)
    found = result(document(ground), circle=circle)
    parts = [[*ground[:5], [60, 1]], [[0, 1], *ground[5:]]]
    assert found.fs == pytest.approx(min(factor(document(part), circle=circle) for part in parts), rel=1e-4)
    assert "enters the ground 2 times" in texts(found.findings)[0]


@pytest.mark.parametrize(
    ("circle", "message"),
    [((20, 50, 5), "does not cut"), ((25, 30, 90), "does not come out"), ((1, 1, 0), "radius")],
)
def test_a_circle_that_is_no_slip_is_refused(circle, message):
    with pytest.raises(InputError, match=message):
        result(document(), circle=circle)


def test_the_slips_area_is_the_circular_segments():
    angle = 2 * math.asin(math.hypot(20, 10) / 2 / 25)
    centre = (25 - 25 * math.cos(angle / 2) / 5**0.5, 5 + 50 * math.cos(angle / 2) / 5**0.5)
    slip = result(document([[5, -5], [45, 15]]), circle=(*centre, 25)).slip
    assert (slip.x_toe, slip.x_crest) == pytest.approx((15, 35), abs=1e-3)
    assert slip.area == pytest.approx(25**2 / 2 * (angle - math.sin(angle)), rel=1e-3)


def test_slips_far_from_the_road_need_not_count():
    doc = document([[-30, 0], [5, 0], [15, 4], [40, 4], [45, 9], [60, 9]], [soil(0, 35)])
    assert factor(doc) == pytest.approx(TAN_35, rel=1e-3)
    assert factor(doc, max_distance=20) == pytest.approx(TAN_35 / 0.4, rel=1e-3)
