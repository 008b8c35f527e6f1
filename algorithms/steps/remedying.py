"""Remedies section by section: analysed sections in; a row for each, a bill and charts out."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence

from ...engine.model.errors import InputError
from ...engine.studies.assessment import NOT_ANALYSED, Assessment
from ...engine.studies.remedies.comparison import HARMLESS, NOT_NEEDED, Comparison
from ..framework.outputs.publishing import LayerDesign, Outputs
from ..framework.run import Run
from ..jobs.remedy_job import RemedyJob
from ..reading.records import Record
from ..writing.remedy_layers import BILL, Bill, Values, section_row
from .charting import ChartFolder
from .design_brief import PRELIMINARY, DesignBrief
from .stream import Tally


class Remedying:
    def __init__(self, run: Run, outputs: Outputs, kinds: Sequence[str], design: LayerDesign) -> None:
        self._run, self._kinds = run, tuple(kinds)
        self.brief = DesignBrief(run)
        crs = self.brief.sections.map.crs
        self._layer = outputs.layer("OUTPUT", design, crs)
        self._bill = outputs.layer("BILL", BILL, crs)
        folder = outputs.folder("CHARTS")
        self._charts = ChartFolder(run, folder) if folder else None

    def write(self, own_values: Callable[[Record, Comparison, float], Values]) -> None:
        """`own_values` gives the algorithm's own fields, from a record, its study and its length of road."""
        run, sections, rates = self._run, self.brief.sections, self.brief.rates
        stream, bill = sections.read(), Bill(rates)
        tally, counts = Tally(run, stream.count), Counter[str]()
        for record, study in self._studies(stream.records):
            remedy, status, length = study.chosen(rates), study.status(rates), record.road_length or 1.0
            points, values = section_row(record, study.before, remedy, status, rates, sections.map)
            values |= self.brief.design_field(record, remedy, study.remedies.values())
            self._layer.add(points, values | own_values(record, study, length))
            is_left_out = not remedy and status not in (NOT_NEEDED, HARMLESS)
            bill.add(record.station, remedy.quantities_along(length) if remedy else {}, is_left_out)
            counts["remedied" if remedy else "left" if study.remedies else status] += 1
            tally.add(
                study.before.status if study.before.rating == NOT_ANALYSED else None, bool(values["warnings"])
            )
        for row in bill.rows():
            self._bill.add(None, row)
        tally.report()
        cost = self.brief.total(bill.total)
        run.info(
            f"{counts[NOT_NEEDED]:,} need no remedy. {counts['remedied']:,} are remedied, at a cost of {cost}."
        )
        if bill.caveat:
            run.warn(bill.caveat)
        tell_of_harmless(run, counts[HARMLESS])
        if counts["left"]:
            run.warn(
                f"{counts['left']:,} stay under their target and are not in that cost; their status says why."
            )
        run.info(PRELIMINARY)

    def _studies(self, records: Iterator[Record]) -> Iterator[tuple[Record, Comparison]]:
        for (record, refusal), outcome in self.brief.workers.do(map(self._job, records)):
            study, findings = outcome or (Comparison(Assessment(refusal=refusal)), ())
            yield record.with_findings(*findings), study

    def _job(self, record: Record) -> tuple[tuple[Record, str | None], RemedyJob | None]:
        try:
            lines, criteria, _ = self.brief.of(record)
        except InputError as error:
            return (record, str(error)), None
        chart = self._charts.path_for(record) if self._charts else None
        analysed, length = tuple(line[:2] for line in lines), record.road_length or 1.0
        return (record, None), RemedyJob(
            analysed, criteria, self._kinds, self.brief.rates, length, chart, record.title
        )


def tell_of_harmless(run: Run, count: int) -> None:
    if count:
        run.info(
            f"{count:,} are under their target only on slips that cannot reach the road, and are left as they "
            f"are. To treat those too, set {run.specs['TREAT'].title} to all."
        )
