"""A block on a frictional seam that crops out at the toe and the crest: F = tan φ / tan dip."""

import math

import pytest

from slopecorridor.engine.model.load_cases import standard_cases
from slopecorridor.engine.model.result import Options
from slopecorridor.engine.studies.assessment import Analysis, assess
from support.sections import document, result, section, soil

DIP = 12 / 55
EXACT = math.tan(math.radians(10)) / DIP


def block(length):
    """Ending at 55 m, the seam stops a metre short of the crest, and the block hangs on that metre."""
    top = [[0, -3], [length, -3 + DIP * length]]
    bottom = [[x, z - 0.02] for x, z in top]
    ground = [[0, 0], [15, 0], [35, 10], [length, 10]]
    return document(ground, [(soil(25, 25), top), (soil(0, 10), bottom), soil(25, 25)])


@pytest.mark.parametrize("method", ["spencer", "morgenstern-price", "janbu"])
@pytest.mark.parametrize(("length", "held_by_cohesion"), [(55, 0.1), (70, 0.02)])
def test_every_method_finds_the_block(method, length, held_by_cohesion):
    found = result(block(length), method, search="noncircular", min_depth=1)
    # A slip may cross the seam's thickness, and so dip a little more than the seam does.
    assert 0.98 * EXACT < found.fs < (1 + held_by_cohesion) * EXACT


def test_a_circular_search_warns_of_it():
    (warning,) = (item for item in result(block(55), min_depth=1).findings if item.code == "lower-slip")
    assert warning.level == "act"
    assert warning.figures["fs"] == pytest.approx(EXACT, rel=0.04)


def test_the_section_carries_that_warning_when_its_other_side_governs():
    doc = block(55)
    doc["ground"] = [[-40, 10], [-20, 10], [-12, 0], *doc["ground"]]
    analysis = Analysis(("bishop",), standard_cases(["site"]), Options(min_depth=1, by_side=True))
    found = assess(section(doc), analysis)
    assert found.governing.result.side == "left"
    assert any(item.code == "lower-slip" and "right" in item.text for item in found.findings)
