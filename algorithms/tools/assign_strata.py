"""Step 3: profiles, strata and groundwater to sections with a model."""

from __future__ import annotations

from ..framework.base import Algorithm, Work
from ..framework.layer_kinds import WITH_HEIGHTS
from ..framework.outputs.publishing import Outputs
from ..framework.run import Run
from ..steps.layering import Layering
from ..steps.stream import LayerSections, SectionWriter


class AssignStrata(Algorithm):
    NAME = "assignstrata"
    TITLE = "3. Assign strata and groundwater"
    RANK = 3
    HELP = (
        "Lays the soil layers and the water table under each ground profile.",
        "Give the strata as a table, or type them in. There are no default soils: a section that the table does "
        "not cover is not analysed. The log shows each row as it was understood.",
        "Under the advanced parameters, the layers may vary by geology polygons, by rasters or between boreholes, "
        "and the water table may come from a raster or the boreholes. A table there gives existing nails, anchors "
        "and piles by chainage.",
        "The whole section is stored in the model field, which the next step reads. "
        "To try other soils, run this step again on its own output or on the results.",
    )
    TAKES = WITH_HEIGHTS
    PARAMETER_NAMES = ("SECTIONS", *Layering.PARAMETER_NAMES, "Z_UNIT", "OUTPUT")

    def plan(self, run: Run, outputs: Outputs) -> Work:
        sections = LayerSections(run)
        sections.require_heights()
        layering = Layering(run, sections.map)
        writer = SectionWriter(run, sections.map, outputs, "Section models", has_model=True)
        return lambda: writer.write(layering.lay(sections.read()))
