import json
import math
from dataclasses import replace

import numpy as np
import pytest

from slopecorridor.engine.model.finding import texts
from slopecorridor.engine.model.load_cases import LoadCase, standard_cases
from slopecorridor.engine.model.section_reading import section_from_json
from slopecorridor.engine.model.section_writing import section_to_json
from slopecorridor.engine.studies.assessment import assess
from slopecorridor.engine.studies.remedies.comparison import study
from slopecorridor.engine.studies.remedies.design_criteria import DesignCriteria
from slopecorridor.engine.studies.remedies.layout import lay_out
from slopecorridor.engine.studies.remedies.sites import Site
from support.remedy_examples import analysis, check, cut, embankment, pit, remedy
from support.sections import BEDROCK, document, hillside, level, lowered, result, section, soil, transformed
from support.textbook import textbook_factor

SOIL = [soil(10, 30)]
ACADS = document(cut(10, 20), [soil(3, 19.6)])
ROCK = {"model": "hoek-brown", "unit_weight": 24, "sigma_ci": 3000, "gsi": 20, "mi": 8, "disturbance": 0.5}
WET = {"table": lowered(cut(7, 10), 1)}
SHAKEN = analysis(*standard_cases(["site", "seismic"], kh=0.2))
PROBLEMS = {
    "tall cut": (document(cut(16, 10), [soil(15, 32)]), analysis()),
    "both sides of an embankment": (document(embankment(6, 8), [soil(5, 28)]), analysis()),
    "soil on bedrock": (document(cut(9, 5), [(soil(3, 30), lowered(cut(9, 5), 3)), BEDROCK]), analysis()),
    "weak rock": (document(cut(12, 3), [ROCK]), analysis()),
    "groundwater": (document(cut(7, 10), [soil(8, 30)], water=WET), analysis()),
    "earthquake": (document(cut(8, 4), SOIL), SHAKEN),
    "flooded": (document(cut(4, 2), [soil(15, 30)]), analysis(*standard_cases(["saturated"]))),
    "tension crack": (document(cut(4, 1), [soil(18, 25)]), analysis(*standard_cases(["crack"]))),
    "traffic": (document(embankment(4, 3), SOIL), analysis(LoadCase("site", surcharge=30, road_width=7))),
    "rough hillside, with slips of any depth": (hillside(25), replace(SHAKEN, load_cases=(LoadCase("site"),))),
}


def height(ground, x):
    return np.interp(x, *np.array(ground).T)


@pytest.mark.parametrize("name", PROBLEMS)
def test_a_wall_keeps_the_road_and_holds_under_a_far_denser_search(name):
    doc, asked = PROBLEMS[name]
    found = remedy(doc, asked=asked)
    assert found.failure is None
    stored = section_from_json(section_to_json(found.section))
    assert assess(stored, asked).fs == found.after.fs
    dense = assess(stored, replace(asked, options=replace(asked.options, effort=6)))
    assert min(item.margin for item in dense.results) >= 0.995

    road = np.linspace(-3.5, 3.5, 15)
    assert height(stored.ground, road) == pytest.approx(height(doc["ground"], road), abs=1e-6)
    for wall in found.earthworks.works:
        assert all(item.passes for item in wall.checks)
        assert min(abs(tier.face) for tier in wall.tiers) >= 4.5
        assert max(tier.top - max(tier.base, wall.outfall) for tier in wall.tiers) <= 6.1
    for grid in stored.reinforcement:
        x = np.linspace(grid.head[0], grid.tail[0], 30)[1:]
        assert (height(stored.layers[0].bottom, x) < grid.head[1]).all()
        assert (grid.head[1] < height(stored.ground, x)).all()


def test_slips_under_and_behind_the_wall_by_an_independent_calculation():
    found = remedy(ACADS)
    doc, lowest = json.loads(section_to_json(found.section)), found.earthworks.works[0].tiers[0]
    tails = np.array([grid.tail for grid in found.section.reinforcement])
    factors = []
    for x in np.linspace(lowest.face - 2, lowest.face + 12, 8):
        for z in np.linspace(10.5, 24, 7):
            radius = max(np.hypot(*(tails - (x, z)).T).max(), math.hypot(x - lowest.face, z - lowest.base)) + 0.05
            factors.append(textbook_factor(doc, (x, z, radius), "bishop"))
    assert min(factors) >= 1.5
    assert 0.98 * min(factors) < found.after.fs < 1.002 * min(factors)
    assert "sized-on-circles" in [item.code for item in found.findings]


@pytest.mark.parametrize("size", range(4))
def test_a_wall_that_moves_out_over_falling_ground_is_still_divided_into_tiers(size):
    # The bank is 4 m high, but the cut across the road pushes the grids out over the hillside.
    ground = np.array([[-80, -30], [-8, -4], [-4, 0], [0, 0], [4, 6], [40, 16]], dtype=float)
    wall = lay_out(Site(1, ground, -8, -4, False, 0), DesignCriteria(), size, 0.4, least=[14])
    exposed = [tier.top - max(tier.base, wall.outfall) for tier in wall.tiers]
    assert sum(exposed) == pytest.approx(-height(ground, wall.tiers[0].face))
    assert max(exposed) <= 6.1 < sum(exposed)


def test_a_wall_that_passes_on_circles_but_not_on_a_wedge_says_so():
    found = remedy(ACADS)
    (warning,) = (text for text in texts(found.findings) if "sliding wedge" in text)
    # A free search of polylines shares none of the wedges' starts, and can only be lower.
    free = result(json.loads(section_to_json(found.section)), "spencer", search="noncircular", min_depth=1).fs
    assert free - 0.01 <= float(warning.split("with ")[1][:4]) < min(1.05 * free, 1.5)
    assert not any("sliding wedge" in text for text in texts(remedy(PROBLEMS["tall cut"][0]).findings))


def test_a_higher_target_takes_a_larger_wall():
    usual, higher = (remedy(ACADS, asked=analysis(LoadCase("site", target))) for target in (1.5, 1.9))
    assert higher.after.fs >= 1.9 > usual.after.fs
    assert higher.quantities["geogrid"] > usual.quantities["geogrid"]


def test_a_slip_through_the_grids_brings_them_closer():
    doc, criteria = document(cut(6, 0), [soil(20, 40)]), {"grid_strength": 22}
    usual, higher = (remedy(doc, asked=analysis(LoadCase("site", target)), **criteria) for target in (1.5, 2.6))
    assert higher.after.fs >= 2.6
    assert max(grid.spacing for grid in usual.earthworks.works[0].grids) == 0.6
    assert max(grid.spacing for grid in higher.earthworks.works[0].grids) < 0.5


@pytest.mark.parametrize("run", [0, 3])
def test_the_quantities_of_a_cut_are_prisms(run):
    found = remedy(document(cut(5, run), [soil(5, 30)]))
    (wall,) = found.earthworks.works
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
    found = remedy(document([[-40, 0], [5, 0], [9, -5], [40, -5]], [soil(5, 30)]))
    (wall,) = found.earthworks.works
    assert (found.quantities["fill"], found.quantities["excavation"]) == pytest.approx((pit(wall), pit(wall) + 10))
    assert any("under the road" in text for text in texts(found.findings))


def test_a_mirrored_section_gets_the_mirrored_wall():
    doc = document(cut(8, 4), SOIL)
    right, left = remedy(doc), remedy(transformed(doc, lambda x, z: (-x, z + 1200)))
    assert left.quantities == pytest.approx(right.quantities)
    assert left.description == right.description.replace("right", "left")


def test_traffic_and_shaking_load_the_wall_as_by_hand():
    doc = document([[-40, 0], [5, 0], [5, -5], [40, -5]], [soil(8, 30)])
    (wall,) = remedy(
        doc, asked=analysis(LoadCase("site", surcharge=20, road_width=60)), road_width=7
    ).earthworks.works
    # Traffic pushes, but does not hold the wall down.
    assert check(wall, "Sliding").result == pytest.approx(
        0.5 * 18 * wall.tiers[0].length / ((20 * 5.5 / 2 + 20) / 3), rel=1e-3
    )
    (wall,) = remedy(doc, asked=analysis(LoadCase("seismic", 1.1, kh=0.2))).earthworks.works
    (tier,) = wall.tiers
    weight = 18 * tier.height * tier.length
    push = (1 / 3 + 0.75 * 0.2) * 20 * tier.height**2 / 2 + 0.2 * weight
    assert (check(wall, "Sliding").result, check(wall, "Sliding").required) == pytest.approx(
        (0.5 * weight / push, 1.5), rel=1e-3
    )


def test_the_drains_lower_the_water_in_the_wall_and_nowhere_else():
    found = remedy(document(cut(7, 10), [soil(8, 30)], water=WET))
    (wall,), table = found.earthworks.works, found.section.water.table
    assert height(table, np.linspace(5, wall.tiers[0].heel, 20)).max() <= 0
    behind = np.linspace(wall.span[1] + 0.01, 40, 20)
    assert height(table, behind) == pytest.approx(height(WET["table"], behind))


def test_nails_that_are_dug_up_no_longer_count():
    nail = {"head": [7, 4], "tail": [15, 2], "tensile_capacity": 5}
    found = remedy(document(cut(8, 4), SOIL, reinforcement=[nail]))
    assert {grid.tensile_capacity for grid in found.section.reinforcement} == {80}
    assert any("existing reinforcement" in text for text in texts(found.findings))


@pytest.mark.parametrize(
    ("doc", "criteria", "reason"),
    [
        (ACADS, {"max_height": 8}, "10.0 m high, over the limit of 8 m"),
        (document([[-40, 0], [30, 0], [33, -9], [36, -9]], SOIL), {}, "the section ends too near"),
        (document([[-40, 0], [30, 0], [33, 9], [38, 9]], SOIL), {}, "no room behind it"),
        (ACADS, {"max_length": 6}, "with grids of 6 m) fails"),
        (ACADS, {"allowable_bearing": 50}, "fails its base pressure check"),
        (ACADS, {"grid_strength": 3}, "try a stronger grid"),
        (document(embankment(6, 8), [soil(3, 28)], water={"table": level(-4, cut(0, 0))}), {}, "water stands on"),
        (document([[-40, -20], [40, 20]], [soil(3, 30)]), {}, "through the whole hillside"),
    ],
)
def test_where_no_wall_works_it_says_why(doc, criteria, reason):
    found = remedy(doc, **criteria)
    assert (found.section, found.after) == (None, None)
    assert reason in found.failure


def test_a_method_that_cannot_check_a_wall_is_named():
    assert (
        "cannot be checked by culmann"
        in remedy(ACADS, asked=replace(analysis(), methods=("bishop", "culmann"))).failure
    )


def test_one_given_circle_is_no_basis_for_a_design():
    found = study(section(ACADS), analysis(circle=(5, 25, 25)), DesignCriteria(), ["wall"])
    assert (found.remedies, found.status[:36]) == ({}, "not analysed: only one given surface")


@pytest.mark.parametrize(("capacity", "is_held"), [(80, True), (2, False)])
def test_a_slab_in_front_of_a_crack_is_left_out_only_if_its_grids_hold_it(capacity, is_held):
    grids = [{"head": [5, z], "tail": [11, z], "tensile_capacity": capacity} for z in np.arange(0.25, 3, 0.5)]
    doc = document(cut(3, 0), [soil(10, 35)], reinforcement=grids, tension_crack={"depth": 2.9, "water_fill": 1})
    # The water alone pushes with 41 kN/m, against 12 or 480 in the grids.
    assert (result(doc, min_depth=1).fs > 1) == is_held
