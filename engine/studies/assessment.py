"""One section under every load case and method, and the rating that follows. This is the `result` field."""

from __future__ import annotations

import hashlib
import itertools
import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import astuple, dataclass, field, replace
from functools import cached_property
from typing import Any

from ..methods.partial_factors import NAMES as PARTIAL_FACTORS
from ..methods.registry import METHODS, STRENGTH_REDUCTION, solve
from ..model.codes import code_of
from ..model.codes.rating import NO_RESULT, SIDE_UNKNOWN
from ..model.errors import InputError
from ..model.finding import Finding, distinct
from ..model.load_cases import SEEPAGE_OF, LoadCase
from ..model.result import NO_SLOPE, OK, SEEPAGE_FIGURES, SHALLOW_FACTOR, SIDES, Options, Result, Side, never
from ..model.road import BURIES, UNDERMINES, USUAL_ROAD, Road
from ..model.section import SOLVED_SEEPAGE, Section
from ..model.section_writing import compact_json
from .result_formats import FORMAT, upgraded

UNSTABLE, MARGINAL, ADEQUATE, NOT_ANALYSED = RATINGS = ("unstable", "marginal", "adequate", "not analysed")
_LISTS = ("results", "nearer", "other_line")
_STORED_OPTIONS = (
    *("min_depth", "thin_cover", "search", "max_distance", "by_side", "along_seams"),
    *("circle", "polyline", "slices", "partial_factors"),
)


@dataclass(frozen=True)
class Analysis:
    """What to run on each section."""

    methods: tuple[str, ...]
    load_cases: tuple[LoadCase, ...]
    options: Options
    road: Road = USUAL_ROAD

    @property
    def has_seepage(self) -> bool:
        return any(SEEPAGE_OF.get(case.water) in SOLVED_SEEPAGE for case in self.load_cases)

    @property
    def figures(self) -> tuple[str, ...]:
        """The extras of its results that are worth a field in a layer."""
        names = [name for method in self.methods for name in METHODS[method].figures]
        names += SEEPAGE_FIGURES if self.has_seepage else ()
        return (*names, *(PARTIAL_FACTORS if self.options.partial_factors else ()))


@dataclass(frozen=True)
class CaseResult:
    load_case: LoadCase
    result: Result

    @property
    def margin(self) -> float:
        return float("inf") if self.result.fs is None else self.result.fs / self.load_case.target

    @property
    def rank(self) -> float:
        return rank(self.result.fs, self.load_case.target)

    @property
    def rating(self) -> str:
        fs = self.result.fs
        return rate(fs, self.load_case.target) if fs else NOT_ANALYSED if self.result.failed else ADEQUATE

    @property
    def threatens(self) -> bool:
        return self.result.threat in (UNDERMINES, BURIES)

    @property
    def label(self) -> str:
        return ", ".join(filter(None, (self.load_case.name, self.result.method, self.result.side)))


@dataclass(frozen=True)
class Assessment:
    results: tuple[CaseResult, ...] = ()
    # Why the section was not analysed at all.
    refusal: str | None = None
    options: Options = field(default_factory=Options)
    road: Road = USUAL_ROAD
    # Slips that threaten the road, where a lower and harmless one hid them.
    nearer: tuple[CaseResult, ...] = ()
    # The worst slips of other lines through the same point of the road, in those lines' offsets.
    other_line: tuple[CaseResult, ...] = ()
    # Each side that may not be rated adequate, and why.
    doubts: tuple[tuple[str, str], ...] = ()

    @property
    def doubt(self) -> str | None:
        return self.doubts[0][1] if self.doubts else None

    @property
    def analysis(self) -> Analysis:
        """What was run, so that it can be run again on a changed section."""
        methods = tuple(dict.fromkeys(item.result.method for item in self.results))
        return Analysis(methods, self.load_cases, self.options, self.road)

    @cached_property
    def governing(self) -> CaseResult | None:
        """The worst by `rank`. A passing one does not govern while another is unknown."""
        lowest = self._lowest
        if lowest is None or (lowest.rank >= 1 and (self._failures or self.doubt)):
            return None
        return lowest

    @property
    def rating(self) -> str:
        governing = self.governing
        if governing is None or governing.result.fs is None:
            return ADEQUATE if self.status == NO_SLOPE else NOT_ANALYSED
        return rate(governing.result.fs, governing.load_case.target)

    @property
    def status(self) -> str:
        if self.refusal or not self.results:
            return self.refusal or "not analysed yet"
        if self.governing:
            return OK
        if not self._failures:
            return self.doubt or NO_SLOPE
        first = self._failures[0]
        same_for_all = all(item.result.status == first.result.status for item in self.results)
        return first.result.status if same_for_all else f"{first.label}: {first.result.status}"

    @cached_property
    def findings(self) -> tuple[Finding, ...]:
        """Those of the governing result, and what it would otherwise hide."""
        lowest = self._lowest
        if lowest is None:
            return ()
        found = list(lowest.result.findings)
        found += self._uncounted_slips_beside(lowest)
        # Strength reduction is run as a check, so its cautions matter even where it does not govern.
        found += [
            finding.labelled(f"strength reduction, {item.load_case.name}")
            for item in self.results
            if item.result.method == STRENGTH_REDUCTION
            for finding in item.result.findings
            if finding not in lowest.result.findings
        ]
        found += [NO_RESULT(case=item.label, status=item.result.status) for item in self._failures]
        # Where no factor governs, the status says this.
        found += [
            SIDE_UNKNOWN(side=side, reason=reason)
            for side, reason in self.doubts
            if self.governing and self.rating_of(side) == NOT_ANALYSED
        ]
        return distinct(found)

    @property
    def load_cases(self) -> tuple[LoadCase, ...]:
        return tuple(dict.fromkeys(item.load_case for item in self.results))

    def of_case(self, name: str) -> Assessment:
        lists: dict[str, Any] = {
            key: tuple(item for item in getattr(self, key) if item.load_case.name == name) for key in _LISTS
        }
        return replace(self, **lists)

    @property
    def fs(self) -> float | None:
        return self.governing.result.fs if self.governing else None

    @property
    def threatening(self) -> list[CaseResult]:
        """Those of this line."""
        return [item for item in (*self.results, *self.nearer) if item.threatens]

    def worst_threat(self, side: str | None = None) -> CaseResult | None:
        return _worst((*self.threatening, *(item for item in self.other_line if item.threatens)), side)

    def worst_of(self, side: str) -> CaseResult | None:
        return _worst((*self.results, *self.other_line), side)

    def rating_of(self, side: str) -> str:
        worst = self.worst_of(side)
        if worst and worst.rank < 1:
            return worst.rating
        is_unknown = any(item.result.side in (side, None) for item in self._failures)
        return NOT_ANALYSED if is_unknown or side in dict(self.doubts) or not self.results else ADEQUATE

    @property
    def threat_rating(self) -> str:
        """Adequate too where no slip at all can reach the road."""
        worst = self.worst_threat()
        if worst and worst.rank < 1:
            return worst.rating
        is_unjudged = not self.results or any(item.result.slip and not item.result.threat for item in self.results)
        return NOT_ANALYSED if self._failures or self.doubt or is_unjudged else ADEQUATE

    @property
    def urgency(self) -> tuple[float, bool]:
        """Of several lines, the least is kept. What is unknown comes before what is adequate."""
        if self.rating == NOT_ANALYSED:
            return 1.0, False
        return (self.governing.rank if self.governing else rank(None, None)), True

    def beside(self, others: Sequence[Assessment]) -> Assessment:
        """With what other lines through the same point of the road have found, and could not."""
        theirs = [item for other in others for item in (*other.results, *other.nearer)]
        threats = [item for item in theirs if item.threatens]
        worst = {id(item): item for side in SIDES for items in (theirs, threats) if (item := _worst(items, side))}
        doubts = {side: reason for line in (*others, self) for side, reason in line.doubts}
        return replace(self, other_line=tuple(worst.values()), doubts=tuple(sorted(doubts.items())))

    @property
    def shallow_fs(self) -> float | None:
        """Of the lowest slip that the minimum depth left out, in any case."""
        return min(filter(None, (item.result.extras.get(SHALLOW_FACTOR) for item in self.results)), default=None)

    @property
    def _lowest(self) -> CaseResult | None:
        solved = [item for item in self.results if item.result.fs is not None]
        return min(solved, key=lambda item: item.rank, default=None)

    @property
    def _failures(self) -> list[CaseResult]:
        return [item for item in self.results if item.result.failed]

    def _uncounted_slips_beside(self, lowest: CaseResult) -> Iterator[Finding]:
        """Once for each side, since methods and load cases often repeat one another."""
        told = {(lowest.result.side, finding) for finding in lowest.result.findings}
        for item in self.results:
            for finding in item.result.findings:
                if (item.result.side, finding) not in told and code_of(finding).hides_slip:
                    told.add((item.result.side, finding))
                    yield finding.labelled(item.label)

    def to_json(self, model: str | None = None) -> str:
        """With the text of its section, it can later tell whether that was edited."""
        read_with, text = vars(self).get("_read_from", (None, ""))
        if model and model == read_with:
            return text
        return compact_json(
            {
                "format": FORMAT,
                **({"model": model_digest(model)} if model else {}),
                "refusal": self.refusal,
                "options": _stored(self.options),
                "load_cases": [vars(case) for case in self.load_cases],
                "road": vars(self.road),
                "doubts": dict(self.doubts),
                **{
                    key: [
                        {"load_case": item.load_case.name, **item.result.to_dict()} for item in getattr(self, key)
                    ]
                    for key in _LISTS
                },
            }
        )

    @classmethod
    def from_json(cls, text: str, model: str | None = None) -> Assessment:
        try:
            document = upgraded(json.loads(text))
            if model and document.get("model") not in (None, model_digest(model)):
                raise InputError("the model was edited after it was analysed; analyse the section again")
            cases = {case["name"]: LoadCase(**case) for case in document["load_cases"]}
            lists: dict[str, Any] = {
                key: tuple(CaseResult(cases[item.pop("load_case")], Result.from_dict(item)) for item in items)
                for key, items in ({"results": document["results"]} | document).items()
                if key in _LISTS
            }
            road = Road(**{name: _tuples(value) for name, value in document.get("road", {}).items()})
            options, doubts = _restored(document["options"]), tuple(document.get("doubts", {}).items())
            assessment = cls(refusal=document["refusal"], options=options, road=road, doubts=doubts, **lists)
            # Saves writing it again. Not a field, so that a changed copy does not inherit it.
            vars(assessment)["_read_from"] = (model if "model" in document else None, text)
            return assessment
        except (ValueError, KeyError, TypeError, AttributeError) as error:
            raise InputError("the result is cut short or was edited; analyse the section again") from error


def _worst(items: Iterable[CaseResult], side: str | None) -> CaseResult | None:
    solved = [item for item in items if item.result.fs and side in (None, item.result.side)]
    return min(solved, key=lambda item: item.rank, default=None)


def model_digest(model: str) -> str:
    return hashlib.sha256("".join(model.split()).encode()).hexdigest()[:16]


def _stored(options: Options) -> dict[str, Any]:
    values = {name: getattr(options, name) for name in _STORED_OPTIONS}
    values["sides"] = options.sides and [astuple(side) for side in options.sides]
    return {name: value for name, value in values.items() if value is not None}


def _restored(stored: dict[str, Any]) -> Options:
    values = {name: _tuples(value) for name, value in stored.items()}
    if values.get("sides"):
        values["sides"] = tuple(Side(*side) for side in values["sides"])
    return Options(**values)


def _tuples(value: Any) -> Any:
    return tuple(map(_tuples, value)) if isinstance(value, list) else value


def rank(fs: float | None, target: float | None) -> float:
    """Worst first: factors under 1, then the rest by their share of the target. From 1 up is adequate."""
    if fs is None or not target:
        return float("inf")
    return fs - 1 if fs < 1 else fs / target


def rate(fs: float, target: float) -> str:
    if fs < 1:
        return UNSTABLE
    return MARGINAL if fs < target else ADEQUATE


def assess(section: Section, analysis: Analysis, is_cancelled: Callable[[], bool] = never) -> Assessment:
    options = replace(analysis.options, is_cancelled=is_cancelled)
    results: list[CaseResult] = []
    solved: dict[tuple[Section, str], tuple[Result, ...]] = {}
    for load_case, method in itertools.product(analysis.load_cases, analysis.methods):
        options.stop_if_cancelled()
        try:
            # Cases often coincide, as `site` and `dry` do where there is no groundwater.
            key = (load_case.apply(section), method)
            found = solved[key] = solved.get(key) or solve(*key, options)
        except InputError as error:
            found = (Result(method, status=str(error)),)
        results += [CaseResult(load_case, result) for result in found]
    return Assessment(tuple(results), options=analysis.options)
