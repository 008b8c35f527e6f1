import math

import numpy as np
import pytest

from slopecorridor.engine.methods.registry import solve
from slopecorridor.engine.model.errors import InputError
from slopecorridor.engine.model.finding import texts
from slopecorridor.engine.model.result import Options
from support.continuum_examples import ROCK, gravity_factor, ideal_slope
from support.sections import (
    BEDROCK,
    SLOPE,
    document,
    factor,
    hillside,
    level,
    lowered,
    result,
    section,
    soil,
    transformed,
)
from support.spiral_reference import toe_spiral_gravity_factor

METHOD = "log-spiral"
BENCHES = [[-30, 0], [0, 0], [4, 6], [9, 6], [13, 12], [18, 12], [22, 18], [50, 18]]


@pytest.mark.parametrize("kh", [0, 0.2])
def test_on_benches_the_slip_is_a_spiral_whose_work_balances(kh):
    """Worked from the polygon of the mass: about the pole, friction does no work, and cohesion holds the rest."""
    found = result(document(BENCHES, [soil(15, 30)], seismic={"kh": kh}), METHOD)
    pole = np.array([found.extras["pole_x"], found.extras["pole_z"]])
    arms = (np.array(found.slip.points) - pole) @ [1, 1j]
    turn, tan_phi = np.angle(arms / arms[0]), math.tan(math.radians(30)) / found.fs
    assert np.abs(arms) == pytest.approx(abs(arms[0]) * np.exp(-turn * tan_phi), rel=1e-3)

    corners = [point for point in BENCHES[::-1] if found.slip.x_toe < point[0] < found.slip.x_crest]
    x, z = (np.array([*found.slip.points, *corners]) - pole).T
    cross = x * np.roll(z, -1) - np.roll(x, -1) * z
    driving = 20 * cross @ (x + np.roll(x, -1) - kh * (z + np.roll(z, -1))) / 6
    resisting = 15 / found.fs * (abs(arms[0]) ** 2 - abs(arms[-1]) ** 2) / (2 * tan_phi)
    assert driving == pytest.approx(resisting, rel=3e-3)


@pytest.mark.parametrize("angle", [30, 45, 75])
@pytest.mark.parametrize("changes", [{}, {"gsi": 90, "mi": 30, "sigma_ci": 100_000}], ids=["weak", "strong"])
def test_rock_has_the_gravity_factor_of_the_papers_support_function(angle, changes):
    rock = {**ROCK, **changes}
    expected = toe_spiral_gravity_factor(angle, 6, **rock)
    assert gravity_factor(ideal_slope(angle, 6, rock)) == pytest.approx(expected, rel=0.01)


def test_the_gravity_factor_is_one_at_the_strength_that_fs_leaves():
    fs = factor(ideal_slope(60, 10, soil(20, 30, ru=0.2)), METHOD)
    reduced = soil(20 / fs, math.degrees(math.atan(math.tan(math.radians(30)) / fs)), ru=0.2)
    assert gravity_factor(ideal_slope(60, 10, reduced)) == pytest.approx(1, rel=5e-3)


def test_rock_at_its_critical_height_has_both_factors_at_one():
    found = result(ideal_slope(60, 20 * 13.91, ROCK), METHOD)
    assert (found.fs, found.extras["gravity_factor"]) == pytest.approx((1, 1), rel=5e-3)
    assert any("upper bounds" in warning for warning in texts(found.findings))


@pytest.mark.parametrize(
    ("doc", "low", "high"),
    [
        (document(SLOPE, [(soil(5, 25), level(4)), soil(200, 25)]), 22, 24),
        (ideal_slope(60, 10, soil(20, 30)), -0.05, 0.05),
        (document(SLOPE, [(soil(35, 0), level(-8)), BEDROCK]), 0, 13),
    ],
    ids=["face", "toe", "beyond"],
)
def test_a_spiral_emerges_on_the_face_at_the_toe_or_beyond_it(doc, low, high):
    assert low < result(doc, METHOD).slip.x_toe < high


def test_under_seepage_a_lower_spiral_in_the_face_is_not_hidden():
    found = result(ideal_slope(60, 20, ROCK, water={"seepage": "saturated"}), METHOD)
    lowest = found.extras["gravity_factor_face"]
    assert lowest < found.extras["gravity_factor"]
    assert any(f"{lowest:.3f}" in warning for warning in texts(found.findings))
    # Γ is inversely proportional to the height, and fs counts every spiral.
    at_collapse = ideal_slope(60, 20 * lowest, ROCK, water={"seepage": "saturated"})
    assert factor(at_collapse, METHOD) == pytest.approx(1, rel=0.01)


@pytest.mark.parametrize("seed", range(8))
def test_on_rough_layered_ground_it_is_near_bishop_or_says_that_it_is_not(seed):
    doc, options = section(hillside(seed)), Options(min_depth=1, by_side=True)
    for spiral, circle in zip(solve(doc, METHOD, options), solve(doc, "bishop", options)):
        assert 0.9 * circle.fs < spiral.fs
        assert spiral.fs * 0.97 <= circle.fs or "Bishop's method finds" in texts(spiral.findings)[0]
        assert any("several materials" in warning for warning in texts(spiral.findings))


def test_a_mirrored_slope_far_from_the_origin_has_the_same_factors():
    doc = document(BENCHES, [soil(15, 30)], water={"table": lowered(BENCHES, 3)})
    here, there = (result(item, METHOD) for item in (doc, transformed(doc, lambda x, z: (5e5 - x, z + 3000))))
    assert there.fs == pytest.approx(here.fs, rel=2e-3)
    assert there.extras["gravity_factor"] == pytest.approx(here.extras["gravity_factor"], rel=5e-3)
    assert there.extras["pole_x"] == pytest.approx(5e5 - here.extras["pole_x"], abs=1)


def test_sand_has_a_factor_of_safety_but_no_gravity_factor():
    found = result(document(SLOPE, [soil(0, 35)]), METHOD)
    assert found.fs == pytest.approx(2 * math.tan(math.radians(35)), rel=2e-3)
    assert "gravity_factor" not in found.extras
    assert "There is no gravity factor" in texts(found.findings)[-1]


def test_a_spiral_that_meets_bedrock_says_so():
    found = result(document(SLOPE, [(soil(3, 28), lowered(SLOPE, 1.5)), BEDROCK]), METHOD)
    assert any("touches bedrock" in warning for warning in texts(found.findings))


def test_level_ground_has_no_slope_and_a_given_surface_is_refused():
    assert result(document([[0, 0], [50, 0]]), METHOD).status == "no slope"
    with pytest.raises(InputError, match="its own spiral"):
        result(document(), METHOD, circle=(20, 20, 20))
