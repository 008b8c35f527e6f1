"""What the panel shows of a section, worked out with no widget in reach."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from ...engine.methods.slice_table import slice_table
from ...engine.model.codes.remedies import REMEDY_BUILT
from ...engine.model.errors import InputError
from ...engine.model.finding import Finding
from ...engine.model.load_cases import standard_cases
from ...engine.model.result import AUTO, Options
from ...engine.model.road import Road
from ...engine.model.section import Section
from ...engine.studies.assessment import NOT_ANALYSED, Analysis, Assessment
from ...engine.studies.threats import assess_by_road
from ...engine.studies.what_if import changed_alike
from ..factors import shown_factor

# The main dialog's defaults, for a section that was never analysed.
_USUAL = Analysis(("bishop",), standard_cases(["site"]), Options(search=AUTO, by_side=True).with_min_depth(None))


class Subject(NamedTuple):
    """A section as its layer has it."""

    title: str
    section: Section | None
    stored: Assessment
    findings: tuple[Finding, ...] = ()
    can_apply: bool = False
    # Another section's settings, for one that has no results of its own.
    borrowed: Analysis | None = None
    # The fields of a layer of probabilities.
    chances: Mapping[str, Any] | None = None
    # Other lines through the same point of the road, each with the road as it crosses it.
    others: tuple[tuple[Section, Road], ...] = ()
    # The fields of a layer of critical rain.
    rain: Mapping[str, Any] | None = None

    @property
    def is_remedied(self) -> bool:
        return any(finding.code == REMEDY_BUILT.name for finding in self.findings)

    @property
    def analysis(self) -> Analysis:
        return self.stored.analysis if self.stored.results else self.borrowed or _USUAL


class Shown(NamedTuple):
    section: Section
    assessment: Assessment
    # Whether it was solved here, and not read from the layer.
    is_trial: bool
    slices: list[dict[str, float | None]]
    slices_note: str
    # Whether it is of another line than the layer's, which the trial has made the lowest.
    is_other_line: bool = False


class Lines(NamedTuple):
    """A section's lines solved together: its own, then the others."""

    sections: tuple[Section, ...]
    # The place of the lowest, and its assessment.
    lowest: int
    assessment: Assessment


def solve_lines(subject: Subject, section: Section, analysis: Analysis, is_cancelled: Callable[[], bool]) -> Lines:
    others = (changed_alike(other, subject.section or section, section) for other, _ in subject.others)
    sections, found = (section, *others), []
    for line, road in zip(sections, (analysis.road, *(road for _, road in subject.others))):
        found.append(assess_by_road(line, replace(analysis, road=road), is_cancelled))
    solved = [i for i, item in enumerate(found) if not i or item.rating != NOT_ANALYSED or item.doubt]
    lowest = min(solved, key=lambda i: found[i].urgency)
    rest = [found[i] for i in solved if i != lowest]
    return Lines(sections, lowest, found[lowest].beside(rest) if rest else found[lowest])


def work_out(subject: Subject, section: Section, analysis: Analysis, is_cancelled: Callable[[], bool]) -> Shown:
    kept = tuple(
        item
        for item in subject.stored.results
        if item.load_case in analysis.load_cases and item.result.method in analysis.methods
    )
    held = {(item.load_case, item.result.method) for item in kept}
    is_whole = analysis == subject.analysis or len(held) == len(analysis.load_cases) * len(analysis.methods)
    is_trial = section != subject.section or not (kept and is_whole)
    lowest = 0
    if is_trial:
        sections, lowest, assessment = solve_lines(subject, section, analysis, is_cancelled)
        section = sections[lowest]
    else:
        nearer, other_line = (
            tuple(item for item in items if item.load_case in analysis.load_cases)
            for items in (subject.stored.nearer, subject.stored.other_line)
        )
        assessment = replace(subject.stored, results=kept, nearer=nearer, other_line=other_line)
    governing, slices, note = assessment.governing, [], "There is no slip to list."
    if governing:
        try:
            slices = slice_table(governing.load_case.apply(section), governing.result)
            note = f"{governing.label}. From the toe, in m, kPa, degrees and kN per metre."
        except InputError as error:
            note = f"{error}."
    return Shown(section, assessment, is_trial, slices, note, lowest > 0)


def verdict(assessment: Assessment, is_remedied: bool = False) -> str:
    governing, rating = assessment.governing, assessment.rating.capitalize()
    rating += " with its remedy built" * is_remedied
    if governing is None or governing.result.fs is None:
        return f"{rating}: {assessment.status}"
    factor = shown_factor(governing.result.fs)
    return f"{rating}: {factor} against a target of {governing.load_case.target:g} ({governing.label})"
