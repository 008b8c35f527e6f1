"""The processor time of seepage, log-spirals and strength reduction, on one core. Run it with `make benchmark`."""

import resource
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from search_speed import ACADS, pyslope_search
from timing import best_time, use_one_core

from slopecorridor.engine.fields.seepage import solve_flow
from slopecorridor.engine.methods.registry import solve
from slopecorridor.engine.model.result import Options
from slopecorridor.engine.model.section import SOLVED_SEEPAGE, Section
from slopecorridor.engine.model.section_reading import read_section

WITH_WATER = ("fredlund_krahn_piezo", "acads_4_loads_water")
FOR_SPIRALS = ("acads_1a", "acads_1c", "li_2008_hoek_brown_45")


def seconds(run: Callable[[], object], repeats: int) -> float:
    return best_time(run, repeats, time.process_time)[0]


def read(problem: str) -> Section:
    return read_section(ACADS.with_stem(problem))


def beside_bishop(name: str, problem: str, run: Callable[[], object], budget: int) -> None:
    bishop, own = seconds(partial(solve, read(problem), "bishop", Options()), 20), seconds(run, 5)
    print(f"{name:20} {own * 1000:7.1f} ms  {own / bishop:4.1f} Bishop searches, of {budget} allowed ({problem})")


def main() -> None:
    use_one_core()
    for problem in WITH_WATER:
        section = read(problem)
        for kind in SOLVED_SEEPAGE:
            wet = replace(section, water=replace(section.water, seepage=kind))
            beside_bishop(f"{kind} seepage", problem, partial(solve_flow, wet), 10)
    for problem in FOR_SPIRALS:
        beside_bishop("log-spiral", problem, partial(solve, read(problem), "log-spiral", Options()), 20)
    own = seconds(partial(solve, read("griffiths_lane_1"), "strength-reduction", Options()), 3)
    # Linux counts this in KiB.
    memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    peer = seconds(pyslope_search, 3)
    print(
        f"{'strength-reduction':20} {own * 1000:7.1f} ms  {own / peer:4.1f} pySlope searches, "
        f"of 30 allowed; the process peaked at {memory:.0f} MB, of 500 allowed (griffiths_lane_1)"
    )


if __name__ == "__main__":
    main()
