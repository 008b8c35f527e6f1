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
from ...engine.model.section import Section
from ...engine.studies.assessment import Analysis, Assessment, assess
from ...engine.studies.threats import with_threats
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


def work_out(subject: Subject, section: Section, analysis: Analysis, is_cancelled: Callable[[], bool]) -> Shown:
    kept = tuple(
        item
        for item in subject.stored.results
        if item.load_case in analysis.load_cases and item.result.method in analysis.methods
    )
    held = {(item.load_case, item.result.method) for item in kept}
    is_whole = analysis == subject.analysis or len(held) == len(analysis.load_cases) * len(analysis.methods)
    is_trial = section != subject.section or not (kept and is_whole)
    if is_trial:
        assessment = with_threats(section, assess(section, analysis, is_cancelled), analysis, is_cancelled)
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
    return Shown(section, assessment, is_trial, slices, note)


def verdict(assessment: Assessment, is_remedied: bool = False) -> str:
    governing, rating = assessment.governing, assessment.rating.capitalize()
    rating += " with its remedy built" * is_remedied
    if governing is None or governing.result.fs is None:
        return f"{rating}: {assessment.status}"
    factor = shown_factor(governing.result.fs)
    return f"{rating}: {factor} against a target of {governing.load_case.target:g} ({governing.label})"
