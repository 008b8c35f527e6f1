"""Which of the lines through one point of the road rates it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ..model.codes.edits import EDIT_HELD_BACK
from ..model.codes.strata import DATUM_OVER_GROUND
from ..model.finding import Finding
from ..model.result import SIDES
from .assessment import NOT_ANALYSED, Assessment

UNREADABLE = "a line through this point of the road cannot be solved"
# Findings under which the model may not be the ground that the user meant, so that it cannot be rated adequate.
_DOUBTS = {
    EDIT_HELD_BACK.name: "an edit of this section no longer fits it; try it again or remove it, in the panel",
    DATUM_OVER_GROUND.name: "a soil's strength grows from a level far over the ground; check that level's unit",
}


def counts(assessment: Assessment) -> bool:
    """Whether a line down the fall line tells anything."""
    return assessment.rating != NOT_ANALYSED or bool(assessment.doubt)


def lowest_line(found: Sequence[Assessment], findings: Sequence[Finding] = ()) -> tuple[int, Assessment]:
    """Its place, and its assessment with what the others add. The square line comes first, and always counts."""
    places = [i for i, item in enumerate(found) if not i or counts(item)]
    lowest, *rest = sorted(places, key=lambda i: found[i].urgency)
    assessment = found[lowest].beside([found[i] for i in rest]) if rest else found[lowest]
    reason = next((_DOUBTS[item.code] for item in findings if item.code in _DOUBTS), None)
    return lowest, doubted(assessment, reason) if reason else assessment


def unreadable(reason: str) -> Assessment:
    """Of a line that has a model, which may have been the lowest."""
    return doubted(Assessment(refusal=reason), f"{UNREADABLE}: {reason}")


def doubted(assessment: Assessment, reason: str) -> Assessment:
    return replace(
        assessment, doubts=tuple(sorted((dict.fromkeys(SIDES, reason) | dict(assessment.doubts)).items()))
    )
