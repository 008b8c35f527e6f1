import math

import numpy as np
import pytest
from scipy.optimize import brentq

from slopecorridor.engine.model.envelopes import HoekBrown, Power
from support.sections import BEDROCK, document, factor, level, lowered, soil
from support.textbook import textbook_slices

METHODS = ["ordinary", "bishop", "janbu", "janbu-corrected", "spencer", "morgenstern-price"]
CIRCLE = (20, 22, 24)


def power(m, c0=12, sigma_t=20):
    return {"model": "power", "unit_weight": 20, "c0": c0, "sigma_t": sigma_t, "m": m}


@pytest.mark.parametrize("method", METHODS)
def test_a_power_law_with_m_of_one_is_mohr_coulomb(method):
    def layered(material):
        return document(layers=[(soil(3, 33), level(4)), material], water={"table": level(-0.5)})

    straight = soil(12, math.degrees(math.atan(12 / 20)))
    assert factor(layered(power(1)), method) == pytest.approx(factor(layered(straight), method), rel=1e-5)


def test_bishop_against_slices_solved_on_the_curve_itself():
    angle, width, weight, _, moment, *_ = textbook_slices(document(), CIRCLE, 800)

    def strength(stress):
        return 12 * (1 + stress / 20) ** (1 / 1.8)

    def imbalance(fs):
        loads = zip(weight / width, np.tan(angle))
        stress = np.array(
            [brentq(lambda s, p=p, t=t: s + strength(s) * t / fs - p, -20 + 20 * (t < 0), 1e4) for p, t in loads]
        )
        return (strength(stress) * width / np.cos(angle)).sum() * 24 / fs - moment.sum()

    assert factor(document(layers=[power(1.8)]), circle=CIRCLE) == pytest.approx(
        brentq(imbalance, 0.5, 5), rel=2e-3
    )


def test_a_slab_takes_the_strength_at_its_own_stress():
    ground = [[0, 0], [100, 50]]
    doc = document(ground, [(power(2), lowered(ground, 3)), BEDROCK])
    assert factor(doc, "infinite-slope") == pytest.approx(12 * (1 + 48 / 20) ** 0.5 / 24, rel=1e-4)


@pytest.mark.parametrize(
    "rock", [HoekBrown(30_000, 5, 2, 0), HoekBrown(80_000, 70, 15, 0.7), HoekBrown(6, 70, 15, 0)]
)
def test_hoek_browns_envelope_touches_its_mohr_circles(rock):
    minor = -rock.sigma_t + np.geomspace(1e-9, 1e7, 200_001)
    radius = rock.sigma_ci * (rock.mb * (minor + rock.sigma_t) / rock.sigma_ci) ** rock.a / 2
    for stress in (0.0, 3.0, 90.0, 2500.0):
        highest = np.sqrt((radius**2 - (stress - minor - radius) ** 2).max())
        assert rock.shear_strength(np.array([stress]))[0] == pytest.approx(highest, rel=1e-4)
    assert rock.unconfined_strength == pytest.approx(rock.sigma_ci * rock.s**rock.a, rel=1e-3)


def test_hoek_browns_constants_match_hammah_and_others():
    rock = HoekBrown(30_000, 5, 2, 0)
    assert (rock.mb, rock.s, rock.a) == pytest.approx((0.067, 2.6e-5, 0.619), rel=5e-3)


def test_losing_cohesion_takes_off_the_strength_at_zero_stress():
    stress = np.array([0.0, 60.0])
    assert Power(12, 20, 2).factored(0, 1).shear_strength(stress) == pytest.approx([0, 24 - 12])
