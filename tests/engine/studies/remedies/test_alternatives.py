import math

import numpy as np
import pytest

from slopecorridor.engine.model.finding import texts
from slopecorridor.engine.model.load_cases import standard_cases
from slopecorridor.engine.studies.remedies.comparison import study
from slopecorridor.engine.studies.remedies.costs import STUDY_RATES, Rate, Rates
from slopecorridor.engine.studies.remedies.design_criteria import DesignCriteria
from slopecorridor.engine.studies.remedies.remedy import KINDS
from support.remedy_examples import analysis, cut, remedy
from support.sections import document, factor, lowered, result, section, soil

GROUND = cut(7, 10)
WET = document(GROUND, [soil(8, 30)], water={"table": lowered(GROUND, 1)})


def cot(degrees):
    return 1 / math.tan(math.radians(degrees))


def test_a_cut_in_sand_is_taken_back_to_the_infinite_slopes_angle():
    found = remedy(document(cut(5, 6), [soil(0, 32)]), "regrading", analysis(min_depth=0))
    angle = math.floor(math.degrees(math.atan(math.tan(math.radians(32)) / 1.5)))
    taken = 5 * cot(angle) - 6
    assert found.figures == {"angle": angle, "bench": 0}
    assert found.quantities == pytest.approx({"excavation": 5 * taken / 2, "fill": 0, "land": taken}, abs=1e-6)


def test_a_fill_is_built_outward_and_the_road_is_kept():
    doc = document([[-40, 0], [5, 0], [10, -5], [40, -5]], [soil(2, 35)])
    found = remedy(doc, "regrading", analysis(min_depth=0))
    angle = math.floor(math.degrees(math.atan(math.tan(math.radians(35)) / 1.5)))
    taken = 5 * cot(angle) - 5
    assert found.figures["angle"] == angle
    assert found.quantities == pytest.approx({"excavation": 0, "fill": 5 * taken / 2, "land": taken}, abs=1e-6)
    assert found.section.ground[:2] == ((-40, 0), (5, 0))


@pytest.mark.parametrize(("case", "kh", "target"), [("site", 0, 1.5), ("seismic", 0.25, 1.1)])
def test_new_fill_stands_as_an_infinite_slope_whatever_the_minimum_depth(case, kh, target):
    doc = document([[-60, 0], [5, 0], [17, -8], [60, -8]], [{**soil(12, 32), "ru": 0.3}])
    found = remedy(doc, "regrading", analysis(*standard_cases([case], kh=kh), min_depth=3))
    # Shaking tilts gravity by atan kh.
    limit = math.degrees(math.atan(math.tan(math.radians(35)) / target) - math.atan(kh))
    assert found.figures["angle"] == math.floor(limit)


def test_fill_that_stands_at_no_angle_is_refused():
    doc = document([[-60, 0], [5, 0], [10, -5], [60, -5]], [soil(5, 30)])
    found = remedy(doc, "regrading", analysis(*standard_cases(["saturated"])), fill_friction_angle=22)
    assert "would not reach the targets even at 8°" in found.failure


def test_a_cut_is_never_made_steeper():
    # Benches alone would do, with faces steeper than the present 33.7°.
    found = remedy(document(cut(12, 18), [soil(6, 30)]), "regrading", tier_height=3, bench_width=4)
    assert found.figures["angle"] == 33


@pytest.mark.parametrize("cohesion", [0, 10])
def test_a_cut_warns_of_sand_that_it_lays_bare(cohesion):
    ground = cut(8, 4)
    found = remedy(document(ground, [(soil(cohesion, 30), lowered(ground, 0.6)), soil(10, 30)]), "regrading")
    fs = math.floor(100 * math.tan(math.radians(30)) * cot(found.figures["angle"])) / 100
    assert [f"{fs:.2f} against 1.5 (site)" in text for text in texts(found.findings)] == [True] * (not cohesion)


def test_a_tall_cut_has_benches_as_wide_as_the_slips_reach_and_is_the_steepest():
    soils = [soil(15, 32)]
    found = remedy(document(cut(16, 10), soils), "regrading")
    angle, bench = found.figures["angle"], found.figures["bench"]
    reach = result(document(cut(16, 10), soils), min_depth=1, by_side=True).slip.x_crest - 15
    assert 2 < reach <= bench < reach + 0.5

    def benched(angle):
        steps = [(6 * cot(angle), 6), (bench, 0)] * 2 + [(4 * cot(angle), 4)]
        return [[-40, 0], *np.cumsum([(5, 0), *steps], axis=0).tolist(), [40, 16]]

    assert np.array(found.section.ground) == pytest.approx(np.array(benched(angle)), abs=1e-5)
    assert factor(document(benched(angle + 1), soils), min_depth=1) < 1.5 <= found.after.fs


def test_the_water_table_is_lowered_just_enough():
    found = remedy(WET, "drainage")
    depth = 1 + found.figures["lowering"]
    less, enough = (
        factor({**WET, "water": {"table": lowered(GROUND, d)}}, min_depth=1, by_side=True)
        for d in (depth - 0.1, depth)
    )
    assert less < 1.5 <= enough == pytest.approx(found.after.fs, rel=1e-3)


@pytest.mark.parametrize(
    ("doc", "case", "reason"),
    [(WET, "saturated", "sets its own water"), (document(cut(8, 4)), "site", "no water table")],
)
def test_drainage_says_why_it_cannot_work(doc, case, reason):
    assert reason in remedy(doc, "drainage", analysis(*standard_cases([case]))).failure


def test_the_cheapest_follows_the_rates_and_the_unpriced_is_never_free():
    found = study(section(WET), analysis(), DesignCriteria(), KINDS)

    def cheapest(**changes):
        items = {**STUDY_RATES.items, **{name.replace("_", " "): rate for name, rate in changes.items()}}
        return found.chosen(
            Rates({name: Rate(rate) if isinstance(rate, int) else rate for name, rate in items.items() if rate})
        ).kind

    assert cheapest(bored_drain=1) == "drainage"
    assert cheapest(bored_drain=None) == "regrading"
    assert cheapest(bored_drain=10**6, land=10**6) == "wall"
