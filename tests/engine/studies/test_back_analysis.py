import json
import math

import numpy as np
import pytest

from slopecorridor import api
from slopecorridor.cli import main
from slopecorridor.engine.model.load_cases import LoadCase
from slopecorridor.engine.model.result import Options
from slopecorridor.engine.studies.back_analysis.curves import ANGLES, limit_curve
from slopecorridor.engine.studies.back_analysis.fitting import Evidence, fit_one
from slopecorridor.engine.studies.back_analysis.limits import Unknown
from support.sections import BEDROCK, document, factor, lowered, section, soil

STEEP = [[0, 0], [30, 0], [35.7735, 10], [65, 10]]
LONG = [[0, 0], [200, 100]]


def test_the_command_line_finds_taylors_cohesion(tmp_path, capsys):
    (tmp_path / "clay.json").write_text(json.dumps(document(STEEP, [soil(10, 0)])))
    flags = ["--material", "soil0", "--vary", "cohesion", "--to", "1.2", "--json"]
    assert main(["backanalyse", str(tmp_path / "clay.json"), *flags]) == 0
    assert json.loads(capsys.readouterr().out)["value"] == pytest.approx(1.2 * 0.191 * 20 * 10, rel=0.005)


TAN = math.tan(math.radians(35))


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("friction_angle", 26.565),
        ("ru", (1 - 0.5 / TAN) / 1.25),
        ("water_depth", 2 - 40 * (1 - 0.5 / TAN) / 1.25 / 9.81),
    ],
)
def test_an_infinite_slope(key, value):
    given = section(document(LONG, [(soil(0, 35), lowered(LONG, 2)), BEDROCK]))
    assert api.backanalyse(given, "infinite-slope", material="soil0", vary=key).value == pytest.approx(
        value, rel=3e-3
    )


def test_nothing_fits_a_slope_that_stands_with_no_cohesion():
    found = api.backanalyse(section(document(layers=[soil(5, 40)])), material="soil0", vary="cohesion")
    assert found.value is None
    assert found.status.startswith("nothing fits: the factor stays over 1")


@pytest.mark.parametrize(
    ("given", "message"),
    [({"material": "soil"}, "soil0"), ({"material": "soil0", "vary": "gsi"}, "no gsi"), ({}, "material")],
)
def test_what_cannot_be_varied_is_refused(given, message):
    with pytest.raises(api.InputError, match=message):
        api.backanalyse(section(document()), **{"vary": "cohesion", **given})


def test_each_pair_on_the_curve_just_fails():
    curve = limit_curve(section(document()), LoadCase(""), "bishop", Options(), "soil0", None)
    for angle in (3, 12.5, 19, 24):
        pair = soil(float(np.interp(angle, ANGLES, curve)), angle)
        assert factor(document(layers=[pair])) == pytest.approx(1, abs=0.005)
    assert (curve[ANGLES > 27] < 0).all()


def test_more_pore_pressure_is_the_weaker_way():
    failed, stood = (Evidence(name, 0, name == "A", np.array([ru])) for name, ru in (("A", 0.2), ("B", 0.4)))
    assert fit_one([failed, stood], Unknown("clay", "ru")).values == pytest.approx({"ru": 0.3})
    crossed = fit_one([failed._replace(has_failed=False), stood._replace(has_failed=True)], Unknown("clay", "ru"))
    assert "for “B” to fail is too weak for “A”" in crossed.summary
