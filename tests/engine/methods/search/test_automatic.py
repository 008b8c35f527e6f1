"""The automatic search, on ground where circles, a fixed minimum depth or coarse slices gave the wrong answer."""

import json
import math

import numpy as np
import pytest

from slopecorridor.engine.methods.registry import solve
from slopecorridor.engine.model.load_cases import standard_cases
from slopecorridor.engine.model.result import Options, critical
from support.sections import BEDROCK, document, factor, hillside, lowered, result, soil, transformed
from support.sections import section as read
from support.shared import shared
from support.textbook import textbook_factor

# As in QGIS, with the minimum depth left blank.
AUTO = {"search": "auto", "min_depth": 1, "thin_cover": True}
BANK = [[-40, 0], [0, 0], [14, 10], [45, 10]]


def incline(degrees, half_width=40):
    return [[x, x * math.tan(math.radians(degrees))] for x in (-half_width, half_width)]


def slab(thickness):
    ground = incline(38)
    return document(ground, [(soil(0, 32, 18), lowered(ground, thickness)), soil(60, 40, 23)])


def fault(name):
    return json.loads(shared(f"faults/sections/{name}.json").read_text())


def codes(found):
    return [item.code for item in found.findings]


SLAB = math.tan(math.radians(32)) / math.tan(math.radians(38))


@pytest.mark.parametrize("thickness", [0.5, 0.8])
def test_a_blank_minimum_depth_counts_a_slip_on_the_base_of_a_thin_cover(thickness):
    found = result(slab(thickness), **AUTO)
    assert found.fs == pytest.approx(SLAB, rel=0.005)
    assert found.slip.depth == pytest.approx(thickness, abs=0.02)
    assert "min-depth-governs" not in codes(found)


@pytest.mark.parametrize(("thickness", "thin_cover"), [(0.8, False), (0.3, True)])
def test_a_slip_that_the_minimum_depth_leaves_out_is_given_beside_the_factor(thickness, thin_cover):
    found = result(slab(thickness), search="auto", min_depth=1, thin_cover=thin_cover)
    assert found.slip.depth > 0.97
    assert found.extras["shallow_fs"] == pytest.approx(SLAB, rel=0.005)
    assert found.fs > 1.1 * SLAB
    assert "shallow-slip" in codes(found)


def test_a_slip_along_a_buried_seam_is_the_answer_and_is_real():
    top = [[-40, -1], [45, -1]]
    doc = document(BANK, [(soil(20, 30), top), (soil(0, 9), lowered(top, 0.2)), soil(40, 35)])
    found, circle = result(doc, **AUTO), result(doc, min_depth=1)
    base = found.slip.points[: -1 if found.slip.crack_depth else None]
    assert found.fs == pytest.approx(textbook_factor(doc, base, "spencer"), rel=0.01)
    assert (found.method, found.solved_by, found.slip.shape) == ("bishop", "spencer", "noncircular")
    assert found.fs < 0.85 * circle.fs
    assert (circle.slip.shape, codes(circle)[0]) == ("circular", "lower-slip")


@pytest.mark.parametrize("seed", range(1, 5))
def test_a_section_and_its_mirror_image_agree(seed):
    doc = hillside(seed)
    mirrored = transformed(doc, lambda x, z: (-x, z))
    assert factor(mirrored, **AUTO, by_side=True) == pytest.approx(factor(doc, **AUTO, by_side=True), rel=0.01)


def test_a_slice_takes_no_strength_from_a_block_that_the_slip_misses():
    ground, plain = [[0, 0], [10, 0], [30, 10], [50, 10]], soil(5, 25, 19)
    top, bottom = ([[0, -10], [19, -10], [19, z], [22, z], [22, -10], [50, -10]] for z in (4, 2))
    doc = document(ground, [(plain, top), (soil(500, 25, 19), bottom), plain])
    without_block = textbook_factor(document(ground, [plain]), (14, 22, 23), "bishop")
    assert factor(doc, circle=(14, 22, 23)) == pytest.approx(without_block, rel=0.002)


@pytest.mark.parametrize("half_width", [40, 160])
def test_seepage_invents_no_failure_at_the_end_of_a_section(half_width):
    ground, dip = incline(25, half_width), math.radians(25)
    doc = document(ground, [(soil(5, 30, 19), lowered(ground, 1.8)), soil(25, 35, 21)])
    friction = (19 - 9.81) * 1.8 * math.cos(dip) ** 2 * math.tan(math.radians(30))
    infinite_slope = (5 + friction) / (19 * 1.8 * math.sin(dip) * math.cos(dip))
    (case,) = standard_cases(["saturated-seepage"])
    found = critical(solve(case.apply(read(doc)), "bishop", Options(**AUTO)))
    assert 0.98 * infinite_slope < found.fs < 1.04 * infinite_slope


@pytest.mark.parametrize(("table_depth", "is_told"), [(0.3, True), (7, False)])
def test_water_close_behind_a_steep_face_is_named(table_depth, is_told):
    ground = [[-20, 0], [0, 0], [3, 8], [30, 8]]
    layers = [(soil(4, 40), [[-20, -9], [30, -9]]), BEDROCK]
    found = result(document(ground, layers, water={"table": lowered(ground, table_depth)}), **AUTO)
    assert found.fs < 1
    assert ("water-in-face" in codes(found)) == is_told


@pytest.mark.parametrize(
    ("name", "low", "high"),
    [
        # Round the lowest slip that was known, by an independent solver. A search may find a lower one.
        ("thin-cover-france", 0.62, 0.68),
        ("seam-rated-adequate", 0.83, 0.90),
        ("seam-unwarned", 0.98, 1.01 * 1.03),
        # 0.70 with a crack, and 0.728 by strength reduction.
        ("noncircular-miss", 0.68, 0.728 * 1.03),
        # A proven lower bound, and strength reduction.
        ("undrained-false-low", 2.555, 2.667),
    ],
)
def test_real_terrain_that_the_first_release_got_wrong(name, low, high):
    assert low < factor(fault(name), **AUTO) < high


def test_a_wet_face_of_weak_rock_says_what_to_do():
    found = result(fault("steep-face-0.01"), **AUTO)
    (finding,) = (item for item in found.findings if item.code == "water-in-face")
    assert (finding.level, found.fs < 1) == ("act", True)
    assert "drains" in finding.text


def test_a_wedge_that_slides_out_between_two_grids():
    """It crosses no grid, so an independent solution needs none."""
    ground, layers = [[-20, 0], [0, 0], [0, 8], [40, 20]], [(soil(15, 30), [[-20, 0], [40, 0]]), BEDROCK]
    grids = [{"head": [0, z], "tail": [12, z], "tensile_capacity": 400} for z in np.arange(0.05, 8, 0.6).tolist()]
    wedge = [[0, 0.08], [12.02, 0.62], [24, 7], [34, 14.5], [37.5, 19.25]]
    independent = textbook_factor(document(ground, layers), wedge, "spencer")
    assert factor(document(ground, layers, reinforcement=grids), **AUTO) < 1.01 * independent
