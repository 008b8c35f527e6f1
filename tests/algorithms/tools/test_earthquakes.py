import math

import pytest

from support.qgis_app import core, refusal, rows, run
from support.shaking import burst


def sections(site, friction):
    strata = ["sand", "", 20, 0, friction, "", ""]
    return run("analysecorridor", **site.job(SPACING=1000, STRATA_ROWS=strata))["OUTPUT"]


def label_of_first(path):
    layer = core.QgsVectorLayer(str(path))
    context = core.QgsExpressionContext()
    context.setFeature(next(layer.getFeatures()))
    rules = layer.renderer().rootRule().children()
    return [rule.label() for rule in rules if core.QgsExpression(rule.filterExpression()).evaluate(context)]


def test_sand_under_a_pulse(site, tmp_path):
    lines = [f"{i / 1000},{-0.25 * (i < 500)}" for i in range(2500)]
    (tmp_path / "pulse.csv").write_text("\n".join(["time (s),acceleration (g)", *lines]))
    earthquake = {"MOTION": str(tmp_path / "pulse.csv"), "PGA": 0.5, "MAGNITUDE": 7, "KH": 0.3, "MIN_DEPTH": 0}
    outputs = {"OUTPUT": str(tmp_path / "moved.gpkg"), "CHARTS": str(tmp_path / "charts")}
    row = rows(run("seismicdisplacement", SECTIONS=sections(site, 35), **earthquake, **outputs)["OUTPUT"])[0]
    ky = math.tan(math.radians(35) - math.atan(0.5))
    assert (row["ky"], row["displacement_normal"]) == pytest.approx((ky, 0), abs=2e-3)
    assert row["displacement"] == pytest.approx(0.5 * 9.80665 * 0.25 * (0.5 - ky) / (2 * ky), rel=0.02)
    assert (row["settlement_check"], row["warnings"]) == ("over the limit", None)
    assert label_of_first(tmp_path / "moved.gpkg") == ["Moves over 1 m"]
    assert list((tmp_path / "charts").glob("*.png"))


def test_only_the_worst_section_is_shaken_by_finite_elements(site, tmp_path):
    (tmp_path / "strata.csv").write_text(
        "name,unit_weight,cohesion,friction_angle,Vs (km/s),Damping (%),Poisson's ratio\nsand,20,0,35,15,5,0.3\n"
    )
    job = site.job(SPACING=10, STRATA=str(tmp_path / "strata.csv"), STRATA_ROWS=None, SEARCH="circular")
    analysed, motion = run("analysecorridor", **job)["OUTPUT"], burst()
    lines = [f"{i / 100},{value}" for i, value in enumerate(motion.acceleration)]
    (tmp_path / "burst.csv").write_text("\n".join(["time (s),acceleration (g)", *lines]))
    given = {"MOTION": str(tmp_path / "burst.csv"), "RESPONSE": "finite-element", "WORST": 1, "MIN_DEPTH": 0}
    done = run(
        "seismicdisplacement", SECTIONS=analysed, SEARCH="circular", CHARTS=str(tmp_path / "charts"), **given
    )
    (row,) = rows(done["OUTPUT"])
    assert len(rows(analysed)) > 1
    exact = math.tan(math.radians(35)) / math.tan(math.atan(0.5) + math.atan(motion.peak))
    assert (row["period"], row["kmax"], row["fs_min"]) == pytest.approx((40 / 15000, motion.peak, exact), rel=0.02)
    assert (row["response"], len(list((tmp_path / "charts").glob("*.png")))) == ("finite-element", 1)


def test_with_no_record_the_estimates_style_the_map(site, tmp_path):
    path = tmp_path / "moved.gpkg"
    given = {"MAGNITUDE": 7, "PGA": 0.74, "MIN_DEPTH": 0, "OUTPUT": str(path)}
    row = rows(run("seismicdisplacement", SECTIONS=sections(site, 35), **given)["OUTPUT"])[0]
    ratio = math.tan(math.radians(35) - math.atan(0.5)) / 0.74
    assert row["jibson"] == pytest.approx(10 ** (0.424 * 7 - 4.71) * (1 - ratio) ** 2.335 / ratio**1.478, rel=0.02)
    assert label_of_first(path) == ["Moves 0.15 to 1 m"]


def test_a_slope_that_fails_unshaken_is_mapped_as_that(site, tmp_path):
    path = tmp_path / "moved.gpkg"
    row = rows(
        run("seismicdisplacement", SECTIONS=sections(site, 20), MAGNITUDE=7, KH=0.1, OUTPUT=str(path))["OUTPUT"]
    )[0]
    assert (row["status"], row["ky"], row["settlement"]) == ("fails with no shaking", None, None)
    assert label_of_first(path) == ["Fails with no shaking"]


@pytest.mark.parametrize(
    ("given", "message"),
    [({"MAGNITUDE": 7}, "needs both"), ({"PGA": 0.3}, "no accelerogram"), ({"MOTION": "x.AT2"}, "x.AT2")],
)
def test_an_incomplete_earthquake_is_refused(site, given, message):
    assert message in refusal("seismicdisplacement", SECTIONS=sections(site, 35), **given)


def test_a_wedge_file(tmp_path):
    (tmp_path / "plane.txt").write_text("1 0 0 0 9.81 0 1\n0 0 0 0 0 -1 0 0\n20 12 20 10 20 -1 0 0\n0 35 0 20\n")
    done = run("analysewedgefile", INPUT=str(tmp_path / "plane.txt"), CHART=str(tmp_path / "plane.png"))
    (row,) = rows(done["OUTPUT"])
    assert (row["weight"], row["fs"]) == pytest.approx((400, math.tan(math.radians(35)) / 0.5))
    assert (tmp_path / "plane.png").exists()


def test_wedges_and_rock_along_a_road(site, tmp_path):
    (tmp_path / "rock.csv").write_text("name,model,unit_weight,c0,sigma_t,m\nclay,power,20,3,8.425,1\n")
    job = site.job(SPACING=1000, STRATA=str(tmp_path / "rock.csv"), STRATA_ROWS=None, METHODS="wedges")
    # With m = 1 this is the soil of ACADS 1(a), whose referee's answer is 1.00.
    assert rows(run("analysecorridor", **job)["OUTPUT"])[0]["fs"] == pytest.approx(1, abs=0.02)
