"""What every remedy algorithm is asked: the sections, the targets, the designer's criteria and the rates."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from ...engine.formats.tables.rate_table import COLUMNS, RATES, read_rates
from ...engine.formats.tables.table import Table
from ...engine.model.errors import InputError
from ...engine.model.section import Section
from ...engine.site.road.axis import Axis
from ...engine.studies.assessment import NOT_ANALYSED, Analysis, Assessment
from ...engine.studies.remedies.comparison import with_target
from ...engine.studies.remedies.costs import STUDY_RATES, Rates
from ...engine.studies.remedies.design_criteria import DesignCriteria
from ...engine.studies.remedies.remedy import Remedy
from ...ui.stored_design import design_of
from ..framework.parameters.remedies import read_criteria
from ..framework.run import Run
from ..reading.models import read_model
from ..reading.records import Record
from ..reading.tables import typed_table
from ..writing.remedy_layers import made_for
from .solving import as_crossed
from .stream import LayerSections
from .table_input import read_table
from .workers import Workers

PRELIMINARY = (
    "This is preliminary design, for comparing options and budgets. It follows no national code and is not for "
    "construction: settlement, the facing and its connections, and the temporary works are not designed."
)


class BriefLine(NamedTuple):
    section: Section
    analysis: Analysis
    axis: Axis


class SectionBrief(NamedTuple):
    # The section's own line, and then any others through the same point of the road.
    lines: tuple[BriefLine, ...]
    criteria: DesignCriteria
    # None if the model has changed since.
    stored: Assessment | None


class DesignBrief:
    def __init__(self, run: Run) -> None:
        self._run = run
        self.sections = LayerSections(run)
        self.sections.require_models()
        self.sections.require_results()
        self.criteria, self.rates = read_criteria(run), _rates(run)
        self.workers = Workers(run)
        self._targets = run.optional_number("TARGET"), run.optional_number("SEISMIC_TARGET")
        self._road_width = run.optional_number("ROAD_WIDTH")

    def of(self, record: Record) -> SectionBrief:
        """Raises InputError if the section cannot be designed."""
        section, axis = read_model(record, self.sections.map)
        stored = Assessment.from_json(record.result) if record.result else Assessment()
        if stored.doubt and stored.rating == NOT_ANALYSED:
            raise InputError(stored.doubt)
        if not stored.results:
            raise InputError(stored.refusal or "the section has no result; analyse it first")
        width = self._road_width or max(case.road_width for case in stored.load_cases) or stored.road.width
        self._run.info(f"The road is kept {width:g} m wide, with {self.criteria.verge:g} m more to any wall.")
        analysis = with_target(stored.analysis, *self._targets)
        analysis = replace(analysis, road=replace(analysis.road, width=max(width, analysis.road.width)))
        lines = [BriefLine(section, as_crossed(record, analysis), axis)]
        for other in record.others:
            if other.model:
                section, axis = read_model(other, self.sections.map)
                lines.append(BriefLine(section, as_crossed(other, analysis), axis))
        return SectionBrief(tuple(lines), replace(self.criteria, road_width=width), _if_current(record))

    def design_field(self, record: Record, remedy: Remedy | None, tried: Iterable[Remedy] = ()) -> dict[str, str]:
        if remedy is None or remedy.after is None:
            return {}
        criteria = replace(self.criteria, road_width=self._road_width or remedy.after.road.width)
        design = design_of(remedy, tried, self.rates, record.road_length or 1.0, criteria)
        return {"design": design._replace(made_for=made_for([record])).to_text()}

    def total(self, cost: float) -> str:
        return " ".join(filter(None, [f"{cost:,.0f}", self.rates.currency]))


def _if_current(record: Record) -> Assessment | None:
    try:
        return Assessment.from_json(record.result or "", record.model)
    except InputError:
        return None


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
    if run.value("RATES") is not None or any(
        STUDY_RATES.items[item] != rate for item, rate in rates.items.items()
    ):
        return rates
    if currency and currency.casefold().rstrip(".") not in ("inr", "rs", "₹", "rupees"):
        raise InputError(
            f"{run.specs['CURRENCY'].title}: the rates are still the program's examples, which are in INR. "
            f"Give your own rates in {currency[:20]}, or leave the currency blank."
        )
    run.warn(
        "Costs use the program's example rates, in INR, and some are placeholders. Give your own for a budget."
    )
    return replace(rates, currency=currency or STUDY_RATES.currency)
