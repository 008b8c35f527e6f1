"""Which geology zone each part of a section lies in."""

from __future__ import annotations

from collections.abc import Sequence

from ...model.errors import InputError

# A gap or an overlap between polygons that is narrower than this, in metres, is a slip of digitising.
SLIVER = 0.5


def zone_spans(
    start: float, end: float, crossings: Sequence[tuple[float, float, str]]
) -> list[tuple[float, str | None]]:
    """The offset at which each zone ends, and its name, from where the section enters and leaves each polygon."""
    cuts = sorted({start, end, *(min(max(x, start), end) for low, high, _ in crossings for x in (low, high))})
    spans: list[tuple[float, str | None]] = []
    for left, right in zip(cuts, cuts[1:]):
        names = sorted({name for low, high, name in crossings if low < (left + right) / 2 < high})
        if len(names) != 1 and right - left < SLIVER:
            continue
        if len(names) > 1:
            raise InputError(f"the zones {' and '.join(map(repr, names))} overlap here")
        name = names[0] if names else None
        if spans and spans[-1][1] == name:
            spans.pop()
        spans.append((right, name))
    return [*spans[:-1], (end, spans[-1][1] if spans else None)]
