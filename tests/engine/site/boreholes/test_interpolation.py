import numpy as np
import pytest

from slopecorridor.engine.model.errors import InputError
from slopecorridor.engine.site.boreholes.interpolation import LoggedBeds
from slopecorridor.engine.site.boreholes.kriging import Kriged, distances_between
from slopecorridor.engine.site.boreholes.logs import Borehole, Interval, continuous

RANKS = {"fill": 0, "sand": 1, "clay": 2, "rock": 3}


def hole(x, *log, y=0):
    bottoms = log[1::2]
    return Borehole(f"BH{x}", (x, y), intervals=tuple(map(Interval, (0, *bottoms), bottoms, log[::2])))


def model(*holes):
    return LoggedBeds(holes, np.array([item.place for item in holes], float), RANKS, by_level=False)


def column(beds, x, y=0):
    found = beds.along(distances_between(np.array([[x, y]], float), beds.places))
    return [
        item for name, bottom in found for item in ([name] if bottom is None else [name, round(-bottom[0], 6)])
    ]


def test_along_a_row_kriging_is_linear_interpolation():
    x, values, at = np.array([0.0, 30, 45, 200]), np.array([2.0, 7, 1, 4]), np.linspace(-50, 260, 32)
    places, points = np.outer(x, (0.6, 0.8)), np.outer(at, (0.6, 0.8))
    found = Kriged(distances_between(places, places), values)(distances_between(points, places))
    assert found == pytest.approx(np.interp(at, x, values))


def test_a_lens_splits_its_stratum_and_thins_out():
    beds = model(hole(0, "clay", 2, "sand", 4, "clay", 9, "rock", 10), hole(100, "clay", 7, "rock", 8))
    assert column(beds, 100) == ["clay", 7, "rock"]
    _, top, sand, bottom, _, rockhead, _ = column(beds, 50)
    assert (sand, bottom - top, rockhead) == ("sand", pytest.approx(1), 8)


def test_a_shallow_pit_does_not_lift_the_rock():
    beds = model(hole(0, "clay", 8, "rock", 9), hole(50, "clay", 2), hole(100, "clay", 6, "rock", 9))
    assert column(beds, 50) == ["clay", 7, "rock"]
    assert not beds.ends_early.any()


def test_a_deep_hole_that_found_no_rock_pushes_it_down_and_no_rock_lies_over_its_soil():
    beds = model(hole(0, "fill", 1, "rock", 3), hole(100, "fill", 1, "sand", 11))
    assert column(beds, 50) == ["fill", 1, "sand", 6, "rock"]
    assert beds.ends_early.tolist() == [False, True]


def test_every_log_is_honoured_at_its_own_place():
    random = np.random.default_rng(7)
    holes = []
    for x, y in random.uniform(0, 300, (25, 2)):
        log = zip(random.choice(["fill", "sand", "clay"], 6), np.cumsum(random.integers(1, 5, 6)).tolist())
        holes.append(continuous(hole(x, *(item for pair in log for item in pair), y=y))[0])
    beds = model(*holes)
    for item in holes:
        logged = [value for interval in item.intervals for value in (interval.stratum, interval.bottom)]
        found = column(beds, *item.place)
        assert found[: len(logged) - 1] == logged[:-1]
        assert len(found) < len(logged) or found[len(logged) - 1] >= logged[-1] - 0.01


def test_of_two_holes_at_one_place_the_deeper_holds():
    beds = model(hole(0, "fill", 1), hole(0.1, "fill", 2, "clay", 9))
    assert (column(beds, 0), beds.repeats) == (["fill", 2, "clay"], ["BH0"])


def test_a_gap_is_filled_from_above_and_an_overlap_is_refused():
    log = (Interval(0.2, 1, "fill"), Interval(2, 3, "clay"), Interval(3, 5, "CLAY"))
    mended, has_gaps = continuous(Borehole("A", (0, 0), intervals=log))
    assert (mended.intervals, has_gaps) == ((Interval(0, 2, "fill"), Interval(2, 5, "clay")), True)
    with pytest.raises(InputError, match="borehole A, at a depth of 4 m: overlaps"):
        continuous(Borehole("A", (0, 0), intervals=(*log, Interval(4, 6, "sand"))))


def test_where_no_log_orders_two_strata_their_depths_do():
    holes = [hole(0, "top", 1, "clay", 3, "gravel", 12), hole(100, "top", 1, "sand", 3)]
    ranks = dict.fromkeys(("clay", "gravel", "sand", "top"), 0)
    beds = LoggedBeds(holes, np.array([item.place for item in holes], float), ranks, by_level=False)
    assert column(beds, 50) == ["top", 1, "clay", 2, "sand", 3, "gravel"]
