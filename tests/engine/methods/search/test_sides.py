import numpy as np
import pytest

from slopecorridor.engine.methods.registry import solve
from slopecorridor.engine.model.result import Options
from support.sections import document, factor, section, soil


@pytest.mark.parametrize("seed", range(6))
def test_a_section_is_not_rated_safer_than_a_circle_that_spans_the_road(seed):
    """On a long hillside of cohesive ground, the lowest slips run from end to end."""
    x = np.linspace(-40, 40, 81)
    bumps = np.convolve(np.random.default_rng(seed).normal(0, 1.2, 85), np.ones(5) / 5, "valid")
    z = 0.25 * (x - x.clip(-4, 4)) + bumps
    doc = document(np.column_stack([x, z]), [soil(25, 12)])
    left, right = solve(section(doc), "bishop", Options(min_depth=1, by_side=True))
    for toe, head in ((0, 79), (1, 80)):
        ends = np.array([[x[toe], z[toe]], [x[head], z[head]]])
        run, rise = ends[1] - ends[0]
        centres = [ends.mean(axis=0) + share * np.array([-rise, run]) for share in (0.4, 0.6, 0.8)]
        given = [factor(doc, circle=(*centre, np.hypot(*(centre - ends[0])))) for centre in centres]
        assert min(left.fs, right.fs) <= 1.002 * min(given)


def test_level_ground_gets_no_slip_from_a_tail_along_its_surface():
    ground = [[-40, 8], [-13.955, 8], [-11.817, 5.245], [-4.5, 2], [-4.5, 0], [40, 0]]
    fill = [
        [-40, 9],
        [-13.955, 9],
        [-13.954, 8],
        [-11.817, 5.245],
        [-8.5, -0.5],
        [-4.5, -0.5],
        [-4.499, 9],
        [40, 9],
    ]
    pullouts = {1.7: 13.46, 1.1: 20.26, 0.5: 27.07, 0: 32.74, -0.35: 36.71}
    grids = [
        {"head": [-4.5, z], "tail": [-8.5, z], "tensile_capacity": 80, "pullout": pull}
        for z, pull in pullouts.items()
    ]
    soils = [({**soil(0, 35), "unit_weight": 18}, fill), {**soil(8, 30), "unit_weight": 19}]
    options = Options(search="auto", by_side=True).with_min_depth(None)
    left, right = solve(section(document(ground, soils, reinforcement=grids)), "bishop", options)
    assert (left.status, right.status) == ("ok", "no slope")
