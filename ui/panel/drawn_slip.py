"""Whether a slip that the user has drawn lowers its section, by the layer's own settings, or else why not."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple, cast

from ...engine.methods.equilibrium.solution import Solver
from ...engine.methods.registry import METHODS
from ...engine.methods.search.analysis import rule_broken_by
from ...engine.methods.search.problem import Problem
from ...engine.model.errors import InputError
from ...engine.model.result import SIDES, Slip
from ...engine.model.section import DrawnSlip, Section
from ...engine.studies.assessment import Analysis, Assessment, CaseResult
from ...engine.studies.edits.changes import AddedSlip, Change
from ...engine.studies.edits.edit import changed
from ...engine.studies.threats import assess_by_road, judged
from ..factors import shown_factor
from .showing import Shown, Subject, stored_part

# A factor over this share of another is the same answer, unless its rating differs.
_SAME = 0.995
_NO_LOWER = "It is no lower than what the search finds."


class Ruling(NamedTuple):
    remark: str
    # What makes it count.
    change: AddedSlip | None = None


def rule_on(subject: Subject, changes: Sequence[Change], shown: Shown, is_cancelled: Callable[[], bool]) -> Ruling:
    """`shown` has the slip solved by itself, on the section with these changes."""
    (section, drawn), layer = shown.own, subject.analysis
    slip = DrawnSlip(drawn.options.circle, drawn.options.polyline)
    analysis = replace(layer, methods=tuple(name for name in layer.methods if METHODS[name].is_of_slices))
    if layer.options.circle or layer.options.polyline:
        return Ruling("It cannot count: the layer was solved on a given surface, with no search.")
    if not analysis.methods:
        return Ruling("It cannot count: only a method of slices tries drawn slips, and the layer has none.")
    if slip in section.slips:
        return Ruling("The search tries it here already.")
    before = (None if changes else stored_part(subject, analysis)) or assess_by_road(
        section, analysis, is_cancelled
    )
    ends = cast(Slip, shown.sliced[0].item.result.slip)
    change = AddedSlip.on(section, slip, ends.x_toe, ends.x_crest)
    try:
        after = assess_by_road(changed(section, [change]), analysis, is_cancelled)
    except InputError as error:
        return Ruling(f"It cannot be kept: {error}.")
    if lowered := _lowered(before, after):
        then = "Apply… makes it count." if subject.can_apply else "To make it count, draw it in a Sections layer."
        return Ruling(f"⚠ With your slip, {lowered}. {then}", change)
    drawn = judged(section, drawn, replace(analysis, options=drawn.options), is_cancelled)
    for item in sorted(drawn.results, key=lambda item: item.rank):
        if (known := _rival_of(item, before)) and _is_lower(item, known):
            return Ruling(f"Yours is lower, but does not count: {_why_not(section, slip, item, analysis)}.")
    return Ruling(_NO_LOWER)


def _rival_of(item: CaseResult, before: Assessment) -> CaseResult | None:
    """One that threatens the road need only be under the other threats."""
    known, side = replace(before.of_case(item.load_case.name), other_line=()), item.result.side or ""
    return (known.worst_threat(side) if item.threatens else None) or known.worst_of(side)


def _is_lower(item: CaseResult, known: CaseResult | None) -> bool:
    if known is None:
        return item.rank < 1
    return item.margin < known.margin * (_SAME if item.rating == known.rating else 1)


def _lowered(before: Assessment, after: Assessment) -> str | None:
    """The worst of the factors that have fallen."""
    known = {item.label: item for item in before.results}
    pairs = [("the factor", item, known.get(item.label)) for item in after.results]
    threats = ((after.worst_threat(side), before.worst_threat(side)) for side in SIDES)
    pairs += [("the threat to the road", item, was) for item, was in threats if item]
    for what, item, was in sorted(pairs, key=lambda pair: pair[1].rank):
        if item.result.fs and _is_lower(item, was):
            start = f" from {shown_factor(was.result.fs)}" if was and was.result.fs else ""
            return f"{what} falls{start} to {shown_factor(item.result.fs)}, {item.rating} ({item.label})"
    return None


def _why_not(section: Section, slip: DrawnSlip, item: CaseResult, analysis: Analysis) -> str:
    loaded, method = item.load_case.apply(section), METHODS[analysis.methods[0]]
    loaded = loaded.without_variable_loads() if item.result.unloaded else loaded
    rule = rule_broken_by(slip, Problem(loaded, cast(Solver, method.solver), analysis.options), method.any_shape)
    return rule or "it is no lower once it is solved as the layer's search would, by its method and on fine slices"
