"""A borehole and its log. Levels and depths are in metres, and every hole is vertical."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

from ...model.errors import InputError
from ..geology.strata import name_key

MAX_BOREHOLES = 2000
# Logs are written to the centimetre.
_SAME_DEPTH = 0.0101
# A hole is often drilled a little past the end of its log.
_PAST_LOG = 0.5
# With no log to go by, water deeper than this is more likely a level.
_DEEPEST_UNLOGGED = 100.0


class Interval(NamedTuple):
    top: float
    bottom: float
    stratum: str
    description: str = ""


@dataclass(frozen=True)
class Borehole:
    name: str
    # Easting and northing, in the units of their source.
    place: tuple[float, float]
    ground_level: float | None = None
    # To the highest water that was recorded.
    water_depth: float | None = None
    intervals: tuple[Interval, ...] = ()

    @property
    def depth(self) -> float:
        return max((interval.bottom for interval in self.intervals), default=0.0)

    def at_depth(self, depth: float) -> str:
        return next((item.stratum for item in self.intervals if item.top <= depth < item.bottom), "")


def check_water(borehole: Borehole) -> None:
    """A level in place of a depth puts the water far down, and the slope would be rated as dry."""
    depth, ground = borehole.water_depth, borehole.ground_level
    if depth is None or depth <= (borehole.depth + _PAST_LOG if borehole.intervals else _DEEPEST_UNLOGGED):
        return
    hole = f"but its log ends at {borehole.depth:g} m" if borehole.intervals else "and it has no log so deep"
    as_level = f", which would be {ground - depth:g} m" if ground is not None and ground >= depth else ""
    raise InputError(
        f"borehole {borehole.name}: its water_depth is {depth:g} m, {hole}. "
        f"If that is a level, give the depth under the ground instead{as_level}"
    )


def continuous(borehole: Borehole) -> tuple[Borehole, bool]:
    """With no gaps and no stratum twice in a row, and whether it had gaps. The stratum above a gap fills it."""
    merged: list[Interval] = []
    has_gaps = False
    for interval in sorted(borehole.intervals):
        where = f"borehole {borehole.name}, at a depth of {interval.top:g} m"
        reached = merged[-1].bottom if merged else 0.0
        if not interval.stratum:
            raise InputError(f"{where}: the stratum has no name")
        if interval.top < reached - _SAME_DEPTH:
            raise InputError(f"{where}: overlaps the interval above, which goes down to {reached:g} m")
        has_gaps |= interval.top > reached + _SAME_DEPTH
        if merged and name_key(merged[-1].stratum) == name_key(interval.stratum):
            merged[-1] = merged[-1]._replace(bottom=interval.bottom)
        elif merged:
            merged[-1:] = [merged[-1]._replace(bottom=interval.top), interval]
        else:
            merged.append(interval._replace(top=0.0))
    return replace(borehole, intervals=tuple(merged)), has_gaps


def strata_by_depth(boreholes: list[Borehole]) -> list[str]:
    """Each stratum's name once, shallowest first."""
    found: dict[str, list[Interval]] = {}
    for interval in (item for borehole in boreholes for item in borehole.intervals if item.stratum):
        found.setdefault(name_key(interval.stratum), []).append(interval)
    groups = sorted(found.values(), key=lambda group: sum(item.top for item in group) / len(group))
    return [group[0].stratum for group in groups]
