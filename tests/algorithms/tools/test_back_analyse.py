import json

import numpy as np
import pytest

from support.qgis_app import refusal, rows, run
from support.qgis_sites import UTM, feature_layer
from support.sections import document, factor, soil

# Height and gradient at each 10 m: low and steep, or high and gentle, so that c and φ can be told apart.
BANKS = [(4.7, 1.5), (5.7, 1.5), (16, 0.66), (16, 0.72)]
TRUTH = (8, 23)
QUICK = {"SEARCH": "circular", "WORKERS": 1}


def banks(east, north):
    height, gradient = np.array(BANKS)[np.clip(np.round(north / 10), 0, 3).astype(int)].T
    return 100 + np.clip((east - 5) * gradient, 0, height)


@pytest.fixture
def sections(site):
    job = site.job(
        ROAD=site.road([(0, 0), (0, 30)]),
        DEM=site.dem(banks, name="banks.tif"),
        STRATA_ROWS=["clay", "", 20, 30, 10, "", ""],
    )
    return run("analysecorridor", **job, SPACING=10, HALF_WIDTH=50, SEARCH="circular")["OUTPUT"]


def marks(site, states, kind="Point", crs=UTM, east=10):
    shapes = [
        [(east, 10 * i + step) for step in ((1,) if kind == "Point" else (-3, 3))] for i in range(len(states))
    ]
    return feature_layer(kind, crs, [site.to_map(shape, crs) for shape in shapes], State=states)


def test_known_strengths_are_recovered_as_a_strata_table(site, sections, tmp_path):
    grounds = [json.loads(row["model"])["ground"] for row in rows(sections)]
    states = ["Failed" if factor(document(ground, [soil(*TRUTH)])) < 1 else "standing" for ground in grounds]
    assert states == ["standing", "Failed"] * 2
    observed, chart = marks(site, states, crs="EPSG:4326"), tmp_path / "fit.svg"
    table = run("backanalyse", SECTIONS=sections, OBSERVED=observed, CHART=str(chart), **QUICK)["OUTPUT"]
    (row,) = rows(table)
    assert (row["cohesion"], row["friction_angle"]) == pytest.approx(TRUTH, abs=1.5)
    assert "c and φ of clay" in chart.read_text(encoding="utf-8")
    job = site.job(
        ROAD=site.road([(0, 0), (0, 30)]), DEM=site.dem(banks, name="banks.tif"), STRATA_ROWS=None, STRATA=table
    )
    again = rows(run("analysecorridor", **job, SPACING=10, HALF_WIDTH=50, SEARCH="circular")["OUTPUT"])
    assert [item["fs"] < 1 for item in again] == [False, True] * 2


def test_nothing_fits_where_the_lower_of_two_banks_failed(site, sections, log):
    observed = marks(site, ["failed", "standing"], "LineString")
    (row,) = rows(
        run("backanalyse", log, SECTIONS=sections, OBSERVED=observed, VARY="cohesion", **QUICK)["OUTPUT"]
    )
    assert "Nothing fits: ground weak enough for “Section 1" in log.warnings
    assert (row["cohesion"], row["friction_angle"]) == (None, 10)


def test_a_mark_is_for_its_own_side(site, sections, log):
    run("backanalyse", log, SECTIONS=sections, OBSERVED=marks(site, ["failed"], east=-20), VARY="ru", **QUICK)
    assert "(left) would stand whatever" in log.warnings


@pytest.mark.parametrize(
    ("state", "east", "given", "message"),
    [
        ("maybe", 10, {}, "must be failed or standing"),
        ("failed", 500, {}, "none lies on"),
        ("failed", 10, {"MATERIAL": "cley"}, "clay"),
    ],
)
def test_faulty_observations_are_refused(site, sections, state, east, given, message):
    assert message in refusal("backanalyse", SECTIONS=sections, OBSERVED=marks(site, [state], east=east), **given)
