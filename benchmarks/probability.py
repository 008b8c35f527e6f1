"""The cost of a probability of failure, and how it compares with full searches of the samples that matter.

With no arguments it times 2,000 samples. `SEARCH COUNT [FIRST]` compares, on 20 sections from the FIRST.
"""

import sys
import time
from dataclasses import replace

import numpy as np
from timing import ROOT, best_time, use_one_core

from slopecorridor.engine.methods.registry import solve
from slopecorridor.engine.model.load_cases import LoadCase
from slopecorridor.engine.model.result import Options, critical, never
from slopecorridor.engine.studies.assessment import Analysis
from slopecorridor.engine.studies.probability.study import Sampling, reliability_of

sys.path.insert(0, str(ROOT / "tests"))

from support.uncertain_sections import near_failure

SECTIONS = 20
NEAR = 0.08


def analysis_of(search: str) -> Analysis:
    return Analysis(("bishop",), (LoadCase("site"),), Options(search=search).with_min_depth(None))


def cost(number: int) -> float:
    section, analysis = near_failure(number), analysis_of("auto")
    one, _ = best_time(lambda: solve(section, "bishop", analysis.options), 2, time.process_time)
    whole, outcome = best_time(lambda: reliability_of(section, analysis, Sampling(), never), 2, time.process_time)
    slips = len(outcome.sampled.known.responses)
    print(f"{number:3} {one * 1000:5.0f} ms a search; 2,000 samples cost {whole / one:4.1f}, with {slips} slips")
    return whole / one


def compared(number: int, search: str, count: int) -> tuple[float, ...]:
    """Of the first `count` of 2,000 samples, searches those near failure, and one in ten of the rest."""
    section, analysis = near_failure(number), analysis_of(search)
    outcome = reliability_of(section, analysis, Sampling(), never)
    run, options = outcome.sampled, replace(analysis.options, second_opinions=False)
    is_near = np.abs(run.factors[:count] - 1) < NEAR
    chosen = np.flatnonzero(is_near | (np.arange(count) % 10 == 0))
    ours, is_near = run.factors[chosen], is_near[chosen]
    full = np.array([critical(solve(run.known.varied.at(run.values[:, i]), "bishop", options)).fs for i in chosen])
    stands_for = np.where(is_near, 1, 10)
    hidden, false = (
        stands_for[(low < 1) & (high >= 1)].sum() / count for low, high in ((full, ours), (ours, full))
    )
    figures, excess = outcome.reliability.figures, (ours / full - 1)[is_near]
    print(
        f"{number:3} {figures['probability_of_failure']:.3f} ± {figures['sampling_error']:.3f}; {len(full)} "
        f"searches add {hidden:.3f} and take off {false:.3f}; near failure ours are higher by "
        f"{excess.mean():+.2%}, at most {excess.max(initial=0):+.2%}",
        flush=True,
    )
    return figures["probability_of_failure"], figures["sampling_error"], hidden, false


if __name__ == "__main__":
    if len(sys.argv) > 1:
        first = int(sys.argv[3]) if len(sys.argv) > 3 else 0
        rows = [compared(number, sys.argv[1], int(sys.argv[2])) for number in range(first, first + SECTIONS)]
        ours, error, hidden, false = np.array(rows).T
        print(f"{np.sum(np.abs(hidden - false) <= error)} of {SECTIONS} agree within the sampling error.")
        print(f"Means: ours {ours.mean():.4f}; searches add {hidden.mean():.4f}, and take off {false.mean():.4f}.")
        print(
            f"Ours is lower by at most {np.max(hidden - false):.4f}, and higher by {np.max(false - hidden):.4f}."
        )
    else:
        use_one_core()
        import scipy.special  # noqa: F401

        costs = [cost(number) for number in range(SECTIONS)]
        print(f"In automatic searches: a median of {np.median(costs):.1f}, and at most {max(costs):.1f}.")
