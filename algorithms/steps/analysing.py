"""Step 4: sections with a model to results, as layers and charts."""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Generator, Iterator
from contextlib import closing

from ...engine.assessment import NOT_ANALYSED, RATINGS, Assessment
from ...engine.corridor.axis import Axis
from ...engine.errors import InputError
from ...engine.parallel.pool import ordered_map
from ...ui.section_job import SectionJob, run_job
from ..layers.ground_map import GroundMap
from ..layers.models import read_model
from ..layers.outputs import Outputs
from ..layers.records import Record
from ..layers.result_layers import ResultLayers
from ..run import Run
from .analysis_settings import ANALYSIS_NAMES, read_analysis
from .charting import ChartFolder
from .stream import Stream, Tally

_WORST_SHOWN = 5


class Analysing:
    PARAMETER_NAMES = (*ANALYSIS_NAMES, "WORKERS", "OUTPUT", "SURFACES", "ROAD_RATING", "CHARTS")
    HELP = (
        "Each section is rated by its lowest factor of safety relative to the required one: unstable under 1, "
        "marginal under the required factor, and otherwise adequate. A section that could not be solved is rated "
        "not analysed, which does not mean safe; its status field says why.",
        "Read the warnings field before you rely on a factor. The analysis is two-dimensional, and no better than "
        "its soil data.",
    )

    def __init__(self, run: Run, ground_map: GroundMap, outputs: Outputs) -> None:
        self._run = run
        self._map = ground_map
        self._analysis = read_analysis(run)
        self._workers = int(run.number("WORKERS"))
        self._layers = ResultLayers(outputs, ground_map, self._analysis)
        folder = outputs.folder("CHARTS")
        self._charts = ChartFolder(run, folder, self._analysis.load_cases) if folder else None

    def write(self, stream: Stream) -> None:
        run, tally = self._run, Tally(self._run, stream.count)
        ratings: Counter[str] = Counter()
        worst: list[tuple[float, str]] = []
        # Closed with the run, so that no worker still draws into the charts folder as it is removed.
        for record, axis, assessment in run.cleanup.enter_context(closing(self._assessed(stream))):
            self._layers.add(record, axis, assessment)
            if self._charts:
                self._charts.add(record, assessment)
            ratings[assessment.rating] += 1
            if governing := assessment.governing:
                line = f"  {record.title}: {assessment.fs:.2f} ({governing.label}), {assessment.rating}"
                worst = sorted([*worst, (governing.margin, line)])[:_WORST_SHOWN]
            failure = assessment.status if assessment.rating == NOT_ANALYSED else None
            tally.add(failure, bool(record.warnings or assessment.warnings))
        if self._charts:
            self._charts.draw_chainage_charts()

        tally.report()
        run.info(f"Ratings: {', '.join(f'{ratings[rating]:,} {rating}' for rating in RATINGS)}.")
        if worst:
            run.info("The worst, by factor of safety over the required one:")
        for _, line in worst:
            run.info(line)
        if self._layers.without_stretch and run.value("ROAD_RATING") is not None:
            run.warn(
                f"The road rating leaves out sections with no stretch of road: {self._layers.without_stretch}."
            )

    def _assessed(self, stream: Stream) -> Generator[tuple[Record, Axis | None, Assessment], None, None]:
        waiting: deque[tuple[Record, Axis | None]] = deque()

        def jobs() -> Iterator[SectionJob]:
            for record in stream.records:
                job, axis = self._job(record)
                waiting.append((record, axis))
                yield job

        results = ordered_map(run_job, jobs(), self._workers, self._run.feedback.isCanceled, self._run.info)
        for assessment, warnings in results:
            record, axis = waiting.popleft()
            yield record.warned(*warnings), axis, assessment

    def _job(self, record: Record) -> tuple[SectionJob, Axis | None]:
        try:
            section, axis = read_model(record, self._map)
        except InputError as error:
            return SectionJob(None, self._analysis, refusal=str(error)), None
        chart = self._charts.path_for(record) if self._charts else None
        return SectionJob(section, self._analysis, chart, record.title, record.warnings), axis
