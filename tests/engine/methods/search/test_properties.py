"""What must hold for any section, on seeded random hillsides."""

import copy

import numpy as np
import pytest

from support.sections import factor, hillside, result, transformed
from support.textbook import textbook_factor

pytestmark = pytest.mark.parametrize("seed", range(12))


def test_mirroring(seed):
    doc = hillside(seed)
    mirrored = transformed(doc, lambda x, z: (-x, z))
    assert factor(mirrored, min_depth=1) == pytest.approx(factor(doc, min_depth=1), rel=1e-3)


def test_shifting_to_utm_sized_coordinates(seed):
    doc = hillside(seed)
    shifted = transformed(doc, lambda x, z: (x + 5_432_100, z + 4321))
    assert factor(shifted, min_depth=1) == pytest.approx(factor(doc, min_depth=1), rel=1e-4)


def test_scaling_lengths_with_cohesion(seed):
    doc = hillside(seed)
    scaled = transformed(doc, lambda x, z: (7 * x, 7 * z))
    for material in scaled["materials"].values():
        if "cohesion" in material:
            material["cohesion"] *= 7
    assert factor(scaled, min_depth=7) == pytest.approx(factor(doc, min_depth=1), rel=1e-4)


@pytest.mark.parametrize("key", ["cohesion", "friction_angle"])
def test_more_strength_never_lowers_the_factor(seed, key):
    doc = hillside(seed)
    stronger = copy.deepcopy(doc)
    stronger["materials"][f"soil{seed % 2}"][key] += 3
    assert factor(stronger, min_depth=1) >= factor(doc, min_depth=1) * (1 - 1e-4)


def test_the_slip_stays_in_the_ground_and_reaches_the_minimum_depth(seed):
    doc = hillside(seed)
    slip = result(doc, min_depth=2).slip
    x, z = np.array(slip.points).T
    assert (np.interp(x, *np.array(doc["ground"]).T) - z).min() > -1e-4
    assert slip.depth >= 2


def test_the_critical_circle_has_the_textbooks_factor(seed):
    doc = hillside(4 * seed + 1)
    for material in doc["materials"].values():
        material["cohesion"] += 15
    slip = result(doc, min_depth=1).slip
    if slip.x_toe > slip.x_crest:
        doc = transformed(doc, lambda x, z: (-x, z))
    found = result(doc, min_depth=1)
    ground = np.array(doc["ground"])
    inner = ground[(ground[:, 0] > found.slip.x_toe) & (ground[:, 0] < found.slip.x_crest)]
    cut = {**doc, "ground": [found.slip.points[0], *inner, found.slip.points[-1]]}
    assert found.fs == pytest.approx(textbook_factor(cut, found.slip.circle, "bishop"), rel=5e-3)
