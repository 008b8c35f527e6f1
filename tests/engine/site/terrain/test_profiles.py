import numpy as np
import pytest

from slopecorridor.engine.model.errors import InputError
from slopecorridor.engine.model.finding import texts
from slopecorridor.engine.site.road.axis import Axis
from slopecorridor.engine.site.road.frames import ScaledFrame
from slopecorridor.engine.site.terrain.profiles import sample_profile

AXIS = Axis.through(np.array([[-40.0, 0], [40, 0]]), ScaledFrame())


def slope_with_void(start, end):
    return lambda points: np.where((points[:, 0] > start) & (points[:, 0] < end), np.nan, 100 + points[:, 0] / 2)


def test_a_profile_is_sampled_at_half_the_resolution():
    profile = sample_profile(AXIS, slope_with_void(99, 100), 1.0)
    assert profile.offsets.tolist() == (np.arange(-80, 81) / 2).tolist()
    assert profile.heights == pytest.approx(100 + profile.offsets / 2)
    assert profile.findings == ()


def test_a_void_cuts_the_profile_and_is_not_bridged():
    profile = sample_profile(AXIS, slope_with_void(-30, -25), 1.0)
    assert profile.offsets[[0, -1]].tolist() == [-25, 40]
    assert texts(profile.findings) == ("Cut short at 25 m of 40 m on the left, where the ground data stops.",)


@pytest.mark.parametrize(
    ("void", "reason"),
    [
        ((-1, 1), "at the centreline"),
        ((6, 99), "only 6 m of the 40 m on the right"),
        ((-99, 99), "along the section"),
    ],
)
def test_too_little_ground_is_refused(void, reason):
    with pytest.raises(InputError, match=reason):
        sample_profile(AXIS, slope_with_void(*void), 1.0)


@pytest.mark.parametrize(
    ("angle", "gradient", "flagged"), [(20, 0.5, False), (40, 0.5, True), (90, 0.5, True), (90, 0.05, False)]
)
def test_the_angle_to_the_fall_line_is_flagged_where_it_matters(angle, gradient, flagged):
    uphill = gradient * np.array([np.cos(np.radians(angle)), np.sin(np.radians(angle))])
    warnings = texts(sample_profile(AXIS, lambda points: 100 + points @ uphill, 1.0).findings)
    assert [f"{angle}° off the fall line" in warning for warning in warnings] == [True] * flagged


def test_the_two_sides_of_a_valley_do_not_cancel():
    assert (
        sample_profile(AXIS, lambda points: 100 + np.abs(points) @ (0.6, 0) + points[:, 1] / 10, 1.0).findings
        == ()
    )


def test_a_bent_line_is_refused():
    with pytest.raises(InputError, match="not straight"):
        Axis.through(np.array([[0.0, 0], [10, 3], [20, 0]]), ScaledFrame())


def test_an_edited_line_is_centred_again_on_its_road():
    centred = AXIS.centred_on(np.array([[10.0, -5], [14, 5]]))
    assert (centred.start, centred.end) == pytest.approx((-52, 28))
    assert AXIS.centred_on(np.array([[0.0, 3], [0, 9]])) is None
