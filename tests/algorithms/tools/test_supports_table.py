import json

import pytest

from support.qgis_app import Log, refusal, rows, run
from support.qgis_sites import ACADS_BISHOP, text_file
from support.sections import document, factor, soil

HEADER = "kind,side,from_chainage,to_chainage,height,rows,row_spacing,spacing,length,inclination"
NAILS = f"{HEADER},tensile_capacity,plate_capacity,pullout\nnails,right,12,17,1,4,2.5,2,15,0,200,100,40\n"


def test_nails_hold_their_own_range_of_the_road_and_no_more(site):
    table, log = text_file(site.folder, "n.csv", NAILS + "nails,left,900,950,1,,,2,9,0,200,100,40\n"), Log()
    found = rows(run("analysecorridor", log, **site.job(SUPPORTS=table, SEARCH=0, MIN_DEPTH=1))["OUTPUT"])
    assert [(row["ch_from"], row["ch_to"]) for row in found] == [(0, 5), (5, 12), (12, 17), (17, 20)]
    nail = {"tensile_capacity": 100, "plate_capacity": 50, "pullout": 20, "passive": True}
    nails = [nail | {"head": [5 + 2 * z, z], "tail": [20 + 2 * z, z]} for z in (1, 3.5, 6, 8.5)]
    by_hand = document([[-40, 0], [5, 0], [25, 10], [40, 10]], [soil(3, 19.6)], reinforcement=nails)
    expected = [ACADS_BISHOP, ACADS_BISHOP, factor(by_hand, min_depth=1), ACADS_BISHOP]
    assert [row["fs"] for row in found] == pytest.approx(expected, rel=0.01)
    assert expected[2] > 1.2
    assert "No section has these supports, so no rating allows for them: nails of row 3" in log.warnings


def test_one_roads_supports_never_hold_up_another(site):
    job = site.job(ROAD=site.road([(0, 0), (0, 20)], [(-25, 40), (-25, 60)]), SPACING=20)
    assert "column named road" in refusal(
        "analysecorridor", **job, SUPPORTS=text_file(site.folder, "n.csv", NAILS)
    )
    lines = run("sectionsalongroad", ROAD=job["ROAD"], SPACING=20)["OUTPUT"]
    step = {"SECTIONS": run("extractprofiles", SECTIONS=lines, DEM=job["DEM"])["OUTPUT"]}
    step["STRATA_ROWS"] = job["STRATA_ROWS"]
    assert "column named road" in refusal("assignstrata", **step, SUPPORTS=text_file(site.folder, "n.csv", NAILS))
    piles = "road,kind,side,from,to,offset,spacing,length,shear_capacity\nroad 2,piles,R,0,25,15,2,9,300\n"
    found = rows(run("assignstrata", **step, SUPPORTS=text_file(site.folder, "p.csv", piles))["OUTPUT"])
    pile = {"x": 15, "tip": pytest.approx(96, abs=0.01), "shear_capacity": 150, "passive": True}
    assert [json.loads(row["model"]).get("piles") for row in found] == [None, None, [pile], [pile]]
