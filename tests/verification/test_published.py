import pytest

from support.published import checks_in, problem, published_checks
from support.sections import result
from support.shared import shared


@pytest.mark.parametrize("check", published_checks(), ids=str)
def test_published_value(check):
    fs = check.run().fs
    assert check.holds(fs), f"{fs} is outside {check.check['accept']}"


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
    assert "thin layer seam is lower, at 1.01" in result(doc, along_seams=False).warnings[0]
