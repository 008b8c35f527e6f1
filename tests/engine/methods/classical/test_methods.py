import math

import pytest
from scipy.optimize import brentq

from slopecorridor.engine.model.errors import InputError
from slopecorridor.engine.model.finding import texts
from support.sections import BEDROCK, SLOPE, document, factor, level, lowered, result, soil

HILLSIDE = [[0, 0], [100, 50]]
LAYERED = document(layers=[(soil(), level(4)), soil(20, 20)])


def tan(degrees):
    return math.tan(math.radians(degrees))


def face(angle, material):
    run = 0 if angle == 90 else 10 / tan(angle)
    return document([[-15, 0], [0, 0], [run, 10], [run + 25, 10]], [material])


@pytest.mark.parametrize("ground", [HILLSIDE, [[0, 50], [100, 0]], [[-20, 0], *HILLSIDE, [130, 50]]])
@pytest.mark.parametrize(
    ("more", "pore"), [({}, 0), ({"water": {"seepage": "parallel"}}, 9.81 * 3 * 0.8), ({"water": 1}, 9.81 * 2)]
)
def test_infinite_slope(ground, more, pore):
    more = {"water": {"table": lowered(ground, 1)}} if more.get("water") == 1 else more
    found = result(document(ground, [(soil(8, 30), lowered(ground, 3)), BEDROCK], **more), "infinite-slope")
    assert found.fs == pytest.approx((8 + (20 * 3 * 0.8 - pore) * tan(30)) / (20 * 3 * 0.4), rel=1e-4)
    assert found.slip.depth == pytest.approx(3)


def test_infinite_slope_in_sand():
    assert factor(document(layers=[soil(0, 35)]), "infinite-slope") == pytest.approx(tan(35) / 0.5, rel=1e-4)


def test_infinite_slope_does_not_guess_a_depth():
    found = result(document(), "infinite-slope", min_depth=1)
    assert found.fs is None
    assert "does not suit" in found.status


@pytest.mark.parametrize(("angle", "friction"), [(90, 0), (90, 20), (70, 30), (45, 15)])
def test_culmanns_closed_form(angle, friction):
    def needed_cohesion(fs):
        mobilised, slope = math.atan(tan(friction) / fs), math.radians(angle)
        return 200 * (1 - math.cos(slope - mobilised)) / (4 * math.sin(slope) * math.cos(mobilised))

    expected = brentq(lambda fs: needed_cohesion(fs) - 30 / fs, 0.4, 10)
    assert factor(face(angle, soil(30, friction)), "culmann") == pytest.approx(expected, rel=1e-3)


def test_culmann_says_when_a_circle_is_lower():
    assert "Bishop's method finds" in texts(result(document(), "culmann").findings)[0]


@pytest.mark.parametrize(
    ("angle", "friction", "number"), [(90, 15, 0.199), (60, 15, 0.116), (45, 15, 0.083), (45, 25, 0.044)]
)
def test_friction_circle_gives_taylors_stability_numbers(angle, friction, number):
    assert factor(face(angle, soil(number * 200, friction)), "friction-circle") == pytest.approx(1, abs=0.02)


@pytest.mark.parametrize(
    ("doc", "method", "options", "message"),
    [
        (LAYERED, "culmann", {}, "one uniform soil"),
        (LAYERED, "friction-circle", {}, "one uniform soil"),
        (document(), "culmann", {"polyline": [(15, 0), (30, 1), (45, 10)]}, "one plane"),
        (document(), "culmann", {"circle": (20, 22, 24)}, "one plane"),
        (
            document(SLOPE, [(soil(), level(-1)), BEDROCK]),
            "friction-circle",
            {"circle": (20, 22, 24)},
            "whole circle",
        ),
        (document(loads=[{"from": 1, "to": 5, "pressure": 9}]), "infinite-slope", {}, "surcharges"),
    ],
)
def test_a_method_that_does_not_suit_says_so(doc, method, options, message):
    with pytest.raises(InputError, match=message):
        result(doc, method, **options)
