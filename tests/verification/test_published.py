import pytest

from slopecorridor.engine.model.finding import texts
from support.published import checks_in, problem, published_checks
from support.sections import result
from support.shared import shared, shared_files
from support.textbook import textbook_factor


@pytest.mark.parametrize("check", published_checks(), ids=str)
def test_published_value(check):
    fs = check.run().fs
    assert check.holds(fs), f"{fs} is outside {check.check['accept']}"


@pytest.mark.parametrize("path", shared_files("cases"))
def test_the_published_values_that_the_project_does_not_hold(path):
    own = {(str(item), item.check["fs"]) for item in published_checks()}
    for check in (item for item in checks_in(path) if (str(item), item.check["fs"]) not in own):
        fs = check.run().fs
        assert check.holds(fs), f"{check}: {fs} is outside {check.check['accept']}"


@pytest.mark.parametrize("number", range(1, 21))
def test_lidar_section(number):
    (check,) = checks_in(shared(f"sections/lidar_{number:02}.json"))
    found = check.run()
    assert check.holds(found.fs), f"{found.fs} is outside {check.check['accept']}"
    assert found.slip.depth >= check.check["min_depth"]


def test_a_slip_along_the_seam_on_bedrock_counts_or_is_named():
    """Chen and Shao's non-circular minimum, along the seam, is 1.01 to 1.03; the circular one is 1.087."""
    doc = problem("chen_shao_seam")["section"]
    assert 1.0 < result(doc).fs < 1.03
    assert "thin layer seam is lower, at 1.01" in texts(result(doc, along_seams=False).findings)[0]


def test_a_search_that_ends_under_the_published_one_has_found_a_real_slip():
    """ACADS 3 is published at 1.26. A slip along the very bottom of its seam is 4% lower."""
    doc = problem("acads_3_weak_layer")["section"]
    found = result(doc, "morgenstern-price", search="noncircular")
    # The side of a crack is no part of the slip's base.
    base = found.slip.points[: -1 if found.slip.crack_depth else None]
    independent = textbook_factor(doc, base, "morgenstern-price")
    assert found.fs == pytest.approx(independent, rel=1e-3)
    assert found.extras["lambda"] > 0


def test_sloughing_between_geogrids_is_named():
    """Sand at 37° on a face of 1 in 1.25 sloughs at 1.25 tan 37°."""
    warnings = texts(result(problem("duncan_wright_geogrid")["section"]).findings)
    assert any("fall to about 0.94" in warning for warning in warnings)
