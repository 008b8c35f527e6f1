import math
import re

import numpy as np
import pytest

from slopecorridor.engine.methods.strength_reduction import adaptive, collapse, facing, minimum_depth
from slopecorridor.engine.model.errors import CancelledError, InputError
from slopecorridor.engine.model.finding import texts
from support.published import problem
from support.sections import BEDROCK, SLOPE, document, factor, level, lowered, result, soil, transformed

METHOD = "strength-reduction"
STEEP = [[0, 0], [15, 0], [18, 10], [40, 10]]


def test_a_submerged_slope_has_the_factor_of_its_buoyant_weight():
    buoyant = factor(document(SLOPE, [soil(unit_weight=20 - 9.81)]), "log-spiral")
    assert factor(document(water={"table": level(15)}), METHOD) == pytest.approx(buoyant, rel=0.01)


def test_a_shaken_hill_fails_on_its_steeper_side_whichever_way_it_faces():
    hill = document([[-50, 0], [-25, 0], [-5, 10], [5, 10], [18, 0], [50, 0]], seismic={"kh": 0.15})
    mirrored = transformed(hill, lambda x, z: (-x, z + 3000))
    found = result(mirrored, METHOD)
    assert found.fs == pytest.approx(factor(hill, "spencer"), rel=0.02)
    assert (found.side, found.slip.x_toe) == ("left", pytest.approx(-18, abs=1))


def test_a_thin_seam_that_circles_miss_is_found():
    doc = document(SLOPE, [(soil(25, 25), level(-1)), (soil(0, 10), level(-1.1)), soil(25, 25)])
    found = result(doc, METHOD)
    assert found.fs < 0.8 * factor(doc)
    assert found.fs == pytest.approx(factor(doc, "spencer", search="noncircular"), rel=0.05)
    assert min(z for _, z in found.slip.points) == pytest.approx(-1.05, abs=0.3)


def test_a_small_step_on_a_wide_section_is_not_passed_over():
    """A vertical cut in clay stands no higher than 3.83 c / γ, and at least 3.64 c / γ."""
    doc = document([[-40, 0], [0, 0], [0, 1.5], [40, 1.5]], [(soil(8, 0), [[-40, -3], [40, -3]]), BEDROCK])
    assert 3.64 < factor(doc, METHOD) * 20 * 1.5 / 8 < 3.83 * 1.01


def test_thin_cover_on_rock_is_refined_until_it_slides_as_slices_do():
    """Its first two meshes give much the same factor, 3% too high."""
    doc = document(SLOPE, [(soil(3, 28), lowered(SLOPE, 1.5)), BEDROCK])
    assert factor(doc, METHOD) == pytest.approx(factor(doc, "spencer", search="noncircular"), rel=0.015)


def test_loose_cover_that_ravels_is_named_and_the_slip_under_it_is_found():
    ground = [[0, 0], [15, 0], [25, 10], [45, 10]]
    doc = document(ground, [(soil(0, 32), lowered(ground, 0.5)), soil(18, 22)])
    found = result(doc, METHOD, min_depth=1)
    assert found.fs == pytest.approx(factor(doc, "spencer", search="noncircular", min_depth=1), rel=0.03)
    assert found.slip.depth > 1
    ravelling = float(re.search(r"ravels first.* about ([\d.]+)\.", texts(found.findings)[0])[1])
    assert ravelling == pytest.approx(math.tan(math.radians(32)), abs=0.02)


def test_a_skin_that_would_hide_a_slip_of_the_minimum_depth_is_not_used(monkeypatch):
    monkeypatch.setattr(minimum_depth, "_STRENGTHS", (0.8,))
    found = result(document([[0, 0], [10, 0], [14, 3], [24, 3]], [soil(0, 35)]), METHOD, min_depth=1)
    assert found.fs == pytest.approx(math.tan(math.radians(35)) / 0.75, rel=0.02)
    assert "could not be imposed" in texts(found.findings)[-1]


def test_a_slope_far_under_1_still_gets_its_factor():
    found = factor(document(STEEP, [soil(0, 30)]), METHOD)
    assert found == pytest.approx(math.tan(math.radians(30)) * 0.3, rel=0.02)


def test_ground_that_cannot_stand_at_all_gets_no_factor():
    found = result(document([[-20, 0], [0, 0], [0, 5], [20, 5]], [soil(0, 35)]), METHOD)
    assert (found.fs, found.failed) == (None, True)


@pytest.fixture
def coarse(monkeypatch):
    """Three meshes are a few per cent too strong, and several times as quick."""
    monkeypatch.setattr(adaptive, "_MESHES", 3)


def test_a_crack_full_of_water(coarse):
    found = result(problem("acads_1b_crack")["section"], METHOD)
    assert (found.fs, found.slip.crack_depth) == pytest.approx((1.592, 3.8136), rel=0.02)


def test_a_crack_deeper_than_its_walls_could_stand_does_not_fall_in(coarse):
    """Unpropped, its back wall would have a factor near 0.8."""
    doc = document(SLOPE, [soil(8, 30)], tension_crack={"depth": 4})
    assert factor(doc, METHOD) == pytest.approx(factor(doc, "spencer", search="noncircular"), rel=0.04)


def block_on_a_seam(**more):
    """Of clay, at 1 in 2."""
    ground, seam = [[-3, -1.5], [0, 0], [0, 2], [10, 7], [12, 7], [12, 6], [16, 8]], [[-3, -1.5], [16, 8]]
    return document(ground, [(soil(500, 0), seam), (soil(20, 0, 0.1), lowered(seam, 0.05)), BEDROCK], **more)


def factor_of_the_block(active=0, passive=0, load=0):
    """F = (c L + P cos α) / ((W + Q) sin α − A cos α), for level forces A and P."""
    weight, length, sine = 20 * (20 + 3), 6 * 5**0.5, 5**-0.5
    return (20 * length + passive * 2 * sine) / ((weight + load) * sine - active * 2 * sine)


@pytest.mark.parametrize("action", ["active", "passive"])
def test_a_tie_that_a_block_on_a_seam_stretches(coarse, action):
    tie = {"head": [3, 2.5], "tail": [15, 2.5], "tensile_capacity": 60, "passive": action == "passive"}
    exact = factor_of_the_block(**{action: 60})
    assert factor(block_on_a_seam(reinforcement=[tie]), METHOD) == pytest.approx(exact, rel=0.03)


def test_only_piles_that_pass_the_seam_hold_a_block_with_a_line_load_on_its_edge(coarse):
    piles = [{"x": x, "tip": tip, "shear_capacity": 60, "passive": True} for x, tip in ((4, 0), (8, 4.5))]
    doc = block_on_a_seam(piles=piles, line_loads=[{"x": 12, "force": 100}])
    found = result(transformed(doc, lambda x, z: (-x, z)), METHOD)
    assert found.fs == pytest.approx(factor_of_the_block(passive=60, load=100), rel=0.03)
    assert "line-loads-spread" in [item.code for item in found.findings]


def test_a_heavy_line_load_fails_as_prandtls_strip_and_is_named():
    found = result(document([[0, 0], [12, 0]], [soil(20, 0)], line_loads=[{"x": 6, "force": 40}]), METHOD)
    assert found.fs == pytest.approx((2 + math.pi) * 20 * 0.5 / 40, rel=0.02)
    assert "line-load-governs" in [item.code for item in found.findings]


def test_a_facing_goes_on_down_a_walls_buried_foot_but_not_to_a_lone_buried_grid():
    ends = np.array([[0, 0.3], [0, -0.6], [0, -1.4], [8, -3]])
    assert facing.faced(ends, np.array([0, 0.6, 1.4, 3])).tolist() == [True, True, True, False]


def test_level_ground_has_no_slope():
    assert result(document([[0, 0], [50, 0]]), METHOD).status == "no slope"


def test_a_solution_that_did_not_converge_is_not_a_factor(monkeypatch):
    monkeypatch.setattr(collapse, "_MAX_ITERATIONS", 6)
    found = result(document(), METHOD)
    assert (found.fs, found.failed) == (None, True)
    assert "did not converge" in found.status


def test_it_can_be_cancelled_between_iterations():
    answers = iter([False] * 5 + [True])
    with pytest.raises(CancelledError):
        result(document(), METHOD, is_cancelled=lambda: next(answers))


def test_a_given_surface_is_refused():
    with pytest.raises(InputError, match="given surface"):
        result(document(), METHOD, circle=(20, 20, 20))
