"""Each slice's forces against statics, and the trial slips against the answer."""

from dataclasses import replace

import numpy as np
import pytest

from slopecorridor.engine.methods.registry import solve
from slopecorridor.engine.methods.slice_forces import base_of, forces_on, line_of_thrust
from slopecorridor.engine.methods.slice_table import slice_table
from slopecorridor.engine.model.materials import Material, MohrCoulomb
from slopecorridor.engine.model.result import Options
from slopecorridor.engine.model.section import Layer, LineLoad, Reinforcement, Section, Seismic, Water
from slopecorridor.engine.studies.tried_slips import factor_map, tried_slips

GROUND = ((-20.0, 100.0), (5.0, 100.0), (25.0, 110.0), (50.0, 110.0))
ACADS = Section(GROUND, (Layer(Material("fill", MohrCoulomb(3.0, 19.6), 20.0)),))
WET = replace(ACADS, water=Water(((-20.0, 99.0), (5.0, 99.0), (50.0, 106.0))), line_loads=(LineLoad(27.0, 40.0),))
HELD = replace(WET, seismic=Seismic(0.1), reinforcement=(Reinforcement((11, 103), (35, 97), 60.0, passive=True),))


def solved(section, method, way):
    if way < 0:

        def flip(line):
            return tuple((-x, z) for x, z in line[::-1])

        section = replace(
            section, ground=flip(GROUND), water=Water(flip(section.water.table)), line_loads=(LineLoad(-27, 40),)
        )
    (result,) = solve(section, method, Options(circle=(8.0 * way, 124.0, 26.0)))
    return slice_table(section, result), result.slip


@pytest.mark.parametrize("method", ["spencer", "morgenstern-price"])
@pytest.mark.parametrize(("section", "way"), [(WET, 1), (WET, -1), (HELD, 1)])
def test_the_polygon_of_every_slice_closes(section, method, way):
    rows, slip = solved(section, method, way)
    for index in range(len(rows)):
        forces = np.array([force[1:] for force in forces_on(rows, index, slip)])
        assert np.abs(forces.sum(axis=0)).max() < 2e-3 * np.abs(forces).max()


@pytest.mark.parametrize("method", ["bishop", "janbu", "janbu-corrected"])
def test_with_no_shear_between_slices_the_sides_bear_nothing_vertical(method):
    rows, slip = solved(HELD, method, 1)
    sides = np.array([forces_on(rows, index, slip)[-1][1:] for index in range(len(rows))])
    assert np.abs(sides[:, 1]).max() < 0.02
    assert method == "bishop" or abs(sides[:, 0].sum()) < 0.1
    assert line_of_thrust(rows, slip) is None


@pytest.mark.parametrize("way", [1, -1])
def test_the_thrust_balances_the_moments_on_all_that_lies_before_it(way):
    rows, slip = solved(WET, "spencer", way)
    moment, checked = 0.0, 0
    for index, (x, z) in enumerate(line_of_thrust(rows, slip)):
        # About the origin. The weight and the base's forces act through the middle of the base.
        weight, load, *base, _, head = forces_on(rows, index, slip)
        middle = np.mean(base_of(rows[index], slip), axis=0)
        moment += sum(middle[0] * force.z - middle[1] * force.x for force in (weight, *base)) + 27 * way * load.z
        if np.isfinite(z):
            assert z == pytest.approx((moment + x * head.z) / head.x, abs=0.01)
            checked += 1
    assert checked > 40


def test_the_trials_hold_the_answer_and_each_has_the_factor_of_its_own_line():
    options = Options(min_depth=1)
    tried = tried_slips(ACADS, "spencer", options)
    # Published for ACADS 1(a).
    assert tried.fs[0] == pytest.approx(0.984, abs=0.005)
    index = len(tried.fs) // 2
    (given,) = solve(ACADS, "spencer", Options(polyline=tuple(map(tuple, tried.points[index]))))
    assert given.fs == pytest.approx(tried.fs[index], rel=0.02)

    fs, (left, right, bottom, top) = factor_map(tried)
    x, z = tried.points[0].T
    cells = (
        ((z - bottom) / (top - bottom) * fs.shape[0]).astype(int),
        ((x - left) / (right - left) * fs.shape[1]).astype(int),
    )
    assert np.median(fs[cells]) == np.nanmin(fs) == tried.fs[0]
