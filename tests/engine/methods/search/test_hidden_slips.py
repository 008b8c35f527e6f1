"""Slips that a search could pass over. Each is no lower than a closed form or a surface solved independently."""

import math

import numpy as np
import pytest

from support.sections import BEDROCK, document, factor, result, soil
from support.textbook import textbook_factor

BANK = [[-20, 0], [0, 0], [20, 10], [50, 10]]


@pytest.mark.parametrize(
    ("rock", "circle", "min_depth"),
    [
        ([[-20, -3], [6, -1], [8, 6], [10, 2], [50, 4]], (10.32, 17.79, 13.36), 0),
        ([[-20, -5], [3, -5], [7, 4], [11, -5], [50, -5]], (8.51, 19.5, 15.9), 1),
    ],
)
@pytest.mark.parametrize("method", ["bishop", "spencer"])
def test_the_soil_above_a_rib_of_rock(rock, circle, min_depth, method):
    above = textbook_factor(document(BANK, [soil(5, 25)]), circle, "bishop")
    found = factor(document(BANK, [(soil(5, 25), rock), BEDROCK]), method, min_depth=min_depth)
    assert 0.97 * above < found <= 1.002 * above


def test_weak_soil_over_the_top_anchor_is_not_taken_to_be_faced():
    ground, layers = [[-20, 0], [0, 0], [6, 9], [35, 9]], [(soil(2, 33), [[-20, 5], [35, 5]]), soil(60, 35)]
    anchors = [{"head": [x, 1.5 * x], "tail": [x + 12, 1.5 * x - 3], "tensile_capacity": 200} for x in (0.6, 3.2)]
    assert factor(document(ground, layers, reinforcement=anchors)) == pytest.approx(
        factor(document(ground, layers)), rel=0.01
    )


def plane_factor(cohesion, friction_angle, weight, run, rise):
    length, dip = np.hypot(run, rise), np.arctan2(rise, run)
    return (cohesion * length + weight * np.cos(dip) * math.tan(math.radians(friction_angle))) / (
        weight * np.sin(dip)
    )


@pytest.mark.parametrize("method", ["wedges", "spencer"])
def test_a_plane_along_a_steep_joint(method):
    rock, joint = soil(400, 45, 25), soil(60, 35, 25)
    layers = [(rock, [[-20, -19], [40, 41]]), (joint, [[-20, -19.1], [40, 40.9]]), rock]
    doc = document([[-20, 0], [0, 0], [2, 20], [40, 20]], layers)
    exact = plane_factor(60, 35, 25 * 17.05 * 18.94 / 2, 18.94, 18.94)
    assert factor(doc, method, search="noncircular") == pytest.approx(exact, rel=0.01)


def test_a_plane_from_just_above_one_nail_and_through_the_next():
    nails = [{"head": [0, z], "tail": [10, z], "tensile_capacity": 300} for z in (1, 5.5)]
    doc = document(
        [[-20, 0], [0, 0], [0, 6], [25, 6]], [(soil(10, 30), [[-20, 0], [25, 0]]), BEDROCK], reinforcement=nails
    )
    # It passes behind the upper nail's tail.
    exact = plane_factor(10, 30, 20 * 11.17 * 5 / 2, 11.17, 5)
    assert factor(doc, "janbu") <= 1.01 * exact


def test_a_far_lower_slip_along_a_seam_on_rock_is_always_the_result():
    layers = [(soil(30, 30), [[-20, -6], [50, 8]]), (soil(0, 8), [[-20, -6.05], [50, 7.95]]), BEDROCK]
    ground = [[-20, 0], [10, 0], [30, 10], [50, 10]]
    assert factor(document(ground, layers), along_seams=False) == factor(
        document(ground, layers), along_seams=True
    )


def test_a_slice_from_the_ground_to_a_seam_has_the_strength_of_what_it_cuts():
    seam = [(soil(31, 26), [[0, 3.06], [81.37, 2.13]]), (soil(9, 11), [[0, 2.96], [81.37, 2.03]]), soil(24, 28)]
    doc = document([[0, 0], [25, 0], [31.52, 4.5], [38.73, 4.5], [46.68, 14.37], [81.37, 17.43]], seam)
    polyline = ((28.3, 2.278), (32, 2.5955), (41, 2.493), (53, 14.93))
    coarse, fine = (result(doc, "janbu", polyline=polyline, slices=count).fs for count in (8, 2000))
    assert coarse == pytest.approx(fine, rel=0.01)


def test_two_lines_may_step_at_one_place():
    layers = [(soil(10, 30), [[0, -1], [20, -1], [20, 4], [40, 4]]), soil(10, 30)]
    ground = [[0, 0], [20, 0], [20, 3], [40, 3]]
    stepped = document(ground, layers, water={"table": [[0, -9], [20, -9], [20, -5], [40, -5]]})
    assert factor(stepped) == pytest.approx(factor(document(ground, [soil(10, 30)])), rel=0.005)
