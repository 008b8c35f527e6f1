"""What the panel shows of a section, worked out with no widget in reach."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ...engine.methods.registry import METHODS
from ...engine.methods.slice_forces import line_of_thrust
from ...engine.methods.slice_table import slice_table
from ...engine.model.codes.remedies import REMEDY_BUILT
from ...engine.model.errors import InputError
from ...engine.model.finding import Finding
from ...engine.model.load_cases import standard_cases
from ...engine.model.result import AUTO, SIDES, Options
from ...engine.model.road import Road
from ...engine.model.section import Section
from ...engine.studies.assessment import Analysis, Assessment, CaseResult, assess
from ...engine.studies.edits.changes import Change
from ...engine.studies.edits.edit import Edits, across, changed
from ...engine.studies.lowest_line import lowest_line, unreadable
from ...engine.studies.stretches import Station
from ...engine.studies.threats import assess_by_road
from ..factors import shown_factor

# The main dialog's defaults, for a section that was never analysed.
USUAL = Analysis(("bishop",), standard_cases(["site"]), Options(search=AUTO, by_side=True).with_min_depth(None))


class OtherLine(NamedTuple):
    """Another line through the same point of the road."""

    # Or why its model cannot be read.
    section: Section | str
    # As this line crosses it.
    road: Road
    skew: float


class Subject(NamedTuple):
    """A section as its layer has it."""

    title: str
    section: Section | None
    stored: Assessment
    findings: tuple[Finding, ...] = ()
    can_apply: bool = False
    # The settings for one that has no results of its own.
    borrowed: Analysis | None = None
    # The fields of a layer of probabilities.
    chances: Mapping[str, Any] | None = None
    others: tuple[OtherLine, ...] = ()
    # The fields of a layer of critical rain.
    rain: Mapping[str, Any] | None = None
    skew: float = 0.0
    station: Station | None = None
    edits: Edits = Edits()

    @property
    def is_remedied(self) -> bool:
        return any(finding.code == REMEDY_BUILT.name for finding in self.findings)

    @property
    def analysis(self) -> Analysis:
        return self.stored.analysis if self.stored.results else self.borrowed or USUAL


class Solved(NamedTuple):
    section: Section
    assessment: Assessment


class Sliced(NamedTuple):
    item: CaseResult
    rows: list[dict[str, float | None]]
    note: str
    # Where its method finds no forces between slices, this is by Spencer's, on the same slip.
    thrust: np.ndarray | None = None


class Shown(NamedTuple):
    # The line that rates the section, and the one that is drawn and edited. A trial may part them.
    lowest: Solved
    own: Solved
    # Whether it was solved here, and not read from the layer.
    is_trial: bool
    # The worst slip of each side of its own line, worst first.
    sliced: tuple[Sliced, ...]

    @property
    def assessment(self) -> Assessment:
        return self.lowest.assessment

    @property
    def is_other_line(self) -> bool:
        return self.lowest is not self.own


def work_out(
    subject: Subject, changes: Sequence[Change], analysis: Analysis, is_cancelled: Callable[[], bool]
) -> Shown:
    section = changed(subject.section, changes) if changes and subject.section else subject.section
    if section is None:
        raise InputError(subject.stored.status)
    stored = None if changes else stored_part(subject, analysis)
    if stored:
        lowest = own = Solved(section, stored)
    else:
        lowest, own = _solve_lines(subject, section, changes, analysis, is_cancelled)
    return Shown(lowest, own, not stored, _sliced(own))


def solve_drawn(section: Section, analysis: Analysis, is_cancelled: Callable[[], bool]) -> Shown:
    """`analysis` gives the slip."""
    own = Solved(section, assess(section, analysis, is_cancelled))
    return Shown(own, own, True, _sliced(own))


def for_any_shape(analysis: Analysis) -> Analysis:
    """Spencer's method stands in for those that take moments about a circle's centre."""
    methods = (
        name if METHODS[name].any_shape or not METHODS[name].is_of_slices else "spencer"
        for name in analysis.methods
    )
    return replace(analysis, methods=tuple(dict.fromkeys(methods)))


def stored_part(subject: Subject, analysis: Analysis) -> Assessment | None:
    """If the layer holds all that is asked for."""
    stored = subject.stored
    kept = tuple(
        item
        for item in stored.results
        if item.load_case in analysis.load_cases and item.result.method in analysis.methods
    )
    held = {(item.load_case, item.result.method) for item in kept}
    is_whole = analysis == subject.analysis or len(held) == len(analysis.load_cases) * len(analysis.methods)
    if not (kept and is_whole and analysis.options == stored.options):
        return None
    nearer, other_line = (
        tuple(item for item in items if item.load_case in analysis.load_cases)
        for items in (stored.nearer, stored.other_line)
    )
    return replace(stored, results=kept, nearer=nearer, other_line=other_line)


def _solve_lines(
    subject: Subject,
    section: Section,
    changes: Sequence[Change],
    analysis: Analysis,
    is_cancelled: Callable[[], bool],
) -> tuple[Solved, Solved]:
    """The lowest, and the subject's own."""
    own = Solved(section, assess_by_road(section, analysis, is_cancelled))
    lines = [(subject.skew, own)]
    for other, road, skew in subject.others:
        if isinstance(other, str):
            lines.append((skew, Solved(section, unreadable(other))))
        else:
            other = changed(other, across(changes, subject.skew, skew))
            lines.append((skew, Solved(other, assess_by_road(other, replace(analysis, road=road), is_cancelled))))
    solved = [line for _, line in sorted(lines, key=lambda pair: pair[0])]
    place, assessment = lowest_line([line.assessment for line in solved], subject.findings)
    lowest = Solved(solved[place].section, assessment)
    return lowest, lowest if solved[place] is own else own


def _sliced(solved: Solved) -> tuple[Sliced, ...]:
    worst = filter(None, map(replace(solved.assessment, other_line=()).worst_of, SIDES))
    return tuple(_slices_of(solved.section, item) for item in sorted(worst, key=lambda item: item.rank))


def _slices_of(section: Section, item: CaseResult) -> Sliced:
    result, loaded = item.result, item.load_case.apply(section)
    try:
        rows = sides = slice_table(loaded, result)
    except InputError as error:
        return Sliced(item, [], f"{error}.")
    if METHODS[result.method].is_of_slices and rows[0]["thrust"] is None:
        with np.errstate(all="ignore"):
            sides = slice_table(loaded, replace(result, solved_by="spencer"))
    by = f", solved by {result.solved_by}" * bool(result.solved_by)
    thrust = line_of_thrust(sides, result.slip) if result.slip else None
    return Sliced(item, rows, f"{item.label}{by}. In m, kPa, degrees and kN/m.", thrust)


def brief_verdict(assessment: Assessment) -> str:
    return f"{assessment.rating}, {shown_factor(assessment.fs)}" if assessment.fs else assessment.rating


def verdict(assessment: Assessment, is_remedied: bool = False) -> str:
    governing, rating = assessment.governing, assessment.rating.capitalize()
    rating += " with its remedy built" * is_remedied
    if governing is None or governing.result.fs is None:
        return f"{rating}: {assessment.status}"
    factor = shown_factor(governing.result.fs)
    return f"{rating}: {factor} against a target of {governing.load_case.target:g} ({governing.label})"


def drawn_verdict(shown: Shown) -> str:
    """With no rating, since one slip says nothing of the others."""
    if not shown.sliced:
        return f"Your slip has no factor: {shown.assessment.status}"
    item = shown.sliced[0].item
    return f"Your slip: {shown_factor(item.result.fs or 0)} ({item.label})."
