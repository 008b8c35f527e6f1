import itertools

import numpy as np
import pytest

from slopecorridor.engine.site.road.alignment import Alignment
from slopecorridor.engine.site.road.routes import join_routes


def join(*pieces):
    return join_routes([np.array(piece, dtype=float) for piece in pieces])


def outline(routes):
    return [(route[0].tolist(), route[-1].tolist(), round(Alignment(route).length, 2)) for route in routes]


def test_pieces_in_any_order_with_one_reversed_make_one_route():
    pieces = [[(0, 0), (100, 0)], [(100, 30), (100, 0)], [(100, 30), (100, 90), (20, 90)]]
    for order in itertools.permutations(pieces):
        assert outline(join(*order)) == [([0, 0], [20, 90], 270)]


def test_a_route_runs_the_way_most_of_it_was_drawn():
    assert outline(join([(0, 0), (10, 0)], [(100, 0), (10, 0)])) == [([100, 0], [0, 0], 100)]


@pytest.mark.parametrize(
    "copy",
    [
        [(0, 0), (100, 0)],
        [(0, 0.004), (100, -0.003)],
        [(0, 0), (33, 0), (71, 0), (100, 0)],
        [(60, 0), (20, 0)],
    ],
    ids=["exact", "millimetres off", "other vertices", "a reversed part"],
)
def test_a_duplicate_counts_once(copy):
    (route,) = join([(0, 0), (100, 0)], copy)
    assert route[[0, -1], 0].tolist() == [0, 100]
    assert Alignment(route).length == pytest.approx(100, abs=0.01)


def test_an_overlap_counts_once():
    assert outline(join([(0, 0), (60, 0)], [(40, 0), (100, 0)])) == [([0, 0], [100, 0], 100)]


def test_a_small_gap_is_closed_and_a_large_one_is_not():
    assert outline(join([(0, 0), (50, 0)], [(50.3, 0), (90, 0)])) == [([0, 0], [90, 0], 90)]
    assert len(join([(0, 0), (50, 0)], [(53, 0), (90, 0)])) == 2


def test_at_a_fork_the_route_goes_straightest_on():
    pieces = [[(0, 0), (100, 0)], [(100, 0), (180, 60)], [(100, 0), (150, 0)]]
    for order in itertools.permutations(pieces):
        assert outline(join(*order)) == [([0, 0], [150, 0], 150), ([100, 0], [180, 60], 100)]


def test_a_hairpin_drawn_as_one_piece_is_not_led_off_by_a_side_track():
    routes = join([(0, 0), (100, 0), (20, 60)], [(100, 0), (130, 0)])
    assert outline(routes) == [([0, 0], [20, 60], 200), ([100, 0], [130, 0], 30)]


def test_a_loop_in_pieces_closes():
    (route,) = join([(0, 0), (40, 0), (40, 30)], [(0, 0), (0, 30)], [(40, 30), (0, 30)])
    assert Alignment(route).is_loop
    assert Alignment(route).length == 140


def test_a_road_that_ends_in_a_loop_is_covered_once():
    routes = join([(0, 0), (50, 0), (90, 0), (90, 30), (50, 0)])
    assert sum(Alignment(route).length for route in routes) == 170


def test_pieces_of_no_length_make_no_route():
    assert join([(5, 5), (5, 5)]) == []
