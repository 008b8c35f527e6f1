"""Where a section line that was drawn by hand meets a route. Coordinates are in metres."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .alignment import Alignment
from .axis import Axis
from .frames import ScaledFrame
from .structures import Span

# A drawn section rates the road half-way to its neighbours, but no further than this either way.
MAX_STRETCH = 10.0


class Meeting(NamedTuple):
    # Of the crossing from the line's middle.
    distance: float
    chainage: float
    # Of the crossing from the line's left end.
    from_left: float
    is_right_to_left: bool


def meeting(ends: np.ndarray, route: Alignment) -> Meeting | None:
    """The crossing nearest to the line's middle, if there is one."""
    axis = Axis.through(ends, ScaledFrame())
    offsets, vertices = axis.crossings(route.points)
    if not len(offsets):
        return None
    nearest = np.argmin(np.abs(offsets))
    offset = float(offsets[nearest])
    chainage = float(np.interp(vertices[nearest], np.arange(len(route.points)), route.chainages))
    east, north = route.tangents(np.array([chainage]))[0]
    is_reversed = bool(axis.direction @ (north, -east) < 0)
    return Meeting(abs(offset), chainage, axis.end - offset if is_reversed else offset - axis.start, is_reversed)


def stretch_of(
    chainage: float, others: np.ndarray, route: Alignment, spans: Sequence[Span]
) -> tuple[float, float]:
    """The chainages that a section rates, among the others on its route. They stop at the ends of `spans`."""
    before = (others[others < chainage].max(initial=-np.inf) + chainage) / 2
    after = (others[others > chainage].min(initial=np.inf) + chainage) / 2
    for start, end, _ in spans:
        if start < chainage < end:
            before, after = max(before, start), min(after, end)
        elif chainage <= start:
            after = min(after, start)
        else:
            before = max(before, end)
    return float(max(before, chainage - MAX_STRETCH, 0)), float(min(after, chainage + MAX_STRETCH, route.length))
