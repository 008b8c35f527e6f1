import numpy as np
import pytest

from slopecorridor.engine.model.section import Pile, Reinforcement
from slopecorridor.engine.site.supports.placing import Cut, place
from slopecorridor.engine.site.supports.sets import Rows, SupportSet

# A bank 6 m high on the left. On the right a cutting 5 m high, a field, and a hill.
GROUND = np.array([[-40, 94], [-16, 94], [-4, 100], [4, 100], [9, 105], [30, 105], [40, 115]], dtype=float).T
NAIL = Reinforcement((0, 0), (8, -2), 100, 20)


def placed(members, side=1, ground=GROUND, chainage=50, drift=0.0, more=()):
    kind = "piles" if isinstance(members, Pile) else "nails"
    sets = [SupportSet(2, "", kind, None, *ends, side, members) for ends in ((0, 60), *more)]
    return place(sets, Cut(ground, chainage, (chainage - 5, chainage + 5), drift))


def ends(found):
    return [(*item.head, *item.tail) for item in found.reinforcement]


def test_nails_climb_a_cutting_and_stop_at_its_crest():
    found = placed(Rows(NAIL, 1, 4, 2))
    assert ends(found) == [(5, 101, 13, 99), (7, 103, 15, 101), (9, 105, 17, 103)]
    assert [item.text for item in found.findings] == [
        "The face here has room for 3 of the 4 rows of the nails of row 2 on the right."
    ]


@pytest.mark.parametrize("sign", [1, -1])
def test_nails_in_a_bank_point_under_the_road(sign):
    ground = (GROUND * [[sign], [1]])[:, ::sign]
    found = placed(Rows(NAIL, -7, 3, 3), -sign, ground)
    assert ends(found) == [(-6 * sign, 99, 2 * sign, 97), (-12 * sign, 96, -4 * sign, 94)]


def test_a_nail_ends_where_it_comes_out_of_a_ridge():
    ridge = np.array([[-9, 0], [4, 0], [7, 6], [10, 0], [20, 0]], dtype=float).T
    ((*_, x, z),) = ends(placed(Rows(NAIL, 4, 1, 0), ground=ridge))
    assert (x, z) == pytest.approx((58 / 7, 24 / 7), abs=0.1)


def test_piles_keep_their_distance_from_the_road_on_a_section_that_is_askew():
    assert placed(Pile(8, -10, 50), -1).piles == [Pile(-8, 88, 50)]
    assert placed(Pile(8, -10, 50), -1, drift=0.6).piles == [Pile(-10, 87, 50)]


@pytest.mark.parametrize(
    ("members", "where", "reason"),
    [
        (Rows(NAIL, 1, 2, 2), {"side": -1}, "no face"),
        (Rows(NAIL, 1, 2, 2), {"chainage": 58}, "end within the stretch"),
        (Pile(45, -10, 50), {}, "beyond its end"),
        (Pile(16, -10, 50), {"drift": 0.6}, "askew"),
    ],
)
def test_what_may_not_be_there_is_left_out_and_named(members, where, reason):
    found = placed(members, **where)
    assert (found.reinforcement, found.piles) == ([], [])
    assert reason in found.findings[0].text


def test_ranges_that_meet_leave_no_gap():
    assert len(placed(Pile(8, -10, 50), chainage=58, more=[(60, 90)]).piles) == 1
