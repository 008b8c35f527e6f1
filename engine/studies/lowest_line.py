"""Which of the lines through one point of the road rates it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ..model.codes.edits import EDIT_HELD_BACK
from ..model.finding import Finding
from ..model.result import SIDES
from .assessment import NOT_ANALYSED, Assessment

_HELD_BACK = "an edit of this section no longer fits it; try it again or remove it, in the panel"


def counts(assessment: Assessment) -> bool:
    """Whether a line down the fall line tells anything."""
    return assessment.rating != NOT_ANALYSED or bool(assessment.doubt)


def lowest_line(found: Sequence[Assessment], findings: Sequence[Finding] = ()) -> tuple[int, Assessment]:
    """Its place, and its assessment with what the others add. The square line comes first, and always counts."""
    places = [i for i, item in enumerate(found) if not i or counts(item)]
    lowest, *rest = sorted(places, key=lambda i: found[i].urgency)
    assessment = found[lowest].beside([found[i] for i in rest]) if rest else found[lowest]
    is_held_back = any(item.code == EDIT_HELD_BACK.name for item in findings)
    return lowest, doubted(assessment, _HELD_BACK) if is_held_back else assessment


def unreadable(reason: str) -> Assessment:
    """Of a line that has a model, which may have been the lowest."""
    return doubted(Assessment(refusal=reason), f"a line through this point of the road cannot be solved: {reason}")


def doubted(assessment: Assessment, reason: str) -> Assessment:
    return replace(
        assessment, doubts=tuple(sorted((dict.fromkeys(SIDES, reason) | dict(assessment.doubts)).items()))
    )
