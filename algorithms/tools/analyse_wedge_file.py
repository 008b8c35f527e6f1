"""One slope described in the wedge file of Samadhiya and Mahesh Babu."""

from __future__ import annotations

from ...engine.formats.wedge_file import read_paper_file
from ...engine.methods.slice_table import COLUMNS
from ...engine.model.errors import InputError
from ...engine.model.finding import texts
from ...engine.model.load_cases import LoadCase
from ...engine.studies.assessment import Assessment, CaseResult
from ...engine.studies.paper_wedges import analyse_paper_file
from ..framework.base import Algorithm, Work
from ..framework.outputs.publishing import LayerDesign, Outputs
from ..framework.parameter_kinds import InputFile, OutputFile, OutputLayer
from ..framework.run import Run, require

_FIGURES = ("fs", "fs_static", "ky", "settlement", "settlement_limit")


class AnalyseWedgeFile(Algorithm):
    NAME = "analysewedgefile"
    TITLE = "Analyse a wedge file"
    GROUP = "Checks and design aids"
    HELP = (
        "Solves one slope of wedges with inclined sides, from the input file of Samadhiya and Mahesh Babu.",
        "Each row of the table is a wedge, with the columns of the slice table, and repeats the slope's factors, "
        "yield coefficient and settlement.",
    )
    PARAMETER_NAMES = ("INPUT", "TARGET", "OUTPUT", "CHART")
    OWN_PARAMETERS = (
        InputFile(
            "INPUT", "Wedge file", "N AH AVR EQM GAMAW R(N1) M, then a line for each side and for each base."
        ),
        OutputLayer("OUTPUT", "Wedges", "One row per wedge, from the toe, with its strength and its forces."),
        OutputFile(
            "CHART", "Chart", "The wedges drawn to true scale, as PNG.", optional=True, filter="PNG files (*.png)"
        ),
    )

    def plan(self, run: Run, outputs: Outputs) -> Work:
        require("scipy", "to find the yield coefficient")
        if run.value("INPUT") is None:
            raise InputError(run.cannot_open("INPUT"))
        path = run.file("INPUT")
        try:
            problem = read_paper_file(path)
        except InputError as error:
            raise InputError(f"{path.name}: {error}") from error
        design = LayerDesign(
            "Wedges", {**dict.fromkeys((*_FIGURES, *COLUMNS), float), "slice": int}, is_table=True
        )
        table = outputs.layer("OUTPUT", design)
        chart, load_case = outputs.file("CHART", (".png", ".svg", ".pdf")), LoadCase("site", run.number("TARGET"))
        if chart:
            require("matplotlib", "to draw the chart")

        def work() -> None:
            result = analyse_paper_file(problem)
            if result.fs is None:
                raise InputError(f"{path.name}: {result.status}.")
            figures = {"fs": result.fs, **result.extras}
            run.info(", ".join(f"{name} {value:.4g}" for name, value in figures.items()))
            for warning in texts(result.findings):
                run.warn(warning)
            for row in result.table:
                table.add(None, {**figures, **row})
            if chart:
                from ...ui.charts.profile import save_profile_chart

                save_profile_chart(
                    chart, problem.section(), Assessment((CaseResult(load_case, result),)), path.stem
                )

        return work
