"""Step 2: section lines and the ground to 3D profiles."""

from __future__ import annotations

from ..framework.base import Algorithm, Work
from ..framework.layer_kinds import SECTION_LINES
from ..framework.outputs.publishing import Outputs
from ..framework.parameter_kinds import Lines
from ..framework.run import Run
from ..steps.drawn import DrawnSections
from ..steps.ground_input import ground_crs
from ..steps.profiling import Profiling
from ..steps.stream import SectionWriter


class ExtractProfiles(Algorithm):
    NAME = "extractprofiles"
    TITLE = "2. Extract ground profiles"
    RANK = 2
    HELP = (
        "Drapes each section line on a DEM, on contours or on survey points, and writes it as a 3D line with "
        "heights in metres.",
        "Missing data is never read as ground. A profile is cut where the data stops, and flagged. If the data is "
        "missing at the centreline or on nearly all of one side, there is no profile and the status says why.",
        "Sections that miss the steepest direction of the ground, and cells too coarse to show cuts and fills, "
        "are flagged in the warnings field: both make a slope look safer than it is.",
    )
    TAKES = SECTION_LINES
    PARAMETER_NAMES = ("SECTIONS", *Profiling.PARAMETER_NAMES, "ROAD", *DrawnSections.PARAMETER_NAMES, "OUTPUT")
    OWN_PARAMETERS = (
        Lines(
            "SECTIONS", "Sections", "The layer that step 1 wrote, any later one, or straight lines that you drew."
        ),
        Lines(
            "ROAD",
            "Road centreline, for lines that you drew",
            "Gives each line its left and right, its centreline and its chainage, whichever way it was drawn. "
            "Without it, a drawn line starts on the left and has its centreline in the middle.",
            optional=True,
        ),
    )

    def plan(self, run: Run, outputs: Outputs) -> Work:
        sections = DrawnSections(run, ground_crs(run))
        profiling = Profiling(run, sections)
        writer = SectionWriter(run, sections.map, outputs, "Ground profiles")
        return lambda: writer.write(profiling.drape(sections.read()))
