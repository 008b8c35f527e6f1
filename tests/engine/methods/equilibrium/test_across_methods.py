"""What must hold in every method of slices."""

import math

import pytest

from slopecorridor.engine.model.finding import texts
from support.sections import BEDROCK, SLOPE, document, factor, hillside, level, result, soil, transformed

SLICES = ["ordinary", "bishop", "janbu", "janbu-corrected", "spencer", "morgenstern-price"]
MOMENT = ["ordinary", "bishop", "spencer", "morgenstern-price", "morgenstern-price-constant", "friction-circle"]
CIRCLE = (20, 22, 24)
PLANE = [(15, 0), (45, 10)]


@pytest.mark.parametrize("method", MOMENT)
def test_moment_methods_give_the_closed_form_in_clay(method):
    """A strip load on level clay turns a circle at q = 5.52 c (Fellenius)."""
    half_angle, loads = math.radians(66.78), [{"from": 0, "to": 10, "pressure": 100}]
    doc = document([[-30, 0], [30, 0]], [soil(30, 0)], loads=loads)
    circle = (0, 10 / math.tan(half_angle), 10 / math.sin(half_angle))
    assert factor(doc, method, circle=circle) == pytest.approx(5.52 * 30 / 100, rel=2e-3)


@pytest.mark.parametrize("run", [0, 5, 20])
@pytest.mark.parametrize("method", MOMENT[1:])
def test_moment_methods_find_the_same_circle_in_clay(method, run):
    doc = document([[-25, 0], [0, 0], [run, 10], [45, 10]], [soil(40, 0)])
    assert factor(doc, method) == pytest.approx(factor(doc, "ordinary"), rel=4e-3)


def test_bishop_stands_in_where_the_lowest_circle_has_no_solution():
    found = result(document([[-8, 0], [0, 0], [0, 10], [25, 10]], [soil(50, 0)]), "spencer")
    assert found.fs == pytest.approx(3.83 * 50 / 200, rel=3e-3)
    assert found.solved_by == "bishop"
    assert "by the method bishop" in texts(found.findings)[0]
    assert found.unsolved > 0


@pytest.mark.parametrize("pond", [12, 80])
@pytest.mark.parametrize("method", [*SLICES, "friction-circle", "culmann"])
def test_a_submerged_slope_is_the_slope_with_buoyant_weight(method, pond):
    submerged = document(water={"table": level(pond)})
    buoyant = document(layers=[soil(unit_weight=20 - 9.81)])
    assert factor(submerged, method) == pytest.approx(factor(buoyant, method), rel=1e-3)


@pytest.mark.parametrize("method", [*SLICES[2:], "culmann"])
@pytest.mark.parametrize("pullout", [None, 4])
def test_an_anchored_and_loaded_wedge_has_its_closed_form(method, pullout):
    anchor = {"head": [25, 5], "tail": [41, -7], "tensile_capacity": 120, "pullout": pullout}
    doc = document(loads=[{"from": 36, "to": 50, "pressure": 15}], reinforcement=[anchor])
    dip, plane = math.atan(0.75), math.atan(1 / 3)
    free_length = (5 - 10 / 3) / (0.6 + 0.8 / 3)
    pull = 120 if pullout is None else pullout * (20 - free_length)
    down = 20 * 50 + 15 * 9
    normal = down * math.cos(plane) + pull * math.sin(dip + plane)
    driving = down * math.sin(plane) - pull * math.cos(dip + plane)
    expected = (10 * math.hypot(30, 10) + normal * math.tan(math.radians(25))) / driving
    assert factor(doc, method, polyline=PLANE) == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("method", SLICES)
def test_loads_and_reinforcement_mirror(method):
    grid = {"head": [23, 4], "tail": [45, 4], "tensile_capacity": 90, "pullout": 10}
    doc = document(loads=[{"from": 33, "to": 45, "pressure": [10, 50]}], reinforcement=[grid], seismic={"kh": 0.1})
    mirrored = transformed(doc, lambda x, z: (-x, z))
    assert factor(mirrored, method, circle=(-20, 22, 24)) == pytest.approx(factor(doc, method, circle=CIRCLE))


def test_reinforcement_that_the_slip_does_not_cross_does_nothing():
    inside = {"head": [23, 4], "tail": [28, 4], "tensile_capacity": 90}
    assert factor(document(reinforcement=[inside]), circle=CIRCLE) == factor(document(), circle=CIRCLE)


def test_a_variable_load_counts_only_where_it_harms():
    at_toe, at_crest = ({"from": x, "to": x + 8, "pressure": 30, "variable": True} for x in (7, 35))
    clay = [soil(35, 0), level(-6)], BEDROCK
    bare = factor(document(layers=clay))
    assert factor(document(layers=clay, loads=[{**at_toe, "variable": False}])) > bare * 1.01
    assert factor(document(layers=clay, loads=[at_toe])) == bare
    assert factor(document(layers=clay, loads=[at_crest])) < bare * 0.97


def test_strength_that_grows_with_depth():
    """With c = k z, a circular segment under level ground resists with 2 k R³ (sin θ − θ cos θ)."""
    radius, half_angle = 12, 1.0
    reach = radius * math.sin(half_angle)
    clay = soil(0, 0, cohesion_gradient=3)
    doc = document([[-30, 0], [30, 0]], [(clay, level(-2, [[-30], [30]])), {**clay, "cohesion": 6}])
    doc["loads"] = [{"from": 0, "to": 20, "pressure": 40}]
    resisting = 2 * 3 * radius**3 * (math.sin(half_angle) - half_angle * math.cos(half_angle))
    circle = (0, radius * math.cos(half_angle), radius)
    assert factor(doc, circle=circle) == pytest.approx(resisting / (40 * reach**2 / 2), rel=2e-3)


def test_janbus_correction():
    polyline = [(15, 0), (35, 0), (45, 10)]
    ratio = 20 * 10 / (30**2 + 10**2)
    for layers, k in (([soil()], 0.5), ([soil(0)], 0.31), ([soil(40, 0)], 0.69)):
        plain, corrected = (factor(document(SLOPE, layers), name, polyline=polyline) for name in SLICES[2:4])
        assert corrected / plain == pytest.approx(1 + k * (ratio - 1.4 * ratio**2), rel=1e-3)


@pytest.mark.parametrize("seed", range(6))
def test_full_equilibrium_stays_near_bishop_on_circles(seed):
    doc = hillside(2 * seed + 1)
    for method in ("spencer", "morgenstern-price"):
        assert factor(doc, method, min_depth=1) == pytest.approx(factor(doc, min_depth=1), rel=0.03)


def test_small_m_alpha_is_flagged():
    doc = document([[-30, 0], [30, 0]], [soil(0, 35)], loads=[{"from": 0, "to": 10, "pressure": 3000}])
    assert "m-alpha" in str(texts(result(doc, circle=(0, 3, 10)).findings))


def test_tension_is_flagged_and_a_crack_relieves_it():
    clay = document(layers=[soil(40, 10)])
    assert "tension" in str(texts(result(clay, "spencer", circle=CIRCLE).findings))
    assert "tension" not in str(texts(result({**clay, "tension_crack": {}}, "spencer", circle=CIRCLE).findings))
