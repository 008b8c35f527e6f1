import json
import math

import numpy as np
import pytest

from slopecorridor.engine.fields.infiltration.soaking import Soaking
from slopecorridor.engine.methods.registry import METHODS, solve
from slopecorridor.engine.model.errors import InputError
from slopecorridor.engine.model.load_cases import LoadCase
from slopecorridor.engine.model.result import Options
from slopecorridor.engine.model.section_reading import section_from_json
from slopecorridor.engine.model.section_writing import section_to_json
from support.published import problem
from support.rain_slopes import LOAM, long_slope, long_slope_doc
from support.sections import factor, section

SHEAR = 19 * 2 * math.sin(math.radians(35)) * math.cos(math.radians(35))
DRY = math.tan(math.radians(32)) / math.tan(math.radians(35)) + 4 / SHEAR
CIRCLE = (51.6636, 64.008, 64.008)


def test_suction_counts_only_with_its_angle_and_a_water_table():
    added = 9.8 * 3 * math.tan(math.radians(15)) / SHEAR
    for water, keys, expected in (
        (5, {"suction_angle": 15}, DRY + added),
        (5, {}, DRY),
        (None, {"suction_angle": 15}, DRY),
    ):
        assert factor(long_slope_doc(35, 2, water, **keys), "infinite-slope") == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("method", [name for name in METHODS if not name.startswith("morgenstern")])
def test_every_method_sees_soaked_ground_as_the_saturated_case(method):
    doc = long_slope_doc(30, 2, 2, 8.0, permeability=1e-5, diffusivity=1e-4, unit_weight_sat=21, suction_angle=20)
    soaking, options = Soaking(section(doc)), Options(second_opinions=False)
    (soaked,) = solve(soaking.section_at(soaking.columns.ceiling), method, options)
    (saturated,) = solve(LoadCase("", water="saturated").apply(section(doc)), method, options)
    assert soaked.fs == pytest.approx(saturated.fs, rel=0.015)


def test_the_new_keys_are_stored():
    for given in (
        long_slope(30, 2, 2, permeability=1e-5, retention=LOAM, suction_angle=10, diffusivity=1e-4),
        *(section(problem(name)["section"]) for name in ("suction_ng_shi_61", "drawdown_pumped_storage")),
    ):
        assert section_from_json(section_to_json(given)) == given


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"suction_angle": 40}, "cannot be over the friction_angle"),
        ({"retention": LOAM | {"theta_r": 0.5}}, "theta_r must be under theta_s"),
        ({"retention": LOAM | {"model": "brooks"}}, "unknown model"),
        ({"drawdown_strength": {"angle": 10}}, "intercept"),
    ],
)
def test_bad_keys_are_named(keys, message):
    with pytest.raises(InputError, match=message):
        long_slope(30, 2, 2, **keys)


def test_ground_with_no_drawdown_strength_drains_freely():
    doc = json.loads(json.dumps(problem("drawdown_usace_appendix_g")["section"]))
    del doc["materials"]["fill"]["drawdown_strength"]
    after = doc | {"water": {"table": doc["water"]["drawdown_table"], "unit_weight": doc["water"]["unit_weight"]}}
    assert factor(doc, water="drawdown", circle=CIRCLE) == factor(after, circle=CIRCLE)


def test_with_no_table_for_afterwards_the_pond_empties():
    doc = problem("drawdown_usace_appendix_g")["section"]
    doc["water"]["drawdown_table"] = [[0, 0], [67.6656, 22.5552], [89.7636, 31.3944], [115.824, 31.3944]]
    given = factor(doc, water="drawdown", circle=CIRCLE)
    del doc["water"]["drawdown_table"]
    assert np.isclose(factor(doc, water="drawdown", circle=CIRCLE), given, rtol=1e-3)
    with pytest.raises(InputError, match="cannot do the three stages"):
        factor(doc, "wedges", water="drawdown")
