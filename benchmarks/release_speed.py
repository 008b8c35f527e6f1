"""Times each search beside the first release's, on one core. Run it with `make benchmark`."""

import importlib
import json
import subprocess
import sys
import tarfile
import tempfile
import time
from functools import partial
from pathlib import Path

from corridor_runs import ROOT, column, run
from timing import SHARED, best_time, use_one_core

FIRST_RELEASE = "d3357f0"
SOIL_OVER_ROCK = "name,thickness,unit_weight,cohesion,friction_angle\nsoil,3,19,8,32\nrock,,23,60,40\n"
# The method, the search, and whether it also looks for slips that do not count.
SEARCHES = {
    "Circles alone": ("bishop", "circular", False),
    "Circles, with their warnings": ("bishop", "circular", True),
    "Non-circular": ("spencer", "noncircular", True),
    "The default": ("bishop", "auto", True),
}


def unpack_first_release(folder: Path) -> None:
    subprocess.run(["git", "archive", "-o", folder / "first.tar", FIRST_RELEASE], cwd=ROOT, check=True)
    with tarfile.open(folder / "first.tar") as archive:
        archive.extractall(folder / "first_release")
    sys.path.insert(0, str(folder))


def france_models(folder: Path) -> list[str]:
    data, strata, output = SHARED / "data/france_50cm", folder / "strata.csv", folder / "france.gpkg"
    strata.write_text(SOIL_OVER_ROCK)
    road = f"{data}/exemple_bdtopo.gpkg|layername=troncon_de_route"
    run("analysecorridor", ROAD=road, DEM=data / "exemple_mnt.tif", STRATA=strata, HALF_WIDTH=40, OUTPUT=output)
    # The first release does not know every key of a location.
    return [json.dumps(json.loads(model) | {"location": None}) for model in column(output, "model") if model]


def seconds(models: list[str], method: str, search: str, second_opinions: bool) -> list[float]:
    """For each section, by the first release and by this one, taken in turn. The first's default was circles."""
    old, new = (partial(importlib.import_module, package=name) for name in ("first_release", "slopecorridor"))
    before = old(".engine.result").Options(min_depth=1, by_side=True, search=search.replace("auto", "circular"))
    now = new(".engine.model.result").Options(search=search, by_side=True, second_opinions=second_opinions)
    releases = [
        (old(".engine.section.reading"), old(".engine.methods"), before),
        (
            new(".engine.model.section_reading"),
            new(".engine.methods.registry"),
            now.with_min_depth(None if search == "auto" else 1),
        ),
    ]
    totals = [0.0, 0.0]
    for model in models:
        for index, (reading, methods, options) in enumerate(releases):
            solve = partial(methods.solve, reading.section_from_json(model), method, options)
            repeats = 1 if search == "noncircular" else 2
            totals[index] += best_time(solve, repeats, time.process_time)[0] / len(models)
    return totals


def shared_models(folder: str) -> list[str]:
    paths = sorted(SHARED.glob(f"{folder}/*.json"))
    return [json.dumps(json.loads(path.read_text())["section"]) for path in paths]


def main() -> None:
    if not SHARED.exists():
        print(f"Nothing is timed: the sections are in {SHARED}, which is absent.")
        return
    with tempfile.TemporaryDirectory() as name:
        unpack_first_release(Path(name))
        sets = {"lidar": shared_models("sections"), "hard": shared_models("hard")}
        sets["France"] = france_models(Path(name))[::2]
        use_one_core()
        for work, asked in SEARCHES.items():
            for title, models in sets.items():
                before, now = seconds(models, *asked)
                times = f"first release {before * 1e3:6.1f} ms, now {now * 1e3:5.1f} ms"
                print(f"{work:30} {title:7} {times}: {before / now:.2f} times as fast", flush=True)


if __name__ == "__main__":
    main()
