"""Step 5: results to charts and a report."""

from __future__ import annotations

from ...engine.model.errors import InputError
from ...engine.model.finding import has_warning
from ...engine.studies.assessment import NOT_ANALYSED
from ..framework.base import Algorithm, Work
from ..framework.layer_kinds import MOVEMENTS, PROBABILITIES, RAINS, REMEDIES, WITH_RESULTS, WORKS
from ..framework.log import Log
from ..framework.outputs.publishing import Outputs
from ..framework.parameter_kinds import Lines, Raster
from ..framework.run import Run
from ..reading.dem import Dem
from ..reading.records import Record
from ..reading.stored import read_stored
from ..steps.charting import ChartFolder
from ..steps.follow_ups import MARKS, FollowUps
from ..steps.reporting import REPORT_NAMES, reporting
from ..steps.solving import Solving, Task
from ..steps.stream import LayerSections, Tally


class Report(Algorithm):
    NAME = "report"
    TITLE = "5. Write a report and charts"
    RANK = 5
    HELP = (
        "Turns analysed sections into one report, as HTML or PDF, and a chart of each section.",
        "It needs only the sections layer, and solves nothing again. Earthquake movements, remedies, rain and "
        "probabilities are included where that layer has them, or from layers of their own.",
        "The worst sections get a calculation sheet. For those of your own choice, select up to 12 and tick "
        "Selected features only.",
    )
    TAKES = WITH_RESULTS
    PARAMETER_NAMES = ("SECTIONS", "DEM", *MARKS, *REPORT_NAMES, "WORKERS", "SCHEDULER", "REPORT", "CHARTS")
    OWN_PARAMETERS = (
        Raster(
            "DEM",
            "Ground (DEM), to shade the plan",
            "For the hillshade under the plan. It changes no result.",
            optional=True,
        ),
        Lines(
            "MOVEMENT",
            "Earthquake movement",
            "The output of Movement in an earthquake.",
            optional=True,
            takes=MOVEMENTS,
        ),
        Lines(
            "REMEDIES",
            "Remedies",
            "The sections that Design geogrid walls, Compare remedies or Design a scheme of works gave.",
            optional=True,
            takes=REMEDIES,
        ),
        Lines(
            "WORKS",
            "Scheme of works",
            "The pieces that Design a scheme of works gave.",
            optional=True,
            takes=WORKS,
        ),
        Lines(
            "PROBABILITY",
            "Probability of failure",
            "The output of Probability of failure.",
            optional=True,
            takes=PROBABILITIES,
        ),
        Lines(
            "RAINFALL", "Critical rain", "The output of Rain: storms and thresholds.", optional=True, takes=RAINS
        ),
    )

    def plan(self, run: Run, outputs: Outputs) -> Work:
        sections = LayerSections(run)
        sections.require_results()
        ground = None
        if run.value("DEM") is not None:
            # What it would log is of no account to the results.
            ground = Dem(run.input("DEM"), sections.map.crs, "auto", Log(), run.cleanup, is_ground=False)
        report, folder = reporting(run, sections.map, outputs, ground), outputs.folder("CHARTS")
        if report is None and folder is None:
            raise InputError("Say where to write the report [REPORT], the charts [CHARTS], or both.")
        follow_ups = FollowUps(run, sections)
        charts = ChartFolder(run, folder) if folder else None
        solving = Solving(run, charts)

        def task(record: Record) -> Task:
            section, assessment = read_stored(record, sections.map)
            return Task(record, section, None, assessment)

        def work() -> None:
            stream = sections.read()
            tally = Tally(run, stream.count)
            for (record, section, _, _), assessment in solving.solve(map(task, stream.records)):
                if charts:
                    charts.add(record, assessment)
                if report:
                    report.add(record, section, assessment)
                failure = assessment.status if assessment.rating == NOT_ANALYSED else None
                tally.add(failure, has_warning(record.findings + assessment.findings))
            if charts:
                charts.draw_chainage_charts()
            if report:
                follow_ups.add_to(report)
                report.write()
            tally.report()

        return work
