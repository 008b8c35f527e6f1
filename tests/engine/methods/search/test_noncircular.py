import numpy as np
import pytest

from slopecorridor.engine.methods.registry import solve
from slopecorridor.engine.model.errors import InputError
from slopecorridor.engine.model.result import Options
from support.sections import document, factor, hillside, lowered, result, section, soil, transformed
from support.textbook import textbook_factor

SEARCH = {"method": "spencer", "search": "noncircular"}


@pytest.mark.parametrize("thickness", [0.5, 0.01])
def test_a_thin_seam_is_found_unaided(thickness):
    top = [[0, -4], [55, 4]]
    doc = document(layers=[(soil(20, 30), top), (soil(0, 9), lowered(top, thickness)), soil(20, 30)])
    in_seam = [[x, np.interp(x, *np.transpose(top)) - thickness / 2] for x in (16, 35)]
    drawn = textbook_factor(doc, [[13, 0], *in_seam, [42, 10]], "spencer")
    found = result(doc, **SEARCH)
    assert 0.88 * drawn < found.fs < drawn < 0.8 * factor(doc, "spencer")


@pytest.mark.parametrize("seed", range(6))
def test_the_slip_is_possible_and_no_higher_than_the_critical_circle(seed):
    doc = hillside(4 * seed + 2)
    found = result(doc, min_depth=1.5, **SEARCH)
    assert 0.85 < found.fs / factor(doc, "spencer", min_depth=1.5) <= 1
    x, z = np.array(found.slip.points).T
    run = np.diff(x) * np.sign(x[-1] - x[0])
    assert run.min() > 0
    assert np.degrees(np.arctan2(np.diff(z), run)).min() > -60
    assert (np.interp(x, *np.array(doc["ground"]).T) - z).min() > -1e-4
    assert found.slip.depth >= 1.5
    assert factor(doc, found.solved_by or "spencer", polyline=found.slip.points) == pytest.approx(
        found.fs, rel=5e-3
    )


def test_mirroring():
    doc = hillside(4)
    assert factor(transformed(doc, lambda x, z: (-x, z)), **SEARCH) == pytest.approx(
        factor(doc, **SEARCH), rel=5e-3
    )


def test_each_side_keeps_its_own_slip():
    left, right = solve(section(hillside(6)), "janbu", Options(1, search="noncircular", by_side=True))
    assert left.slip.x_toe + left.slip.x_crest < 0 <= right.slip.x_toe + right.slip.x_crest


def test_a_tension_crack_ends_the_slip():
    found = result(document(layers=[soil(25, 15)], tension_crack={"depth": 2.5, "water_fill": 1}), **SEARCH)
    assert found.slip.crack_depth == pytest.approx(2.5)


@pytest.mark.parametrize("method", ["bishop", "ordinary", "culmann", "friction-circle", "infinite-slope"])
def test_a_method_with_its_own_shape_refuses(method):
    with pytest.raises(InputError, match=method):
        result(document(), method, search="noncircular")
