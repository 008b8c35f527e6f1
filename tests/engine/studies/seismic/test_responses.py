import json
import math

import numpy as np
import pytest

from slopecorridor import api
from slopecorridor.cli import main
from slopecorridor.engine.model.errors import CancelledError
from slopecorridor.engine.model.load_cases import LoadCase
from slopecorridor.engine.model.result import Options
from slopecorridor.engine.studies.assessment import Analysis
from slopecorridor.engine.studies.seismic.displacement import Earthquake, movement_of
from slopecorridor.engine.studies.seismic.estimates import bray_macedo
from support import shaking
from support.sections import BEDROCK, SLOPE, document, level, lowered, section, soil
from support.shaking import burst, hillside, shaken, slope


def cover(**material):
    """1.5 m of soil over rock."""
    return document(SLOPE, [(soil(5, 30, **material), lowered(SLOPE, 1.5)), BEDROCK])


def test_slammers_flexible_cases():
    assert shaking.slammer_matches(every=17).all(axis=1).mean() >= 0.95


def test_the_regressions():
    assert shaking.regression_ratios() == pytest.approx([1] * 12, abs=1e-3)


def test_a_weaker_slope_is_never_estimated_to_move_less():
    assert bray_macedo(1e-5, 0, 0.5, 7) >= bray_macedo(0.005, 0, 0.5, 7) > bray_macedo(0.02, 0, 0.5, 7)


@pytest.mark.parametrize("response", ["decoupled", "coupled", "finite-element"])
def test_very_stiff_ground_is_the_rigid_block(response):
    doc, motion = slope(shear_wave_velocity=20_000), burst(0.002, 0.15)
    found, rigid = shaken(doc, motion, response), shaken(doc, motion, "rigid")
    assert (found.kmax, found.fs_min) == pytest.approx((motion.peak, rigid.fs_min), rel=0.005)
    assert found.displacement == pytest.approx(rigid.displacement, rel=0.02)


def test_the_column_reaches_the_rock_that_the_slip_rests_on():
    found = shaken(cover(shear_wave_velocity=100, damping=0.05), response="decoupled", search="auto")
    assert found.period == pytest.approx(4 * 1.5 / 100, rel=0.02)
    assert "soil-under-slip" not in [item.code for item in found.findings]


def test_the_side_that_yields_later_moves_most_where_it_is_soft(tmp_path):
    ground = [[-50, 0], [-35, 0], [-15, 10], [15, 10], [35, 0], [50, 0]]
    weak, soft = (soil(c, shear_wave_velocity=vs, damping=0.05) for c, vs in ((10, 5000), (12, 150)))
    doc = document(ground, [(weak, level(0, ground)), BEDROCK])
    doc["materials"]["soft"] = soft
    doc["regions"] = [{"material": "soft", "polygon": [[0, 0], [50, 0], [50, 11], [0, 11]]}]
    found, rigid = shaken(doc), shaken(doc, response="rigid")
    assert (found.slip_side, found.ky) == ("right", pytest.approx(rigid.ky, rel=0.01))
    assert found.slip_ky > found.ky
    assert found.displacement > 2 * rigid.displacement
    api.save_chart(found, tmp_path / "chart.svg", "$a$")
    assert f"least {found.fs_min:.3f}" in (tmp_path / "chart.svg").read_text()


def cutting_in_a_hillside(width, shift=0, mirrored=False):
    """8 m deep with a bench at its top, in one soil that has no bedrock."""
    ground = [[-width, (4 - width) / 5], [-4, 0], [4, 0], [12, 8], [15, 8], [width, 5 + width / 5]]
    ground = [[shift - x, z] for x, z in ground[::-1]] if mirrored else [[shift + x, z] for x, z in ground]
    return document(ground, [soil(12, 30, shear_wave_velocity=400, damping=0.1)])


def test_with_no_bedrock_the_base_follows_the_slope_and_not_the_sections_ends_or_origin():
    motion = burst(0.02, 0.15)
    narrow, wide, turned = (
        shaken(cutting_in_a_hillside(*given), motion) for given in ((25,), (45,), (25, 18, True))
    )
    assert [narrow.period, wide.period, turned.period] == pytest.approx([4 * 8 / 400] * 3, rel=0.01)
    assert turned.kmax == pytest.approx(narrow.kmax, rel=0.01)


@pytest.mark.parametrize("base", ["rigid", "elastic"])
def test_a_hillside_goes_on_beyond_the_sections_ends(base):
    narrow, wide = (shaken(hillside(width, base), burst(0.02, 0.15)) for width in (56, 100))
    for field, share in (("period", 0.01), ("kmax", 0.02), ("fs_min", 0.02), ("displacement", 0.06)):
        assert getattr(narrow, field) == pytest.approx(getattr(wide, field), rel=share)


def test_deeper_ground_far_from_the_slope_does_not_lengthen_its_period():
    def over_level_rock(width):
        ground = [[-15, 0], [0, 0], [8, 8], [width, 8 + (width - 8) / 5]]
        layers = [(soil(12, 30, shear_wave_velocity=400, damping=0.1), level(-2, ground)), BEDROCK]
        return shaken(document(ground, layers), burst(0.02, 0.15)).period

    narrow, wide = over_level_rock(50), over_level_rock(80)
    assert narrow == pytest.approx(wide, rel=0.01)
    # The soil is 10.8 m deep at the slip's head, and 24 m at the wider section's end.
    assert wide == pytest.approx(4 * 10.8 / 400, rel=0.05)


@pytest.mark.parametrize("response", ["decoupled", "coupled"])
def test_a_thin_slip_that_yields_first_does_not_hide_a_deep_one_that_moves_more(response):
    def under_sand(angle):
        sand, clay = (soil(c, phi, shear_wave_velocity=130, damping=0.05) for c, phi in ((0, angle), (45, 0)))
        doc = document(SLOPE, [(sand, lowered(SLOPE, 0.2)), (clay, level(-4)), BEDROCK])
        return shaken(doc, burst(0.02, 0.04), response)

    deep = under_sand(40)
    # Sand at 1 in 2 yields at the tangent of its spare angle.
    found = under_sand(math.degrees(math.atan(0.5) + math.atan(0.8 * deep.ky)))
    assert deep.slip_depth > 10
    assert found.ky == pytest.approx(0.8 * deep.ky, rel=0.02)
    assert (found.slip_depth, found.displacement) == pytest.approx((deep.slip_depth, deep.displacement), rel=0.05)


def test_the_factor_against_time_rests_at_the_sections_own():
    """The slip that is weakest at the peak is not the one that is weakest at rest."""
    analysis = Analysis(("bishop",), (LoadCase("site"),), Options())
    earthquake = Earthquake(motion=burst(0.02, 0.15), response="finite-element")
    movement, found = movement_of(section(slope()), analysis, earthquake, lambda: False)
    at_rest = movement.figures["fs_static"]
    assert found.weakest.factors(np.array(0.0)) > 1.01 * at_rest
    assert found.factors(1).max() == pytest.approx(at_rest, rel=1e-3)


def test_a_slope_that_fails_unshaken_gets_its_least_factor_and_no_displacement():
    found = shaken(slope(cohesion=0, friction_angle=20, shear_wave_velocity=20_000))
    assert (found.status, "displacement" in found.to_dict()) == ("fails with no shaking", False)
    exact = math.tan(math.radians(20)) / math.tan(math.atan(0.5) + math.atan(burst().peak))
    assert found.fs_min == pytest.approx(exact, rel=0.01)


def test_the_response_can_be_cancelled(monkeypatch):
    analysis, meshed = Analysis(("bishop",), (LoadCase("site"),), Options()), []
    monkeypatch.setattr(
        shaking.Response, "_transform", lambda *given, own=shaking.Response._transform: meshed.append(own(*given))
    )
    with pytest.raises(CancelledError):
        movement_of(
            section(slope()), analysis, Earthquake(motion=burst(), response="finite-element"), lambda: bool(meshed)
        )


def test_estimates_on_the_command_line(tmp_path, capsys):
    (tmp_path / "cover.json").write_text(json.dumps(cover(shear_wave_velocity=100)))
    flags = ["--search", "auto", "--magnitude", "8", "--pga", "0.5", "--sa", "1.1", "--json"]
    assert main(["earthquake", str(tmp_path / "cover.json"), *flags]) == 0
    found = json.loads(capsys.readouterr().out)
    assert found["bray_macedo"] == pytest.approx(bray_macedo(found["ky"], 0.06, 1.1, 8), rel=0.01)
    assert found["jibson_high"] / found["jibson_low"] == pytest.approx(10 ** (2 * 0.454))
    assert "magnitudes 5.3 to 7.6" in found["warnings"][-1]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"response": "coupled"}, "needs an accelerogram"),
        ({"response": "elements", "motion": burst()}, "finite-element"),
        ({"response": "coupled", "motion": burst()}, "soil0 has no shear_wave_velocity"),
        ({"magnitude": 7, "pga": 0.3, "sa": 0.6}, "soil0 has no shear_wave_velocity"),
        ({"sa": 0.6, "motion": burst()}, "with no accelerogram"),
        ({"pga": 0.3}, "or else a `magnitude`"),
    ],
)
def test_what_is_missing_is_named(options, message):
    with pytest.raises(api.InputError, match=message):
        api.earthquake(section(document()), **options)
