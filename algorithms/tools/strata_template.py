"""A blank strata table."""

from __future__ import annotations

from ...engine.formats.tables.strata_template import template_rows
from ...engine.model.errors import InputError
from ..framework.base import Algorithm, Work
from ..framework.outputs.publishing import Outputs
from ..framework.outputs.spreadsheets import SHEET_FILTER, SHEET_SUFFIXES
from ..framework.parameter_kinds import OutputFile
from ..framework.parameters.importing import IMPORT_GROUP
from ..framework.run import Run
from ..writing.sheets import write_sheet


class StrataTemplate(Algorithm):
    NAME = "stratatemplate"
    TITLE = "Make a blank strata table"
    GROUP = IMPORT_GROUP
    RANK = 13
    HELP = (
        "Writes a strata table with its headings and a few notes, to fill in with a spreadsheet.",
        "Add one row for each layer, top down, save it, and give it to the main job as the strata table.",
    )
    PARAMETER_NAMES = ("OUTPUT",)
    OWN_PARAMETERS = (
        OutputFile(
            "OUTPUT", "Strata table", "A workbook or a CSV file, with no soils in it.", filter=SHEET_FILTER
        ),
    )

    def plan(self, run: Run, outputs: Outputs) -> Work:
        path = outputs.file("OUTPUT", SHEET_SUFFIXES)
        if path is None:
            raise InputError(run.cannot_open("OUTPUT"))
        return lambda: write_sheet(path, "strata", template_rows())
