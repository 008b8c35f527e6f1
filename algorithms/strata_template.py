"""A blank strata table."""

from __future__ import annotations

from ..engine.errors import InputError
from ..engine.tables.strata_template import template_rows
from .base import Algorithm, Work
from .layers.outputs import Outputs
from .layers.sheets import SHEET_FILTER, SHEET_SUFFIXES, write_sheet
from .parameter_kinds import OutputFile
from .parameters.importing import IMPORT_GROUP
from .run import Run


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
