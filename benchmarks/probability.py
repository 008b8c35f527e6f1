"""The cost of a probability of failure, and how it compares with a full search of every sample.

With no arguments it times 2,000 samples. `SEARCH SAMPLES [FIRST]` compares, on 20 sections from the FIRST.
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


def analysis_of(search: str) -> Analysis:
    return Analysis(("bishop",), (LoadCase("site"),), Options(search=search).with_min_depth(None))


def cost(number: int) -> float:
    section, analysis = near_failure(number), analysis_of("auto")
    one, _ = best_time(lambda: solve(section, "bishop", analysis.options), 2, time.process_time)
    whole, outcome = best_time(lambda: reliability_of(section, analysis, Sampling(), never), 2, time.process_time)
    slips = len(outcome.sampled.known.results)
    print(f"{number:3} {one * 1000:5.0f} ms a search; 2,000 samples cost {whole / one:4.1f}, with {slips} slips")
    return whole / one


def compared(number: int, search: str, samples: int) -> tuple[float, ...]:
    section, analysis = near_failure(number), analysis_of(search)
    outcome = reliability_of(section, analysis, Sampling(samples), never)
    run, options = outcome.sampled, replace(analysis.options, second_opinions=False)
    full = np.array([critical(solve(run.known.varied.at(item), "bishop", options)).fs for item in run.values.T])
    fixed = run.known.responses[0].factors(run.values)[0]
    near = np.argsort(np.abs(full - 1))[: samples // 5]
    excess, error = run.factors[near] / full[near] - 1, outcome.reliability.figures["sampling_error"]
    ours, theirs, on_one = (np.mean(factors < 1) for factors in (run.factors, full, fixed))
    print(
        f"{number:3} ours {ours:.3f} ± {error:.3f}, every sample {theirs:.3f}, fixed slip {on_one:.3f}; "
        f"near failure ours are higher by {excess.mean():+.2%}, at most {excess.max():+.2%}",
        flush=True,
    )
    return ours, theirs, on_one, error


if __name__ == "__main__":
    if len(sys.argv) > 1:
        first = int(sys.argv[3]) if len(sys.argv) > 3 else 0
        rows = [compared(number, sys.argv[1], int(sys.argv[2])) for number in range(first, first + SECTIONS)]
        ours, theirs, fixed, error = np.array(rows).T
        print(f"{np.sum(np.abs(ours - theirs) <= error)} of {SECTIONS} agree within the sampling error.")
        print(f"Means: ours {ours.mean():.4f}, every sample {theirs.mean():.4f}, fixed slip {fixed.mean():.4f}.")
        print(f"Ours is lower by at most {np.max(theirs - ours):.4f}.")
    else:
        use_one_core()
        import scipy.special  # noqa: F401

        costs = [cost(number) for number in range(SECTIONS)]
        print(f"In automatic searches: a median of {np.median(costs):.1f}, and at most {max(costs):.1f}.")
