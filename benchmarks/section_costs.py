"""What a section costs the workers and the one process that feeds them, in the pool and on a Dask cluster.

Each cost is the difference between a short road and a longer one, which leaves out what a run costs to start.
Run as a script, this is the cluster: in a process of its own, so that its scheduler is timed apart.
"""

import os
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np
from timing import ROOT

# Metres of road: enough to load the code, enough to start the workers, and the one that is measured.
LENGTHS = (10, 40, 250)
CORES = (2, 8, 64)


class Spent(NamedTuple):
    sections: float
    seconds: float
    # Processor time.
    feeder: float
    workers: float
    scheduler: float


def pool_costs(folder: Path) -> tuple[Spent, list]:
    from slopecorridor.engine.model.section_reading import section_from_json
    from slopecorridor.engine.studies.assessment import Assessment
    from slopecorridor.ui.charts.profile import save_profile_chart

    whole, each, found = _measure(folder, lambda: (sum(os.times()[2:4]), 0), WORKERS=2)
    _show("Pool", each)
    times = []
    for row in found[::8]:
        section, assessment = section_from_json(row["model"]), Assessment.from_json(row["result"], row["model"])
        started = time.process_time()
        save_profile_chart(folder / "chart.png", section, assessment, "A section")
        times.append(time.process_time() - started)
    chart = np.mean(times[1:])
    print(
        f"  A chart takes {1000 * chart:.0f} ms: {chart / each.workers:.2f} times the workers' cost.", flush=True
    )
    return whole, found


def cluster_costs(folder: Path) -> None:
    import psutil

    pool, expected = pool_costs(folder)
    with subprocess.Popen([sys.executable, __file__], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as cluster:
        address, scheduler = cluster.stdout.readline().decode().strip(), psutil.Process(cluster.pid)

        def others() -> tuple[float, float]:
            workers = sum(sum(child.cpu_times()[:2]) for child in scheduler.children(recursive=True))
            return workers, sum(scheduler.cpu_times()[:2])

        whole, each, found = _measure(folder, others, SCHEDULER=address)
    _show("Cluster", each)
    print(f"The cluster takes {whole.seconds / pool.seconds:.2f} times the pool's {pool.seconds:.0f} s,")
    print(f"and {sum(whole[2:]) / sum(pool[2:]):.2f} times its processor time; same results: {found == expected}")


def _measure(folder: Path, others: Callable[[], tuple], **where: object) -> tuple[Spent, Spent, list]:
    """The longest run, the cost of each section, and that run's rows."""
    sys.path.append(str(ROOT / "tests"))
    from long_road import write_long_road

    from support.qgis_app import rows, run

    spent = []
    for length in LENGTHS:
        place = folder / f"{length} m, {next(iter(where))}"
        site, output = write_long_road(place, length), str(place / "results.gpkg")
        job = {"ROAD": str(site.road), "DEM": str(site.dem), "STRATA": str(site.strata), "WATER_DEPTH": 6}
        outputs = dict.fromkeys(("OUTPUT", "SURFACES", "ROAD_RATING", "STRETCHES", "FOOTPRINTS"), output)
        before = np.array([time.perf_counter(), time.process_time(), *others()])
        layer = run("analysecorridor", **job, SPACING=3, **outputs, **where)["OUTPUT"]
        used = np.array([time.perf_counter(), time.process_time(), *others()]) - before
        found = rows(layer)
        spent.append(np.append(len(found), used))
    more = spent[-1] - spent[-2]
    return Spent(*spent[-1]), Spent(*more / more[0]), found


def _show(name: str, each: Spent) -> None:
    """The feeder and the scheduler share the cores, and neither can use more than one."""
    workers, feeder, scheduler = (1000 * seconds for seconds in (each.workers, each.feeder, each.scheduler))
    print(f"{name}, a section: workers {workers:.0f} ms, feeder {feeder:.1f} ms, scheduler {scheduler:.1f} ms.")
    for cores in CORES:
        milliseconds = max((workers + feeder + scheduler) / cores, feeder, scheduler)
        print(f"  A million sections on {cores} cores: {milliseconds * 1000 / 3600:.1f} h", flush=True)


if __name__ == "__main__":
    from distributed import LocalCluster

    page = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None, scheduler_kwargs=page
    ) as local:
        print(local.scheduler_address, flush=True)
        sys.stdin.read()
