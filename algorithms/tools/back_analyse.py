"""The strengths or the water level that fit the slopes that failed and those that stood."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from ...engine.formats.tables.strata_writing import COLUMNS, strata_rows
from ...engine.methods.registry import METHODS
from ...engine.model.errors import InputError, unknown_name
from ...engine.model.load_cases import STANDARD_CASES
from ...engine.model.scatter import value_of
from ...engine.model.section import Section
from ...engine.site.geology.strata import name_key
from ...engine.site.road.axis import Axis
from ...engine.studies.assessment import Analysis
from ...engine.studies.back_analysis.fitting import Evidence, fit_one, fit_strength
from ...engine.studies.back_analysis.limits import WATER_DEPTH, Unknown
from ..framework.base import Algorithm, Work
from ..framework.layer_kinds import OBSERVATIONS
from ..framework.outputs.publishing import LayerDesign, Outputs
from ..framework.parameter_kinds import CHART_FILES, Choice, Field, Marks, OutputFile, OutputLayer, Text
from ..framework.run import Run, require
from ..jobs.limit_job import LimitJob
from ..reading.ground_map import GroundMap
from ..reading.models import other_models, read_model
from ..reading.observations import Observations, Seen
from ..reading.records import Record
from ..steps.analysis_settings import read_analysis
from ..steps.stream import LayerSections, Tally
from ..steps.workers import Workers

_BOTH, _PAIR = "c-and-phi", ("cohesion", "friction_angle")


class BackAnalyse(Algorithm):
    NAME = "backanalyse"
    TITLE = "Back-analyse failures"
    GROUP = "Checks and design aids"
    OUTPUT_LAYER = "strata"
    HELP = (
        "Finds the strengths or the water level that explain which slopes failed and which stood.",
        "Mark them with lines or points, in a field that says failed or standing. A line marks every section that "
        "it crosses. A mark off the road is for that side alone.",
        "Choose the load case that held when they failed. A fit with too little water gives too low a strength, "
        "and too much gives too high a one. If nothing fits, the log says which sections disagree.",
    )
    PARAMETER_NAMES = (
        *("SECTIONS", "OBSERVED", "STATE_FIELD", "MATERIAL", "VARY", "LOAD_CASES", "METHODS", "SEARCH"),
        *("TRAFFIC_LOAD", "ROAD_WIDTH", "KH", "KV", "SEEPAGE", "CRACK_DEPTH", "MIN_DEPTH", "MAX_DISTANCE"),
        *("WORKERS", "SCHEDULER", "OUTPUT", "CHART"),
    )
    OWN_PARAMETERS = (
        Marks(
            "OBSERVED",
            "What failed and what stood",
            "Lines, points, or the outlines of slips.",
            takes=OBSERVATIONS,
        ),
        Field(
            "STATE_FIELD",
            "Field that says failed or standing",
            "If not set, the one named state, observed, condition, failed or status. failed may hold yes or no.",
            optional=True,
            layer="OBSERVED",
        ),
        Text(
            "MATERIAL",
            "Soil to fit",
            "Its name in the strata table. It may be blank where there is one soil, and for water_depth.",
            optional=True,
        ),
        Choice(
            "VARY",
            "What to find",
            "c-and-phi gives the range of pairs that fit. water_depth is that of a water table under the ground.",
            options=(_BOTH, *_PAIR, "undrained_strength", "ru", WATER_DEPTH),
            default=_BOTH,
        ),
        Choice(
            "LOAD_CASES",
            "State of the ground when it failed",
            "One of the load cases of the main job.",
            options=tuple(STANDARD_CASES),
            default="site",
        ),
        Choice(
            "METHODS", "Method", "One of the methods of the main job.", options=tuple(METHODS), default="bishop"
        ),
        OutputLayer(
            "OUTPUT", "Strata that fit", "A strata table with the values found, and their range in notes."
        ),
        OutputFile(
            "CHART",
            "Chart of what fits",
            "Each section's limit, and the range between those that failed and those that stood.",
            optional=True,
            filter=CHART_FILES,
        ),
    )

    def plan(self, run: Run, outputs: Outputs) -> Work:
        require("scipy", "to find the limits")
        sections = LayerSections(run)
        sections.require_models()
        analysis, (vary,) = read_analysis(run), run.choices("VARY")
        if len(analysis.load_cases) * len(analysis.methods) > 1:
            raise InputError("Choose one load case [LOAD_CASES] and one method [METHODS].")
        marks = Observations(run.input("OBSERVED"), run.field("STATE_FIELD", "OBSERVED"), sections.map, run.log)
        table = outputs.layer("OUTPUT", LayerDesign("Strata that fit", COLUMNS, is_table=True))
        chart = outputs.file("CHART", (".png", ".svg", ".pdf"))
        if chart:
            require("matplotlib", "to draw the chart")

        def work() -> None:
            seen = marks.matched(_modelled(sections), analysis.road.width)
            if not seen:
                raise InputError(f"{run.specs['OBSERVED'].title}: none lies on a section that has its strata.")
            soil = "" if vary == WATER_DEPTH else _soil(run, seen)
            unknown = None if vary == _BOTH else Unknown(soil, vary)
            evidence = _evidence(run, seen, sections.map, analysis, soil, unknown)
            fitted = fit_one(evidence, unknown) if unknown else fit_strength(evidence, soil, _angle(seen, soil))
            (run.info if fitted.values else run.warn)(fitted.summary)
            if fitted.caution:
                run.warn(fitted.caution)
            rows, is_placed = strata_rows([item.section for item in seen])
            if not is_placed:
                run.warn(
                    "The layers differ from place to place, so the table leaves their bottoms for you to fill in."
                )
            # Old values must not pass for the answer where nothing fits, nor their scatter for its own.
            keys = (vary,) if unknown else _PAIR
            stale = [*keys, *(f"{key}_sd" for key in keys), *["correlation"] * (keys[0] in _PAIR)]
            cells = dict.fromkeys(stale) | {key: round(value, 3) for key, value in fitted.values.items()}
            notes = f"Back-analysed from {len(evidence)} observations. {fitted.summary} {fitted.caution}".strip()
            for row in rows:
                is_fitted = row["name"] == soil if soil else row is rows[0]
                table.add(None, {**row, **cells, "notes": notes} if is_fitted else row)
            if chart:
                from ...ui.charts.back_analysis import save_back_analysis_chart

                save_back_analysis_chart(chart, fitted, soil, unknown)

        return work


def _modelled(sections: LayerSections) -> Iterator[tuple[Record, Section, Axis]]:
    for record in sections.read().records:
        with suppress(InputError):
            yield record, *read_model(record, sections.map)


def _soil(run: Run, seen: list[Seen]) -> str:
    soils = {name_key(m.name): m.name for item in seen for m in item.section.materials if not m.is_bedrock}
    given, title = run.value("MATERIAL"), run.specs["MATERIAL"].title
    if given is None and len(soils) != 1:
        raise InputError(f"{title}: name one of {', '.join(soils.values())}.")
    if given is not None and name_key(str(given)) not in soils:
        raise InputError(f"{title}: {unknown_name('soil', str(given), soils.values())}.")
    return next(iter(soils.values())) if given is None else soils[name_key(str(given))]


def _angle(seen: list[Seen], soil: str) -> float:
    angles = (value_of(m, "friction_angle") for item in seen for m in item.section.materials if m.name == soil)
    return next(angles) or 0.0


def _evidence(
    run: Run, seen: list[Seen], ground_map: GroundMap, analysis: Analysis, soil: str, unknown: Unknown | None
) -> list[Evidence]:
    def job(item: Seen) -> LimitJob:
        # A search of the whole section is quicker than one of each side.
        own = replace(analysis, options=replace(analysis.options, by_side=item.side is not None))
        try:
            others = tuple(section for _, section in other_models(item.record, ground_map))
        except InputError as error:
            raise InputError(f"{item.record.title}: {error}.") from error
        return LimitJob(item.section, own, soil, unknown, item.side, others)

    tally, evidence, reason = Tally(run, len(seen)), [], ""
    jobs = ((item, job(item)) for item in seen)
    for item, (limit, _) in Workers(run).do(jobs):
        title = item.record.title + (f" ({item.side})" if item.side else "")
        if isinstance(limit, str):
            reason = limit
            run.warn(f"{title} is left out of the fit: {limit}.")
        else:
            evidence.append(Evidence(title, item.record.chainage, item.has_failed, limit))
        tally.add(None, False)
    if not evidence:
        raise InputError(f"No observed section can be back-analysed: {reason}.")
    failed = sum(item.has_failed for item in evidence)
    run.info(f"The fit is to {failed:,} slopes that failed and {len(evidence) - failed:,} that stood.")
    return evidence
