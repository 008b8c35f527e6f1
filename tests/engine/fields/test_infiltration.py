import csv
from itertools import groupby

import numpy as np
import pytest

from slopecorridor.engine.fields.infiltration.columns import Columns
from slopecorridor.engine.fields.infiltration.richards import Richards
from slopecorridor.engine.fields.infiltration.soaking import Soaking
from slopecorridor.engine.model.materials import Material, MohrCoulomb
from slopecorridor.engine.model.unsaturated import Retention
from support.rain_slopes import HOUR, LOAM, long_slope
from support.shared import shared

# Slope, water depth, depth to rock, steady flux, Ks, D0, and spells of rain as (from, to, m/s).
DIFFUSION = {
    "minor_creek": (15, 2, None, 5e-9, 5e-8, 1e-6, [(0, 7257600, 1e-7)]),
    "flume": (31, 0.7, None, 0, 1e-4, 1e-3, [(0, 1200, 1e-4)]),
    "finite_two_storms": (35, 2, 2, 0, 1e-5, 2e-5, [(0, 6 * HOUR, 2e-6), (24 * HOUR, 30 * HOUR, 5e-6)]),
    "finite_late_time": (35, 1, 1, 0, 1e-4, 1e-4, [(0, 6 * HOUR, 2e-6)]),
}


def reference(name):
    with shared(f"reference/{name}.csv").open() as file:
        return list(csv.DictReader(file))


def by_time(rows, key, *columns):
    for time, group in groupby(rows, lambda row: float(row[key])):
        yield time, *np.array([[float(row[name]) for name in columns] for row in group]).T


def middle(soaking, state, depth):
    return np.interp(depth, soaking.columns.depth[16], soaking.model.head(state)[16])


@pytest.mark.parametrize("case", DIFFUSION)
def test_diffusion_gives_the_closed_forms(case):
    slope, water, rock, steady, permeability, diffusivity, spells = DIFFUSION[case]
    soaking = Soaking(long_slope(slope, rock, water, permeability=permeability, diffusivity=diffusivity))
    state, now, beta = soaking.model.start, 0, np.cos(np.radians(slope)) ** 2
    rows = [row for row in reference("saturated_diffusion") if row["case"] == case]
    for time, depth, head in by_time(rows, "time_s", "depth_m", "head_m"):
        for end in sorted({time, *(edge for spell in spells for edge in spell[:2] if now < edge < time)}):
            rain = sum(rate for start, stop, rate in spells if start <= now < stop)
            state, now = soaking.model.advance(state, rain, end - now), end
        if steady:
            # A steady flux, which a section cannot have, tilts the first heads and the cap and leaves the rise.
            tilted, shapes = beta - steady / permeability, soaking.model._shapes[16]
            rise = np.interp(depth, soaking.columns.depth[16], shapes @ state[16])
            found = np.minimum(tilted * depth, tilted * (depth - water) + rise)
        else:
            found = middle(soaking, state, depth)
        assert found == pytest.approx(head, abs=0.01)


def test_the_tutorial_of_trigrs():
    zones = {"1": (3.5, 35, 6e-6, 1e-7), "2": (8, 31, 8e-4, 1e-4)}
    rows = {tuple(row.values()): row for row in reference("trigrs_tutorial") if float(row["slope_deg"]) > 5}
    for row in list(rows.values())[::5]:
        cohesion, friction, diffusivity, permeability = zones[row["zone"]]
        slope, rock, water, steady, time, expected = map(float, list(row.values())[1:7])
        soaking = Soaking(long_slope(slope, rock, water, permeability=permeability, diffusivity=diffusivity))
        model, angle, tan_phi = soaking.model, np.radians(slope), np.tan(np.radians(friction))
        state = model.advance(model.start, 3e-7 + steady, 48 * HOUR)
        state = model.advance(state, 9e-5 + steady, time - 48 * HOUR)
        depth, tilted = soaking.columns.depth[16, 1:], np.cos(angle) ** 2 - steady / permeability
        head = np.clip(tilted * (depth - water) + (model._shapes[16] @ state[16])[1:], 0, tilted * depth)
        fs = tan_phi / np.tan(angle) + (cohesion - 9.8 * head * tan_phi) / (11 * depth * np.sin(2 * angle))
        assert fs.min() == pytest.approx(expected, rel=0.01)


def metre_column(curve, permeability, nodes, is_open):
    soil = Material("soil", MohrCoulomb(0, 30), 18, permeability=permeability, retention=curve)
    depth, one = np.linspace(0, 1, nodes)[None], np.ones(1)
    return Columns((soil,), depth, np.zeros((1, nodes - 1), int), one, one, np.array([is_open]))


def test_richards_gives_srivastava_and_yeh():
    permeability = 0.01 / HOUR
    for case, rows in groupby(reference("srivastava_yeh"), lambda row: tuple(row.values())[1:4]):
        alpha, before, after = map(float, case)
        columns = metre_column(Retention("gardner", 100 * alpha, 0.4, 0.06), permeability, 101, True)
        model = Richards(columns, fineness=30)
        state, now = Richards(columns).advance(model.start, before * permeability, 1e7), 0
        state = state._replace(step=model.start.step)
        for time, depth, head in by_time(rows, "time_h", "depth_cm", "head_cm"):
            state, now = model.advance(state, after * permeability, (time - now) * HOUR), time
            assert 100 * np.interp(depth / 100, columns.depth[0], state.head[0]) == pytest.approx(head, abs=1)


def test_richards_gives_celia():
    columns = metre_column(Retention("van-genuchten", 3.35, 0.368, 0.102, 2), 9.22e-5, 501, False)
    model = Richards(columns, fineness=20, ponds_at=-0.751)
    state, now = model.start._replace(head=np.full((1, 501), -10.0)), 0
    for time, depth, head in by_time(reference("celia_1990"), "time_s", "depth_cm", "head_cm"):
        state, now = model.advance(state, 0.01, time - now), time
        # At the front the head falls by metres in a centimetre, so its place is checked instead.
        behind = head > -130
        found = 100 * np.interp(depth / 100, columns.depth[0], state.head[0])
        assert found[behind] == pytest.approx(head[behind], abs=1, rel=0.01)
    assert np.interp(5, -state.head[0, :400], columns.depth[0, :400]) == pytest.approx(0.565, rel=0.01)
    assert state.gained[0] == pytest.approx(0.0411, rel=0.01)


@pytest.mark.parametrize(
    ("curve", "permeability"),
    [
        (LOAM, 3e-6),
        ({"model": "van-genuchten", "alpha": 14.5, "n": 2.68, "theta_s": 0.43, "theta_r": 0.045}, 8e-5),
        ({"model": "van-genuchten", "alpha": 0.8, "n": 1.09, "theta_s": 0.38, "theta_r": 0.068}, 6e-7),
        ({"model": "gardner", "alpha": 10, "theta_s": 0.4, "theta_r": 0.06}, 1e-5),
    ],
)
def test_mass_is_conserved_and_a_full_column_sheds_the_rest(curve, permeability):
    soaking = Soaking(long_slope(30, 2, 3, permeability=permeability, retention=curve))
    model = soaking.model
    state, before = model.advance(model.start, 5e-7, 6 * HOUR), model.stored(model.start.head).sum(axis=1)
    assert model.stored(state.head).sum(axis=1) - before == pytest.approx(5e-7 * 6 * HOUR, rel=1e-3)
    state = model.advance(model.advance(state, 3e-5, 200 * HOUR), 0, 100 * HOUR)
    assert model.stored(state.head).sum(axis=1) - before == pytest.approx(state.gained, rel=1e-3)
    assert middle(soaking, state, [1, 2]) == pytest.approx([0.75, 1.5], abs=0.01)


@pytest.mark.parametrize("keys", [{"diffusivity": 1e-4}, {"retention": LOAM}])
def test_water_perches_on_a_tight_layer(keys):
    clay = {"permeability": 1e-10, "diffusivity": 1e-8}
    soaking = Soaking(long_slope(30, 1, 6, under=clay, permeability=1e-5, **keys))
    state = soaking.model.start
    for _ in range(24):
        state = soaking.model.advance(state, 5e-6, 3 * HOUR)
    assert middle(soaking, state, [1, 3]) == pytest.approx([0.75, -2.25], abs=0.02)
