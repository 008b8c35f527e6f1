"""Works beside other roads and other works."""

import numpy as np
import pytest

from slopecorridor.engine.model.load_cases import standard_cases
from slopecorridor.engine.model.result import never
from slopecorridor.engine.studies.remedies.comparison import failing_section
from slopecorridor.engine.studies.remedies.costs import STUDY_RATES
from slopecorridor.engine.studies.remedies.design_criteria import DesignCriteria
from slopecorridor.engine.studies.remedies.nailing import NailingForm
from slopecorridor.engine.studies.remedies.proportion import ClashError, check_proportion
from slopecorridor.engine.studies.remedies.regrading import RegradingForm
from slopecorridor.engine.studies.remedies.sites import Obstacle, Sliding, Use
from slopecorridor.engine.studies.remedies.sizing import Sized
from slopecorridor.engine.studies.remedies.slopes import Slope, Treatment
from slopecorridor.engine.studies.remedies.trials import Verdict, screened
from slopecorridor.engine.studies.remedies.wall_design import WallForm
from slopecorridor.engine.studies.scheme.design import GivenLine, GivenPlace, design_scheme
from slopecorridor.engine.studies.scheme.other_legs import unchecked
from slopecorridor.engine.studies.scheme.pieces import Alignment, Setting
from slopecorridor.engine.studies.scheme.plan import Crossing, Plan, RoadPiece
from slopecorridor.engine.studies.stretches import Station
from support.remedy_examples import analysis, cut
from support.sections import document, section, soil

STATION = Station("A", 1, 15, 10, 20)
EASTWARD = Crossing(np.array([0.0, 15.0]), np.array([1.0, 0.0]))


def task_of(ground, cohesion):
    return failing_section(section(document(ground, [soil(cohesion, 31)])), analysis(), DesignCriteria(), never)


def road_along(place):
    """Three lengths of 10 m. `place` gives the points at some chainages."""
    return [
        RoadPiece(Station("A", i, 10 * i + 5, 10 * i, 10 * i + 10), place(np.linspace(10 * i, 10 * i + 10, 11)))
        for i in range(3)
    ]


def northward(chainage):
    return np.column_stack([0 * chainage, chainage])


def test_works_on_a_fill_answer_for_its_foot_where_another_road_lies_there():
    # The wall takes the top 6 m, and leaves a steep bank of 4 m in front of its bench.
    task = task_of([[-40, -10], [-15.5, -10], [-4.5, 0], [40, 0]], 5)
    holds = []
    for roads in ([], [Obstacle(-23.5, -16.5, "another leg of the road")]):
        site = Treatment(task, roads).site_for(Sliding(1, -15.5, -3, 3))
        holds.append(screened(task, None, WallForm(6, 0.6).build(task, site, 2)).holds)
    assert holds == [True, False]


def test_nails_and_digging_keep_out_of_each_others_ground():
    task = task_of(cut(6, 3), 8)
    ((_, site),) = Treatment(task).untreated
    # The face ends 8 m out. The top nail, of 10 m, reaches past 16 m, and so does a cut at 25°.
    nails, flatter = NailingForm(2.0, 0.1).build(task, site, 6), RegradingForm(25, 2).build(task, site, 0)
    for use in (Use.ROAD, Use.COVERED, Use.ANCHORING):
        check_proportion(task, nails, [Obstacle(14, 20, "it", use)])
    for works, use in ((nails, Use.DUG), (flatter, Use.ANCHORING)):
        with pytest.raises(ClashError):
            check_proportion(task, works, [Obstacle(14, 20, "it", use)])


def test_works_are_unchecked_beside_another_legs_in_the_same_slope():
    line = Treatment(task_of(cut(6, 3), 8))
    ((worst, site),) = line.untreated
    nails = Sized(Slope(line, site, worst), NailingForm(2.0, 0.1).build(line.task, site, 6), Verdict(worst, 1))
    # The face ends 8 m out.
    on_the_crest, far_behind = (Obstacle(start, start + 3, "a wall", Use.DUG) for start in (7.5, 30))
    assert unchecked("the nails", nails, [on_the_crest], []).startswith("a wall is in the same slope")
    assert unchecked("the nails", nails, [far_behind, on_the_crest._replace(use=Use.ANCHORING)], []) is None


def test_a_side_road_sees_the_ground_that_nails_hold():
    plan = Plan.of(road_along(northward), 7)
    Alignment([Setting(STATION, EASTWARD, 1, 5, (5, 8), {}, (5, 17))], plan).take_ground("nails", Use.COVERED)
    behind_the_face = Crossing(np.array([14.0, 0.0]), np.array([0.0, 1.0]))
    found = plan.works_across(Station("B", 9, 14, 12, 16), behind_the_face)
    assert list(found) == [(10, 20, "nails", Use.ANCHORING)]


def test_works_on_the_inside_of_a_tight_bend_taper():
    # The road turns left on a radius of 12 m, and the works reach to 2 m from its centre.
    plan = Plan.of(road_along(lambda s: 12 * np.column_stack([np.cos(s / 12), np.sin(s / 12)])), 7)
    outward = np.array([np.cos(15 / 12), np.sin(15 / 12)])
    alignment = Alignment([Setting(STATION, Crossing(12 * outward, outward), 1, -5, (-10, -5), {})], plan)
    alignment.take_ground("wall", Use.DUG)
    alignment.taper()
    assert alignment.span == (5, 25)


def test_a_piece_has_the_factor_before_of_its_worst_section():
    # It falls under 1 in the earthquake, though without one it is further from its target.
    asked, criteria = analysis(*standard_cases(["site", "seismic"], kh=0.2)), DesignCriteria()
    before = section(document(cut(6, 4), [soil(7, 31)]))
    place = GivenPlace(STATION, (GivenLine(before, asked, criteria, None, EASTWARD),))
    scheme, _ = design_scheme([place], road_along(northward), ["regrading"], STUDY_RATES, never)
    assert scheme.pieces[0].fs_before == scheme.outcomes[0].before.fs < 1
