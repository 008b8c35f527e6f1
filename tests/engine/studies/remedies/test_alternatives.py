import math

import numpy as np
import pytest

from slopecorridor import api
from slopecorridor.engine.model.load_cases import standard_cases
from slopecorridor.engine.studies.remedies.comparison import study
from slopecorridor.engine.studies.remedies.costs import STUDY_RATES, Rate, Rates
from slopecorridor.engine.studies.remedies.design_criteria import DesignCriteria
from slopecorridor.engine.studies.remedies.kinds import KINDS
from support.remedy_examples import analysis, cut, remedy
from support.sections import BEDROCK, document, factor, lowered, section, soil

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
    angle = math.floor(math.degrees(math.atan(0.97 * math.tan(math.radians(35)) / 1.5)))
    taken = 5 * cot(angle) - 5
    assert found.figures["angle"] == angle
    assert found.quantities == pytest.approx({"excavation": 0, "fill": 5 * taken / 2, "land": taken}, abs=1e-6)
    assert found.section.ground[:2] == ((-40, 0), (5, 0))


def test_a_fill_is_not_built_across_a_valley():
    """At 24°, the fill would meet the far side 3.8 m over the valley's floor."""
    doc = document([[-40, 0], [5, 0], [15, -10], [25, 0], [40, 0]], [soil(2, 35)])
    assert "fill the valley" in remedy(doc, "regrading", analysis(min_depth=0)).failure


@pytest.mark.parametrize(("case", "kh", "target"), [("site", 0, 1.5), ("seismic", 0.25, 1.1)])
def test_new_fill_stands_as_an_infinite_slope_whatever_the_minimum_depth(case, kh, target):
    doc = document([[-60, 0], [5, 0], [17, -8], [60, -8]], [{**soil(12, 32), "ru": 0.3}])
    found = remedy(doc, "regrading", analysis(*standard_cases([case], kh=kh), min_depth=3))
    # Shaking tilts gravity by atan kh. Fill is laid with 3% of its gradient in hand.
    limit = math.degrees(math.atan(math.tan(math.radians(35)) / target) - math.atan(kh))
    assert found.figures["angle"] == math.floor(math.degrees(math.atan(0.97 * math.tan(math.radians(limit)))))


def test_fill_that_stands_at_no_angle_is_refused():
    doc = document([[-60, 0], [5, 0], [10, -5], [60, -5]], [soil(5, 30)])
    found = remedy(doc, "regrading", analysis(*standard_cases(["saturated"])), fill_friction_angle=22)
    assert "would not reach the targets even at 8°" in found.failure


def test_a_cut_is_never_made_steeper():
    # Benches alone would do, with faces steeper than the present 33.7°.
    found = remedy(document(cut(12, 18), [soil(6, 30)]), "regrading", tier_height=3, bench_width=4)
    assert found.figures["angle"] == 33


@pytest.mark.parametrize("cohesion", [0, 10])
def test_a_cut_is_flattened_until_the_sand_that_it_lays_bare_stands(cohesion):
    ground = cut(8, 4)
    found = remedy(document(ground, [(soil(cohesion, 30), lowered(ground, 0.4)), soil(10, 30)]), "regrading")
    assert (math.tan(math.radians(30)) * cot(found.figures["angle"]) >= 1.5) == (not cohesion)


def test_a_tall_cut_is_benched_and_is_the_steepest_that_keeps_its_reserve():
    soils = [soil(15, 32)]
    found = remedy(document(cut(16, 10), soils), "regrading")
    angle, bench = found.figures["angle"], found.figures["bench"]

    def benched(angle):
        steps = [(6 * cot(angle), 6), (bench, 0)] * 2 + [(4 * cot(angle), 4)]
        return [[-40, 0], *np.cumsum([(5, 0), *steps], axis=0).tolist(), [40, 16]]

    assert bench >= 2
    assert np.array(found.section.ground) == pytest.approx(np.array(benched(angle)), abs=1e-5)
    assert factor(document(benched(angle + 1), soils), min_depth=1, search="auto") < 1.535
    assert found.after.fs >= 1.53


def test_a_berm_is_a_prism_against_the_toe_and_leaves_the_slope_above():
    found = remedy(document([[-40, 0], [5, 0], [13, -6], [60, -6]], [soil(5, 28)]), "berm")
    height, width = found.figures["height"], found.figures["width"]
    front = 1.5 / (0.97 * math.tan(math.radians(35)))
    fill = height * width + height**2 * (front - 8 / 6) / 2
    assert (found.quantities["fill"], found.quantities["excavation"]) == pytest.approx((fill, 0), abs=1e-6)
    assert found.section.ground[:2] == ((-40, 0), (5, 0))
    assert found.after.fs >= 1.5


def test_rain_needs_the_diffusivity_of_a_fill_and_says_where_to_give_it():
    ground = [[-40, 0], [5, 0], [17, 7], [50, 7]]
    doc = document(ground, [(soil(1, 30, permeability=1e-5, diffusivity=1e-4), lowered(ground, 1.2)), BEDROCK])
    with pytest.raises(api.InputError, match=r"Rock fill needs a diffusivity.*ROCK_FILL_DIFFUSIVITY"):
        api.rainfall(remedy(doc, "replacement", fill_diffusivity=0.1).section)
    found = api.rainfall(remedy(doc, "replacement", rock_fill_diffusivity=0.1).section)
    assert found.fs_start > found.fs_soaked > 0


def test_a_shallow_slip_is_dug_out_down_to_the_rock_and_no_further():
    ground = [[-40, 0], [5, 0], [17, 7], [50, 7]]
    doc = document(ground, [(soil(1, 30), lowered(ground, 1.2)), BEDROCK])
    found = remedy(doc, "replacement", fill_velocity=200, fill_damping=0.05, rock_fill_velocity=300)
    rock_fill = found.section.layers[0].material
    assert (rock_fill.name, rock_fill.shear_wave_velocity, rock_fill.damping) == ("Rock fill", 300, None)
    (works,) = found.works
    depth = np.interp(works.formation[:, 0], *np.transpose(ground)) - works.formation[:, 1]
    assert depth.max() == pytest.approx(1.2)
    assert found.quantities["rock fill"] == pytest.approx(found.quantities["excavation"])
    assert found.quantities["fill"] == 0
    # The rock fill's own infinite slope.
    assert 1.5 <= found.after.fs < 1.25 * math.tan(math.radians(45)) * 12 / 7


@pytest.mark.parametrize("bond", [None, 120])
def test_nails_have_the_capacities_of_their_bars_heads_and_bond(bond):
    found = remedy(document(cut(6, 0), [soil(10, 30)]), "nails", nail_bond=bond)
    length, spacing = found.figures["length"], found.figures["spacing"]
    assert (found.quantities["excavation"], found.quantities["fill"]) == pytest.approx((0, 0), abs=1e-6)
    assert found.quantities["soil nail"] == pytest.approx(found.figures["rows"] * length / spacing)
    for nail in found.section.reinforcement:
        cover = 6 - (nail.head[1] + nail.tail[1]) / 2
        stress = bond or 10 + 20 * cover * math.tan(math.radians(30))
        assert nail.pullout == pytest.approx(math.pi * 0.15 * stress / 2 / spacing, abs=0.011)
        assert (nail.tensile_capacity, nail.plate_capacity) == pytest.approx(
            (200 / spacing, 80 / spacing), abs=0.01
        )
        assert math.dist(nail.head, nail.tail) == pytest.approx(length)
    assert found.after.fs >= 1.5


@pytest.mark.parametrize(
    ("doc", "kind", "reason"),
    [
        (document(cut(8, 4), [soil(10, 30)]), "berm", "no room between the road and the right cut"),
        (document(cut(16, 10), [soil(15, 32)]), "replacement", "too deep to dig out"),
        (document([[-40, 0], [5, 0], [10, -5], [40, -5]], [soil(2, 35)]), "nails", "nails are for cuttings"),
    ],
)
def test_a_kind_that_does_not_suit_says_why(doc, kind, reason):
    assert reason in remedy(doc, kind).failure


def test_the_water_table_is_lowered_just_enough():
    found = remedy(WET, "drainage")
    depth = 1 + found.figures["lowering"]
    less, enough = (
        factor({**WET, "water": {"table": lowered(GROUND, d)}}, min_depth=1, by_side=True, search="auto")
        for d in (depth - 0.1, depth)
    )
    assert less < 1.53 <= enough == pytest.approx(found.after.fs, rel=1e-3)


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
    assert cheapest(bored_drain=10**6, excavation=10**6) == "nails"
    assert cheapest(bored_drain=10**9, excavation=10**6, soil_nail=None) != "nails"
