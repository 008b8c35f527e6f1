import json

import numpy as np
import pytest

from support.qgis_app import core, gdal, refusal, rows, run
from support.qgis_sites import ACADS_BISHOP, ACADS_SOIL, CENTRE, UTM, acads, line_layer, text_file

PLAN = np.array([(east, north) for east in range(-45, 46, 5) for north in range(-15, 16, 5)], float)
GROUND = np.column_stack([PLAN, acads(*PLAN.T)])


def pnez(folder, points, header=""):
    lines = (f"{i},{north:.4f},{east:.4f},{z:.4f}\n" for i, (east, north, z) in enumerate(points, 1))
    return text_file(folder, "survey.csv", header + "".join(lines))


def factor(road, **ground):
    (row,) = rows(
        run("analysecorridor", ROAD=road, STRATA_ROWS=ACADS_SOIL, SPACING=99, WORKERS=1, **ground)["OUTPUT"]
    )
    assert json.loads(row["model"])["ground"][0] == pytest.approx([-40, 100], abs=0.002)
    return row["fs"]


def test_the_coordinate_system_tells_the_northing_from_the_easting(site, log):
    path = pnez(site.folder, np.add(GROUND, (*CENTRE, 0)))
    points = run("importsurvey", log, INPUT=path, CRS=UTM)["OUTPUT"]
    assert "The northing comes first" in log.infos
    assert factor(site.road(), POINTS=points) == pytest.approx(ACADS_BISHOP, rel=0.01)
    assert "PNEZD or PENZD" in refusal("importsurvey", INPUT=path)
    assert "seem to be swapped" in refusal("importsurvey", INPUT=path, CRS=UTM, COLUMNS="PENZD")


@pytest.mark.parametrize(
    ("header", "height_unit", "options"),
    [("", 0.3048, {"COLUMNS": "PNEZD", "XY_UNIT": "ft"}), ("P,N (ft),E (ft),Z (m)\n", 1, {})],
)
def test_a_site_grid_in_feet_keeps_its_unit_in_a_saved_file(tmp_path, header, height_unit, options):
    path = pnez(tmp_path, GROUND / (0.3048, 0.3048, height_unit), header)
    points = run("importsurvey", INPUT=path, OUTPUT=str(tmp_path / "points.gpkg"), **options)["OUTPUT"]
    road = line_layer("LINESTRING(0 0,0 20)", crs=None)
    assert factor(road, POINTS=points) == pytest.approx(ACADS_BISHOP, rel=0.01)


def test_a_unit_that_contradicts_the_file_is_refused(tmp_path):
    path = pnez(tmp_path, GROUND, "P,N,E,Z (m)\n")
    assert "heights are in metres, but feet were chosen" in refusal("importsurvey", INPUT=path, Z_UNIT="ft")


def test_a_workbook_gives_the_same_points(tmp_path):
    gdal.VectorTranslate(workbook := str(tmp_path / "survey.xlsx"), pnez(tmp_path, GROUND, "Pt,N,E,RL\n"))
    assert [row["points"][0] for row in rows(run("importsurvey", INPUT=workbook)["OUTPUT"])] == list(
        map(tuple, GROUND)
    )


def test_break_lines_keep_a_landxml_surfaces_own_triangles(site):
    corners = [(east, north) for east in (-60, 5, 25, 60) for north in (-50, 50)]
    points = "".join(
        f'<P id="{i}">{north + CENTRE[1]} {east + CENTRE[0]} {acads(east, north)}</P>'
        for i, (east, north) in enumerate(corners, 1)
    )
    faces = "".join(f"<F>{i} {i + 1} {i + 2}</F>" for i in range(1, 7))
    surface = f"<Surface><Definition><Pnts>{points}</Pnts><Faces>{faces}</Faces></Definition></Surface>"
    path = text_file(site.folder, "tin.xml", f'<LandXML><CoordinateSystem epsgCode="32632"/>{surface}</LandXML>')
    lines = run("importsurvey", INPUT=path, BREAK_LINES="TEMPORARY_OUTPUT")["BREAK_LINES"]
    assert lines.crs() == core.QgsCoordinateReferenceSystem(UTM)
    assert factor(site.road(), CONTOURS=lines) == pytest.approx(ACADS_BISHOP, rel=0.01)


@pytest.mark.parametrize("is_cancelled", [False, True])
def test_a_failed_or_cancelled_import_leaves_nothing_and_changes_nothing(tmp_path, log, is_cancelled):
    path = pnez(tmp_path, GROUND, "P,N,E,Z\n" + ("" if is_cancelled else "1,2,3,x4\n"))
    before = (tmp_path / "survey.csv").read_bytes()
    if is_cancelled:
        log.cancel()
    message = refusal("importsurvey", log, INPUT=path, OUTPUT=str(tmp_path / "points.gpkg"))
    assert ("Cancelled" if is_cancelled else "row 2, column 4") in message
    assert "would overwrite the input" in refusal("importsurvey", INPUT=path, OUTPUT=path)
    assert {file.name: file.read_bytes() for file in tmp_path.iterdir()} == {"survey.csv": before}


def test_x_is_not_taken_for_the_easting_on_a_grid_where_it_is_north(tmp_path, log):
    path = text_file(tmp_path, "points.csv", "No,X,Y,Z\n1,-35100.25,-6100.5,30.1\n")
    assert "In EPSG:6677, X is the northing" in refusal("importsurvey", INPUT=path, CRS="EPSG:6677")
    (row,) = rows(run("importsurvey", log, INPUT=path, CRS="EPSG:6677", COLUMNS="PNEZD")["OUTPUT"])
    assert (row["points"], log.warnings) == ([(-6100.5, -35100.25, 30.1)], "")
    path = text_file(tmp_path, "points.csv", "No,X,Y,Z\n1,5400000,3500000,300\n")
    assert rows(run("importsurvey", INPUT=path, CRS="EPSG:31467")["OUTPUT"])[0]["points"] == [(3.5e6, 5.4e6, 300)]
