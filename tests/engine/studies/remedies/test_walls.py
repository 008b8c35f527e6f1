import json
import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from slopecorridor.engine.model.finding import texts
from slopecorridor.engine.model.load_cases import LoadCase, standard_cases
from slopecorridor.engine.model.result import never
from slopecorridor.engine.model.section_reading import section_from_json
from slopecorridor.engine.model.section_writing import section_to_json
from slopecorridor.engine.studies.assessment import assess
from slopecorridor.engine.studies.remedies.comparison import failing_section, study
from slopecorridor.engine.studies.remedies.costs import STUDY_RATES
from slopecorridor.engine.studies.remedies.design_criteria import DesignCriteria
from slopecorridor.engine.studies.remedies.earthworks import Earthworks
from slopecorridor.engine.studies.remedies.layout import Layout, Setting
from slopecorridor.engine.studies.remedies.sites import Site, Sliding
from slopecorridor.engine.studies.remedies.slopes import Treatment
from slopecorridor.engine.studies.remedies.soils import materials_at
from slopecorridor.engine.studies.remedies.wall_design import WallForm
from support.remedy_examples import analysis, check, cut, embankment, pit, remedy
from support.sections import BEDROCK, document, hillside, level, lowered, result, section, soil, transformed
from support.textbook import textbook_factor

SOIL = [soil(10, 30)]
ACADS = document(cut(10, 20), [soil(3, 19.6)])
ROCK = {"model": "hoek-brown", "unit_weight": 24, "sigma_ci": 3000, "gsi": 20, "mi": 8, "disturbance": 0.5}
WET = {"table": lowered(cut(7, 10), 1)}
SHAKEN = analysis(*standard_cases(["seismic"], kh=0.2))
PROBLEMS = {
    "tall cut": (document(cut(16, 10), [soil(15, 32)]), analysis()),
    "both sides of an embankment": (document(embankment(6, 8), [soil(5, 28)]), analysis()),
    "ACADS 1(a)": (ACADS, analysis()),
    "weak rock": (document(cut(12, 3), [ROCK]), analysis()),
    "groundwater": (document(cut(7, 10), [soil(8, 30)], water=WET), analysis()),
    "earthquake": (document(cut(6, 3), SOIL), SHAKEN),
    "flooded": (document(cut(3, 1), [soil(12, 30)]), analysis(*standard_cases(["saturated"], 1.3))),
    "tension crack": (document(cut(4, 1), [soil(18, 25)]), analysis(*standard_cases(["crack"]))),
    "traffic": (document(embankment(4, 3), SOIL), analysis(LoadCase("site", surcharge=30, road_width=7))),
    "rough hillside": (hillside(25), analysis()),
}


def height(ground, x):
    return np.interp(x, *np.array(ground).T)


@cache
def walled(name):
    doc, asked = PROBLEMS[name]
    return remedy(doc, asked=asked)


@pytest.mark.parametrize("name", PROBLEMS)
def test_a_wall_keeps_the_road_and_holds_under_a_far_denser_search(name):
    doc, asked = PROBLEMS[name]
    found = walled(name)
    assert found.failure is None
    stored = section_from_json(section_to_json(found.section))
    dense = assess(stored, replace(asked, methods=("spencer",), options=replace(asked.options, effort=6)))
    assert min(item.margin for item in dense.results) >= 1
    assert found.after.fs <= 1.02 * dense.fs

    road = np.linspace(-3.5, 3.5, 15)
    assert height(stored.ground, road) == pytest.approx(height(doc["ground"], road), abs=1e-6)
    for wall in found.works:
        assert all(item.passes for item in wall.checks)
        assert min(abs(tier.face) for tier in wall.tiers) >= 4.5
        assert max(tier.top - max(tier.base, wall.outfall) for tier in wall.tiers) <= 6.1
        across = np.linspace(*wall.offsets, 200)
        raised = height(stored.ground, across) - height(doc["ground"], across)
        assert raised.max() <= (3.3 if wall.site.is_cut else 6.3)
    for grid in stored.reinforcement:
        x = np.linspace(grid.head[0], grid.tail[0], 30)[1:]
        assert (height(stored.layers[0].bottom, x) < grid.head[1]).all()
        assert (grid.head[1] < height(stored.ground, x)).all()


def test_slips_under_and_behind_the_wall_by_an_independent_calculation():
    found = walled("groundwater")
    doc, lowest = json.loads(section_to_json(found.section)), found.works[0].tiers[0]
    tails = np.array([grid.tail for grid in found.section.reinforcement])
    factors = []
    for x in np.linspace(lowest.face - 2, lowest.face + 6, 6):
        for z in np.linspace(7.5, 16, 6):
            radius = max(np.hypot(*(tails - (x, z)).T).max(), math.hypot(x - lowest.face, z - lowest.base)) + 0.05
            factors.append(textbook_factor(doc, (x, z, radius), "bishop"))
    assert 1.5 <= found.after.fs < 1.002 * min(factors)


@pytest.mark.parametrize("size", range(4))
def test_a_wall_that_moves_out_over_falling_ground_is_still_divided_into_tiers(size):
    # The bank is 4 m high, but the cut across the road pushes the grids out over the hillside.
    ground = np.array([[-80, -30], [-8, -4], [-4, 0], [0, 0], [4, 6], [40, 16]], dtype=float)
    wall = laid_out(ground, -8, -4, 6, size, Setting(lengths=(14,)))
    exposed = [tier.top - max(tier.base, wall.outfall) for tier in wall.tiers]
    assert sum(exposed) == pytest.approx(-height(ground, wall.tiers[0].face))
    assert max(exposed) <= 6.1 < sum(exposed)


@pytest.mark.parametrize(("fall", "share"), [(0, 1 / 20), (1 / 3, 1 / 10), (2 / 3, 1 / 5)])
def test_the_base_is_deeper_above_a_sloping_toe(fall, share):
    # FHWA's least embedment, under a bench 1.2 m wide.
    ground = np.array([[-60, -12 - 55 * fall], [-5, -12], [-5, 0], [60, 0]], dtype=float)
    wall = laid_out(ground, -5, -5, 12, 0, Setting(), tier_height=12)
    assert wall.embedment == pytest.approx(12 * share + 1.2 * fall, abs=0.1)


def laid_out(ground, toe, crest, tallest, size, setting, **criteria):
    site = Site(ground, toe, crest, False, Sliding(1, toe, crest, 1))
    return Layout(site, DesignCriteria(**criteria), tallest, size, 0.4, ground - (0, 100)).wall(setting)


def test_a_section_rated_on_circles_gets_a_wall_that_holds_on_any_slip():
    # Sized on circles, the first release's wall here was under its target on a sliding wedge.
    found = remedy(ACADS, asked=analysis(search="circular"))
    assert found.section == walled("ACADS 1(a)").section


def test_a_shallow_slip_under_a_long_hillside_gets_a_low_wall():
    ground = [[-60, -20], [-4, 0], [4.5, 0], [7, 3.5], [80, 35]]
    (wall,) = remedy(document(ground, [(soil(5, 33), lowered(ground, 2)), soil(20, 35)])).works
    assert wall.height <= 4.5
    assert wall.span[1] < 20


def test_a_slip_that_cannot_reach_the_road_is_treated_only_on_request():
    doc = section(document([[-60, 0], [25, 0], [27, -5], [60, -5]], SOIL))
    left, treated = (
        study(doc, analysis(), DesignCriteria(treats_all=flag), ["regrading"]) for flag in (False, True)
    )
    assert (left.status(STUDY_RATES), left.remedies) == ("no threat to the road", {})
    assert treated.status(STUDY_RATES) == "ok"


def test_ok_is_kept_for_a_section_with_no_slip_under_its_target():
    doc = section(document([[-60, -5], [-27, -5], [-25, 0], [5, 0], [8, 6], [60, 6]], SOIL))
    found = study(doc, analysis(), DesignCriteria(), ["regrading"])
    after = found.remedies["regrading"].after
    assert found.status(STUDY_RATES) == "ok for the road"
    assert after.fs < 1.5 <= after.worst_threat().result.fs


def test_a_higher_target_takes_a_dearer_wall():
    usual, higher = (
        walled("groundwater"),
        remedy(PROBLEMS["groundwater"][0], asked=analysis(LoadCase("site", 1.9))),
    )
    assert higher.after.fs >= 1.9 > usual.after.fs
    assert STUDY_RATES.cost(higher.quantities) > STUDY_RATES.cost(usual.quantities)


def test_a_slip_through_the_grids_brings_them_closer():
    doc, criteria = document(cut(3, 0), [soil(12, 40)]), {"grid_strength": 10, "tier_height": 9, "max_height": 3}
    found = remedy(doc, asked=analysis(LoadCase("site", 3.2)), **criteria)
    assert found.after.fs >= 3.2
    assert max(grid.spacing for grid in found.works[0].grids) <= 0.3


def one_wall(doc, asked=None):
    """The smallest that takes a face 5 m high in one tier."""
    task = failing_section(section(doc), asked or analysis(), DesignCriteria(tier_height=12), never)
    ((_, site),) = Treatment(task).untreated
    return Earthworks.of(task.section, [WallForm(5, 0.6).build(task, site, 0)])


@pytest.mark.parametrize("run", [0, 3])
def test_the_quantities_of_a_cut_are_prisms(run):
    found = one_wall(document(cut(5, run), [soil(5, 30)]))
    (wall,) = found.works
    (tier,) = wall.tiers
    assert (tier.face, tier.top, tier.base) == (5, 5, -0.5)
    assert found.quantities == pytest.approx(
        {
            "excavation": pit(wall) - 5 * run / 2,
            "fill": pit(wall),
            "geogrid": len(tier.grids) * tier.length,
            "facing": 5.5,
            "drain pipe": 4 * tier.length / 1.5,
            "land": tier.length + 5.5 / math.tan(math.radians(60)) - run,
        }
    )


def test_the_quantities_of_a_fill_are_prisms():
    found = one_wall(document([[-40, 0], [5, 0], [9, -5], [40, -5]], [soil(5, 30)]))
    (wall,) = found.works
    assert (found.quantities["fill"], found.quantities["excavation"]) == pytest.approx((pit(wall), pit(wall) + 10))
    assert any("under the road" in text for text in texts(walled("traffic").findings))


def test_a_mirrored_section_gets_the_mirrored_wall():
    right, left = (
        walled("groundwater"),
        remedy(transformed(PROBLEMS["groundwater"][0], lambda x, z: (-x, z + 1200))),
    )
    assert left.quantities == pytest.approx(right.quantities)
    assert left.description == right.description.replace("right", "left")


def test_traffic_and_shaking_load_the_wall_as_by_hand():
    doc = document([[-40, 0], [5, 0], [5, -5], [40, -5]], [soil(8, 30)])
    (wall,) = one_wall(doc, analysis(LoadCase("site", surcharge=20, road_width=60))).works
    # Traffic pushes, but does not hold the wall down.
    assert check(wall, "Sliding").result == pytest.approx(
        0.5 * 18 * wall.tiers[0].length / ((20 * 5.5 / 2 + 20) / 3), rel=1e-3
    )
    (wall,) = one_wall(doc, analysis(LoadCase("seismic", 1.1, kh=0.2))).works
    (tier,) = wall.tiers
    weight = 18 * tier.height * tier.length
    push = (1 / 3 + 0.75 * 0.2) * 20 * tier.height**2 / 2 + 0.2 * weight
    assert (check(wall, "Sliding").result, check(wall, "Sliding").required) == pytest.approx(
        (0.5 * weight / push, 1.5), rel=1e-3
    )


def test_the_drains_lower_the_water_in_the_wall_and_nowhere_else():
    found = walled("groundwater")
    (wall,), table = found.works, found.section.water.table
    assert height(table, np.linspace(5, wall.tiers[0].heel, 20)).max() <= 0
    behind = np.linspace(wall.span[1] + 0.01, 40, 20)
    assert height(table, behind) == pytest.approx(height(WET["table"], behind))


def test_what_is_dug_up_no_longer_counts():
    nail, pile = {"head": [7, 4], "tail": [15, 2], "tensile_capacity": 5}, {"x": 7, "tip": 2, "shear_capacity": 1}
    found = one_wall(document(cut(5, 2.5), [soil(5, 30)], reinforcement=[nail], piles=[pile]))
    built = found.section(DesignCriteria())
    assert ({grid.tensile_capacity for grid in built.reinforcement}, built.piles) == ({80}, ())
    assert any("existing reinforcement" in text for text in texts(tuple(found.findings())))


def test_the_fill_lies_over_a_region_and_the_wall_stands_on_what_is_left_of_it():
    doc = document(cut(5, 3), [soil(5, 30)])
    doc["materials"]["clay"] = {"model": "mohr-coulomb", "unit_weight": 18, "cohesion": 2, "friction_angle": 24}
    plain, doc["regions"] = one_wall(doc), [{"material": "clay", "polygon": [[0, -1], [30, -1], [30, 1], [0, 1]]}]
    found = one_wall(doc)
    names = [item.name for item in materials_at(found.section(DesignCriteria()), 6, np.array([0.5, -0.8, -2]))]
    assert names[:2] == ["Granular fill", "clay"]
    assert found.works[0].tiers[0].length > plain.works[0].tiers[0].length


@pytest.mark.parametrize(
    ("doc", "criteria", "reason"),
    [
        (document(cut(9, 5), [(soil(3, 30), lowered(cut(9, 5), 3)), BEDROCK]), {}, "m into bedrock"),
        (document([[-40, 0], [5, 0], [6, -9], [6.4, -9]], SOIL), {}, "the section ends too near"),
        (document([[-40, 0], [5, 0], [6, 9], [8, 9]], SOIL), {}, "no room behind it"),
        (ACADS, {"max_length": 6}, "with grids of 6 m) fails"),
        (ACADS, {"allowable_bearing": 50}, "fails its base pressure check"),
        (ACADS, {"grid_strength": 3}, "try a stronger grid"),
        (document(embankment(6, 8), [soil(3, 28)], water={"table": level(-1, cut(0, 0))}), {}, "water stands on"),
        (document([[-40, -20], [40, 20]], [soil(3, 30)]), {"max_height": 3}, "through the whole hillside"),
    ],
)
def test_where_no_wall_works_it_says_why(doc, criteria, reason):
    found = remedy(doc, **criteria)
    assert (found.section, found.after) == (None, None)
    assert reason in found.failure


def test_a_method_that_cannot_check_a_wall_is_named():
    assert (
        "cannot be checked by culmann"
        in remedy(
            document(cut(3, 0), SOIL), asked=replace(analysis(), methods=("bishop", "culmann")), max_height=2
        ).failure
    )


def test_one_given_circle_is_no_basis_for_a_design():
    found = study(section(ACADS), analysis(circle=(5, 25, 25)), DesignCriteria(), ["wall"])
    assert (found.remedies, found.status(STUDY_RATES)[:36]) == ({}, "not analysed: only one given surface")


@pytest.mark.parametrize(("capacity", "is_held"), [(80, True), (2, False)])
def test_a_slab_in_front_of_a_crack_is_left_out_only_if_its_grids_hold_it(capacity, is_held):
    grids = [{"head": [5, z], "tail": [11, z], "tensile_capacity": capacity} for z in np.arange(0.25, 3, 0.5)]
    doc = document(cut(3, 0), [soil(10, 35)], reinforcement=grids, tension_crack={"depth": 2.9, "water_fill": 1})
    # The water alone pushes with 41 kN/m, against 12 or 480 in the grids.
    assert (result(doc, min_depth=1).fs > 1) == is_held
