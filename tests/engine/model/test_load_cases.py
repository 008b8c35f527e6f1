import math

import pytest

from slopecorridor.engine.methods.registry import solve
from slopecorridor.engine.model.crack import crack_depths
from slopecorridor.engine.model.errors import InputError
from slopecorridor.engine.model.geometry import Geometry
from slopecorridor.engine.model.load_cases import standard_cases
from slopecorridor.engine.model.result import Options
from support.sections import BEDROCK, SLOPE, document, factor, lowered, section, soil

WATER = {"table": lowered(SLOPE, 2.5)}
SITE = document(layers=[soil(ru=0.1)], water=WATER)
RANKINE = 2 * 10 / (20 * math.tan(math.radians(45 - 25 / 2)))


@pytest.mark.parametrize(
    ("name", "same_as"),
    [
        ("site", SITE),
        ("dry", document()),
        ("crack", {**SITE, "tension_crack": {"depth": RANKINE, "water_fill": 1}}),
        ("saturated", {**SITE, "water": {**WATER, "seepage": "parallel"}}),
        ("no-cohesion", document(layers=[soil(0, ru=0.1)], water=WATER)),
        ("seismic", {**SITE, "seismic": {"kh": 0.15, "kv": 0.05}}),
    ],
)
def test_a_case_is_the_section_written_out(name, same_as):
    (case,) = standard_cases([name], kh=0.15, kv=0.05)
    (found,) = solve(case.apply(section(SITE)), "bishop", Options())
    assert found.fs == pytest.approx(factor(same_as), rel=1e-6)
    assert case.target == (1.1 if name == "seismic" else 1.5)


def test_the_seismic_case_needs_kh():
    with pytest.raises(InputError, match="KH"):
        standard_cases(["seismic"])


@pytest.mark.parametrize(
    ("layers", "depth"),
    [
        ([(soil(0, 30, 18), lowered(SLOPE, 1)), soil(30, 0, 20)], 1 + (60 - 18) / 20),
        ([(soil(30, 0, 20), lowered(SLOPE, 1)), soil(0, 30)], 1),
        ([(soil(90, 0, 20), lowered(SLOPE, 2)), BEDROCK], 2),
        ([soil(0, 30)], 0),
    ],
    ids=["under a sandy cover", "down to sand", "down to bedrock", "none in sand"],
)
def test_rankine_depth_through_the_layers(layers, depth):
    geometry = Geometry(section(document(layers=layers, tension_crack={"water_fill": 1})))
    assert crack_depths(geometry) == pytest.approx(depth)
