"""Why no remedy was found, in words."""

from __future__ import annotations

from ...model.result import Slip
from ..assessment import CaseResult
from .failing_section import shortfall
from .sites import Sliding
from .works import Works


def place(slip: Slip) -> str:
    return "from offset {:.0f} m to {:.0f} m".format(*sorted((slip.x_toe, slip.x_crest)))


def how_near(noun: str, item: CaseResult, works: Works) -> str:
    """What the best works gave, and the slip that stood in their way."""
    slip = item.result.slip or item.result.spencer_slip
    given = f"the best {noun} gives {shortfall(item)}" + ", short of the margin that a design must keep" * (
        item.margin >= 1
    )
    return f"{given}, on a slip {_where(slip, works)}, {place(slip)}" if slip else f"{given}, on a sliding wedge"


def _where(slip: Slip, works: Works) -> str:
    sliding, (start, end) = Sliding.of(slip), works.span
    if slip.x_toe * slip.x_crest < 0 and min(abs(slip.x_toe), abs(slip.x_crest)) > 10:
        return "under the road and through the whole hillside"
    if not sliding.meets(works.site.sign, works.span):
        return "clear of it"
    if sliding.head < start + (end - start) / 4:
        return "below it"
    return "above its foot" if slip.points[0][1] > works.surface[0, 1] + 0.1 else "under and behind it"
