"""The worst of the analysed sections, solved again by finite-element strength reduction."""

from __future__ import annotations

from typing import Any

from ...engine.model.limits import Range
from ...engine.model.result import SPENCER_FACTOR
from ...engine.studies.assessment import NOT_ANALYSED, Assessment
from ...engine.studies.cross_check import analysis_to_check, case_to_check, with_check, without_reduction
from ...ui.factors import shown_factor
from ...ui.map_styles import style_sections
from ..framework.base import Algorithm, Work
from ..framework.layer_kinds import WITH_RESULTS
from ..framework.outputs.publishing import LayerDesign, Outputs
from ..framework.parameter_kinds import Number, OutputFolder, OutputLines
from ..framework.run import Run, require
from ..reading.records import IDENTITY, PLACING, STATE
from ..steps.charting import ChartFolder
from ..steps.solving import Solving, Task
from ..steps.stream import MAX_SECTIONS, LayerSections, Tally
from ..steps.worst import Rated, worst_sections
from ..writing.result_layers import VERDICT, section_values

_COMPARISON = {"checked_case": str, "earlier_fs": float, "reduction_fs": float, SPENCER_FACTOR: float}
_FIELDS = {**IDENTITY, **VERDICT, **_COMPARISON, **STATE, **PLACING, "model": str, "result": str}


class StrengthReduction(Algorithm):
    NAME = "strengthreduction"
    TITLE = "Check the worst sections by finite elements"
    GROUP = "Checks and design aids"
    HELP = (
        "Solves the worst of the analysed sections again by strength reduction, which assumes no shape of slip.",
        "Each takes a few seconds, and is checked in its worst load case. "
        "To choose the sections yourself, select them and tick Selected features only.",
        "checked_case is that load case, earlier_fs its lowest factor before, reduction_fs its factor by finite "
        "elements, and spencer_fs its factor by a non-circular search. The check can lower a rating, and never "
        "raises one. If it finds no factor, an adequate section becomes not analysed.",
    )
    TAKES = WITH_RESULTS
    PARAMETER_NAMES = ("SECTIONS", "WORST", "WORKERS", "SCHEDULER", "OUTPUT", "CHARTS")
    OWN_PARAMETERS = (
        Number(
            "WORST",
            "How many of the worst sections",
            "They are ranked by factor of safety over the required one. 0 is all, or all that are selected.",
            allowed=Range(0, MAX_SECTIONS),
            default=5,
            whole=True,
        ),
        OutputLines("OUTPUT", "Checked sections", "One line for each section that was checked, the worst first."),
        OutputFolder(
            "CHARTS", "Charts", "A PNG chart of each, with the band of shear beside the slips.", optional=True
        ),
    )

    def plan(self, run: Run, outputs: Outputs) -> Work:
        require("scipy", "for finite elements")
        sections = LayerSections(run)
        sections.require_results()
        design = LayerDesign("Checked sections", _FIELDS, style=style_sections)
        layer, folder = outputs.layer("OUTPUT", design, sections.map.crs), outputs.folder("CHARTS")
        # The chart must show the earlier results too, so it is drawn in a second pass.
        solving, drawing = Solving(run, None), Solving(run, ChartFolder(run, folder) if folder else None)

        def work() -> None:
            worst = worst_sections(run, sections, without_reduction)
            tally = Tally(run, len(worst))
            tasks = (Task(item.record, item.section, None, analysis_to_check(item.assessment)) for item in worst)
            checked = (
                task._replace(work=with_check(item.assessment, check))
                for (task, check), item in zip(solving.solve(tasks), worst)
            )
            for (task, assessment), item in zip(drawing.solve(checked), worst):
                values = section_values(task.record, assessment) | _compared(run, item, assessment)
                layer.add(task.record.points, values)
                tally.add(
                    assessment.status if assessment.rating == NOT_ANALYSED else None, bool(values["warnings"])
                )
            tally.report()

        return work


def _compared(run: Run, before: Rated, after: Assessment) -> dict[str, Any]:
    earlier, check = case_to_check(before.assessment), after.results[-1].result
    found = f"no factor: {check.status}" if check.fs is None else shown_factor(check.fs)
    beside = f"; {earlier.result.method} gave {shown_factor(earlier.result.fs)}" if earlier.result.fs else ""
    run.info(f"{before.record.title} ({earlier.load_case.name}): {found}{beside}.")
    return {
        "checked_case": earlier.load_case.name,
        "earlier_fs": earlier.result.fs,
        "reduction_fs": check.fs,
        SPENCER_FACTOR: check.extras.get(SPENCER_FACTOR),
    }
