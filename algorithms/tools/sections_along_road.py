"""Step 1: a road to section lines."""

from __future__ import annotations

from ..framework.base import Algorithm, Work
from ..framework.outputs.publishing import Outputs
from ..framework.run import Run
from ..steps.cutting import RoadSections
from ..steps.stream import SectionWriter


class SectionsAlongRoad(Algorithm):
    NAME = "sectionsalongroad"
    TITLE = "1. Cut sections along a road"
    RANK = 1
    HELP = (
        "Draws section lines at even chainage, square to the road, from left to right when facing up-chainage.",
        "Pieces of road are joined into routes, whatever their order and direction, and overlaps count once. "
        "At a fork the route goes straightest on, and the other branch becomes a route of its own. "
        "Routes take their names from a field, or else are named Road 1, Road 2 and so on, longest first.",
        "Sections that cross another on a tight bend are flagged in the warnings field.",
    )
    PARAMETER_NAMES = ("ROAD", *RoadSections.PARAMETER_NAMES, "OUTPUT")

    def plan(self, run: Run, outputs: Outputs) -> Work:
        road = RoadSections(run)
        writer = SectionWriter(run, road.map, outputs, "Section lines", has_z=False)
        return lambda: writer.write(road.read())
