"""Step 4: sections with a model to results, as layers and charts."""

from __future__ import annotations

from collections import Counter

from ...engine.model.finding import has_warning
from ...engine.studies.assessment import NOT_ANALYSED, RATINGS
from ...ui.stretch_text import stretch_line
from ..framework.outputs.publishing import Outputs
from ..framework.run import Run
from ..reading.ground import Ground
from ..reading.ground_map import GroundMap
from ..writing.result_layers import ResultLayers
from ..writing.stretch_layers import StretchLayers
from .analysis_settings import ANALYSIS_NAMES, read_analysis
from .batches import in_batches
from .charting import ChartFolder
from .reporting import REPORT_NAMES, reporting
from .second_tries import each_line, lowest_of_each
from .solving import Solving, read_task
from .stream import Stream, Tally

_WORST_SHOWN = 5


class Analysing:
    PARAMETER_NAMES = (
        *(*ANALYSIS_NAMES, "REACH_ANGLE", *REPORT_NAMES, "WORKERS", "SCHEDULER"),
        *("OUTPUT", "SURFACES", "ROAD_RATING", "STRETCHES", "FOOTPRINTS", "REPORT", "CHARTS", "CHECKPOINT"),
    )
    HELP = (
        "Each section is rated by its lowest factor of safety relative to the required one: unstable under 1, "
        "marginal under the required factor, and otherwise adequate. A section that could not be solved is rated "
        "not analysed, which does not mean safe; its status field says why.",
        "Read the warnings field before you rely on a factor. The analysis is two-dimensional, and no better than "
        "its soil data.",
    )

    def __init__(self, run: Run, ground_map: GroundMap, outputs: Outputs, ground: Ground | None = None) -> None:
        self._run = run
        self._map = ground_map
        self.analysis = read_analysis(run)
        self._layers = ResultLayers(outputs, ground_map, self.analysis)
        self._stretches = StretchLayers(outputs, ground_map)
        folder = outputs.folder("CHARTS")
        self._charts = ChartFolder(run, folder) if folder else None
        self._report = reporting(run, ground_map, outputs, ground)
        self._solving = Solving(run, self._charts)

    def write(self, stream: Stream) -> None:
        run, tally = self._run, Tally(self._run, stream.count)
        ratings: Counter[str] = Counter()
        is_drawn = bool(self._charts or self._report)
        lines = in_batches(each_line(stream.records))
        tasks = (read_task(record, self._map, self.analysis, is_drawn) for record in lines)
        for solved in in_batches(lowest_of_each(self._solving.solve(tasks))):
            (record, section, axis, _), assessment, others = solved
            self._layers.add(record, assessment, solved.axis_of)
            if axis:
                self._stretches.add(record, assessment, axis, solved.axis_of)
            if self._charts and others:
                self._charts.keep_one(record)
            if self._charts:
                self._charts.add(record, assessment)
            if self._report:
                self._report.add(record, section, assessment)
            ratings[assessment.rating] += 1
            failure = assessment.status if assessment.rating == NOT_ANALYSED else None
            tally.add(failure, has_warning(record.findings + assessment.findings))
        stretches = self._stretches.finish()
        if self._charts:
            self._charts.draw_chainage_charts()
        if self._report:
            self._report.write()

        run.info(
            f"Stretches under target: {len(stretches):,}." + " The worst, by threat and factor:" * bool(stretches)
        )
        for rank, stretch in enumerate(stretches[:_WORST_SHOWN], 1):
            run.info(f"  {rank}. {stretch_line(stretch)}")
        tally.report()
        run.info(f"Ratings: {', '.join(f'{ratings[rating]:,} {rating}' for rating in RATINGS)}.")
        if self._layers.without_stretch and run.value("ROAD_RATING") is not None:
            run.warn(
                f"The road rating leaves out sections with no stretch of road: {self._layers.without_stretch}."
            )
