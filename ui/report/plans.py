"""The plan of the whole road, and closer ones of its worst stretches where it is long."""

from __future__ import annotations

import itertools
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from ...engine.studies.assessment import ADEQUATE, MARGINAL, NOT_ANALYSED, UNSTABLE
from ..charts.plan import Lines, Posts, plan_chart
from ..ratings import SHOWN_COLOURS, STRUCTURE
from .blocks import NOTE, Block, Picture, Text
from .contents import Contents

# In the order of drawing, so that the worst lies on top.
_WIDTHS = {STRUCTURE: 3.4, ADEQUATE: 2.0, NOT_ANALYSED: 3.0, MARGINAL: 3.4, UNSTABLE: 4.8}
_MARKED, _MOST_CLOSE_PLANS = 16, 4
# In metres: the extent over which a road gets closer plans, and half of what those show.
_LONG, _CLOSE = 2500.0, (400.0, 200.0)


def plans(contents: Contents) -> Iterator[Block]:
    roads: dict[str, list[np.ndarray]] = defaultdict(list)
    for entry in itertools.chain(*contents.by_road.values()):
        if (line := entry.place.drawn) is not None:
            roads[entry.rating].append(line)
    if not roads:
        return
    rated = [
        Lines(rating, roads[rating], SHOWN_COLOURS[rating], width, ":" if rating == NOT_ANALYSED else "-")
        for rating, width in _WIDTHS.items()
        if rating != STRUCTURE or rating in roads
    ]
    slips = [Lines("", _slips(contents, rating), SHOWN_COLOURS[rating], 1.2) for rating in (MARGINAL, UNSTABLE)]
    worst = [stretch.worst.tag for stretch in contents.stretches[:_MARKED]]
    places = [weak.entry.crossing if weak.slip is None else weak.slip.mean(axis=0) for weak in worst]
    marks = [(rank, point) for rank, point in enumerate(places, 1) if point is not None]
    rest = (marks, chainage_posts(contents), contents.terrain, contents.crs)
    extent = np.ptp(np.vstack([line for lines in roads.values() for line in lines]), axis=0)
    is_long = (extent * contents.terrain.scale).max() > _LONG
    yield Picture(plan_chart(rated if is_long else slips + rated, *rest), "Plan of the road, by rating")
    key = "The road has the colour of its rating, and is labelled with its chainage in metres."
    if marks:
        key += " A ringed number is a stretch's rank, at its worst slip. Thin lines are the slips under target."
    yield Text(key, NOTE)
    half, shown = np.array(_CLOSE) / contents.terrain.scale, list[np.ndarray]()
    for rank, point in marks if is_long else ():
        if len(shown) < _MOST_CLOSE_PLANS and not any((abs(point - other) < half).all() for other in shown):
            shown.append(point)
            yield Picture(
                plan_chart(slips + rated, *rest, point + np.array([-half, half])), f"Plan round stretch {rank}"
            )


def chainage_posts(contents: Contents) -> list[Posts]:
    """The longest roads first, since a crowded plan has no room for all."""
    roads = [
        [(entry.place.chainage, *entry.crossing) for entry in entries if entry.crossing is not None]
        for entries in sorted(contents.by_road.values(), key=len, reverse=True)
    ]
    known = [np.array([post for post in posts if post[0] is not None]) for posts in roads]
    return [Posts(posts[:, 0], posts[:, 1:]) for posts in known if len(posts)]


def _slips(contents: Contents, rating: str) -> list[np.ndarray]:
    sides = (side for side in contents.weak_sides if side.leading.rating == rating)
    return [side.tag.slip for side in sides if side.tag.slip is not None]
