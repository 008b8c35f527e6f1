import pytest

from support.qgis_app import Log, core, processing, rows
from support.qgis_sites import ACADS_BISHOP, UTM, line_layer


@pytest.fixture
def strata(tmp_path):
    (tmp_path / "strata.csv").write_text("name;unit_weight;cohesion;friction_angle\nfill;20;3;19,6\n")
    return str(tmp_path / "strata.csv")


def test_contours_to_a_rated_road(site, strata, project):
    levels = [(-60, 99.99), *((5 + 2 * rise, 100 + rise) for rise in range(11)), (60, 110.01)]
    lines = [(site.to_map([(east, -60), (east, 80)], UTM), z) for east, z in levels]
    texts = [f"LINESTRINGZ({','.join(f'{x} {y} {z}' for x, y in ends)})" for ends, z in lines]
    job = {"ROAD": site.road(), "CONTOURS": line_layer(*texts, kind="LineStringZ"), "STRATA": strata}
    outputs = {
        f"analysesections:{name}": core.QgsProcessing.TEMPORARY_OUTPUT for name in ("Sections", "Road rating")
    }
    processing.runAndLoadResults("slopecorridor:Contours to a rated road", {**job, **outputs}, feedback=Log())
    (rating,) = project.mapLayersByName("Road rating")
    assert [row["fs"] for row in rows(rating)] == pytest.approx([ACADS_BISHOP] * 3, rel=0.01)
    assert rating.renderer().type() == "RuleRenderer"


def test_analyse_design_walls_and_report(site, strata, tmp_path):
    job = {"ROAD": site.road([(0, 0), (0, 8)]), "DEM": site.job()["DEM"], "STRATA": strata, "TARGET": 1.3}
    outputs = {
        "analysecorridor:Sections": str(tmp_path / "sections.gpkg"),
        "analysecorridor:Road rating": str(tmp_path / "road.gpkg"),
        "designwalls:Walls": str(tmp_path / "walls.gpkg"),
        "report:Report": str(tmp_path / "report.html"),
    }
    processing.run("slopecorridor:Analyse, design walls and report", {**job, **outputs}, feedback=Log())
    walls = rows(tmp_path / "walls.gpkg")
    assert [row["fs_before"] for row in walls] == pytest.approx([ACADS_BISHOP] * 2, rel=0.01)
    assert all(row["fs_after"] >= row["target"] == 1.3 for row in walls)
    report = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert f"add up to {sum(row['cost'] for row in walls):,.0f}" in report
