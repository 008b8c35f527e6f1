import numpy as np
import pytest

from slopecorridor.plugin.section_layer import stations_by_road
from support.qgis_app import core, gdal, refusal, rows, run
from support.qgis_sites import ACADS_BISHOP, UTM, feature_layer, text_file
from support.shared import shared

ORIGIN = np.array([500_000.0, 5_000_000.0])
ALIGNMENT = """<LandXML><Units><Imperial linearUnit="foot"/></Units><Alignments>
<Alignment name="A1" staStart="1000">
<CoordGeom><Line><Start>0 0</Start><End>200 0</End></Line></CoordGeom>
<StaEquation staInternal="1100" staAhead="5000"/></Alignment></Alignments></LandXML>"""


def northward(*ranges, **fields):
    return feature_layer("LineString", UTM, [np.add(ORIGIN, [(0, a), (0, b)]) for a, b in ranges], **fields)


def measured(*lines, **fields):
    shapes = [[(500_000, 5_000_000 + north, m) for north, m in line] for line in lines]
    return feature_layer("LineStringM", UTM, shapes, **fields)


def weak_between(site, first, last):
    rows = f"weak,4,19,1,20,{first},{last}\nclay,,19,15,28,,"
    header = "name,thickness,unit_weight,cohesion,friction_angle,from_chainage,to_chainage"
    return {"STRATA": text_file(site.folder, "strata.csv", f"{header}\n{rows}"), "STRATA_ROWS": None}


def cut(road, log=None, keys=("chainage", "ch_from", "ch_to", "status"), **more):
    found = rows(run("sectionsalongroad", log, **{"ROAD": road, "SPACING": 20, **more})["OUTPUT"])
    return [tuple(row[key] for key in keys) for row in found]


def test_structures_keep_their_chainage_and_end_the_stretches_beside_them():
    pieces = (0, 20), (55, 20), (55, 64), (64, 68), (68, 80)
    road = northward(*pieces, Bridge=["", "yes", "no", "", "N/A"], tunnel=["", "", "", "T", ""])
    assert cut(road) == [
        (0, 0, 10, "ok"),
        (20, 10, 20, "ok"),
        (40, 20, 55, "on a bridge"),
        (60, 55, 64, "ok"),
        (66, 64, 68, "in a tunnel"),
        (80, 68, 80, "ok"),
    ]


def test_a_structure_is_not_rated_in_one_run_or_in_steps(site):
    road = northward((-20, -5), (-5, 5), (5, 20), form=["road", "viaduct", "road"])
    job = site.job(ROAD=road, STRUCTURES="form = 'viaduct'", SPACING=20, SEARCH="circular")
    found = rows(run("analysecorridor", **job)["OUTPUT"])
    assert [row["fs"] for row in found] == [pytest.approx(ACADS_BISHOP, rel=0.01), None, found[0]["fs"]]
    assert (found[1]["status"], found[1]["flags"]) == ("on a structure", "on-structure")
    layer = run("sectionsalongroad", ROAD=road, STRUCTURES=job["STRUCTURES"], SPACING=20)["OUTPUT"]
    layer = run("extractprofiles", SECTIONS=layer, DEM=job["DEM"])["OUTPUT"]
    layer = run("assignstrata", SECTIONS=layer, STRATA_ROWS=job["STRATA_ROWS"])["OUTPUT"]
    assert [row["status"] for row in rows(layer)] == ["ok", "on a structure", "ok"]
    assert "has no field 'knd'" in refusal("sectionsalongroad", ROAD=road, STRUCTURES="knd = 1")


def test_a_bridge_parts_the_stretches_and_is_shown_as_a_bridge(site, log):
    pieces = [(0, 1063), (25, 1038)], [(25, 1038), (45, 1018)], [(63, 1000), (45, 1018)]
    job = site.job(ROAD=measured(*pieces, bridge=["", "yes", ""]), CHAINAGE="measures", SEARCH="circular")
    layers = dict.fromkeys(("STRETCHES", "FOOTPRINTS", "ROAD_RATING"), str(site.folder / "results.gpkg"))
    report = site.folder / "report.html"
    job |= {**weak_between(site, 1012, 1044), **layers, "SPACING": 20, "REPORT": str(report)}
    results = run("analysecorridor", log, **job)
    for name in ("STRETCHES", "FOOTPRINTS"):
        found = [(row, np.array(row["points"])[:, 1] - ORIGIN[1]) for row in rows(results[name])]
        assert sorted((row["ch_from"], row["ch_to"], north.min(), north.max()) for row, north in found) == [
            pytest.approx((1012, 1018, 45, 51)),
            pytest.approx((1038, 1044, 19, 25)),
        ]
    road = core.QgsVectorLayer(results["ROAD_RATING"])
    (bridge,) = road.getFeatures("status = 'on a bridge'")
    assert (bridge["ch_from"], bridge["ch_to"], bridge.geometry().length()) == pytest.approx((1018, 1038, 20))
    context = core.QgsExpressionContext()
    context.setFeature(bridge)
    rules = road.renderer().rootRule().children()
    labels = [rule.label() for rule in rules if core.QgsExpression(rule.filterExpression()).evaluate(context)]
    assert labels == ["Bridge or tunnel (not rated)"]
    assert "bridge or tunnel" in [station.rating for station in stations_by_road(results["OUTPUT"])["Road 1"]]
    assert "not on the ground, and not rated; 20 m of road" in report.read_text(encoding="utf-8")
    assert "Nothing is known of these" not in report.read_text(encoding="utf-8")
    assert "cannot be analysed" not in log.warnings


def test_a_drawn_section_rates_no_part_of_a_bridge(site):
    drawn = feature_layer("LineString", UTM, [np.add(ORIGIN, [(-40, at), (40, at)]) for at in (22, 50)])
    road = northward((0, 25), (25, 45), (45, 60), bridge=["", "yes", ""])
    found = rows(run("analysecorridor", **site.job(ROAD=road, SECTIONS=drawn, SEARCH="circular"))["OUTPUT"])
    assert [(row["ch_from"], row["ch_to"]) for row in found] == [(12, 25), (45, 60)]


@pytest.mark.parametrize("start", [1000, 1003.37])
def test_a_section_on_the_end_of_a_range_has_the_strata_of_the_road_that_it_rates(site, start):
    job = site.job(ROAD=measured([(0, start), (60, start + 60)]), CHAINAGE="measures", SEARCH="circular")
    found = rows(run("analysecorridor", **job | weak_between(site, 1020, 1040), SPACING=20)["OUTPUT"])
    assert [(row["ch_from"], row["ch_to"]) for row in found if "weak" in row["model"]] == [(1020, 1040)]
    assert {row["flags"] for row in found} == {None}


def test_strata_on_a_road_in_feet_must_give_the_unit_of_their_chainages(site):
    job = site.job(ROAD=measured([(0, 0), (30.48, 100)]), CHAINAGE="measures", SEARCH="circular", SPACING=99)
    assert "strata's chainages have no unit" in refusal("analysecorridor", **job | weak_between(site, 10, 20))
    found = rows(run("analysecorridor", **job | weak_between(site, "10 m", "20 m"))["OUTPUT"])
    assert [(row["ch_from"], row["ch_to"]) for row in found if "weak" in row["model"]] == [(10, 20)]


def test_a_measured_bridge_may_be_drawn_over_its_road_and_pieces_may_overlap():
    pieces = [(0, 1000), (52, 1052)], [(25, 1025), (45, 1045)], [(50, 1050), (60, 1060)]
    assert cut(measured(*pieces, bridge=["", "yes", ""]), CHAINAGE="measures") == [
        (1000, 1000, 1010, "ok"),
        (1020, 1010, 1025, "ok"),
        (1040, 1025, 1045, "on a bridge"),
        (1060, 1045, 1060, "ok"),
    ]


@pytest.mark.parametrize(
    "line",
    [
        [(north, round(12 + north / 1000, 2)) for north in range(0, 101, 2)],
        [(0, 12_000), (30, -1e39), (100, 12_100)],
        [(0, 0), (10, 12_010), (30, 0), (40, 0), (100, 12_100)],
    ],
    ids=["rounded kilometres", "a Shapefile's no measure", "an editor's zeros"],
)
def test_measures_may_be_rounded_or_missing(line):
    found = cut(measured(line), CHAINAGE="measures", keys=("chainage", "points"), SPACING=50)
    assert [chainage for chainage, _ in found] == [12_000, 12_050, 12_100]
    assert [points[0][1] - ORIGIN[1] for _, points in found] == pytest.approx([0, 50, 100], abs=5)


def test_measures_may_start_again_from_zero():
    found = cut(measured([(0, 980), (20, 1000), (20, 0), (40, 20), (60, 40)]), CHAINAGE="measures")
    assert [chainage for chainage, *_ in found] == [0, 20, 40, 980, 1000]


def test_a_setting_cannot_follow_a_field():
    road, given = northward((0, 20), width=[15.0]), core.QgsProperty
    for name in ("HALF_WIDTH", "CHAINAGE"):
        assert "cannot follow a field" in refusal(
            "sectionsalongroad", ROAD=road, **{name: given.fromField("width")}
        )
    assert "[HALF_WIDTH]: " in refusal("sectionsalongroad", ROAD=road, HALF_WIDTH=given.fromExpression("3 *"))
    assert set(cut(road, keys=["x_start"], HALF_WIDTH=given.fromExpression("3 * 5"))) == {(-15,)}


def test_openstreetmaps_other_tags_mark_structures():
    road = northward((0, 20), other_tags=['"layer"=>"-1","tunnel"=>"yes"'])
    assert set(cut(road, keys=["status"])) == {("in a tunnel",)}
    assert set(cut(road, keys=["status"], STRUCTURES="false")) == {("ok",)}


def test_the_chainage_runs_across_a_gap_between_ends_that_face_each_other(log):
    found = cut(northward((0, 20), (60, 80)), log, keys=("road", "chainage", "status"))
    assert [item[1:] for item in found if item[2] != "ok"] == [(40, "in a gap of its line")]
    assert found[-1] == ("Road 1", 80, "ok")
    assert "from chainage 20.0 to 60.0 m" in log.infos
    far = northward((0, 20), (320, 340), ref=["A1", "A1"])
    assert (cut(far)[-1][0], cut(far, ROAD_FIELD="ref")[-1][0]) == (20, 340)


@pytest.mark.parametrize("unit", [1, 1000, 0.3048, 1609.344])
def test_measures_that_fall_turn_the_route_round(unit):
    found = cut(
        measured([(0, 12_445 / unit), (50, 12_395 / unit)]), CHAINAGE="measures", keys=("chainage", "points")
    )
    assert [chainage for chainage, _ in found] == [12_400, 12_420, 12_440]
    # Facing south, the left is east.
    assert found[0][1][0][:2] == pytest.approx((500_040, 5_000_045))


def test_calibrated_measures_place_the_sections_and_pieces_join_in_any_order():
    road = measured([(44, 140), (60, 160)], [(0, 100), (11, 100), (22, 120), (44, 140)])
    found = cut(road, CHAINAGE="measures", keys=("chainage", "road", "points"), FROM_CHAINAGE=110)
    assert [(chainage, road, points[0][1] - ORIGIN[1]) for chainage, road, points in found] == [
        (120, "Road 1", 22),
        (140, "Road 1", 44),
        (160, "Road 1", 60),
    ]


def test_measures_are_never_passed_over_or_guessed_in_silence(log):
    cut(measured([(0, 500), (50, 550)]), log)
    assert "M values are not used" in log.warnings
    assert "have no M values" in refusal("sectionsalongroad", ROAD=northward((0, 20)), CHAINAGE="measures")
    assert "not a chainage" in refusal("sectionsalongroad", ROAD=measured([(0, 0), (50, 1)]), CHAINAGE="measures")


def test_an_imported_alignment_keeps_its_stations_through_an_equation(tmp_path):
    given = {"INPUT": text_file(tmp_path, "a.xml", ALIGNMENT), "OUTPUT": str(tmp_path / "a.gpkg")}
    path = run("importalignment", **given)["OUTPUT"]
    (feature,) = core.QgsVectorLayer(path).getFeatures()
    assert [point.m() for point in feature.geometry().vertices()] == [1000, 1100, 5000, 5100]
    found = cut(path, CHAINAGE="measures", SPACING=15.24, keys=("road", "chainage"))
    assert found == [("A1", pytest.approx(feet * 0.3048)) for feet in (1000, 1050, 1100, 5000, 5050, 5100)]
    assert "importalignment" in refusal("sectionsalongroad", ROAD=given["INPUT"])


@pytest.mark.parametrize("suffix", ["gpx", "kml", "gpkg"])
def test_the_only_line_layer_of_a_file_is_the_road(site, suffix):
    drawn, path = run("native:savefeatures", INPUT=site.road())["OUTPUT"], str(site.folder / f"road.{suffix}")
    if suffix == "gpkg":
        run("native:savefeatures", INPUT=feature_layer("Point", UTM, [ORIGIN]), OUTPUT=path)
    mode = "update" if suffix == "gpkg" else None
    gdal.VectorTranslate(path, drawn, dstSRS="EPSG:4326", accessMode=mode, layerName="line")
    assert cut(path, keys=["chainage"]) == [(0,), (20,)]


def test_real_alignments_have_their_stated_lengths_and_run_through_to_factors(site):
    path = str(shared("data/survey/subdivision.xml"))
    layer = run("importalignment", INPUT=path)["OUTPUT"]
    stated = [773.5798, 811.3510, 631.5633, 971.7351, 7494.1736, 1390.3128]
    assert [feature.geometry().length() for feature in layer.getFeatures()] == pytest.approx(stated, abs=0.002)
    lines = run("importsurvey", INPUT=path, SURFACE="EG", BREAK_LINES="TEMPORARY_OUTPUT")["BREAK_LINES"]
    job = site.job(ROAD=layer, DEM=None, CONTOURS=lines, CHAINAGE="measures", SEARCH="circular")
    found = rows(run("analysecorridor", **job, FROM_CHAINAGE=200, TO_CHAINAGE=200, HALF_WIDTH=40)["OUTPUT"])
    # At 200 m, mainst is inside one large triangle.
    assert {row["road"] for row in found if row["fs"]} == {"1stave", "2ndave", "4thave", "loop", "mainst"}
