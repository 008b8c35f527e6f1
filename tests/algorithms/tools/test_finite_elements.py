import numpy as np
import pytest

from slopecorridor.engine.methods.strength_reduction import collapse
from support.qgis_app import Log, refusal, rows, run

SAND = ["sand", "", 20, 0, 35, "", ""]


def rising_bank(east, north):
    """10 m high, and steeper northward: 1 in 2 at chainage 20."""
    return 100 + np.clip((east - 5) / (3 - north / 20), 0, 10)


def analysed(site, **changes):
    return run("analysecorridor", **site.job(DEM=site.dem(rising_bank, name="bank.tif"), **changes))["OUTPUT"]


def test_the_worst_section_is_checked_in_its_worst_case(site, log, tmp_path):
    sections = analysed(site, LOAD_CASES="site,dry")
    outputs = {"OUTPUT": str(tmp_path / "checked.gpkg"), "CHARTS": str(tmp_path / "charts")}
    (row,) = rows(run("strengthreduction", log, SECTIONS=sections, WORST=1, WORKERS=1, **outputs)["OUTPUT"])
    before = rows(sections)[-1]
    assert (row["chainage"], row["checked_case"], row["earlier_fs"]) == (20, "site", before["fs_site"])
    # ACADS 1(a), whose referee's answer is 1.00.
    assert (row["reduction_fs"], row["spencer_fs"]) == pytest.approx((1, 1), abs=0.02)
    assert (row["fs"], row["rating"]) == (min(before["fs"], row["reduction_fs"]), "unstable")
    assert "bishop gave 0.98" in log.infos
    assert log.progress() > 90
    assert len(list((tmp_path / "charts").glob("*.png"))) == 1
    run("report", SECTIONS=outputs["OUTPUT"], REPORT=str(tmp_path / "report.html"), WORKERS=1)
    assert "strength-reduction" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_a_check_that_finds_no_factor_leaves_no_pass(site, monkeypatch):
    monkeypatch.setattr(collapse, "_MAX_ITERATIONS", 1)
    sections = analysed(site, STRATA_ROWS=SAND, LOAD_CASES="crack", TARGET=1.2)
    checked = rows(run("strengthreduction", SECTIONS=sections, WORST=0, WORKERS=1)["OUTPUT"])
    assert {row["rating"] for row in rows(sections)} == {"adequate"}
    assert [(row["chainage"], row["rating"], row["fs"]) for row in checked] == [
        (chainage, "not analysed", None) for chainage in (20, 10, 0)
    ]
    assert "did not converge" in checked[0]["status"]


def test_cancelling_stops_the_check_within_a_section(site):
    class Cancelling(Log):
        def setProgress(self, value):  # noqa: N802
            raise AssertionError("the section was finished")

    sections, log = analysed(site), Cancelling()
    answers = iter([False] * 20)
    log.isCanceled = lambda: next(answers, True)
    assert "Cancelled" in refusal("strengthreduction", log, SECTIONS=sections, WORST=1, WORKERS=1)


def test_sections_with_no_factor_are_refused(site):
    level = run("analysecorridor", **site.job(DEM=site.dem(lambda east, north: 0 * east + 5, name="level.tif")))[
        "OUTPUT"
    ]
    assert "none of them has a factor" in refusal("strengthreduction", SECTIONS=level)


def test_seepage_and_the_log_spiral_along_a_road(site, tmp_path):
    strata = tmp_path / "strata.csv"
    strata.write_text("name,unit_weight,cohesion,friction_angle,permeability,kh/kv\nclay,20,20,25,1e-7,3\n")
    job = site.job(SPACING=1000, STRATA=str(strata), STRATA_ROWS=None, METHODS="bishop,log-spiral", KH=0.1)
    found = {}
    for seepage in ("none", "saturated"):
        done = run(
            "analysecorridor", **job, LOAD_CASES="site,seismic", SEEPAGE=seepage, SURFACES="TEMPORARY_OUTPUT"
        )
        slips = (row for row in rows(done["SURFACES"]) if row["side"] == "right")
        found[seepage] = {(row["load_case"], row["method"]): row for row in slips}
    assert len(found["saturated"]) == 4
    for key, wet in found["saturated"].items():
        assert wet["fs"] < 0.8 * found["none"][key]["fs"]
        # The water flows down through the slip, so it presses less than still water would.
        assert 0 < wet["equivalent_ru"] < 9.81 / 20
        assert 1e-8 < wet["discharge"] < 1e-5
        assert (wet["gravity_factor"] is None) == (wet["method"] == "bishop")


def test_unconfined_seepage_with_no_water_table_is_not_analysed(site):
    row = rows(run("analysecorridor", **site.job(SPACING=1000, SEEPAGE="unconfined"))["OUTPUT"])[0]
    assert (row["rating"], row["fs"]) == ("not analysed", None)
    assert "no water table" in row["status"]
