"""Sets the default search beside one a hundred times denser, on 200 sections of real terrain.

An argument gives another density: 20 makes about ten times the trials.
"""

import json
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np
from corridor_runs import column, run
from timing import SHARED

from slopecorridor.engine.methods.registry import solve
from slopecorridor.engine.model.result import Options, Result, critical
from slopecorridor.engine.model.section import Section
from slopecorridor.engine.model.section_reading import section_from_json

# The road, the DEM, the spacing and how many sections to take.
TERRAINS = (
    ("france_50cm/exemple_bdtopo.gpkg|layername=troncon_de_route", "france_50cm/exemple_mnt.tif", 3, 100),
    ("oso_usft/road_model-traced.geojson", "oso_usft/Ososlid2014_f_6ftgrid.tif", 5, 50),
    ("innsbruck_5m/rumer-alm-513.gpx|layername=tracks", "innsbruck_5m/avaAlr.tif", 30, 50),
)
HEADINGS = "name,thickness,unit_weight,cohesion,friction_angle,model\n"
# Made-up ground, taken in turn: its layers, and the depth of its water table.
GROUNDS = (
    ("colluvium,2.5,18,4,31,\nweathered,,20,19,27,", ""),
    ("cover,0.8,18,0,32.5,\nupper,4,18,18.6,21.8,\nlower,,18,20.8,20.5,", 6),
    ("till,,19,8,33,", 2),
    ("crust,2,19,15,28,\nclay,3,18,6,18,\nrock,,23,,,bedrock", ""),
)
# The density that makes a hundred times as many trials.
DENSE = 340


def real_sections() -> list[Section]:
    sections = []
    with tempfile.TemporaryDirectory() as name:
        lines, profiles, models, strata = (Path(name, file) for file in ("a.gpkg", "b.gpkg", "c.gpkg", "s.csv"))
        for road, dem, spacing, count in TERRAINS:
            run("sectionsalongroad", ROAD=SHARED / "data" / road, SPACING=spacing, OUTPUT=lines)
            run("extractprofiles", SECTIONS=lines, DEM=SHARED / "data" / dem, OUTPUT=profiles)
            by_ground = []
            for layers, depth in GROUNDS:
                strata.write_text(HEADINGS + layers)
                run("assignstrata", SECTIONS=profiles, STRATA=strata, WATER_DEPTH=depth, OUTPUT=models)
                by_ground.append(list(filter(None, column(models, "model"))))
            places = np.linspace(0, len(by_ground[0]) - 1, count).round().astype(int)
            sections += [section_from_json(by_ground[turn % len(GROUNDS)][at]) for turn, at in enumerate(places)]
    return sections


def is_its_sides_own(result: Result, both: tuple[Result, ...]) -> bool:
    """A higher slip that spans the road is the other side's, cut short until its middle falls on this one."""
    return result is critical(both) or result.slip.x_toe * result.slip.x_crest > -1


def main(dense: int = DENSE) -> None:
    options = Options(min_depth=1, by_side=True, second_opinions=False)
    excess, trials = [], np.zeros(2)
    for section in real_sections():
        both = [solve(section, "bishop", replace(options, effort=effort)) for effort in (1, dense)]
        trials += [results[0].trials for results in both]
        # A slip that only the dense search finds counts as a miss.
        pairs = [pair for pair in zip(*both) if pair[1].fs and is_its_sides_own(pair[1], both[1])]
        excess.append(max((usual.fs or np.inf) / lowest.fs - 1 for usual, lowest in pairs))
    figures = {
        "sections": len(excess),
        "trials, dense over default": round(trials[1] / trials[0]),
        "within 1% on both sides": f"{np.mean(np.array(excess) <= 0.01):.1%}",
        "furthest above": f"{max(excess):.2%}",
    }
    print(json.dumps(figures, indent=1))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
