"""The main job: the four steps in one dialog, with no layers between them."""

from __future__ import annotations

from functools import partial

from ..framework.base import Algorithm, Work
from ..framework.layer_kinds import SECTION_LINES
from ..framework.outputs.publishing import Outputs
from ..framework.parameter_kinds import Lines
from ..framework.parameters.topics import TOPICS
from ..framework.run import Run
from ..steps.analysing import Analysing
from ..steps.cutting import RoadSections
from ..steps.drawn import DrawnSections
from ..steps.ground_input import ground_crs
from ..steps.layering import Layering
from ..steps.profiling import Profiling


class AnalyseCorridor(Algorithm):
    NAME = "analysecorridor"
    TITLE = "Analyse slopes along a road"
    GROUP = ""
    RANK = 0
    HELP = (
        "Finds where along a road the slopes may fail, from its centreline, the ground and a table of soil "
        "layers. The ground may be a DEM, contours or survey points.",
        "It cuts cross-sections square to the road, lays the strata and groundwater under each, and searches both "
        "sides for the slip with the lowest factor of safety. The step-by-step tools do the same in four parts.",
        "Give the strata as a table, or type them in. There are no default soils. With the road, the DEM and "
        "the strata you can press Run: sections are 10 m apart, and must reach a factor of 1.5. Each heading "
        "under them opens more settings.",
        *Analysing.HELP,
    )
    TOPICS = TOPICS
    TAKES = SECTION_LINES
    PARAMETER_NAMES = (
        "ROAD",
        *Profiling.PARAMETER_NAMES,
        *Layering.PARAMETER_NAMES,
        *RoadSections.PARAMETER_NAMES,
        "SECTIONS",
        *Analysing.PARAMETER_NAMES,
    )
    OWN_PARAMETERS = (
        Lines(
            "SECTIONS",
            "Sections that you drew",
            "Straight lines across the road, drawn in any direction. They take the place of evenly spaced ones.",
            optional=True,
            advanced=True,
        ),
    )

    def plan(self, run: Run, outputs: Outputs) -> Work:
        is_drawn = run.value("SECTIONS") is not None
        road = DrawnSections(run, ground_crs(run)) if is_drawn else RoadSections(run, ground_crs(run))
        if is_drawn:
            run.info("The drawn sections are used, so the spacing, the width and the chainage range are not.")
        profiling = Profiling(run, road)
        layering = Layering(run, road.map)
        analysing = Analysing(run, road.map, outputs, profiling.ground)

        def work() -> None:
            if isinstance(road, RoadSections):
                widen = partial(profiling.widened, limit=road.max_width)
                lines = road.read(partial(layering.landmarks, widen=widen), layering.editing.places)
            else:
                lines = road.read()
            analysing.write(layering.lay(profiling.drape(lines)))

        return work
