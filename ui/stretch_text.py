"""A stretch or a side under target in one line, for the log, the panel and the charts."""

from __future__ import annotations

from typing import Any

from ..engine.model.road import BURIES, NO_THREAT, UNDERMINES
from ..engine.studies.assessment import Assessment
from ..engine.studies.stretches import Stretch, leading_slips
from .factors import shown_factor

THREAT_TEXTS = {
    None: "threat not assessed",
    UNDERMINES: "undermines the road",
    BURIES: "buries the road",
    NO_THREAT: "does not reach the road",
}


def stretch_line(stretch: Stretch[Any]) -> str:
    worst, span = stretch.worst, stretch.span
    place = [worst.station.road, span and f"{span[0]:.0f} to {span[1]:.0f} m", worst.side]
    slip = worst.leading
    return (
        f"{', '.join(filter(None, place))}: {shown_factor(slip.fs)} ({slip.load_case}), {slip.rating}, "
        f"{THREAT_TEXTS[slip.threat]}; worst at section {worst.station.section_id}"
    )


def side_lines(assessment: Assessment) -> list[str]:
    """What each side that is under target would do to the road, as the list of stretches counts it."""
    return [
        f"{side.capitalize()}: {shown_factor(slip.result.fs)} ({slip.load_case.name}), "
        f"{THREAT_TEXTS[slip.result.threat]}"
        + (", on a line at another angle that is not drawn." if slip in assessment.other_line else ".")
        + f" A lower slip, {shown_factor(lowest.result.fs or 0)}, does not reach it." * (lowest != slip)
        for side, lowest, slip in leading_slips(assessment)
        if slip.result.threat and slip.result.fs
    ]
