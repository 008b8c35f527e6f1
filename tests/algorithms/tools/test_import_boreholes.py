import csv
from pathlib import Path

import pytest

from support.qgis_app import gdal, refusal, rows, run
from support.qgis_sites import ACADS_BISHOP, UTM, feature_layer, text_file

AGS = """"GROUP","ABBR"
"HEADING","ABBR_HDNG","ABBR_CODE","ABBR_DESC"
"DATA","GEOL_LEG","102","Made ground"
"DATA","GEOL_LEG","203","Sandy clay"

"GROUP","LOCA"
"HEADING","LOCA_ID","LOCA_NATE","LOCA_NATN","LOCA_GREF","LOCA_GL"
"UNIT","","m","m","","m"
"TYPE","ID","2DP","2DP","PA","2DP"
"DATA","BH1","400010.50","300020.25","OSGB","52.30"
"DATA","BH2","400060.00","300025.00","OSGB","54.00"
"DATA","TP9","","","",""

"GROUP","GEOL"
"HEADING","LOCA_ID","GEOL_TOP","GEOL_BASE","GEOL_DESC","GEOL_LEG"
"UNIT","","m","m","",""
"DATA","BH1","1.20","6.00","Firm, ""blue"" sandy CLAY","203"
"DATA","BH1","0.00","1.20","MADE GROUND: brick","102"
"DATA","BH2","0.00","4.50","Stiff CLAY","203"
"DATA","TP9","0.00","1.00","Stiff CLAY","203"

"GROUP","WSTG"
"HEADING","LOCA_ID","WSTG_DPTH"
"UNIT","","m"
"DATA","BH1","4.00"

"GROUP","WSTD"
"HEADING","LOCA_ID","WSTG_DPTH","WSTD_NMIN","WSTD_POST"
"UNIT","","m","min","m"
"DATA","BH1","4.00","20","3.10"
"DATA","BH2","4.00","20","Dry"

"GROUP","MOND"
"HEADING","LOCA_ID","MOND_TYPE","MOND_RDNG","MOND_UNIT"
"DATA","BH1","WDEP","2.50","m"
"DATA","BH2","TEMP","1.00","degC"

"GROUP","SHBT"
"HEADING","LOCA_ID","SAMP_TOP","SHBT_NORM","SHBT_PEAK","SHBT_RES"
"UNIT","","m","kPa","MPa","kPa"
"DATA","BH1","2.00","50","0.035",""
"""
COLLARS = "Hole ID,Easting,Northing,RL,Depth to water\nBH1,400010.5,300020.25,52.3,2.5\nBH2,400060,300025,54,\n"
INTERVALS = "Hole ID,From,To,Soil\nbh1,0,1.2,Made ground\nBH1,1.2,6,Sandy clay\nBH2,0,4.5,Sandy clay\n"
EXPECTED = [
    ["BH1", 52.3, 2.5, 0, 1.2, "Made ground", 400010.5, 300020.25],
    ["BH1", 52.3, 2.5, 1.2, 6, "Sandy clay", 400010.5, 300020.25],
    ["BH2", 54, None, 0, 4.5, "Sandy clay", 400060, 300025],
]


def logs(layer):
    keys = ("borehole", "ground_level", "water_depth", "top_depth", "bottom_depth", "stratum")
    return [[*(row[key] for key in keys), *row["points"][0][:2]] for row in rows(layer)]


def tables(folder, collars=COLLARS, intervals=INTERVALS):
    return {
        "COLLARS": text_file(folder, "collars.csv", collars),
        "INTERVALS": text_file(folder, "logs.csv", intervals),
    }


def test_an_ags_file_gives_logs_water_and_shear_tests(tmp_path, log):
    result = run(
        "importboreholes", log, INPUT=text_file(tmp_path, "site.ags", AGS), SHEAR_TESTS="TEMPORARY_OUTPUT"
    )
    assert (logs(result["OUTPUT"]), result["OUTPUT"].crs().authid()) == (EXPECTED, "EPSG:27700")
    assert rows(result["OUTPUT"])[1]["description"] == 'Firm, "blue" sandy CLAY'
    assert list(rows(result["SHEAR_TESTS"])[0].values()) == ["BH1", 2, "Sandy clay", 50, 35, None, []]
    assert log.warnings == "site.ags, group LOCA: left out for having no coordinates: TP9.\n"


def test_strata_may_be_named_by_their_principal_soil(tmp_path):
    layer = run("importboreholes", INPUT=text_file(tmp_path, "site.ags", AGS), STRATUM_NAMES="principal-soil")[
        "OUTPUT"
    ]
    assert [row["stratum"] for row in rows(layer)] == ["MADE GROUND", "CLAY", "CLAY"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('"**PROJ"\n"*PROJ_ID"\n', "has no locations"),
        (COLLARS, "is not an AGS file"),
        (AGS[:-12], "group SHBT, row 41: is not a DATA row"),
        (AGS.replace('"4.50"', '"deep"'), "group GEOL, row 19, column 'GEOL_BASE (m)': 'deep' is not a number"),
        (AGS.replace('brick","102"', 'brick","102'), "row 18: a quote is not closed"),
    ],
)
def test_a_bad_ags_file_is_refused_with_its_cause(tmp_path, text, message):
    assert message in refusal("importboreholes", INPUT=text_file(tmp_path, "site.ags", text))


def test_tables_sheets_and_a_point_layer_give_the_same_logs(tmp_path):
    given = tables(tmp_path)
    assert logs(layer := run("importboreholes", **given, CRS="EPSG:27700")["OUTPUT"]) == EXPECTED
    assert logs(run("importboreholes", COLLARS=layer)["OUTPUT"]) == EXPECTED
    workbook = str(tmp_path / "site.xlsx")
    gdal.VectorTranslate(workbook, given["COLLARS"])
    gdal.VectorTranslate(workbook, given["INTERVALS"], accessMode="update")
    assert logs(run("importboreholes", COLLARS=workbook, INTERVALS=workbook)["OUTPUT"]) == EXPECTED
    points = feature_layer("Point", UTM, [(5e5, 5e6), (5e5, 5.1e6)], name=["BH1", "BH2"])
    layer = run("importboreholes", COLLARS=points, INTERVALS=given["INTERVALS"])["OUTPUT"]
    assert (logs(layer)[2], layer.crs().authid()) == (["BH2", None, None, 0, 4.5, "Sandy clay", 5e5, 5.1e6], UTM)


def test_depths_in_feet_come_out_in_metres(tmp_path, log):
    first = logs(run("importboreholes", log, **tables(tmp_path), XY_UNIT="ft")["OUTPUT"])[0]
    assert first[1:5] == pytest.approx([52.3 * 0.3048, 0.762, 0, 0.36576])
    assert first[6:] == [400010.5, 300020.25]
    assert "levels and depths are taken as feet" in log.warnings


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (
            {"intervals": INTERVALS.upper().replace("BH", "B-")},
            "logs.csv: no log is among the collars; spell their names alike: 'B-1', 'B-2'",
        ),
        ({"intervals": INTERVALS.replace("0,4.5", "54,49.5")}, "give depths under the ground, not levels"),
        (
            {"collars": COLLARS.replace(",2.5", ",49.8")},
            "the depth under the ground instead, which would be 2.5 m",
        ),
        ({"collars": COLLARS + "BH1,400000,300000,50,\n"}, "'BH1' is given at two places"),
        ({"collars": COLLARS.replace("Depth to water", "Water level")}, "could be a depth or a level"),
        ({"collars": COLLARS + "".join(f"H{i},{i},5,5,\n" for i in range(2000))}, "from 1 to 2,000 boreholes"),
    ],
)
def test_bad_tables_are_refused_with_their_cause(tmp_path, change, message):
    assert message in refusal("importboreholes", **tables(tmp_path, **change))


def test_the_template_lists_the_logged_strata_as_text(tmp_path):
    given = tables(tmp_path, intervals=INTERVALS.replace("Made ground", "=1+1"))
    path = run("importboreholes", **given, STRATA_TEMPLATE=str(tmp_path / "strata.csv"))["STRATA_TEMPLATE"]
    lines = list(csv.reader(Path(path).read_text(encoding="utf-8-sig").splitlines()))
    assert [line[0] for line in lines[:3]] == ["name", "'=1+1", "Sandy clay"]


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "ods"])
def test_the_blank_template_is_refused_until_it_is_filled_in(site, log, suffix):
    path = run("stratatemplate", OUTPUT=str(site.folder / f"strata.{suffix}"))["OUTPUT"]
    job = site.job(STRATA_ROWS=None, STRATA=path, SPACING=99)
    assert "rows of layers under its header, and has 0" in refusal("analysecorridor", **job)
    if suffix != "csv":
        job["STRATA"] = str(site.folder / "saved.csv")
        gdal.VectorTranslate(job["STRATA"], path)
    with Path(job["STRATA"]).open("a", encoding="utf-8") as file:
        file.write("fill,,20,3,19.6\n")
    assert rows(run("analysecorridor", log, **job)["OUTPUT"])[0]["fs"] == pytest.approx(ACADS_BISHOP, rel=0.01)
    assert log.warnings == ""


def test_boreholes_in_a_shared_geopackage_do_not_take_the_place_of_sections(tmp_path):
    package = str(tmp_path / "site.gpkg")
    result = run(
        "importboreholes", INPUT=text_file(tmp_path, "site.ags", AGS), OUTPUT=package, SHEAR_TESTS=package
    )
    assert result["OUTPUT"].endswith("layername=boreholes")
    assert logs(result["OUTPUT"]) == EXPECTED


@pytest.mark.parametrize(
    ("change", "labelled", "bare", "expected"),
    [
        ({"collars": COLLARS.replace("RL", "RL (ft)")}, "'RL (ft)'", "'To' in logs.csv", [15.94104, 2.5, 0, 1.2]),
        ({"collars": COLLARS.replace(",2.5", ",2.5 ft")}, "'Depth to water'", "'RL'", [52.3, 0.762, 0, 1.2]),
        (
            {"intervals": INTERVALS.replace("From,To", "From (cm),To (cm)").replace(",6,", ",600,")},
            "'From (cm)'",
            "'Depth to water' in collars.csv",
            [52.3, 2.5, 0, 0.012],
        ),
    ],
)
def test_one_columns_unit_does_not_spread_to_another(tmp_path, change, labelled, bare, expected):
    given = tables(tmp_path, **change)
    has_unit, has_none = refusal("importboreholes", **given).split("but not for")
    assert labelled in has_unit
    assert bare in has_none
    assert logs(run("importboreholes", **given, Z_UNIT="m")["OUTPUT"])[0][1:5] == pytest.approx(expected)


def test_metres_in_one_heading_are_ambiguous_only_on_a_plan_in_feet(tmp_path):
    given = tables(tmp_path, collars=COLLARS.replace("RL", "RL (m)"))
    assert logs(run("importboreholes", **given)["OUTPUT"]) == EXPECTED
    assert "A unit is given for 'RL (m)'" in refusal("importboreholes", **given, XY_UNIT="ft")


def test_an_ags_column_with_no_unit_does_not_take_anothers(tmp_path):
    text = AGS.replace('"m","m","","m"', '"m","m","","ft"').replace(
        '"UNIT","","m","m","",""', '"UNIT","","","","",""'
    )
    path = text_file(tmp_path, "site.ags", text)
    assert "but not for 'GEOL_TOP'" in refusal("importboreholes", INPUT=path)
    first = logs(run("importboreholes", INPUT=path, Z_UNIT="m")["OUTPUT"])[0]
    assert first[1:5] == pytest.approx([52.3 * 0.3048, 2.5, 0, 1.2])


def test_the_vertical_crs_of_a_collar_layer_gives_the_unit_of_depths(tmp_path):
    points = feature_layer("Point", "EPSG:2926", [(1.3e6, 2e5), (1.3e6, 2.1e5)], name=["BH1", "BH2"])
    flat, path = run("native:savefeatures", INPUT=points)["OUTPUT"], str(tmp_path / "collars.gpkg")
    gdal.VectorTranslate(path, flat, dstSRS="EPSG:2926+5703", reproject=False)
    assert (
        logs(run("importboreholes", COLLARS=path, INTERVALS=tables(tmp_path)["INTERVALS"])["OUTPUT"])[0][4] == 1.2
    )


@pytest.mark.parametrize("word", ["dry", "Dry at 4.5 m", "N/E", "not encountered"])
def test_a_dry_hole_has_no_water_depth(tmp_path, word):
    assert (
        logs(run("importboreholes", **tables(tmp_path, COLLARS.replace("54,", f"54,{word}")))["OUTPUT"])
        == EXPECTED
    )


def test_a_log_with_no_collar_is_named_and_the_rest_are_read(tmp_path, log):
    given = tables(tmp_path, intervals=INTERVALS + "BH1A,0,2,Peat\n")
    assert logs(run("importboreholes", log, **given)["OUTPUT"]) == EXPECTED
    assert "not being among the collars: 'BH1A'" in log.warnings


def test_collars_may_have_a_total_depth_and_degrees_beside_their_grid(tmp_path):
    header, *lines = COLLARS.splitlines()
    collars = "\n".join([f"{header},Depth,Latitude (deg),Longitude", *(f"{line},6,52.6,-2" for line in lines)])
    intervals = INTERVALS.replace("From,To", "depth_top_m,depth_bottom_m")
    assert logs(run("importboreholes", **tables(tmp_path, collars, intervals))["OUTPUT"]) == EXPECTED
