"""Schemes and walls on the example and the France road: what they cost in searches, and whether they hold.

Every remedied section is searched again by Spencer's method, eight times as densely. Where the shared tools are
there, its lowest slips are solved again by their independent Spencer. With --walls, it does the same for
each section's own wall, which takes four times as long.
"""

import json
import sys
import tempfile
import time
from dataclasses import replace
from functools import partial
from pathlib import Path

from corridor_runs import column, run
from timing import SHARED, best_time

from slopecorridor.engine.model.result import never
from slopecorridor.engine.model.section_reading import section_from_json
from slopecorridor.engine.studies.assessment import Assessment, assess
from slopecorridor.engine.studies.threats import assess_by_road
from slopecorridor.examples.synthetic_site import write_site

LIMIT = 30
SOIL_ON_ROCK = """name,thickness,unit_weight,cohesion,friction_angle,model
Colluvium,2,19,5,33,
Weathered,4,21,20,35,
Rock,,25,,,bedrock
"""


def table(path: Path, *names: str) -> list[tuple]:
    return list(zip(*(column(path, name) for name in names)))


def search_time(sections: Path, ids: set[int]) -> float:
    """Of one automatic search of each, as it stands."""
    rows = [row for row in table(sections, "section_id", "model", "result") if row[0] in ids]
    searches = (partial(assess, section_from_json(row[1]), Assessment.from_json(row[2]).analysis) for row in rows)
    return sum(best_time(search, 2, time.process_time)[0] for search in searches)


def least_margin(model: str, result: str, is_whole: bool) -> float:
    analysis = Assessment.from_json(result).analysis
    dense = replace(analysis, methods=("spencer",), options=replace(analysis.options, effort=8))
    found = assess_by_road(section_from_json(model), dense, never)
    slips = [item for item in (*found.results, *found.nearer) if item.result.slip and (is_whole or item.threatens)]
    margins = [item.margin for item in slips]
    if (SHARED / "tools/spencer.py").exists():
        sys.path.append(str(SHARED / "tools"))
        import spencer

        for item in slips:
            points = item.result.slip.points[: -1 if item.result.slip.crack_depth else None]
            if root := spencer.solve(json.loads(model), [list(point) for point in points]):
                margins.append(root["fs"] / item.load_case.target)
    return min(margins, default=float("inf"))


def measure(name: str, job: dict, folder: Path) -> bool:
    sections, works, treated = (folder / f"{name}_{part}.gpkg" for part in ("sections", "works", "treated"))
    run("analysecorridor", **job, SPACING=10, OUTPUT=sections)
    holds = True
    for algorithm, outputs in (
        ("designscheme", {"OUTPUT": works, "TREATED": treated}),
        ("designwalls", {"OUTPUT": treated}),
    ):
        if algorithm == "designwalls" and "--walls" not in sys.argv:
            continue
        seconds = run(algorithm, SECTIONS=sections, WORKERS=1, **outputs).cpu_seconds
        rows = [row for row in table(treated, "section_id", "remedy", "status", "model", "result") if row[1]]
        cost = seconds / search_time(sections, {row[0] for row in rows})
        margins = [least_margin(*row[3:], row[2] == "ok") for row in rows if row[2].startswith("ok")]
        print(
            f"{name}, {algorithm}: {len(rows)} sections treated, at {cost:.1f} searches each. "
            f"The least factor of the {len(margins)} that are ok is {min(margins):.3f} of its target.",
            flush=True,
        )
        holds &= min(margins) >= 1 and (algorithm != "designscheme" or cost <= LIMIT)
    lengths = [length for kind, length in table(works, "kind", "length") if kind != "none"]
    print(f"{name}: {sum(length >= 20 for length in lengths)} of {len(lengths)} pieces run for 20 m or more.")
    return holds


def main() -> int:
    with tempfile.TemporaryDirectory() as temporary:
        folder, france = Path(temporary), SHARED / "data/france_50cm"
        site = write_site(folder)
        jobs = {"example": {"ROAD": site.road, "DEM": site.dem, "STRATA": site.strata, "WATER_DEPTH": 6}}
        if france.exists():
            (folder / "strata.csv").write_text(SOIL_ON_ROCK)
            road = f"{france}/exemple_bdtopo.gpkg|layername=troncon_de_route"
            jobs["France"] = {"ROAD": road, "DEM": france / "exemple_mnt.tif", "STRATA": folder / "strata.csv"}
        held = [measure(name, job, folder) for name, job in jobs.items()]
    return int(not all(held))


if __name__ == "__main__":
    sys.exit(main())
