"""Times the default search beside the first release's, on one core. Run it with `make benchmark`."""

import importlib
import json
import subprocess
import sys
import tarfile
import tempfile
from functools import partial
from pathlib import Path

from corridor_runs import ROOT, column, run
from timing import SHARED, best_time, use_one_core

FIRST_RELEASE = "d3357f0"
SOIL_OVER_ROCK = "name,thickness,unit_weight,cohesion,friction_angle\nsoil,3,19,8,32\nrock,,23,60,40\n"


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
    return [model for model in column(output, "model") if model]


def seconds(models: list[str]) -> list[float]:
    """For each section, by the first release and by this one, taken in turn."""
    old, new = (partial(importlib.import_module, package=name) for name in ("first_release", "slopecorridor"))
    releases = [
        (
            old(".engine.section.reading"),
            old(".engine.methods"),
            old(".engine.result").Options(min_depth=1, by_side=True),
        ),
        (
            new(".engine.model.section_reading"),
            new(".engine.methods.registry"),
            new(".engine.model.result").Options(search="auto", by_side=True).with_min_depth(None),
        ),
    ]
    totals = [0.0, 0.0]
    for model in models:
        for index, (reading, methods, options) in enumerate(releases):
            section = reading.section_from_json(model)
            totals[index] += best_time(partial(methods.solve, section, "bishop", options), 3)[0] / len(models)
    return totals


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        unpack_first_release(Path(name))
        hard = [json.dumps(json.loads(path.read_text())["section"]) for path in sorted(SHARED.glob("hard/*.json"))]
        sets = {"hard sections": hard, "France road": france_models(Path(name))} if hard else {}
        use_one_core()
        for title, models in sets.items():
            before, now = seconds(models)
            times = f"first release {before * 1e3:5.1f} ms, auto {now * 1e3:5.1f} ms"
            print(f"{title:14} {times}: {now / before:.1f} times")


if __name__ == "__main__":
    main()
