import re

import numpy as np
import pytest

from slopecorridor.engine.site.road.alignment import Alignment
from slopecorridor.engine.site.road.stations import section_lines, station_chainages, with_ground_changes


def even_lines(route, spacing, *rest):
    return section_lines(route, with_ground_changes(route, station_chainages(route, spacing), []), *rest)


def straight(length):
    return Alignment(np.array([[0.0, 0], [length, 0]]))


def arc(radius, degrees):
    angles = np.radians(np.linspace(0, degrees, 721))
    return Alignment((radius * np.column_stack([np.cos(angles), np.sin(angles)])).round(9))


@pytest.mark.parametrize(
    ("length", "chainages"),
    [(30, [0, 10, 20, 30]), (34, [0, 10, 20, 30]), (36, [0, 10, 20, 30, 36]), (4, [0]), (7, [0, 7])],
)
def test_the_end_gets_a_section_when_over_half_a_spacing_is_left(length, chainages):
    lines = list(even_lines(straight(length), 10, 40))
    assert [line.chainage for line in lines] == chainages
    assert sum(Alignment(line.stretch).length for line in lines) == pytest.approx(length)


def test_a_section_runs_from_left_to_right_and_stands_for_the_road_around_it():
    line = list(even_lines(straight(30), 10, 40))[1]
    assert line.ends == pytest.approx(np.array([[10, 40], [10, -40]]))
    assert (line.from_chainage, line.to_chainage, line.findings) == (5, 15, ())


def test_a_loop_has_no_second_section_at_its_start():
    square = Alignment(np.array([[0.0, 0], [20, 0], [20, 20], [0, 20], [0, 0]]))
    assert [line.chainage for line in even_lines(square, 20, 5)] == [0, 20, 40, 60]


@pytest.mark.parametrize("degrees", [120, 360])
def test_sections_on_a_circle_are_radial_to_its_very_ends(degrees):
    for line in even_lines(arc(50, degrees), 10, 20):
        assert np.hypot(*line.ends.T) == pytest.approx([30, 70], abs=0.01)
        assert line.findings == ()


def test_gps_jitter_does_not_swing_the_sections():
    x = np.arange(0, 301, 2.0)
    track = Alignment(np.column_stack([x, np.random.default_rng(1).uniform(-0.7, 0.7, len(x))]))
    raw = np.degrees(np.abs(np.arctan(np.diff(track.points[:, 1]) / 2))).max()
    swing = np.degrees(np.abs(np.arcsin(track.tangents(np.arange(10, 290.0))[:, 1]))).max()
    assert raw > 25
    assert swing < 6


def test_sections_that_cross_inside_a_hairpin_say_where():
    for line in even_lines(arc(15, 180), 10, 40):
        # They all meet at the centre of the bend.
        distance = re.match(r"Crosses another section (\d+) m to the left", line.findings[0].text)[1]
        assert int(distance) == pytest.approx(15, abs=1)


def test_each_run_of_ground_gets_a_section_and_its_own_stretch():
    road = straight(40)
    chainages, limits = with_ground_changes(road, station_chainages(road, 20), [4, 8, 20, 99], wanted=[30, 39.5])
    assert chainages.tolist() == [0, 6, 14, 20, 30, 40]
    assert limits.tolist() == [0, 4, 8, 20, 25, 35, 40]
