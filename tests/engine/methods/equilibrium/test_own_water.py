"""A material's own water table, against the statics of one block on a plane."""

import math

import pytest

from slopecorridor.engine.methods.registry import solve
from slopecorridor.engine.model.load_cases import LoadCase
from slopecorridor.engine.model.result import Options
from support.sections import document, factor, level, section, soil

# A vertical cut 6 m high in two layers of 3 m, and a plane at 45° from its toe.
CUT = [[-10, 0], [0, 0], [0, 6], [20, 6]]
PLANE = ((0, 0), (6, 6))
SIN, TAN_PHI = math.sqrt(0.5), math.tan(math.radians(25))


def table(height):
    return [[-10, 0], [0, 0], [0, height], [20, height]]


def cut(upper, lower, **more):
    return document(CUT, [(soil(**upper), level(3, CUT)), soil(**lower)], **more)


def block_factor(heads, weight=360):
    """`heads` is the pressure head, summed over the plane's height."""
    return (10 * 6 / SIN + (weight * SIN - 9.81 * heads / SIN) * TAN_PHI) / (weight * SIN)


@pytest.mark.parametrize("method", ["janbu", "spencer", "culmann"])
@pytest.mark.parametrize(
    ("upper", "lower", "heads"),
    [
        ({"water_table": table(5)}, {}, 2 + 0.5),
        ({"water_table": table(5)}, {"water_table": None}, 2),
        ({}, {"water_table": table(4)}, 7.5),
        ({"water_table": table(5)}, {"water_table": table(2)}, 2 + 2),
    ],
)
def test_each_layer_has_the_pressure_of_its_own_table(method, upper, lower, heads):
    doc = cut(upper, lower, water={"table": table(1)})
    assert factor(doc, method, polyline=PLANE) == pytest.approx(block_factor(heads), rel=2e-3)


def test_a_layer_is_heavier_only_under_its_own_table():
    doc = cut({"water_table": table(5), "unit_weight_sat": 23}, {"unit_weight_sat": 30})
    assert factor(doc, "janbu", polyline=PLANE) == pytest.approx(block_factor(2, 360 + 3 * 8), rel=2e-3)


@pytest.mark.parametrize(
    ("case", "heads"), [({"water": "dry"}, 0), ({"water_depth": 2}, 0.5 + 7.5), ({"water_depth": 5}, 2 + 0.5)]
)
def test_a_load_case_dries_or_raises_a_table_but_never_lowers_it(case, heads):
    own = table(3.5 if case.get("water_depth") == 2 else 5)
    loaded = LoadCase("case", **case).apply(section(cut({"water_table": own}, {})))
    assert solve(loaded, "janbu", Options(polyline=PLANE))[0].fs == pytest.approx(block_factor(heads), rel=2e-3)
