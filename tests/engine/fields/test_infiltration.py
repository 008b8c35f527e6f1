import csv
from dataclasses import replace
from itertools import groupby

import numpy as np
import pytest
from scipy.integrate import quad

from slopecorridor.engine.fields.infiltration.columns import columns_of
from slopecorridor.engine.fields.infiltration.richards import Richards
from slopecorridor.engine.fields.infiltration.soaking import Soaking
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
    return np.interp(depth, soaking.columns.depth[8], soaking.model.head(state)[8])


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
            tilted, shapes = beta - steady / permeability, soaking.model._shapes[8]
            rise = np.interp(depth, soaking.columns.depth[8], shapes @ state[8])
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
        depth, tilted = soaking.columns.depth[8, 1:], np.cos(angle) ** 2 - steady / permeability
        head = np.clip(tilted * (depth - water) + (model._shapes[8] @ state[8])[1:], 0, tilted * depth)
        fs = tan_phi / np.tan(angle) + (cohesion - 9.8 * head * tan_phi) / (11 * depth * np.sin(2 * angle))
        assert fs.min() == pytest.approx(expected, rel=0.01)


def metre_of(permeability, **curve):
    """The columns that a section gets, of level soil 1 m deep."""
    return columns_of(long_slope(0, 1, 1, permeability=permeability, retention=curve))[1]


def test_richards_gives_srivastava_and_yeh():
    permeability = 0.01 / HOUR
    for case, rows in groupby(reference("srivastava_yeh"), lambda row: tuple(row.values())[1:4]):
        alpha, before, after = map(float, case)
        columns = metre_of(permeability, model="gardner", alpha=100 * alpha, theta_s=0.4, theta_r=0.06)
        model = Richards(replace(columns, is_open=~columns.is_open))
        state, now = model.advance(model.start, before * permeability, 1e7), 0
        for time, depth, head in by_time(rows, "time_h", "depth_cm", "head_cm"):
            state, now = model.advance(state, after * permeability, (time - now) * HOUR), time
            found = 100 * np.interp(depth / 100, columns.depth[0], model.head(state)[0])
            assert found == pytest.approx(head, abs=1)


def test_richards_gives_celia():
    columns = metre_of(9.22e-5, model="van-genuchten", alpha=3.35, n=2, theta_s=0.368, theta_r=0.102)
    model = Richards(columns, ponds_at=-0.7501)
    state, now = model.state_at(np.full_like(model.start.head, -10)), 0
    for time, depth, head in by_time(reference("celia_1990"), "time_s", "depth_cm", "head_cm"):
        state, now = model.advance(state, 0.01, time - now), time
        # At the front the head falls by metres in a centimetre, so its place is checked instead.
        behind, own = head > -130, 100 * model.head(state)[0]
        assert np.interp(depth / 100, columns.depth[0], own)[behind] == pytest.approx(
            head[behind], abs=1, rel=0.01
        )
        front, wet = (head > -900) & ~behind, own > -990
        assert np.interp(-head[front], -own[wet], 100 * columns.depth[0, wet]) == pytest.approx(
            depth[front], abs=1
        )
    assert np.interp(500, -own[wet], columns.depth[0, wet]) == pytest.approx(0.565, rel=0.01)
    assert state.gained[0] == pytest.approx(0.0411, rel=0.01)


def test_a_front_reaches_deep_water_when_the_ground_is_full():
    """Rain at the permeability fills the ground behind its front, so the time is the room over the rain."""
    soaking = Soaking(long_slope(30, None, 6, permeability=5e-6, retention=LOAM))
    room = quad(lambda z: 0.352 * (1 - (1 + (3.6 * 0.75 * z) ** 1.56) ** (1 / 1.56 - 1)), 0, 6)[0]
    before = soaking.model.advance(soaking.model.start, 5e-6, 0.98 * room / 5e-6)
    after = soaking.model.advance(before, 5e-6, 0.03 * room / 5e-6)
    assert middle(soaking, before, 6) < 0.1 < 3.5 < middle(soaking, after, 6)


@pytest.mark.parametrize("alpha", [1, 10])
def test_deep_dry_ground_drains_again(alpha):
    curve = {"model": "gardner", "alpha": alpha, "theta_s": 0.4, "theta_r": 0.06}
    model = Soaking(long_slope(30, 9, 9, permeability=1e-5, retention=curve)).model
    state = model.advance(model.advance(model.start, 7e-6, 60 * HOUR), 0, 500 * HOUR)
    assert model.stored(state) - model.stored(model.start) == pytest.approx(7e-6 * 60 * HOUR, rel=1e-3)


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
    state, before = model.advance(model.start, 5e-7, 6 * HOUR), model.stored(model.start)
    assert model.stored(state) - before == pytest.approx(5e-7 * 6 * HOUR, rel=1e-3)
    state = model.advance(model.advance(state, 3e-5, 200 * HOUR), 0, 100 * HOUR)
    assert model.stored(state) - before == pytest.approx(state.gained, rel=1e-3)
    assert middle(soaking, state, [1, 2]) == pytest.approx([0.75, 1.5], abs=0.01)


@pytest.mark.parametrize("keys", [{"diffusivity": 1e-4}, {"retention": LOAM}])
def test_water_perches_on_a_tight_layer(keys):
    clay = {"permeability": 1e-10, "diffusivity": 1e-8}
    soaking = Soaking(long_slope(30, 1, 6, under=clay, permeability=1e-5, **keys))
    state = soaking.model.start
    for _ in range(24):
        state = soaking.model.advance(state, 5e-6, 3 * HOUR)
    assert middle(soaking, state, [1, 3]) == pytest.approx([0.75, -2.25], abs=0.02)
