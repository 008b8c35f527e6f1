"""The processor time of an earthquake's responses, on one core. Run it with `make benchmark`."""

import resource
import time
from dataclasses import replace
from functools import partial

import numpy as np
from search_speed import pyslope_search
from timing import best_time, use_one_core

from slopecorridor import api
from slopecorridor.engine.model.materials import Bedrock, Material, MohrCoulomb
from slopecorridor.engine.model.motion import Motion
from slopecorridor.engine.model.section import Layer, Section

GROUND = ((-40.0, 0.0), (-24.0, 0.0), (-4.0, 10.0), (4.0, 10.0), (20.0, 20.0), (40.0, 22.0))
# The response, the reference strain, and the pySlope searches allowed.
RUNS = (
    ("decoupled", 1e-3, None),
    ("coupled", 1e-3, None),
    ("finite-element", None, 30),
    ("finite-element", 1e-3, 120),
)


def hillside(reference_strain: float | None) -> Section:
    """80 m wide, with 15 m of two soils over rock that is not rigid."""
    shaking = {"damping": 0.01 if reference_strain else 0.05, "poisson": 0.3, "reference_strain": reference_strain}
    soil = Material("soil", MohrCoulomb(12, 30), 19, shear_wave_velocity=180, **shaking)
    stiffer = replace(soil, name="stiffer", strength=MohrCoulomb(25, 32), shear_wave_velocity=300)
    rock = Material("rock", Bedrock(), 23, shear_wave_velocity=900, poisson=0.25)
    upper, lower = (tuple((x, z - depth) for x, z in GROUND) for depth in (5, 15))
    return Section(GROUND, (Layer(soil, upper), Layer(stiffer, lower), Layer(rock)))


def record() -> Motion:
    """40 s at 0.005 s, with a peak of 0.35 g: noise that is even to 6 Hz, and has energy to 25 Hz."""
    seconds, hertz = np.arange(8000) * 0.005, np.fft.rfftfreq(8000, 0.005)
    spectrum = np.fft.rfft(np.random.default_rng(1).normal(size=8000)) * (hertz > 0.3) / (1 + (hertz / 8) ** 2)
    return Motion("noise", 0.005, np.fft.irfft(spectrum) * seconds**2 * np.exp(-seconds / 4)).as_asked(None, 0.35)


def main() -> None:
    use_one_core()
    peer = best_time(pyslope_search, 3, time.process_time)[0]
    for response, strain, budget in RUNS:
        solve = partial(
            api.earthquake, hillside(strain), search="auto", min_depth="auto", motion=record(), response=response
        )
        own, found = best_time(solve, 1 if budget else 2, time.process_time)
        name = f"{response}, {'equivalent-linear' if strain else 'linear'}"
        allowed = f", of {budget} allowed" if budget else ""
        cost = f"{own:5.1f} s {own / peer:5.1f} pySlope searches{allowed}"
        print(
            f"{name:34} {cost}; it moves {found.displacement:.3f} m",
            flush=True,
        )
    # Linux counts this in KiB.
    memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"The process peaked at {memory:.0f} MB, of 1,000 allowed.")


if __name__ == "__main__":
    main()
