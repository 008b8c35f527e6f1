"""Nails, piles and line loads, against the statics of one block on a plane."""

import math

import pytest

from slopecorridor.engine.methods.slice_table import slice_table
from slopecorridor.engine.model.errors import InputError
from support.sections import document, factor, result, section, soil, transformed

# A vertical cut 6 m high, and a plane at 45° from its toe.
CUT = [[-10, 0], [0, 0], [0, 6], [20, 6]]
PLANE = ((0, 0), (6, 6))
WEIGHT, LENGTH, SIN, TAN_PHI = 20 * 18, 6 * math.sqrt(2), math.sqrt(0.5), math.tan(math.radians(25))
RESISTING, DRIVING = 10 * LENGTH + WEIGHT * SIN * TAN_PHI, WEIGHT * SIN
# It dips at 3 in 4, is 10 m long, and meets the plane 2.5 m from its head.
NAIL = {"head": [0, 3.5], "tail": [8, -2.5], "tensile_capacity": 90}
NAIL_TO_PLANE = math.radians(45) + math.atan(0.75)
ON_A_PLANE = ["janbu", "janbu-corrected", "spencer", "morgenstern-price", "culmann", "wedges"]


def block_factor(force, angle, passive):
    """With a force that holds the block back, at this angle under the plane."""
    along, friction = force * math.cos(angle), force * math.sin(angle) * TAN_PHI
    if not passive:
        return (RESISTING + friction) / (DRIVING - along)
    steady = RESISTING + along
    return (steady + math.sqrt(steady**2 + 4 * DRIVING * friction)) / (2 * DRIVING)


@pytest.mark.parametrize("method", ON_A_PLANE)
@pytest.mark.parametrize("passive", [False, True])
def test_a_nail_through_a_plane(method, passive):
    doc = document(CUT, reinforcement=[NAIL | {"passive": passive}])
    expected = block_factor(90, NAIL_TO_PLANE, passive)
    assert factor(doc, method, polyline=PLANE) == pytest.approx(expected, rel=3e-4)


@pytest.mark.parametrize(
    ("keys", "pull"),
    [
        ({"pullout": 8}, 8 * 7.5),
        ({"pullout": 8, "plate_capacity": 15}, 15 + 8 * 2.5),
        ({"pullout": 8, "plate_capacity": 15, "stripping": 2}, 15 + 2 * 2.5),
        ({"pullout": 8, "plate_capacity": 500}, 8 * 7.5),
        ({"pullout": 80, "plate_capacity": 0}, 90),
        ({"plate_capacity": 15}, 15),
        ({"pullout": 8, "plate_capacity": 15, "head": NAIL["tail"], "tail": NAIL["head"]}, 8 * 2.5),
    ],
)
def test_the_weakest_part_of_a_nail_limits_its_pull(keys, pull):
    doc = document(CUT, reinforcement=[NAIL | keys])
    assert factor(doc, "janbu", polyline=PLANE) == pytest.approx(block_factor(pull, NAIL_TO_PLANE, False), 1e-4)


@pytest.mark.parametrize(
    "strength", [soil(), {"model": "power", "unit_weight": 20, "c0": 9, "sigma_t": 12, "m": 1.4}]
)
@pytest.mark.parametrize("method", ["ordinary", "bishop", "janbu", "spencer", "morgenstern-price"])
def test_a_passive_nail_is_an_active_one_divided_by_the_factor(method, strength):
    nail, circle = {"head": [21, 3], "tail": [45, -3]}, (20, 20, 21)
    doc = document(layers=[strength], reinforcement=[nail | {"tensile_capacity": 300, "passive": True}])
    passive = result(doc, method, circle=circle)
    same = document(layers=[strength], reinforcement=[nail | {"tensile_capacity": 300 / passive.fs}])
    active = result(same, method, circle=circle)
    assert passive.fs == pytest.approx(active.fs, rel=1e-3)
    assert passive.fs > 1.05 * factor(document(layers=[strength]), method, circle=circle)
    for row, other in zip(slice_table(section(doc), passive), slice_table(section(same), active)):
        assert row == pytest.approx(other, rel=5e-3, abs=0.2)
    mirrored = transformed(doc, lambda x, z: (-x, z))
    assert factor(mirrored, method, circle=(-20, 20, 21)) == pytest.approx(passive.fs, rel=1e-6)


@pytest.mark.parametrize("method", ["friction-circle", "log-spiral"])
def test_so_it_is_in_the_methods_of_one_rigid_body(method):
    nail = {"head": [21, 3], "tail": [54, -3]}
    passive = factor(document(reinforcement=[nail | {"tensile_capacity": 80, "passive": True}]), method)
    active = factor(document(reinforcement=[nail | {"tensile_capacity": 80 / passive}]), method)
    assert passive == pytest.approx(active, rel=2e-3)
    assert passive > 1.03 * factor(document(), method)


@pytest.mark.parametrize("method", ON_A_PLANE)
@pytest.mark.parametrize("passive", [False, True])
def test_a_row_of_piles_through_a_plane(method, passive):
    doc = document(CUT, piles=[{"x": 2, "tip": -3, "shear_capacity": 70, "passive": passive}])
    expected = block_factor(70, math.radians(45), passive)
    assert factor(doc, method, polyline=PLANE) == pytest.approx(expected, rel=3e-4)


@pytest.mark.parametrize("place", [{"x": 2, "tip": 2.1}, {"x": 2, "tip": 2}, {"x": 6.5, "tip": -3}])
def test_piles_that_the_slip_does_not_cross_hold_nothing(place):
    doc = document(CUT, piles=[place | {"shear_capacity": 70}])
    assert factor(doc, "janbu", polyline=PLANE) == pytest.approx(RESISTING / DRIVING, rel=1e-4)


def ito_and_matsui(c, phi, depth, wide, gap):
    """Their equation 13, or 23 for clay, as printed, for a unit weight of 20."""
    if not phi:
        squeeze = 3 * math.log(wide / gap) + (wide - gap) / gap * math.tan(math.pi / 8)
        return c * (wide * squeeze - 2 * (wide - gap)) + 20 * depth * (wide - gap)
    n, tan = math.tan(math.pi / 4 + phi / 2) ** 2, math.tan(phi)
    power, k = n**0.5 * tan + n - 1, 2 * tan + 2 * n**0.5 + n**-0.5
    a, e = wide * (wide / gap) ** power, math.exp((wide - gap) / gap * n * tan * math.tan(math.pi / 8 + phi / 4))
    cohesive = a * ((e - 2 * n**0.5 * tan - 1) / (n * tan) + k / power) - (wide * k / power - 2 * gap * n**-0.5)
    return c * cohesive + 20 * depth / n * (a * e - gap)


@pytest.mark.parametrize(("friction", "capacity"), [(25, None), (0, None), (25, 30)])
def test_piles_hold_what_squeezes_between_them_up_to_their_shear_capacity(friction, capacity):
    pile = {"x": 3, "tip": -3, "diameter": 0.6, "spacing": 2.4} | ({"shear_capacity": 30} if capacity else {})
    doc = document(CUT, [soil(10, friction)], piles=[pile])
    rows = slice_table(section(doc), result(doc, "janbu", polyline=PLANE))
    # The pressure grows linearly down the 3 m to the slip.
    push = 3 * ito_and_matsui(10, math.radians(friction), 1.5, 2.4, 1.8) / 2.4
    assert -sum(row["horizontal"] for row in rows) == pytest.approx(capacity or push, rel=1e-3)


@pytest.mark.parametrize("method", ON_A_PLANE)
@pytest.mark.parametrize(("x", "share"), [(0, 1), (2.5, 1), (6.1, 0), (-1, 0)])
def test_a_line_load_adds_to_the_weight_of_the_block_that_carries_it(method, x, share):
    weight = WEIGHT + 100 * share
    expected = (10 * LENGTH + weight * SIN * TAN_PHI) / (weight * SIN)
    doc = document(CUT, line_loads=[{"x": x, "force": 100}])
    assert factor(doc, method, polyline=PLANE) == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("method", ["ordinary", "bishop", "spencer", "friction-circle"])
def test_a_line_load_is_a_narrow_surcharge(method):
    line = document(line_loads=[{"x": 36.3, "force": 200}])
    strip = document(loads=[{"from": 36.295, "to": 36.305, "pressure": 20_000}])
    circle = (20, 20, 21)
    assert factor(line, method, circle=circle) == pytest.approx(factor(strip, method, circle=circle), rel=1e-4)


def test_piles_are_no_load_in_the_gravity_factor():
    """So ground that is heavier by that factor, with the same piles, is at failure."""
    piles = [{"x": 25, "tip": -30, "shear_capacity": 60}]
    gravity = result(document(layers=[soil(20, 10)], piles=piles), "log-spiral").extras["gravity_factor"]
    heavier = document(layers=[soil(20, 10, 20 * gravity)], piles=piles)
    assert factor(heavier, "log-spiral") == pytest.approx(1, rel=5e-3)


@pytest.mark.parametrize(
    ("key", "item"),
    [
        ("reinforcement", NAIL),
        ("piles", {"x": 2, "tip": -3, "shear_capacity": 70}),
        ("line_loads", {"x": 2, "force": 10}),
    ],
)
def test_a_method_that_cannot_take_one_refuses_it_by_name(key, item):
    with pytest.raises(InputError, match=f"infinite-slope .*{key.replace('_', ' ')}"):
        result(document(CUT, **{key: [item]}), "infinite-slope")
