"""Sections under a storm, and the rain that brings each to failure."""

from __future__ import annotations

import re
from dataclasses import replace
from functools import partial

from ...engine.formats.tables.dates import DATE_ORDERS
from ...engine.formats.tables.rain_columns import RAIN_UNITS
from ...engine.formats.tables.rain_table import GAP_FILLINGS, RainChoices, read_rain
from ...engine.formats.tables.rain_totals import RAIN_VALUES
from ...engine.model.errors import InputError, OptionError
from ...engine.model.finding import has_warning
from ...engine.model.rain import DURATION, INTENSITY, Rain
from ...engine.model.result import NO_SLOPE, OK
from ...engine.studies.assessment import Analysis
from ...engine.studies.rain.slips import RAIN_METHODS
from ...engine.studies.rain.study import FAILS_DRY
from ..framework.base import Algorithm, Work
from ..framework.outputs.publishing import Outputs
from ..framework.parameter_kinds import Choice, Number, OutputFolder, OutputLines, TableSource, Text
from ..framework.run import Run, require
from ..jobs.rain_job import RainJob
from ..reading.models import other_models, read_model
from ..reading.records import Record
from ..steps.analysis_settings import read_analysis
from ..steps.charting import ChartFolder
from ..steps.stream import LayerSections, Tally
from ..steps.table_input import read_table
from ..steps.workers import Workers
from ..writing.rain_layers import RainLayers

_ASK = "ask if in doubt"
# In the order of `RainChoices`.
_CHOICES = ("RAIN_UNIT", "STATION", "DATE_ORDER", "GAPS", "RAIN_START", "RAIN_END", "RAIN_VALUES")


def _doubt(name: str, label: str, text: str, options: tuple[str, ...]) -> Choice:
    return Choice(name, label, text, options=(_ASK, *options), default=_ASK)


class Rainfall(Algorithm):
    NAME = "rainfall"
    TITLE = "Rain: storms and thresholds"
    GROUP = "Checks and design aids"
    HELP = (
        "Finds the rain in 1, 6, 24 and 72 hours that brings each section to failure, and follows its factor "
        "through a gauge's record or a design storm.",
        "Every soil needs a permeability, and a diffusivity or a retention curve, in the strata table. The rain "
        "starts from the section's own groundwater. A slope that fails with no rain is reported as that.",
        "Rain soaks straight down. Flow along the slope is left out, so hollows and toes, where water gathers, "
        "are wetter than shown; and ground over a tight layer never drains, so run one storm at a time.",
    )
    PARAMETER_NAMES = (
        *("SECTIONS", "RAIN", "INTENSITY", "DURATION", *_CHOICES),
        *("METHODS", "SEARCH", "TARGET", "TRAFFIC_LOAD", "ROAD_WIDTH", "SEEPAGE", "MIN_DEPTH", "MAX_DISTANCE"),
        *("WORKERS", "SCHEDULER", "OUTPUT", "STORM", "CHARTS"),
    )
    OWN_PARAMETERS = (
        TableSource(
            "RAIN",
            "Rain record",
            "A table of times, each with the rain since the one before, such as date and rain (mm).",
            optional=True,
        ),
        _doubt("RAIN_UNIT", "Unit of the record", "Needed where its heading has none.", RAIN_UNITS),
        _doubt(
            "RAIN_VALUES", "Readings in the record are", "Needed where they could be running totals.", RAIN_VALUES
        ),
        Text(
            "STATION", "Gauge in the record", "Its name or its column, where the table has several.", optional=True
        ),
        _doubt("DATE_ORDER", "Order of dates in the record", "Needed where 03/04 could be either.", DATE_ORDERS),
        _doubt(
            "GAPS",
            "Take gaps in the record as",
            "Dry, or the wettest reading within a day. Both warn.",
            GAP_FILLINGS,
        ),
        Text("RAIN_START", "First day of the record to use", "Such as 2024-07-28, from midnight.", optional=True),
        Text("RAIN_END", "Last day of the record to use", "Such as 2024-08-02, which is included.", optional=True),
        Number(
            "INTENSITY",
            "Or a design storm: intensity (mm/h)",
            "Steady rain, in place of a record.",
            optional=True,
            allowed=INTENSITY,
        ),
        Number(
            "DURATION",
            "Design storm: duration (h)",
            "How long the steady rain goes on.",
            optional=True,
            allowed=DURATION,
        ),
        OutputLines(
            "OUTPUT", "Critical rain", "One line per section, coloured by the rain in 24 h that fails it."
        ),
        OutputLines(
            "STORM",
            "The storm",
            "The road's rating against time. Play it with the temporal controller.",
            optional=True,
        ),
        OutputFolder(
            "CHARTS",
            "Charts",
            "For each section, a PNG of its storm and of intensity against duration; for each road, one along it.",
            optional=True,
            is_skipped=True,
        ),
    )

    def plan(self, run: Run, outputs: Outputs) -> Work:
        require("scipy", "to soak rain into the ground")
        sections = LayerSections(run)
        sections.require_models()
        analysis, rain = _analysis(run), _rain(run)
        sections.name_changes(analysis, is_static=True)
        layers = RainLayers(outputs, sections.map, analysis.load_cases[0].target, plays=rain is not None)
        folder = outputs.folder("CHARTS")
        charts = ChartFolder(run, folder) if folder else None
        workers = Workers(run)

        def with_job(record: Record) -> tuple[Record, RainJob]:
            try:
                section, others = read_model(record, sections.map)[0], other_models(record, sections.map)
            except InputError as error:
                return record, RainJob(str(error), analysis, None)
            lines = (section, *(line for _, line in others))
            return record, RainJob(
                lines, analysis, rain, charts.path_for(record) if charts else None, record.title
            )

        def work() -> None:
            stream, refusal, is_any_solved = sections.read(), None, False
            tally = Tally(run, stream.count)
            for given, (found, findings) in workers.do(map(with_job, stream.records)):
                record, is_solved = given.with_findings(*findings), found.status in (OK, NO_SLOPE, FAILS_DRY)
                layers.add(record, found)
                is_any_solved |= is_solved
                refusal = found.status if record.model and not is_solved else refusal
                tally.add(None if is_solved else found.status, has_warning(record.findings + found.findings))
            if refusal and not is_any_solved:
                raise InputError(f"No section can be followed through rain: {refusal}.")
            layers.finish()
            if charts:
                charts.draw_rain_charts(layers.along_roads)
            tally.report()

        return work


def _analysis(run: Run) -> Analysis:
    analysis = read_analysis(run)
    suited = [name for name in analysis.methods if name in RAIN_METHODS]
    if not suited:
        raise InputError(f"{run.specs['METHODS'].title}: to follow a storm, use one of {', '.join(RAIN_METHODS)}.")
    if len(analysis.methods) > 1:
        run.warn(f"A storm is followed by one method, and {suited[0]} is used.")
    return replace(analysis, methods=(suited[0],))


def _rain(run: Run) -> Rain | None:
    intensity, duration = run.optional_number("INTENSITY"), run.optional_number("DURATION")
    if run.value("RAIN") is None:
        if intensity is not None and duration is not None:
            return Rain.steady(intensity, duration)
        if intensity is not None or duration is not None:
            raise InputError("A design storm needs both its intensity [INTENSITY] and its duration [DURATION].")
        run.info("With no record and no design storm, only the thresholds are found.")
        return None
    if intensity is not None or duration is not None:
        raise InputError("Give a record [RAIN] or a design storm [INTENSITY, DURATION], not both.")
    given = (run.choices(name)[0] if isinstance(run.specs[name], Choice) else run.value(name) for name in _CHOICES)
    choices = RainChoices(*(None if value in (_ASK, "", None) else str(value) for value in given))
    try:
        rain, notes = read_rain(partial(read_table, run, "RAIN"), choices)
    except OptionError as error:
        raise InputError(re.sub(r"`(\w+)`", lambda name: f"[{name[1].upper()}]", str(error))) from error
    for note in notes:
        run.info(note)
    for finding in rain.findings:
        run.warn(finding.text)
    return rain
