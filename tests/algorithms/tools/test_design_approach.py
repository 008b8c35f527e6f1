import pytest

from support.qgis_app import refusal, rows, run
from support.qgis_sites import text_file


def first(site, **given):
    return rows(run("analysecorridor", **site.job(SPACING=1000, SEARCH="circular", **given))["OUTPUT"])[0]


@pytest.mark.parametrize(("given", "reduced"), [((10, 30), (8, 24.7913)), ((42, 0), (30, 0))])
def test_the_check_is_that_of_reduced_strengths_and_raised_traffic(site, given, reduced):
    checked = first(site, STRATA_ROWS=["soil", "", 20, *given, "", ""], TRAFFIC_LOAD=20, DESIGN_APPROACH="DA3")
    by_hand = first(site, STRATA_ROWS=["soil", "", 20, *reduced, "", ""], TRAFFIC_LOAD=26)
    assert (checked["load_case"], checked["target"]) == ("site DA3", 1.25)
    assert checked["fs"] / 1.25 == pytest.approx(by_hand["fs"], rel=2e-3)


def test_the_factors_can_be_edited_and_are_applied_once(site, tmp_path):
    stored = text_file(tmp_path, "cases.csv", "name,target,variable_load_factor\nsite DA2,1.485,1.11\n")
    edited = ["DA2", 1.2, 1.5, 1, 1, 1, "1,5"]
    row = first(site, DESIGN_APPROACH="DA2", DESIGN_FACTORS=edited, LOAD_CASE_TABLE=stored)
    assert (row["load_case"], row["target"]) == ("site DA2", 1.8)


@pytest.mark.parametrize(
    ("cells", "message"),
    [(["DA3", 1, 1.3, 0.8, 1, 1, 1], "tan φ of DA3 must be from 1"), (["DA2", 1, 1, 1, 1, 1, 1], "row named DA3")],
)
def test_faulty_factors_are_refused(site, cells, message):
    assert message in refusal("analysecorridor", **site.job(DESIGN_APPROACH="DA3", DESIGN_FACTORS=cells))
