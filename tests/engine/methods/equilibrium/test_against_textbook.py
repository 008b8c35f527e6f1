"""Every kind of ground and load, alone and together, against an independent calculation."""

import numpy as np
import pytest

from support.sections import SLOPE, document, factor, level, soil
from support.textbook import textbook_factor

CIRCLE = (20, 22, 24)
LAYERS = [
    (soil(4, 33, 18, unit_weight_sat=20), [[0, 2], [55, 6]]),
    (soil(25, 12, 16, unit_weight_sat=17.5), level(-1)),
    soil(12, 28, 21, unit_weight_sat=22),
]
TABLE = {"table": [[0, -0.5], [15, -0.5], [35, 5], [55, 6]]}
LOADS = [{"from": 33, "to": 45, "pressure": [10, 50]}, {"from": 5, "to": 14, "pressure": 15}]
PROBLEMS = {
    "plain": document(),
    "layers": document(layers=LAYERS),
    "water": document(layers=LAYERS, water=TABLE),
    "ru": document(layers=[(soil(ru=0.4), level(3)), soil(ru=0.1)]),
    "surcharge": document(loads=LOADS),
    "seismic": document(layers=LAYERS, seismic={"kh": 0.2, "kv": 0.1}),
    "crack": document(tension_crack={"depth": 3, "water_fill": 0.8}),
    "step": document([[0, 0], [15, 0], [22, 3], [22, 7], [35, 10], [55, 10]], LAYERS),
    "together": document(
        layers=LAYERS,
        water=TABLE,
        loads=LOADS,
        seismic={"kh": 0.1, "kv": -0.05},
        tension_crack={"depth": 2, "water_fill": 1},
    ),
}


@pytest.mark.parametrize("method", ["ordinary", "bishop", "janbu", "spencer", "morgenstern-price"])
@pytest.mark.parametrize("name", PROBLEMS)
def test_given_circle(name, method):
    expected = textbook_factor(PROBLEMS[name], CIRCLE, method)
    assert factor(PROBLEMS[name], method, circle=CIRCLE) == pytest.approx(expected, rel=3e-3)
    assert factor(PROBLEMS[name], method, circle=CIRCLE, slices=1000) == pytest.approx(expected, rel=4e-4)


@pytest.mark.parametrize("pond", [4, 15])
def test_ponded_water(pond):
    doc = document(layers=LAYERS, water={"table": level(pond)}, seismic={"kh": 0.05})
    assert factor(doc, circle=CIRCLE) == pytest.approx(textbook_factor(doc, CIRCLE, "bishop"), rel=3e-3)


def test_the_factor_does_not_jump_with_the_number_of_slices():
    seam = document(SLOPE, [(soil(30, 30), level(0.6)), (soil(0, 8), level(0.2)), soil(30, 30)])
    expected = textbook_factor(seam, CIRCLE, "bishop")
    factors = np.array([factor(seam, circle=CIRCLE, slices=count) for count in range(30, 70)])
    assert np.abs(factors / expected - 1).max() < 2e-3


@pytest.mark.parametrize("method", ["janbu", "spencer", "morgenstern-price"])
@pytest.mark.parametrize("name", PROBLEMS)
def test_given_polyline(name, method):
    polyline = [(11, 0), (16, -2), (27, -0.5), (36, 4), (41, 10)]
    expected = textbook_factor(PROBLEMS[name], polyline, method)
    assert factor(PROBLEMS[name], method, polyline=polyline) == pytest.approx(expected, rel=3e-3)
    assert factor(PROBLEMS[name], method, polyline=polyline[::-1]) == pytest.approx(expected, rel=3e-3)


@pytest.mark.parametrize("method", ["ordinary", "bishop", "janbu", "spencer", "morgenstern-price"])
def test_the_error_falls_with_the_square_of_the_slice_count(method):
    expected = textbook_factor(PROBLEMS["plain"], CIRCLE, method)
    coarse, fine = (abs(factor(PROBLEMS["plain"], method, circle=CIRCLE, slices=n) - expected) for n in (10, 40))
    assert fine < coarse / 10
