import math

import numpy as np
import pytest

from slopecorridor.engine.studies.remedies.bearing import Footing, bearing_capacity
from slopecorridor.engine.studies.remedies.costs import STUDY_RATES
from slopecorridor.engine.studies.remedies.design_criteria import DesignCriteria
from slopecorridor.engine.studies.remedies.given_wall import backfill_of, given_wall
from support.remedy_examples import EXAMPLES, TABLE_12, check, study_wall


@pytest.mark.parametrize(("name", "expected", "source", "ours"), EXAMPLES, ids=[item[0] for item in EXAMPLES])
def test_worked_example(name, expected, source, ours):
    # The paper's Kab of 0.47 is 0.4697, which moves the heel's small pressure by 0.1 kPa.
    assert ours() == pytest.approx(expected, rel=5e-3 if "heel" in name else 2e-3)


def test_wall_1_fails_only_by_sliding_and_wall_2_passes():
    assert [[item.name for item in study_wall(n)[0].checks if not item.passes] for n in (1, 2)] == [
        ["Sliding"],
        [],
    ]


def test_each_line_of_table_12():
    costs = [line.cost for line in STUDY_RATES.bill(TABLE_12)]
    assert costs == [179_091.00, 438_372.00, 2_295_540.00, 477_360.00, 43_837.20]


def test_grids_follow_the_papers_tension_and_anchorage_formulas():
    wall, _ = given_wall(6, 9, 137.4, backfill_of(18.08, 21.15), DesignCriteria(grid_strength=40))
    grids = wall.grids
    assert sum(grid.spacing for grid in grids) == pytest.approx(6)
    # At the base the face presses with 96 kPa, so a grid of 40 kN/m holds 0.4 m of it.
    assert (grids[0].spacing, max(grid.spacing for grid in grids if grid.level < 1)) == (0.6, 0.4)
    spare = []
    for grid in grids:
        depth = 6 - grid.level
        h = depth + grid.spacing / 2
        tension = 0.271 * (18 * h + 137.4 + 0.47 * (18.08 * h + 3 * 137.4) * (h / 9) ** 2) * grid.spacing
        grip = 2 * 0.9 * math.tan(math.radians(35)) * (18 * depth + 137.4)
        assert (grid.tension, grid.pullout) == pytest.approx((tension, grip / 2), rel=1e-3)
        assert tension <= 40
        spare.append((9 - grid.level * math.tan(math.radians(34.425))) / (2 * tension / grip))
    assert check(wall, "Anchorage length").margin == pytest.approx(min(spare), rel=1e-3)


@pytest.mark.parametrize(
    ("length", "criteria", "failing"),
    [
        (9, {"grid_strength": 15}, {"Grid tension"}),
        (9, {"allowable_bearing": 350}, {"Base pressure"}),
        (4, {}, {"Sliding", "Overturning", "Eccentricity", "Anchorage length"}),
        (9, {"grid_interaction": 0.1, "pullout_factor": 10}, {"Anchorage length", "Wedge pullout"}),
    ],
)
def test_each_check_can_fail(length, criteria, failing):
    wall, _ = given_wall(6, length, 137.4, backfill_of(18.08, 21.15), DesignCriteria(**criteria))
    assert {item.name for item in wall.checks if not item.passes} == failing


def test_bearing_factors_at_30_degrees():
    """Nc 30.14, Nq 18.40 and Nγ 22.40, as every table of Vesić's factors has them."""
    tan_phi = math.tan(math.radians(30))
    found = [
        bearing_capacity(Footing(2, 100), 1, tan_phi, 0),
        bearing_capacity(Footing(2, 100, overburden=1), 0, tan_phi, 0),
        bearing_capacity(Footing(2, 100), 0, tan_phi, 1),
    ]
    assert found == pytest.approx([30.14, 18.40, 22.40], abs=0.01)
    assert bearing_capacity(Footing(2, 100, 25), 0, tan_phi, 1) == pytest.approx(22.40 * 0.75**3, rel=1e-3)
    assert bearing_capacity(Footing(2, 100, fall=0.5), 0, tan_phi, 1) == pytest.approx(22.40 * 0.75**5, rel=1e-3)


def test_an_inclined_load_on_clay():
    assert bearing_capacity(Footing(4, 500, 60), 50, 0, 20) == pytest.approx(
        50 * (np.pi + 2) - 2 * 60 / 4, rel=1e-4
    )
