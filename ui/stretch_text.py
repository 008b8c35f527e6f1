"""A stretch under target in one line, for the log and the panel."""

from __future__ import annotations

from typing import Any

from ..engine.model.road import BURIES, NO_THREAT, UNDERMINES
from ..engine.studies.stretches import Stretch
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
