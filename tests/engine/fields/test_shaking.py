import numpy as np
import pytest

from slopecorridor.engine.model.errors import InputError
from support import shaking
from support.sections import BEDROCK, document, level, soil
from support.shaking import BASES, burst, response, slide_at_crest, slope


@pytest.mark.parametrize("base", BASES)
def test_a_layer_amplifies_as_the_closed_form_does(base):
    found = shaking.layer(base, "linear")
    hertz = found.frequencies[found.frequencies <= 15]
    assert shaking.amplification(base, hertz) == pytest.approx(shaking.exact_amplification(base, hertz), rel=0.05)
    assert found.period == pytest.approx(4 * 30 / 300, rel=1e-3)


@pytest.mark.parametrize(("base", "kind"), [("elastic", "linear"), ("rigid", "equivalent-linear")])
def test_site_response_is_pystratas(base, kind):
    assert shaking.site_ratios(base, kind) == pytest.approx(np.ones(16), abs=0.05)


def test_a_dams_first_frequency():
    assert shaking.dam_ratios() == pytest.approx([1] * 4, abs=0.02)


def test_level_soil_with_no_bedrock_moves_as_its_own_outcrop():
    found = response(document([[0, 0], [40, 0]], [soil(shear_wave_velocity=200, damping=0.05)]), burst())
    (history,) = found.histories(found.at(np.array([[20.0, 0.0]]))[0])
    assert history[:600] == pytest.approx(burst().acceleration, abs=0.004)
    assert [item.code for item in found.findings()] == ["soil-as-base", "poisson-assumed"]


@pytest.mark.parametrize("base", BASES)
def test_the_response_does_not_depend_on_where_the_section_ends(base):
    narrow, wide = (slide_at_crest(slope(width, base), burst()) for width in (26, 100))
    assert narrow == pytest.approx(wide, rel=0.02)


def test_it_converges_with_the_mesh_and_the_time_step():
    usual = slide_at_crest(slope(26), burst())
    assert slide_at_crest(slope(26), burst(), fineness=1.6) == pytest.approx(usual, rel=0.01)
    assert slide_at_crest(slope(26), burst(0.0025)) == pytest.approx(usual, rel=0.02)


def test_ground_under_rigid_rock_needs_no_stiffness_and_wet_soil_is_heavier():
    ground = [[0, 0], [20, 0]]
    top = soil(unit_weight=10, unit_weight_sat=20, shear_wave_velocity=300, damping=0.05)
    layers = [
        (top, level(-15, ground)),
        ({**top, "unit_weight": 20}, level(-30, ground)),
        (BEDROCK, level(-32, ground)),
        soil(),
    ]
    found = response(document(ground, layers, water={"table": ground}), burst())
    assert found.period == pytest.approx(0.4, rel=1e-3)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({}, "soil0 has no shear_wave_velocity"),
        ({"shear_wave_velocity": 200}, "soil0 has no damping"),
        ({"shear_wave_velocity": 200, "damping": 0}, "soil0 needs a damping"),
    ],
)
def test_a_soil_with_no_stiffness_is_refused_by_name(given, message):
    with pytest.raises(InputError, match=message):
        response(document(layers=[soil(**given)]), burst())
