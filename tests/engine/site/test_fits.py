import math
from dataclasses import astuple

import numpy as np
import pytest

from slopecorridor.engine.model.errors import InputError
from slopecorridor.engine.site.strength_fitting import fit_line, fit_power

NORMAL = np.array([50.0, 100, 150])


def test_a_line_is_the_least_squares_line():
    # By hand: the slope is (95 − 41) / 100, and the line passes through the means, (100, 69).
    strength = fit_line(NORMAL, np.array([41.0, 71, 95])).strength
    assert (strength.cohesion, strength.friction_angle) == pytest.approx(
        (15, math.degrees(math.atan(0.54))), abs=1e-3
    )


def test_a_negative_cohesion_gives_a_line_through_the_origin():
    fit = fit_line(NORMAL, np.array([20.0, 50, 80]))
    assert fit.strength.cohesion == 0
    assert math.tan(math.radians(fit.strength.friction_angle)) == pytest.approx(18_000 / 35_000, abs=1e-4)
    assert "c = -10 kPa" in fit.cautions[0]


@pytest.mark.parametrize("truth", [(90, 247.3, 1.6), (0.98, 0.33, 1.38), (12, 20, 2.5)])
def test_a_power_law_is_recovered_from_its_own_points(truth):
    c0, sigma_t, m = truth
    normal = np.array([0.0, 10, 25, 50, 100, 200, 400])
    assert astuple(fit_power(normal, c0 * (1 + normal / sigma_t) ** (1 / m)).strength) == pytest.approx(
        truth, rel=1e-3
    )


def test_straight_readings_give_the_power_law_that_is_a_line():
    fit = fit_power(NORMAL, 10 + NORMAL / 2)
    assert astuple(fit.strength) == pytest.approx((10, 20, 1), rel=2e-3)
    assert "no curvature" in fit.cautions[0]


@pytest.mark.parametrize(
    ("fit", "normal", "shear", "message"),
    [
        (fit_line, [100, 101], [50, 60], "2 or more normal stresses, and has 1"),
        (fit_power, [50, 100, 100], [30, 50, 52], "3 or more normal stresses, and has 2"),
        (fit_line, [50, 100], [60, 50], "falls as the normal stress rises"),
        (fit_line, [1, 2], [50, 100], "check the units"),
    ],
)
def test_readings_that_fix_no_envelope_are_refused(fit, normal, shear, message):
    with pytest.raises(InputError, match=message):
        fit(np.array(normal, float), np.array(shear, float))
