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
