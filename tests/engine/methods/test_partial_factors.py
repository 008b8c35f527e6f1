import math

import pytest

from slopecorridor.engine.model.finding import texts
from support.sections import BEDROCK, document, factor, lowered, result, soil, transformed


def test_the_factors_on_a_plane_have_closed_forms():
    ground = [[0, 0], [100, 50]]
    doc = document(ground, [(soil(12, 20), lowered(ground, 3)), BEDROCK])
    shear, friction = 20 * 3 * 0.4, 20 * 3 * 0.8 * math.tan(math.radians(20))
    on_cohesion = 12 / (shear - friction)
    assert result(doc, "infinite-slope", partial_factors=True).extras == pytest.approx(
        {
            "factor_on_cohesion": on_cohesion,
            "factor_on_friction": friction / (shear - 12),
            "factor_on_height": on_cohesion,
        },
        rel=1e-3,
    )


@pytest.mark.parametrize("cohesion", [4, 25])
def test_the_slope_made_that_much_taller_just_fails(cohesion):
    doc = document(
        layers=[soil(cohesion, 15, cohesion_gradient=0.3)], loads=[{"from": 36, "to": 45, "pressure": 20}]
    )
    height = result(doc, partial_factors=True).extras["factor_on_height"]
    assert factor(transformed(doc, lambda x, z: (x * height, z * height))) == pytest.approx(1, abs=2e-3)


def test_a_slope_that_stands_on_friction_alone_has_no_factor_on_cohesion():
    found = result(document(layers=[soil(5, 35)]), partial_factors=True)
    assert set(found.extras) == {"factor_on_friction"}
    assert "no factor on cohesion: the slope stands" in str(texts(found.findings))
