"""Timing shared by the benchmarks."""

import os
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

Value = TypeVar("Value")
ROOT = Path(__file__).resolve().parents[1]
# Real data that is not ours to distribute.
SHARED = ROOT.parent / "shared"


def use_one_core() -> None:
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})


def best_time(
    run: Callable[[], Value], repeats: int, clock: Callable[[], float] = time.perf_counter
) -> tuple[float, Value]:
    """The least of several times, which is the least disturbed, and the value that `run` returns."""
    times = []
    for _ in range(repeats):
        start = clock()
        value = run()
        times.append(clock() - start)
    return min(times), value
