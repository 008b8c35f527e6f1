import json
import math
from dataclasses import replace
from statistics import NormalDist

import numpy as np
import pytest

from support.qgis_app import core, refusal, rows, run
from support.qgis_sites import UTM, feature_layer, text_file

from slopecorridor.algorithms.reading.records import Record  # isort: skip

STRATA = "name,unit_weight,cohesion,friction_angle,friction_angle_sd\n<b>sand,20,0,33,2.5\n"
GRADIENTS = (0.2, 0.44, 0.44, 0.68)
QUICK = {"SEARCH": "circular", "MIN_DEPTH": 0, "WORKERS": 1}


def banks(east, north):
    return 100 + np.clip(east - 5, 0, 20) * np.array(GRADIENTS)[np.clip(np.round(north / 10), 0, 3).astype(int)]


def sections(site, strata=STRATA):
    job = site.job(ROAD=site.road([(0, 0), (0, 30)]), DEM=site.dem(banks, name="banks.tif"), STRATA_ROWS=None)
    return run("analysecorridor", **job | QUICK, STRATA=text_file(site.folder, "strata.csv", strata), SPACING=10)[
        "OUTPUT"
    ]


def test_sand_banks_from_the_table_to_the_map_and_the_report(site, tmp_path):
    path = tmp_path / "chances.gpkg"
    outputs = {"OUTPUT": str(path), "INVESTIGATE": "TEMPORARY_OUTPUT"}
    done = run("probabilityoffailure", SECTIONS=sections(site), **QUICK, **outputs)
    found = rows(done["OUTPUT"])
    assert (found[0]["probability_basis"], found[0]["flags"]) == ("upper bound", "no-sample-fails")
    failing = NormalDist(33, 2.5).cdf(math.degrees(math.atan(0.68)))
    assert found[3]["probability_of_failure"] == pytest.approx(failing, abs=0.003)
    assert found[3]["driver"] == "friction_angle of <b>sand"

    first, second = rows(done["INVESTIGATE"])
    adequate = 1 - NormalDist(33, 2.5).cdf(math.degrees(math.atan(1.5 * 0.44)))
    assert (first["ch_from"], first["ch_to"], second["chainage"]) == (5, 25, 30)
    assert first["chance_of_change"] == pytest.approx(adequate, abs=0.01)

    layer, context, labels = core.QgsVectorLayer(done["OUTPUT"]), core.QgsExpressionContext(), []
    for feature in layer.getFeatures():
        context.setFeature(feature)
        rules = layer.renderer().rootRule().children()
        labels += [rule.label() for rule in rules if core.QgsExpression(rule.filterExpression()).evaluate(context)]
    assert labels == ["Probability under 1%"] * 3 + ["Probability 25% or more"]

    run("report", SECTIONS=done["OUTPUT"], REPORT=str(tmp_path / "report.html"), WORKERS=1)
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert all(text in page for text in ("Where to investigate", "under 0.15%", "friction angle of &lt;b&gt;sand"))


def test_there_is_no_default_scatter(site):
    plain = sections(site, "name,unit_weight,cohesion,friction_angle\nsand,20,0,33\n")
    assert "No input has scatter" in refusal("probabilityoffailure", SECTIONS=plain, **QUICK)


def test_a_line_tried_beside_the_section_is_sampled_too(site):
    """Down the fall line the sand slopes at 1 in 2. Its layer is made to keep the gentler, square line."""
    job = site.job(DEM=site.dem(lambda east, north: 0.4 * east + 0.3 * north, name="skew.tif"), STRATA_ROWS=None)
    strata = text_file(site.folder, "strata.csv", STRATA.replace("33", "29"))
    layer = run("analysecorridor", **job | QUICK, STRATA=strata, SPACING=1000, HALF_WIDTH=30)["OUTPUT"]
    feature = next(layer.getFeatures())
    kept = Record.from_feature(feature)
    square = replace(kept.others[0], others=(replace(kept, others=()),))
    for name in ("x_start", "skew", "open_ends", "model", "result", "other_line"):
        feature[name] = square.values()[name]
    feature.setGeometry(core.QgsGeometry(core.QgsLineString(*square.points.T.tolist())))
    with core.edit(layer):
        layer.updateFeature(feature)
    found = rows(run("probabilityoffailure", SECTIONS=layer, **QUICK)["OUTPUT"])[0]
    assert not found["skew"]
    failing = NormalDist(29, 2.5).cdf(math.degrees(math.atan(0.5)))
    assert found["probability_of_failure"] == pytest.approx(failing, abs=0.005)

    marks = feature_layer("Point", UTM, [site.to_map([(0, found["chainage"])], UTM)], state=["failed"])
    (row,) = rows(run("backanalyse", SECTIONS=layer, OBSERVED=marks, VARY="friction_angle", **QUICK)["OUTPUT"])
    assert row["friction_angle"] == pytest.approx(math.degrees(math.atan(0.5)), abs=0.1)

    with core.edit(layer):
        feature["other_line"] = feature["other_line"].replace("ground", "grund")
        layer.updateFeature(feature)
    (found,) = rows(run("probabilityoffailure", SECTIONS=layer, **QUICK)["OUTPUT"])
    assert found["probability_of_failure"] is None
    assert "a line through this point of the road cannot be solved" in found["status"]


def test_a_section_whose_ground_stops_short_gets_no_probability(site):
    dem = site.dem(lambda east, north: np.clip(east - 18, 0, None), name="short.tif", reach=26)
    strata = text_file(
        site.folder, "strata.csv", "name,unit_weight,cohesion,friction_angle,cohesion_sd\nclay,20,40,20,2"
    )
    job = site.job(ROAD=site.road([(0, -2), (0, 2)]), DEM=dem, STRATA_ROWS=None)
    layer = run("analysecorridor", **job | QUICK, STRATA=strata, SPACING=1000)["OUTPUT"]
    found = rows(run("probabilityoffailure", SECTIONS=layer, **QUICK)["OUTPUT"])[0]
    assert (found["probability_of_failure"], found["rating_at_means"]) == (None, None)
    assert "the ground data stops on the right" in found["status"]


def test_a_case_with_partial_factors_is_sampled_without_them(site):
    cases = text_file(site.folder, "cases.csv", "name,water,target\nstorm DA3,saturated,1.25\n")
    found = rows(run("probabilityoffailure", SECTIONS=sections(site), LOAD_CASE_TABLE=cases, **QUICK)["OUTPUT"])[0]
    assert (found["load_case"], found["target"]) == ("storm", 1.5)
    assert found["fs"] == pytest.approx((1 - 9.81 / 20) * math.tan(math.radians(33)) / 0.2, rel=0.01)


@pytest.mark.parametrize(("level", "is_flagged"), [(105, False), (344.5, True)])
def test_a_datum_in_feet_that_is_taken_for_metres_is_flagged(site, tmp_path, level, is_flagged):
    text = f"name,unit_weight,c,phi,cohesion_gradient,Datum level\nclay,19,20,0,2,{level}\n"
    strata = text_file(tmp_path, "clay.csv", text)
    job = site.job(STRATA_ROWS=None, STRATA=strata, SPACING=1000, SEARCH="circular", WORKERS=1)
    row = rows(run("analysecorridor", **job)["OUTPUT"])[0]
    assert json.loads(row["model"])["materials"]["clay"]["gradient_datum"] == level
    assert ("datum-over-ground" in row["flags"]) == is_flagged
    assert (row["rating"] == "not analysed") == is_flagged
    assert ("check that level's unit" in row["status"]) == is_flagged
