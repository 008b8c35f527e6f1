"""A section shows neither the works nor the traffic of another road or leg, which may share its slope."""

from __future__ import annotations

from collections.abc import Sequence

from ..remedies.sites import Obstacle, Sliding, Span, Use
from ..remedies.sizing import Sized
from ..remedies.slopes import Refusal
from ..remedies.trials import answered_slips


def unchecked(name: str, item: Sized, others: Sequence[Obstacle], left: Sequence[Refusal]) -> str | None:
    """What these works were checked without. `others` are other legs' works, and `left` the uncured slopes."""
    start, end = _slope_of(item)
    for other in others:
        if other.name != name and other.use is not Use.ANCHORING and other.start < end and other.end > start:
            return f"{other.name} is in the same slope, and each is checked without the other"
    has_traffic = any(case.surcharge for case in item.slope.task.analysis.load_cases)
    is_under_a_road = any(road.start < end and road.end > start for road in item.slope.treatment.roads)
    is_under_a_road |= any(refusal.clash == name for refusal in left)
    if has_traffic and item.works.site.is_cut and is_under_a_road:
        return "a road lies on top of this slope, and the works are checked without its traffic"
    return None


def _slope_of(item: Sized) -> Span:
    """As offsets: the works, the face that they treat, and the slips that they answer for."""
    slope, works, verdict = item
    results = filter(None, (verdict.lowest, *answered_slips(slope.task, works, slope.treatment.now)))
    slips = [Sliding.of(result.result.slip) for result in results if result.result.slip]
    ends = [*works.span, works.site.toe, works.site.crest, *(u for slip in slips for u in (slip.toe, slip.head))]
    offsets = [works.site.sign * u for u in ends]
    return min(offsets), max(offsets)
