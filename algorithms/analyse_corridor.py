"""The main job: the four steps in one dialog, with no layers between them."""

from __future__ import annotations

from .base import Algorithm, Work
from .layers.outputs import Outputs
from .run import Run
from .steps.analysing import Analysing
from .steps.cutting import RoadSections
from .steps.layering import Layering
from .steps.profiling import Profiling


class AnalyseCorridor(Algorithm):
    NAME = "analysecorridor"
    TITLE = "Analyse slopes along a road"
    GROUP = ""
    RANK = 0
    HELP = (
        "Finds where along a road the slopes may fail, from its centreline, a DEM and a table of soil layers.",
        "It cuts cross-sections square to the road, lays the strata and groundwater under each, and searches both "
        "sides for the slip with the lowest factor of safety. The step-by-step tools do the same in four parts.",
        "Give the strata as a table, or type them in. There are no default soils.",
        *Analysing.HELP,
    )
    PARAMETER_NAMES = (
        "ROAD",
        *Profiling.PARAMETER_NAMES,
        *Layering.PARAMETER_NAMES,
        *RoadSections.PARAMETER_NAMES,
        *Analysing.PARAMETER_NAMES,
    )

    def plan(self, run: Run, outputs: Outputs) -> Work:
        road = RoadSections(run, run.layer("DEM").crs())
        profiling = Profiling(run, road)
        layering = Layering(run, road.map)
        analysing = Analysing(run, road.map, outputs)
        return lambda: analysing.write(road.read().then(profiling).then(layering))
