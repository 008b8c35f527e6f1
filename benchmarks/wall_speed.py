"""Times the design of a wall in searches of its section, by CPU time on one core. Run it with `make benchmark`."""

import sys
import time
from functools import partial
from statistics import median

import numpy as np
from timing import best_time, use_one_core

from slopecorridor.engine.model.load_cases import standard_cases
from slopecorridor.engine.model.materials import Material, MohrCoulomb
from slopecorridor.engine.model.result import Options
from slopecorridor.engine.model.section import Layer, Section
from slopecorridor.engine.studies.assessment import ADEQUATE, Analysis, assess
from slopecorridor.engine.studies.remedies.comparison import study
from slopecorridor.engine.studies.remedies.design_criteria import DesignCriteria
from slopecorridor.engine.studies.remedies.remedy import WALL

LIMIT = 40
OFFSETS = np.linspace(-40, 40, 161)
STUDY_SOILS = ((0.8, 0, 32.5), (4.8, 18.61, 21.8), (None, 20.8, 20.5))


def section(heights: np.ndarray, soils: tuple) -> Section:
    """Each soil is the depth of its bottom, its cohesion and its friction angle."""

    def line(depth: float) -> tuple:
        return tuple(zip(OFFSETS.tolist(), (heights - depth).round(3).tolist()))

    layers = (
        Layer(Material(f"soil {i}", MohrCoulomb(cohesion, friction), 19), depth and line(depth))
        for i, (depth, cohesion, friction) in enumerate(soils)
    )
    return Section(line(0), tuple(layers))


def road(gradient: float, dig: float) -> np.ndarray:
    """A road 9 m wide, this far under a hillside. It is a fill where `dig` is negative."""
    beyond = np.maximum(np.abs(OFFSETS) - 4.5, 0)
    return (dig + 30 * gradient * np.tanh(OFFSETS / 30)).clip(-beyond / 1.25, 1.5 * beyond)


SECTIONS = {
    "ACADS 1(a)": section(((OFFSETS - 5) / 2).clip(0, 10), ((None, 3, 19.6),)),
    "16 m cut": section(((OFFSETS - 5) * 1.6).clip(0, 16), ((None, 15, 32),)),
    "cut, level ground": section(road(0, 7), STUDY_SOILS),
    "cut, gentle hill": section(road(0.2, 4), STUDY_SOILS),
    "cut, steeper hill": section(road(0.4, 4), STUDY_SOILS),
    "fill, level ground": section(road(0, -10), STUDY_SOILS),
    "fill, gentle hill": section(road(0.3, -6), STUDY_SOILS),
    "bench, steep hill": section(road(0.7, 0), ((None, 8, 33),)),
}


def main() -> int:
    use_one_core()
    costs = []
    for names in (["site"], ["site", "saturated", "seismic"]):
        analysis = Analysis(("bishop",), standard_cases(names, kh=0.12), Options(min_depth=1, by_side=True))
        print(f"Load cases: {', '.join(names)}. A search is one in each.")
        for name, problem in SECTIONS.items():
            search, before = best_time(partial(assess, problem, analysis), 5, time.process_time)
            if before.rating != ADEQUATE:
                design, found = best_time(
                    partial(study, problem, analysis, DesignCriteria(), [WALL]), 2, time.process_time
                )
                costs.append(design / search)
                outcome = found.remedies[WALL].description or "no wall works"
                print(f"  {name:20}{design * 1000:6.0f} ms {costs[-1]:5.1f} searches  {outcome[:60]}")
    print(f"Median {median(costs):.1f} searches, most {max(costs):.1f}, against a limit of {LIMIT}.")
    return int(max(costs) > LIMIT)


if __name__ == "__main__":
    sys.exit(main())
