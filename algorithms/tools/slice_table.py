"""The slices behind each result of analysed sections."""

from __future__ import annotations

from ...engine.methods.slice_table import COLUMNS, slice_table
from ...engine.model.errors import InputError
from ...engine.studies.assessment import Assessment
from ..framework.base import Algorithm, Work
from ..framework.layer_kinds import WITH_RESULTS
from ..framework.outputs.publishing import LayerDesign, Outputs
from ..framework.parameter_kinds import OutputLayer
from ..framework.progress import Progress
from ..framework.run import Run
from ..reading.models import read_model
from ..reading.records import IDENTITY
from ..steps.stream import LayerSections

_RESULT = {"side": str, "load_case": str, "method": str, "fs": float}


class SliceTable(Algorithm):
    NAME = "slicetable"
    TITLE = "List the slices of results"
    GROUP = "Checks and design aids"
    HELP = (
        "Lists every slice of each result of analysed sections, with its forces, for checking by hand.",
        "Select the sections first: each result has about 50 rows. Forces are in kN per metre of road.",
        *(f"{name}: {meaning}." for name, meaning in COLUMNS.items()),
    )
    TAKES = WITH_RESULTS
    PARAMETER_NAMES = ("SECTIONS", "OUTPUT")
    OWN_PARAMETERS = (
        OutputLayer("OUTPUT", "Slices", "One row per slice. A CSV or XLSX file opens in a spreadsheet."),
    )

    def plan(self, run: Run, outputs: Outputs) -> Work:
        sections = LayerSections(run)
        sections.require_results()
        schema = {**IDENTITY, **_RESULT, **dict.fromkeys(COLUMNS, float), "slice": int}
        table = outputs.layer("OUTPUT", LayerDesign("Slices", schema, is_table=True), sections.map.crs)

        def work() -> None:
            stream = sections.read()
            progress = Progress(run.feedback, stream.count)
            for record in stream.records:
                progress.add()
                try:
                    section, _ = read_model(record, sections.map)
                    results = Assessment.from_json(record.result or "", record.model).results
                except InputError as error:
                    run.warn(f"{record.title}: {error}")
                    continue
                for item in results:
                    try:
                        rows = slice_table(item.load_case.apply(section), item.result)
                    except InputError as error:
                        run.warn(f"{record.title} ({item.label}): {error}")
                        continue
                    for row in rows:
                        table.add(
                            None, {**record.values(), **vars(item.result), "load_case": item.load_case.name, **row}
                        )

        return work
