"""One section's probability of failure, what drives it, and how likely its rating is to be wrong."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from ...model.codes import probability as codes
from ...model.errors import InputError
from ...model.finding import Finding, distinct
from ...model.geometry import Geometry
from ...model.limits import Range
from ...model.result import NO_SLOPE_FACTOR, OK, Result, critical
from ...model.scatter import STRENGTH_SCATTER
from ...model.section import Section
from ..assessment import ADEQUATE, MARGINAL, NOT_ANALYSED, UNSTABLE, Analysis, Assessment, assess
from .inputs import WATER, Varied, has_water_table, inputs_of
from .known_slips import KnownSlips
from .mechanisms import find_mechanisms

LIMITS = {"samples": Range(20, 100_000), "seed": Range(0, 2**31 - 1)}
NO_SCATTER = "no input has scatter; give a standard deviation, such as cohesion_sd"
NO_EFFECT = "no input with scatter acts on the slips here; give scatter to the soils that they cut"
COUNTED, BOUNDED = "counted", "upper bound"
FIGURES: dict[str, type] = {
    **{"probability_of_failure": float, "sampling_error": float, "probability_basis": str},
    **dict.fromkeys(("reliability_index", "mean_fs", "sd_fs", "low_fs", "high_fs"), float),
    **{"driver": str, "chance_of_change": float, "fs": float, "target": float, "rating_at_means": str},
    **{"load_case": str, "method": str, "samples": int},
}
# The scores between which nine values in ten lie.
_TAILS = (-1.645, 1.645)
# The share of an input's samples that may be put at its limit without remark.
_FEW = 0.05


@dataclass(frozen=True)
class Sampling:
    samples: int = 2000
    seed: int = 0
    fixed_surface: bool = False


class Bar(NamedTuple):
    """Of a tornado chart: an input at its 5th and 95th percentiles, and the factors there."""

    input: str
    unit: str
    low: float
    high: float
    fs_at_low: float
    fs_at_high: float


@dataclass(frozen=True)
class Reliability:
    status: str
    # By the names in `FIGURES`.
    figures: dict[str, Any] = field(default_factory=dict)
    # Widest first.
    tornado: tuple[Bar, ...] = ()
    findings: tuple[Finding, ...] = ()


class Sampled(NamedTuple):
    known: KnownSlips
    at_means: Result
    values: np.ndarray
    factors: np.ndarray


class Outcome(NamedTuple):
    reliability: Reliability
    # At the mean values.
    assessment: Assessment
    # Of the load case and method that fail most often: their worst line, with the lowest factors of any.
    sampled: Sampled | None = None


def reliability_of(
    section: Section, analysis: Analysis, sampling: Sampling, is_cancelled: Callable[[], bool]
) -> Outcome:
    return reliability_of_lines([(section, analysis)], sampling, is_cancelled, assess)


def reliability_of_lines(
    lines: Sequence[tuple[Section, Analysis]],
    sampling: Sampling,
    is_cancelled: Callable[[], bool],
    assessed: Callable[[Section, Analysis, Callable[[], bool]], Assessment],
) -> Outcome:
    """A section's own line, then any that were tried beside it. A sample fails if it does on any of them."""
    studies = _studies(lines, is_cancelled)
    assessments = [assessed(*line, is_cancelled) for line in lines]
    own, *others = assessments
    others = [item for item in others if item.rating != NOT_ANALYSED or item.doubt]
    lowest, *rest = sorted((own, *others), key=lambda item: item.urgency)
    assessment, lowest = (own.beside(others), lowest.beside(rest)) if others else (own, own)
    if lowest.governing is None:
        return Outcome(Reliability(lowest.status, findings=lowest.findings), assessment)
    by_run: dict[tuple[str, str], list[Sampled]] = {}
    for line_studies, at_means in zip(studies, assessments):
        for known in line_studies:
            of_case = (item.result for item in at_means.of_case(known.varied.case.name).results)
            if results := tuple(item for item in of_case if item.method == known.method and item.fs):
                run = _sampled(known, results, sampling)
                by_run.setdefault((known.varied.case.name, known.method), []).append(run)
    runs = [
        max(of_lines, key=_danger)._replace(factors=np.min([run.factors for run in of_lines], axis=0))
        for of_lines in by_run.values()
    ]
    worst = max(runs, key=_danger)
    if np.ptp(worst.factors) < 1e-9 and worst.factors[0] >= 1:
        return Outcome(Reliability(NO_EFFECT, findings=lowest.findings), assessment)
    case, method = worst.known.varied.case, worst.known.method
    tornado = _tornado(by_run[case.name, method])
    figures = _statistics(worst.factors) | {
        "driver": tornado[0].input if tornado else None,
        "chance_of_change": float(np.mean(_ratings(runs) != lowest.rating)),
        "fs": critical(tuple(run.at_means for run in by_run[case.name, method])).fs,
        **{"target": case.target, "rating_at_means": lowest.rating, "load_case": case.name, "method": method},
    }
    findings = distinct((*lowest.findings, *_findings(worst, sampling)))
    return Outcome(Reliability(OK, figures, tornado, findings), assessment, worst)


def _studies(
    lines: Sequence[tuple[Section, Analysis]], is_cancelled: Callable[[], bool]
) -> list[list[KnownSlips]]:
    """For each line. One with no scatter takes another's inputs, which then change nothing on it."""
    inputs = [inputs_of(section) for section, _ in lines]
    if not any(inputs):
        raise InputError(NO_SCATTER)
    return [
        [
            KnownSlips(
                Varied(section, case, own or max(inputs, key=len)),
                method,
                replace(analysis.options, is_cancelled=is_cancelled),
            )
            for case in analysis.load_cases
            for method in analysis.methods
        ]
        for (section, analysis), own in zip(lines, inputs)
    ]


def _danger(run: Sampled) -> tuple[int, float]:
    return int((run.factors < 1).sum()), -float(np.percentile(run.factors, 5))


def _sampled(known: KnownSlips, results: tuple[Result, ...], sampling: Sampling) -> Sampled:
    varied, lowest = known.varied, critical(results)
    if sampling.fixed_surface and known.is_run_whole:
        raise InputError(f"{known.method} finds its own plane for each sample, and cannot keep one fixed")
    known.add([lowest] if sampling.fixed_surface else results)
    shortfall = 0.0
    if not (sampling.fixed_surface or known.is_run_whole or known.options.circle or known.options.polyline):
        shortfall = find_mechanisms(known, varied.scores(max(sampling.samples, Sampling.samples), sampling.seed))
    values = varied.values(varied.scores(sampling.samples, sampling.seed))
    factors = known.factors(values)
    return Sampled(known, lowest, values, factors * (1 - shortfall * (factors < NO_SLOPE_FACTOR)))


def _statistics(factors: np.ndarray) -> dict[str, Any]:
    """The error is at 95% confidence, as for plain random samples; stratified ones do no worse."""
    count, share = len(factors), float(np.mean(factors < 1))
    # The share that would show no sample at all, one time in twenty.
    unseen = 1 - 0.05 ** (1 / count)
    sliding = factors[factors < NO_SLOPE_FACTOR] if (factors < NO_SLOPE_FACTOR).sum() > 1 else factors
    mean, sd = float(sliding.mean()), float(sliding.std(ddof=1))
    spread = math.log1p((sd / mean) ** 2)
    low, high = np.percentile(factors, (5, 95)).tolist()
    return {
        "probability_of_failure": share or unseen,
        "sampling_error": _wilson_error(share, count) if share else unseen,
        "probability_basis": COUNTED if share else BOUNDED,
        "reliability_index": (math.log(mean) - spread / 2) / math.sqrt(spread) if sd > 1e-9 else None,
        **{"mean_fs": mean, "sd_fs": sd, "low_fs": low, "high_fs": high, "samples": count},
    }


def _wilson_error(share: float, count: int) -> float:
    """To the further end of Wilson's interval, which holds for a few failures too."""
    added = 1.96**2 / count
    half_width = math.sqrt(added * share * (1 - share) + added**2 / 4)
    return (added * abs(0.5 - share) + half_width) / (1 + added)


def _ratings(runs: list[Sampled]) -> np.ndarray:
    """Each sample's, over every load case and method. They all have the same samples."""
    fails = np.any([run.factors < 1 for run in runs], axis=0)
    misses = np.any([run.factors < run.known.varied.case.target for run in runs], axis=0)
    return np.where(fails, UNSTABLE, np.where(misses, MARGINAL, ADEQUATE))


def _tornado(lines: list[Sampled]) -> tuple[Bar, ...]:
    inputs = {item.label: item for run in lines for item in run.known.varied.inputs}
    lowest = {label: np.full(2, np.inf) for label in inputs}
    for run in lines:
        varied = run.known.varied
        factors = run.known.factors(varied.along_axes(_TAILS)).reshape(-1, 2)
        own = dict(zip((item.label for item in varied.inputs), factors))
        unmoved = np.full(2, run.at_means.fs)
        lowest = {label: np.minimum(ends, own.get(label, unmoved)) for label, ends in lowest.items()}
    bars = [
        Bar(item.label, item.allowed.unit, *item.at(np.array(_TAILS)).tolist(), *ends.tolist())
        for item, ends in zip(inputs.values(), lowest.values())
        if abs(ends[1] - ends[0]) > 1e-6
    ]
    return tuple(sorted(bars, key=lambda bar: -abs(bar.fs_at_high - bar.fs_at_low)))


def _findings(run: Sampled, sampling: Sampling) -> Iterator[Finding]:
    varied = run.known.varied
    if sampling.fixed_surface:
        yield codes.SURFACE_FIXED()
    if not (run.factors < 1).any():
        yield codes.NO_SAMPLE_FAILS(samples=sampling.samples)
    for item, values in zip(varied.inputs, run.values):
        if (share := np.isin(values, (item.allowed.low, item.allowed.high)).mean()) > _FEW:
            yield codes.SCATTER_CUT_OFF(share=float(share), input=item.label)
    loaded = varied.at(varied.means)
    if any(item.key == WATER for item in varied.inputs) and not has_water_table(loaded):
        yield codes.NO_TABLE_TO_VARY()
    if names := _certain_soils(loaded, run):
        yield codes.STRENGTH_CERTAIN(materials=", ".join(names))


def _certain_soils(loaded: Section, run: Sampled) -> list[str]:
    """Those that the critical slip cuts, and whose strength in this load case has no scatter."""
    if run.at_means.slip is None:
        return []
    geometry = Geometry(loaded)
    points = np.array(run.at_means.slip.points) - geometry.origin
    x, z = (points[1:] + points[:-1]).T / 2
    rows = sum((np.interp(x, geometry.x, top) > z + 0.01 for top in geometry.tops[1:]), np.zeros(len(x), int))
    cut = [geometry.materials[row] for row in np.unique(rows)]
    keys = {key for key in STRENGTH_SCATTER if not key.startswith("undrained")}
    return list(dict.fromkeys(item.name for item in cut if not (item.is_bedrock or keys & dict(item.sd).keys())))
