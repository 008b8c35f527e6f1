"""Step 5: results to charts and a report."""

from __future__ import annotations

import math
from typing import Any

from ...engine.model.errors import InputError
from ...engine.model.finding import has_warning
from ...engine.model.finding_fields import FINDING_FIELDS
from ...engine.studies.assessment import NOT_ANALYSED
from ...engine.studies.probability.study import FIGURES
from ...engine.studies.rain.study import FIGURES as RAIN_FIGURES
from ..framework.base import Algorithm, Work
from ..framework.layer_kinds import MOVEMENTS, PROBABILITIES, RAINS, REMEDIES, WITH_RESULTS
from ..framework.outputs.publishing import Outputs
from ..framework.parameter_kinds import Lines
from ..framework.run import Run
from ..reading.records import Record
from ..reading.stored import read_stored
from ..steps.charting import ChartFolder
from ..steps.reporting import Reporting, reporting
from ..steps.solving import Solving, Task
from ..steps.stream import LayerSections, Tally

# A field that only that algorithm's output has.
_MARKS = {
    "MOVEMENT": "ky",
    "REMEDIES": "fs_after",
    "PROBABILITY": "probability_of_failure",
    "RAINFALL": "fs_soaked",
}
_SHOWN_FIELDS = (
    *("status", "fs_static", "ky", "displacement", "settlement", "settlement_check"),
    *("fs_before", "fs_after", "cost", "currency", "remedy"),
    *(*FIGURES, "tornado", *RAIN_FIGURES, *FINDING_FIELDS),
)


class Report(Algorithm):
    NAME = "report"
    TITLE = "5. Write a report and charts"
    RANK = 5
    HELP = (
        "Turns analysed sections into one HTML report, and a chart of each section.",
        "It needs only the sections layer, and solves nothing again. Earthquake movements, remedies, rain and "
        "probabilities are included where that layer has them, or from layers of their own.",
        "For a PDF, open the report in a browser and print it.",
    )
    TAKES = WITH_RESULTS
    PARAMETER_NAMES = ("SECTIONS", *_MARKS, "REPORT_TITLE", "WORKERS", "SCHEDULER", "REPORT", "CHARTS")
    OWN_PARAMETERS = (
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
            "The output of Design walls, for these sections.",
            optional=True,
            takes=REMEDIES,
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
        report, folder = reporting(run, sections.map, outputs), outputs.folder("CHARTS")
        if report is None and folder is None:
            raise InputError("Say where to write the report [REPORT], the charts [CHARTS], or both.")
        others = {name: _follow_up(run, name, sections) for name in _MARKS}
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
                report.contents.movements = _rows(run, report, others["MOVEMENT"])
                report.contents.remedies = _rows(run, report, others["REMEDIES"])
                report.contents.probabilities = _rows(run, report, others["PROBABILITY"])
                report.contents.rain = _rows(run, report, others["RAINFALL"])
                report.write()
            tally.report()

        return work


def _follow_up(run: Run, name: str, sections: LayerSections) -> LayerSections | None:
    if run.value(name) is None:
        return sections if sections.has_field(_MARKS[name]) else None
    layer = LayerSections(run, sections.map.crs, is_placed=True, name=name)
    if not layer.has_field(_MARKS[name]):
        raise InputError(f"{run.specs[name].title}: the layer has no {_MARKS[name]} field. {run.specs[name].help}")
    return layer


def _rows(run: Run, report: Reporting, layer: LayerSections | None) -> list[Any]:
    """A row that was worked out for another state of its section shows no figures."""
    rows, entries = [], {(entry.place.road, entry.place.section_id): entry for entry in report.contents.entries}
    for record, fields in layer.with_fields(_SHOWN_FIELDS) if layer else ():
        place, entry = report.place(record), entries.get((record.road, record.section_id))
        if entry and entry.place.model_digest != place.model_digest:
            factors = [fs for fs, _ in entry.cases.values() if fs]
            # A remedied row has another model, and is known by its factor before.
            if not any(math.isclose(fs, fields.get("fs_before") or 0, rel_tol=1e-3) for fs in factors):
                run.warn("Some rows of the added layers are for other soils or settings, and are left blank.")
                fields = {"status": "not for this section as it is now; run it again"}
        rows.append((place, fields))
    return rows
