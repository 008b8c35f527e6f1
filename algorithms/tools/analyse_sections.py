"""Step 4: sections with a model to factors of safety."""

from __future__ import annotations

from types import MappingProxyType

from ..framework.base import Algorithm, Work
from ..framework.outputs.publishing import Outputs
from ..framework.parameters.topics import TOPICS
from ..framework.run import Run
from ..reading.edits import made_in
from ..steps.analysing import Analysing
from ..steps.editing import refuse_lost_edits
from ..steps.stream import LayerSections


class AnalyseSections(Algorithm):
    NAME = "analysesections"
    TITLE = "4. Analyse sections"
    RANK = 4
    HELP = (
        "Searches both sides of each section for the slip with the lowest factor of safety.",
        "It reads the model field that step 3 wrote. A section whose line was edited since then, or whose model "
        "was cut short by a Shapefile, is not analysed.",
        *Analysing.HELP,
    )
    TOPICS = MappingProxyType({"Report": TOPICS["Report"]})
    PARAMETER_NAMES = ("SECTIONS", *Analysing.PARAMETER_NAMES)

    def plan(self, run: Run, outputs: Outputs) -> Work:
        sections = LayerSections(run)
        sections.require_models()
        refuse_lost_edits(run, made_in(run.input("SECTIONS").source))
        analysing = Analysing(run, sections.map, outputs)
        sections.name_changes(analysing.analysis)
        return lambda: analysing.write(sections.read())
