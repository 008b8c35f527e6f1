import pytest

from support.qgis_app import Log, refusal, rows, run
from support.report_page import Page


def test_a_load_cases_own_target_reaches_the_rating_the_stretches_the_remedies_and_the_report(site, tmp_path):
    # With no groundwater, both cases have one factor, of about 1.35.
    job = site.job(SPACING=99, SEARCH="circular", STRATA_ROWS=["fill", "", 20, 6, 24, "", ""], TARGET=1.2)
    job |= {"LOAD_CASES": "site,dry", "STRETCHES": "TEMPORARY_OUTPUT"}
    assert rows(run("analysecorridor", **job)["OUTPUT"])[0]["rating"] == "adequate"
    found = run("analysecorridor", **job, CASE_TARGETS="Dry = 1,45", REPORT=str(tmp_path / "r.html"))
    (section,), (stretch,) = rows(found["OUTPUT"]), rows(found["STRETCHES"])
    assert (section["rating"], section["load_case"], section["target"]) == ("marginal", "dry", 1.45)
    assert stretch["target"] == 1.45
    assert "1.45" in Page(tmp_path / "r.html").rows["stretches-under-target"][1]
    (wall,) = rows(run("designwalls", SECTIONS=found["OUTPUT"], WORKERS=1)["OUTPUT"])
    assert wall["fs_after"] >= wall["target"] == 1.45


@pytest.mark.parametrize(
    ("typed", "fault"),
    [
        ("saturate=1.2", "saturate"),
        ("site 1.2", "as in: saturated=1.2"),
        ("site=1.2x", "as in: saturated=1.2"),
        ("site=0.8", "the factor of site"),
        ("site=1.2; site=1.3", "twice"),
    ],
)
def test_a_mistyped_target_is_refused(site, typed, fault):
    assert fault in refusal("analysecorridor", **site.job(), CASE_TARGETS=typed)


def test_a_target_that_has_no_effect_is_named(site):
    log, job = Log(), site.job(SPACING=99, CIRCLE="5 128 28.5", DESIGN_APPROACH="DA3")
    run("analysecorridor", log, **job, CASE_TARGETS="crack=1.2,site=1.3")
    assert "crack has no effect" in log.warnings
    assert "take the place of the required factor given for site" in log.warnings
