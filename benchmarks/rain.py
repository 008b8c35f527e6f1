"""A 72-hour storm with its four thresholds, in automatic searches of the section; and memory over a year.

With --grid, it compares the least factor and a threshold with those on a grid twice as fine.
"""

import sys
import time
import tracemalloc
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from timing import best_time

from slopecorridor.engine.fields.infiltration.soaking import Soaking
from slopecorridor.engine.methods.registry import solve
from slopecorridor.engine.model.load_cases import LoadCase
from slopecorridor.engine.model.materials import Bedrock, Material, MohrCoulomb
from slopecorridor.engine.model.rain import Rain
from slopecorridor.engine.model.result import AUTO, Options, never
from slopecorridor.engine.model.section import Layer, Section, Water
from slopecorridor.engine.model.unsaturated import VAN_GENUCHTEN, Retention
from slopecorridor.engine.studies.assessment import Analysis
from slopecorridor.engine.studies.rain.course import course_of
from slopecorridor.engine.studies.rain.slips import WetSlips
from slopecorridor.engine.studies.rain.study import THRESHOLDS, rainfall_of
from slopecorridor.engine.studies.rain.thresholds import critical_rain

OPTIONS = Options(search=AUTO, by_side=True).with_min_depth(None)
SOIL = Material("soil", MohrCoulomb(4, 33), 19, permeability=1e-5, suction_angle=15)
MODELS = {
    "diffusion": replace(SOIL, diffusivity=1e-4),
    "Richards": replace(SOIL, retention=Retention(VAN_GENUCHTEN, 3.6, 0.43, 0.078, 1.56)),
}


def hillside(soil: Material, cover: float | None, water: float) -> Section:
    """A road on a bench in a rough slope of 29°."""
    x = np.linspace(-40, 40, 81)
    z = 0.55 * (x - x.clip(-4, 4)) + 0.3 * np.sin(x / 2) * (np.abs(x) > 4)

    def line(depth: float) -> tuple[tuple[float, float], ...]:
        return tuple(zip(x.tolist(), (z - depth).tolist()))

    layers = (Layer(soil, line(cover)), Layer(Material("rock", Bedrock(), 24))) if cover else (Layer(soil),)
    return Section(line(0), layers, Water(line(water)))


def cutting(soil: Material) -> Section:
    """8 m high, over level water, so that its face fills from the toe up."""
    loam = replace(soil, strength=MohrCoulomb(2, 30), permeability=5e-6, suction_angle=20)
    return Section(((0, 0), (10, 0), (22, 8), (40, 8)), (Layer(loam),), Water(((0, -2), (40, -2))))


def peak_megabytes(hours: int) -> float:
    slips = WetSlips(Soaking(hillside(MODELS["diffusion"], 2, 2)), "bishop", OPTIONS)
    rain = Rain("", np.arange(1.0, hours + 1), 2.0 * (np.arange(hours) % 50 < 3))
    tracemalloc.start()
    course_of(slips, rain)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def compare_grids() -> None:
    storms = [("Cutting", cutting(MODELS["Richards"]), Rain.steady(18, hours)) for hours in (48, 52, 60)]
    storms += [("2 m on rock", hillside(MODELS["Richards"], 2, 2), Rain.steady(3.8, 72))]
    storms += [("Deep soil", hillside(MODELS["Richards"], None, 6), Rain.steady(16.6, 72))]
    print("| Ground | Storm | Least factor | Twice as fine | Critical rain in 72 h | Twice as fine |")
    for name, section, rain in storms:
        grids = [WetSlips(Soaking(section, fineness), "bishop", OPTIONS) for fineness in (1, 2)]
        found = [f"{course_of(slips, rain).factors.min():.3f}" for slips in grids]
        found += [f"{critical_rain(slips, 72, None):.0f}" for slips in grids if rain.duration >= 60]
        print(f"| {name} | {rain.name} | {' | '.join(found)} |", flush=True)


def main() -> None:
    analysis = Analysis(("bishop",), (LoadCase("site"),), OPTIONS)
    print("| Ground | Model | One search (s) | Storm and thresholds (s) | Searches | Critical rain (mm) |")
    grounds: dict[str, Callable[[Material], Section]] = {
        "2 m on rock": partial(hillside, cover=2, water=2),
        "Deep soil": partial(hillside, cover=None, water=6),
        "Cutting": cutting,
    }
    for ground, made_of in grounds.items():
        for name, soil in MODELS.items():
            section = made_of(soil)
            one, _ = best_time(partial(solve, section, "bishop", OPTIONS), 3, time.process_time)
            study = partial(rainfall_of, section, analysis, Rain.steady(6, 72), never)
            whole, outcome = best_time(study, 3, time.process_time)
            rains = [outcome.rainfall.figures.get(key) for key in THRESHOLDS]
            print(f"| {ground} | {name} | {one:.2f} | {whole:.1f} | {whole / one:.0f} | {rains} |", flush=True)
    print(f"Peak memory: a week {peak_megabytes(168):.1f} MB, a year {peak_megabytes(8760):.1f} MB")


if __name__ == "__main__":
    compare_grids() if "--grid" in sys.argv else main()
