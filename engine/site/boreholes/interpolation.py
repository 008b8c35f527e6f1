"""The bottoms of the beds, and the water table, between boreholes. Places are in metres.

What is interpolated is a height over a datum: the ground, so that beds follow it, or zero, so that they are
levels. A hole that stops in a bed says only that the bottom of that bed, and of those under it, is deeper.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from ...model.arrays import listed
from ...model.errors import InputError
from .correlation import correlate
from .kriging import Kriged, distances_between
from .logs import Borehole

# Boreholes closer than this are one, drilled again.
SAME_PLACE = 0.5
# A bed that is nowhere thicker than this along a section has pinched out.
_THINNEST = 0.005
# Kriging leaves traces of distant boreholes. A bed that none of the nearest few found must be this thick to count.
_NEAREST, _THINNEST_UNSEEN = 6, 0.1


class LoggedBeds:
    def __init__(
        self, boreholes: Sequence[Borehole], places: np.ndarray, ranks: Mapping[str, int], by_level: bool
    ) -> None:
        """The logs must be continuous. Of boreholes at one place, the deepest holds."""
        logged = [i for i, hole in enumerate(boreholes) if hole.intervals]
        kept = _apart(places, sorted(logged, key=lambda i: -boreholes[i].depth))
        self.repeats = [boreholes[i].name for i in sorted(set(logged) - set(kept))]
        self.boreholes, self.places = [boreholes[i] for i in kept], places[kept]
        self._by_level = by_level
        beds = correlate(self.boreholes, ranks)
        self._strata = [bed.stratum for bed in beds]
        self._found_in = [set(bed.intervals) for bed in beds]
        # Holes at whose end another bed is put, only because their neighbours show it.
        self.ends_early = np.zeros(len(kept), bool)
        datums, spacings = _datums(self.boreholes, by_level), distances_between(self.places, self.places)
        ends = datums - [hole.depth for hole in self.boreholes]
        reached = datums.copy()
        self._bottoms: list[Kriged] = []
        for bed in beds[:-1]:
            for i, interval in bed.intervals.items():
                reached[i] = datums[i] - interval.bottom
            self._bottoms.append(self._bottom(spacings, np.where(reached > ends, reached, np.nan), ends))

    def along(self, distances: np.ndarray) -> list[tuple[str, np.ndarray | None]]:
        """Each bed's stratum, and its bottom over the datum, at points with these distances to the places."""
        beds: list[tuple[str, np.ndarray | None]] = []
        top = np.full(len(distances), np.inf if self._by_level else 0.0)
        nearest = listed(np.argsort(distances.min(axis=0), kind="stable")[:_NEAREST])
        for stratum, found_in, kriged in zip(self._strata, self._found_in, self._bottoms):
            bottom = np.minimum(top, kriged(distances))
            if (top - bottom).max() > (_THINNEST_UNSEEN if found_in.isdisjoint(nearest) else _THINNEST):
                beds.append((stratum, bottom))
                top = bottom
        beds.append((self._strata[-1], None))
        return [bed for bed, below in zip(beds, [*beds[1:], ("", None)]) if bed[0] != below[0]]

    def _bottom(self, spacings: np.ndarray, known: np.ndarray, ends: np.ndarray) -> Kriged:
        while True:
            kriged = Kriged(spacings, known)
            too_high = np.isnan(known) & (kriged(spacings) > ends + _THINNEST)
            if not too_high.any():
                return kriged
            self.ends_early |= too_high
            known = np.where(too_high, ends, known)


class LoggedWater:
    def __init__(self, boreholes: Sequence[Borehole], places: np.ndarray, by_level: bool) -> None:
        """A hole with no water recorded says nothing, since clay can take weeks to show any."""
        depths = {i: hole.water_depth for i, hole in enumerate(boreholes) if hole.water_depth is not None}
        kept = _apart(places, sorted(depths, key=depths.__getitem__))
        self.places = places[kept]
        heights = _datums([boreholes[i] for i in kept], by_level) - [depths[i] for i in kept]
        self.along = Kriged(distances_between(self.places, self.places), heights)


def _apart(places: np.ndarray, preferred: list[int]) -> list[int]:
    kept: list[int] = []
    for i in preferred:
        if distances_between(places[[i]], places[kept]).min(initial=np.inf) >= SAME_PLACE:
            kept.append(i)
    return sorted(kept)


def _datums(boreholes: Sequence[Borehole], by_level: bool) -> np.ndarray:
    """The height of each collar over the datum."""
    for hole in boreholes:
        if by_level and hole.ground_level is None:
            raise InputError(
                f"borehole {hole.name} has no ground_level, which is needed to join the logs by level"
            )
    return np.array([hole.ground_level if by_level else 0.0 for hole in boreholes], float)
