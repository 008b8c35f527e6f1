import json
import math

import numpy as np
import pytest
from scipy.stats import linregress

from support.qgis_app import refusal, rows, run
from support.qgis_sites import text_file
from support.shared import shared

READINGS = "Soil;σn (kg/cm²);τ (kg/cm²);Residual (kPa)\n$x$;0,5;0,35;20\n$x$;1;0,6;40\n$x$;2;1,1;80\nsand;1;0,7;\n"


def test_each_soil_gets_a_row_that_the_strata_table_takes(site, log):
    chart = site.folder / "fit.svg"
    layer = run("fitstrength", log, READINGS=text_file(site.folder, "t.csv", READINGS), CHART=str(chart))["OUTPUT"]
    assert "sand cannot be fitted" in log.warnings
    assert ">$x$<" in chart.read_text(encoding="utf-8")
    assert rows(layer)[1]["cohesion"] is None
    layer.dataProvider().deleteFeatures([2])
    job = site.job(STRATA_ROWS=None, STRATA=layer, SPACING=99)
    assert "column 'unit_weight': is empty" in refusal("analysecorridor", **job)
    layer.dataProvider().changeAttributeValues({1: {layer.fields().lookupField("unit_weight"): 19}})
    material = json.loads(rows(run("analysecorridor", **job)["OUTPUT"])[0]["model"])["materials"]["$x$"]
    assert (material["cohesion"], material["friction_angle"]) == pytest.approx((9.80665, 26.565), abs=1e-3)


def test_the_residual_strength_through_the_origin(tmp_path):
    path = text_file(tmp_path, "t.csv", READINGS)
    (row,) = rows(run("fitstrength", READINGS=path, STRENGTH="residual", MODEL="friction-only")["OUTPUT"])
    assert (row["cohesion"], row["friction_angle"]) == pytest.approx(
        (0, math.degrees(math.atan(40 / 98.0665))), abs=1e-3
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("normal,shear\n0.5,0.3\n1,0.6\n", "too small for kPa"),
        ("normal (psf),shear\n500,300\n1000,600\n", "put it in both headings"),
        ("normal,load\n50,30\n", "has no column for shear_stress"),
        ("normal,shear\n50,30\n", "needs readings at 2 or more"),
    ],
)
def test_bad_readings_are_refused_with_their_cause(tmp_path, text, message):
    assert message in refusal("fitstrength", READINGS=text_file(tmp_path, "t.csv", text))


def test_a_real_shear_box_test_is_fitted_from_its_ags_file():
    tests = run(
        "importboreholes", INPUT=str(shared("data/boreholes/glenelly_road.ags")), SHEAR_TESTS="TEMPORARY_OUTPUT"
    )
    (row,) = rows(run("fitstrength", READINGS=tests["SHEAR_TESTS"])["OUTPUT"])
    normal, shear = zip(*((test["normal_stress"], test["shear_stress"]) for test in rows(tests["SHEAR_TESTS"])))
    line = linregress(normal, shear)
    assert (row["cohesion"], math.tan(math.radians(row["friction_angle"]))) == pytest.approx(
        (line.intercept, line.slope), rel=1e-4
    )
    # The laboratory's own line, in the group SHBG, is 9 kPa and 33°. It was not drawn by least squares.
    assert row["friction_angle"] == pytest.approx(33, abs=1)


def test_the_scatter_is_the_standard_error_of_the_fit(tmp_path):
    normal, shear = (50, 100, 150, 200, 250), (41, 64, 99, 118, 155)
    text = "normal,shear\n" + "".join(f"{a},{b}\n" for a, b in zip(normal, shear))
    (row,) = rows(run("fitstrength", READINGS=text_file(tmp_path, "t.csv", text))["OUTPUT"])
    line = linregress(normal, shear)
    expected = (line.intercept_stderr, math.degrees(line.stderr / (1 + line.slope**2)), -150 / math.sqrt(27_500))
    assert (row["cohesion_sd"], row["friction_angle_sd"], row["correlation"]) == pytest.approx(expected, rel=1e-3)


def test_a_power_law_has_the_scatter_of_its_curve_where_that_is_least_sure(tmp_path):
    from scipy.optimize import curve_fit

    def curve(stress, c0, sigma_t, m):
        return c0 * (1 + stress / sigma_t) ** (1 / m)

    normal = np.repeat([25.0, 50, 100, 200], 3)
    shear = curve(normal, 20, 15, 1.6) + np.random.default_rng(4).normal(0, 2, 12)
    text = "normal_stress,shear_stress\n" + "".join(f"{a},{b}\n" for a, b in zip(normal, shear))
    (row,) = rows(run("fitstrength", READINGS=text_file(tmp_path, "t.csv", text), MODEL="power")["OUTPUT"])
    best, covariance = curve_fit(curve, normal, shear, (20, 15, 1.6))
    rates = np.array([curve(25, *(best + step)) / curve(25, *best) - 1 for step in 1e-6 * np.eye(3)]) / 1e-6
    assert row["c0_sd"] / row["c0"] == pytest.approx(math.sqrt(rates @ covariance @ rates), rel=0.01)
