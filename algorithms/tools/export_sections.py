"""Sections to files for other programs."""

from __future__ import annotations

from ...engine.model.errors import InputError
from ...engine.model.finding import has_warning
from ...engine.model.section_writing import write_section
from ...ui.file_names import FileNames
from ..framework.base import Algorithm, Work
from ..framework.outputs.publishing import Outputs
from ..framework.parameter_kinds import Choice, OutputFolder
from ..framework.run import Run
from ..reading.stored import read_stored
from ..steps.stream import LayerSections, Tally
from ..writing.drawings import write_drawing


class ExportSections(Algorithm):
    NAME = "exportsections"
    TITLE = "Export sections to files"
    GROUP = "Checks and design aids"
    HELP = (
        "Writes each section as a section file, as a DXF drawing, or as both.",
        "A section file holds the ground, layers and water as they were given, with no load case applied. "
        "The command line solves it.",
        "A drawing is in metres of offset and elevation, with a CAD layer for the ground, each stratum's bottom, "
        "the water table, loads, reinforcement and each load case's slips.",
    )
    PARAMETER_NAMES = ("SECTIONS", "FORMATS", "OUTPUT")
    OWN_PARAMETERS = (
        Choice(
            "FORMATS",
            "Kinds of file",
            "json is a section file, and dxf a drawing for CAD or another slope program.",
            options=("json", "dxf"),
            default="json,dxf",
            several=True,
        ),
        OutputFolder("OUTPUT", "Folder", "Each file is named for its section's number, road and chainage."),
    )

    def plan(self, run: Run, outputs: Outputs) -> Work:
        sections = LayerSections(run)
        sections.require_models()
        formats, folder = run.choices("FORMATS"), outputs.folder("OUTPUT")
        if folder is None:
            raise InputError(run.cannot_open("OUTPUT"))
        names = FileNames(folder)

        def work() -> None:
            stream = sections.read()
            tally = Tally(run, stream.count, "exported")
            for record in stream.records:
                section, assessment = read_stored(record, sections.map)
                if section and "json" in formats:
                    write_section(names.new(".json", *record.name_parts), section)
                if section and "dxf" in formats:
                    write_drawing(names.new(".dxf", *record.name_parts), section, assessment, record.title)
                tally.add(None if section else assessment.status, has_warning(record.findings))
            tally.report()

        return work
