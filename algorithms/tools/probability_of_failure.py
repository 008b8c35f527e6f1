"""The probability of failure of sections, what drives it, and where to investigate."""

from __future__ import annotations

from dataclasses import replace

from ...engine.methods.registry import METHODS
from ...engine.model.design_factors import is_factored, unfactored
from ...engine.model.errors import InputError
from ...engine.model.finding import has_warning
from ...engine.model.limits import RANGES
from ...engine.model.result import NO_SLOPE, OK
from ...engine.model.section import Section
from ...engine.studies.assessment import Analysis
from ...engine.studies.probability.known_slips import SAMPLED_METHODS
from ...engine.studies.probability.study import LIMITS, NO_SCATTER, Sampling
from ..framework.base import Algorithm, Work
from ..framework.outputs.publishing import Outputs
from ..framework.parameter_kinds import Flag, Number, OutputFolder, OutputLines
from ..framework.run import Run, require
from ..jobs.probability_job import ProbabilityJob
from ..reading.models import other_models, read_model
from ..reading.records import Record
from ..steps.analysis_settings import read_analysis
from ..steps.charting import ChartFolder
from ..steps.solving import as_crossed
from ..steps.stream import LayerSections, Tally
from ..steps.workers import Workers
from ..writing.probability_layers import ProbabilityLayers


class ProbabilityOfFailure(Algorithm):
    NAME = "probabilityoffailure"
    TITLE = "Probability of failure"
    GROUP = "Checks and design aids"
    HELP = (
        "Finds how likely each section is to fail, the input that matters most, and where a borehole is most "
        "likely to change a rating.",
        "The scatter comes from the strata table, in columns such as cohesion_sd and friction_angle_sd. There is "
        "no default scatter. The critical slip may move from sample to sample.",
        "Where no sample fails, the probability is an upper bound, and probability_basis says so. "
        "With several load cases or methods, the one that fails most often governs.",
    )
    PARAMETER_NAMES = (
        *("SECTIONS", "SAMPLES", "SEED", "WATER_SD", "FIXED_SURFACE"),
        *(
            "LOAD_CASES",
            "LOAD_CASE_TABLE",
            "METHODS",
            "SEARCH",
            "TARGET",
            "CASE_TARGETS",
            "TRAFFIC_LOAD",
            "ROAD_WIDTH",
            "KH",
            "KV",
        ),
        *("SEEPAGE", "SEISMIC_TARGET", "CRACK_DEPTH", "MIN_DEPTH", "MAX_DISTANCE", "WORKERS", "SCHEDULER"),
        *("OUTPUT", "INVESTIGATE", "CHARTS"),
    )
    OWN_PARAMETERS = (
        Number(
            "SAMPLES",
            "Samples",
            "For each section. The least probability that can be told from zero is about 3 divided by this.",
            allowed=LIMITS["samples"],
            default=Sampling.samples,
            whole=True,
        ),
        Number(
            "SEED",
            "Seed",
            "The same seed gives the same samples.",
            advanced=True,
            allowed=LIMITS["seed"],
            default=Sampling.seed,
            whole=True,
        ),
        Number(
            "WATER_SD",
            "Standard deviation of the water table (m)",
            "The whole table rises or falls together, no higher than the ground. Ponds keep their level.",
            allowed=RANGES["table_sd"],
        ),
        Flag(
            "FIXED_SURFACE",
            "Keep the slip that is critical at the mean values",
            "For comparison with published values. It leaves out other mechanisms, and may be too low.",
            advanced=True,
        ),
        OutputLines("OUTPUT", "Probability of failure", "One line per section. Probabilities run from 0 to 1."),
        OutputLines(
            "INVESTIGATE",
            "Where to investigate",
            "Stretches of road, ranked by the chance that knowing the ground would change their rating.",
            optional=True,
        ),
        OutputFolder(
            "CHARTS",
            "Charts",
            "For each section, a PNG of its spread of factors and its tornado; for each road, one along it.",
            optional=True,
            is_skipped=True,
        ),
    )

    def plan(self, run: Run, outputs: Outputs) -> Work:
        require("scipy", "to draw samples")
        sections = LayerSections(run)
        sections.require_models()
        analysis, water_sd = _analysis(run), run.optional_number("WATER_SD")
        sections.name_changes(analysis)
        sampling = Sampling(int(run.number("SAMPLES")), int(run.number("SEED")), run.flag("FIXED_SURFACE"))
        layers, folder = ProbabilityLayers(outputs, sections.map), outputs.folder("CHARTS")
        charts = ChartFolder(run, folder) if folder else None

        def to_sample(record: Record, section: Section) -> tuple[Section, Analysis]:
            if water_sd is not None:
                section = replace(section, water=replace(section.water, table_sd=water_sd))
            return section, as_crossed(record, analysis)

        workers = Workers(run)

        def with_job(record: Record) -> tuple[Record, ProbabilityJob]:
            try:
                section, others = read_model(record, sections.map)[0], other_models(record, sections.map)
            except InputError as error:
                return record, ProbabilityJob(str(error), None, sampling)
            lines = tuple(to_sample(*line) for line in ((record, section), *others))
            chart = charts.path_for(record) if charts else None
            return record, ProbabilityJob(lines, record.model, sampling, chart, record.title)

        def work() -> None:
            stream, statuses = sections.read(), set()
            tally = Tally(run, stream.count)
            for given, ((found, result), findings) in workers.do(map(with_job, stream.records)):
                record = replace(given, result=given.result or result).with_findings(*findings)
                layers.add(record, found)
                statuses |= {found.status} if record.model else set()
                is_warned = has_warning(record.findings + found.findings)
                tally.add(None if found.status in (OK, NO_SLOPE) else found.status, is_warned)
            if statuses == {NO_SCATTER}:
                raise InputError(
                    "No input has scatter, and there is no default. Add columns such as cohesion_sd and "
                    "friction_angle_sd to the strata table and assign the strata again, or give WATER_SD."
                )
            layers.finish()
            if charts:
                charts.draw_probability_charts(layers.along_roads)
            tally.report()

        return work


def _analysis(run: Run) -> Analysis:
    analysis = read_analysis(run)
    for method in (name for name in METHODS if name in analysis.methods and name not in SAMPLED_METHODS):
        raise InputError(
            f"{run.specs['METHODS'].title}: {method} is too slow to sample; use {', '.join(SAMPLED_METHODS)}."
        )
    if factored := [case.name for case in analysis.load_cases if is_factored(case)]:
        run.warn(f"Scatter takes the place of partial factors, so these run without: {', '.join(factored)}.")
    cases = [unfactored(case, run.number("TARGET")) if is_factored(case) else case for case in analysis.load_cases]
    return replace(analysis, load_cases=tuple({case.name.casefold(): case for case in cases}.values()))
