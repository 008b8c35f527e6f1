"""What the remedy algorithms share: analysed sections in; a row for each, a bill and charts out."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import replace

import numpy as np

from ...engine.formats.tables.rate_table import COLUMNS, RATES, read_rates
from ...engine.formats.tables.table import Table
from ...engine.model.codes.remedies import PER_METRE, UNPRICED
from ...engine.model.errors import InputError
from ...engine.studies.assessment import ADEQUATE, NOT_ANALYSED, Assessment
from ...engine.studies.remedies.comparison import Comparison, with_target
from ...engine.studies.remedies.costs import STUDY_RATES, Rates
from ..framework.outputs.publishing import LayerDesign, Outputs
from ..framework.parameters.remedies import read_criteria
from ..framework.run import Run
from ..jobs.job import run_jobs
from ..jobs.remedy_job import RemedyJob
from ..reading.models import read_model
from ..reading.records import Record
from ..reading.tables import typed_table
from ..writing.remedy_layers import BILL_FIELDS, Bill, Values, section_values
from .charting import ChartFolder
from .stream import LayerSections, Tally
from .table_input import read_table

PRELIMINARY = (
    "This is preliminary design, for comparing options and budgets. It follows no national code and is not for "
    "construction: settlement, the facing and its connections, and the temporary works are not designed."
)


class Remedying:
    def __init__(self, run: Run, outputs: Outputs, kinds: Sequence[str], design: LayerDesign) -> None:
        self._run, self._kinds = run, tuple(kinds)
        self.sections = LayerSections(run)
        self.sections.require_models()
        self.sections.require_results()
        self.criteria, self.rates = read_criteria(run), _rates(run)
        self._targets = run.optional_number("TARGET"), run.optional_number("SEISMIC_TARGET")
        self._road_width = run.optional_number("ROAD_WIDTH")
        self._workers = int(run.number("WORKERS"))
        crs = self.sections.map.crs
        self._layer = outputs.layer("OUTPUT", design, crs)
        self._bill = outputs.layer("BILL", LayerDesign("Bill of quantities", BILL_FIELDS, is_table=True), crs)
        folder = outputs.folder("CHARTS")
        self._charts = ChartFolder(run, folder) if folder else None

    def write(self, own_values: Callable[[Record, Comparison, float], Values]) -> None:
        """`own_values` gives the algorithm's own fields, from a record, its study and its length of road."""
        run, stream, bill = self._run, self.sections.read(), Bill(self.rates)
        tally, counts = Tally(run, stream.count), Counter[str]()
        for record, study in self._studies(stream.records):
            remedy, rating, length = study.chosen(self.rates), study.before.rating, record.road_length
            record = record.with_findings(PER_METRE()) if remedy and length is None else record
            unpriced = (
                [line.item for line in self.rates.bill(remedy.quantities) if line.cost is None] if remedy else []
            )
            record = record.with_findings(UNPRICED(items=" and ".join(unpriced))) if unpriced else record
            length, points = length or 1.0, record.points
            values = section_values(record, study, remedy, self.rates, length) | own_values(record, study, length)
            if remedy and remedy.section:
                offsets, heights = np.array(remedy.section.ground).T
                points = np.column_stack(
                    [self.sections.map.axis(record.line, offsets[0]).to_map(offsets), heights]
                )
            self._layer.add(points, values)
            bill.add(
                record.road, remedy.quantities_along(length) if remedy else {}, not remedy and rating != ADEQUATE
            )
            counts["remedied" if remedy else rating if rating in (ADEQUATE, NOT_ANALYSED) else "left"] += 1
            tally.add(study.before.status if rating == NOT_ANALYSED else None, bool(values["warnings"]))
        for row in bill.rows():
            self._bill.add(None, row)
        tally.report()
        cost = " ".join(filter(None, [f"{bill.total:,.0f}", self.rates.currency]))
        run.info(f"{counts[ADEQUATE]:,} need no remedy. {counts['remedied']:,} are remedied, at a cost of {cost}.")
        if counts["left"]:
            run.warn(
                f"{counts['left']:,} stay under their target and are not in that cost; their status says why."
            )
        run.info(PRELIMINARY)

    def _studies(self, records: Iterator[Record]) -> Iterator[tuple[Record, Comparison]]:
        run = self._run
        outcomes = run_jobs(map(self._job, records), self._workers, run.feedback.isCanceled, run.info)
        for (record, refusal), outcome in run.cleanup.enter_context(closing(outcomes)):
            study, findings = outcome or (Comparison(Assessment(refusal=refusal)), ())
            yield record.with_findings(*findings), study

    def _job(self, record: Record) -> tuple[tuple[Record, str | None], RemedyJob | None]:
        try:
            section, _ = read_model(record, self.sections.map)
            stored = Assessment.from_json(record.result) if record.result else Assessment()
            if stored.doubt and stored.rating == NOT_ANALYSED:
                raise InputError(stored.doubt)
            if not stored.results:
                raise InputError(stored.refusal or "the section has no result; analyse it first")
        except InputError as error:
            return (record, str(error)), None
        width = self._road_width or max(case.road_width for case in stored.load_cases) or self.criteria.road_width
        self._run.info(f"The road is kept {width:g} m wide, with {self.criteria.verge:g} m more to any wall.")
        chart = self._charts.path_for(record) if self._charts else None
        analysis, criteria = with_target(stored.analysis, *self._targets), replace(self.criteria, road_width=width)
        job = RemedyJob(
            section, analysis, criteria, self._kinds, self.rates, record.road_length or 1.0, chart, record.title
        )
        return (record, None), job


def _rates(run: Run) -> Rates:
    currency = " ".join(str(run.value("CURRENCY") or "").split()) or None
    table: Table | None
    if run.value("RATES") is not None:
        table = read_table(run, "RATES", RATES.vocabulary.knows)
    else:
        table = typed_table(run.specs["RATE_ROWS"].title, COLUMNS, run.value("RATE_ROWS"))
    rates, warnings = read_rates(table, currency) if table else (STUDY_RATES, [])
    for warning in warnings:
        run.warn(warning)
    if run.value("RATES") is not None or rates.items != STUDY_RATES.items:
        return rates
    if currency and currency.casefold().rstrip(".") not in ("inr", "rs", "₹", "rupees"):
        raise InputError(
            f"{run.specs['CURRENCY'].title}: the rates are still the highway study's, which are in INR. "
            f"Give your own rates in {currency[:20]}, or leave the currency blank."
        )
    run.warn(
        "Costs use the highway study's rates in INR, with placeholders for drains. Give your own for a budget."
    )
    return replace(STUDY_RATES, currency=currency or STUDY_RATES.currency)
