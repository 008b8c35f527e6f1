import numpy as np
import pytest
from scipy.interpolate import LinearNDInterpolator
from scipy.spatial import Delaunay

from slopecorridor.engine.model.errors import InputError
from slopecorridor.engine.site.terrain import mesh
from slopecorridor.engine.site.terrain.cleaning import clean, has_height
from slopecorridor.engine.site.terrain.linework import Linework
from slopecorridor.engine.site.terrain.surface import Surface

LEVELS = range(-30, 31, 2)


def surface(parts, **options):
    return Surface(
        clean(Linework.from_parts([np.atleast_2d(part).astype(float) for part in parts])).linework, **options
    )


def line(start, end, count=161):
    return np.linspace(start, end, count)


def spur_contours(reach=60, levels=LEVELS):
    """Of z = x / 4 − y² / 40, a ridge whose contours bend sharply enough to hold flat triangles."""
    y = np.arange(-reach, reach + 1.0)
    return [np.column_stack([4 * (level + y**2 / 40), y, np.full_like(y, level)]) for level in levels]


def test_a_ridge_has_no_false_terraces():
    points = line((-40, 0), (40, 0))
    heights = surface(spur_contours()).heights(points)
    assert heights == pytest.approx(points[:, 0] / 4, abs=0.4)
    assert np.diff(heights[::4]).min() > 0.1


def test_the_same_contours_with_another_extent_or_order_give_the_same_heights():
    points = line((-20, -15), (30, 18))
    whole = surface(spur_contours()).heights(points)
    assert surface(spur_contours(40, range(-24, 21, 2))[::-1]).heights(points) == pytest.approx(whole, abs=1e-4)


def test_a_break_line_is_never_crossed_by_a_triangle():
    ditch = [(-3, 0, 8), (3, 0, 8)]
    banks = [(x, y, 10) for x in (-3.1, 0.4, 3.1) for y in (-0.2, 0.2)]
    assert surface([ditch, *banks]).heights(line((-3, 0), (3, 0), 25)) == pytest.approx(8, abs=0.002)


def test_no_ground_is_invented_outside_the_survey_nor_towards_a_far_point():
    grid = [(x, y, x / 2) for x in range(0, 41, 2) for y in range(0, 41, 2)]
    points = line((-10.2, 20), (69.8, 20))
    heights = surface([*grid, (300, 20, 5)]).heights(points)
    inside = (points[:, 0] >= 0) & (points[:, 0] <= 40)
    assert heights[inside] == pytest.approx(points[inside, 0] / 2, abs=1e-3)
    assert np.isnan(heights[~inside]).all()


def test_a_hole_in_the_survey_is_bridged_only_when_asked():
    grid = [(x, y, x / 2) for x in range(0, 81, 2) for y in range(0, 81, 2) if np.hypot(x - 40, y - 40) > 15]
    middle = np.array([[40.0, 40.0]])
    assert np.isnan(surface(grid).heights(middle))
    assert surface(grid, max_gap=50).heights(middle) == pytest.approx(20, abs=1e-3)


def test_the_edge_of_a_cliff_is_no_blunder():
    plan = np.random.default_rng(4).uniform(0, 50, (600, 2))
    points = np.column_stack([plan, np.where(plan[:, 0] > 25, 130, 100)])
    assert len(clean(Linework.from_parts(list(points[:, None]))).blunders) == 0


@pytest.mark.parametrize(("levels", "is_kept"), [(range(0, 6), True), ([0, 50, 51, 52, 53], False)])
def test_a_contour_at_zero_counts_only_where_it_fits(levels, is_kept):
    lines = [np.array([(3.0 * i, 0, level), (3.0 * i, 50, level)]) for i, level in enumerate(levels)]
    assert has_height(Linework.from_parts(lines))[0] == is_kept


def test_a_wide_flat_among_dense_contours_is_bridged_without_triangulating_them_all(monkeypatch):
    sizes = []
    monkeypatch.setattr(mesh, "Delaunay", lambda points: sizes.append(len(points)) or Delaunay(points))
    eastings = [*range(-100, 1), *range(60, 161)]
    ground = surface([line((x, -100, level / 2), (x, 100, level / 2), 401) for level, x in enumerate(eastings)])
    points = line((-10, 0.3), (70, 0.3))
    assert ground.heights(points) == pytest.approx(np.interp(points[:, 0], eastings, np.arange(202) / 2), abs=1e-3)
    assert max(sizes) < 202 * 401 / 5


def test_scattered_points_give_scipys_own_linear_interpolation():
    random = np.random.default_rng(5)
    plan = random.uniform(-60, 60, (4000, 2))
    plan = plan[np.hypot(*plan.T) > 18]
    heights, points = random.uniform(100, 101, len(plan)), line((-50, -7), (50, 9))
    found = surface(np.column_stack([plan, heights]), max_gap=60).heights(points)
    assert found == pytest.approx(LinearNDInterpolator(plan, heights)(points), abs=1e-3)


def test_points_on_one_line_are_refused():
    with pytest.raises(InputError, match="one straight line"):
        surface(line((0, 0, 1), (50, 50, 9), 20))


def test_a_sparse_crest_above_a_dense_kerb_is_no_blunder():
    kerb = [(x, y, 100) for x in (-3, 0) for y in np.arange(0, 100, 0.5)]
    crest = [(x, y, 107) for x in (4, 30) for y in range(0, 101, 20)]
    assert len(clean(Linework.from_parts(list(np.array([*kerb, *crest], float)[:, None]))).blunders) == 0
