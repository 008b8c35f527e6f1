"""Step 2: section lines and the ground to 3D profiles."""

from __future__ import annotations

from .base import Algorithm, Work
from .layers.outputs import Outputs
from .run import Run
from .steps.profiling import Profiling
from .steps.stream import LayerSections, SectionWriter


class ExtractProfiles(Algorithm):
    NAME = "extractprofiles"
    TITLE = "2. Extract ground profiles"
    RANK = 2
    HELP = (
        "Drapes each section line on the ground, and writes it as a 3D line with heights in metres.",
        "Missing data is never read as ground. A profile is cut where the data stops, and flagged. If the data is "
        "missing at the centreline or on nearly all of one side, there is no profile and the status says why.",
        "Sections that miss the steepest direction of the ground, and cells too coarse to show cuts and fills, "
        "are flagged in the warnings field: both make a slope look safer than it is.",
    )
    PARAMETER_NAMES = ("SECTIONS", *Profiling.PARAMETER_NAMES, "OUTPUT")

    def plan(self, run: Run, outputs: Outputs) -> Work:
        sections = LayerSections(run, run.layer("DEM").crs())
        profiling = Profiling(run, sections)
        writer = SectionWriter(run, sections.map, outputs, "Ground profiles")
        return lambda: writer.write(sections.read().then(profiling))
