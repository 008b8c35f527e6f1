"""One sequence of beds, top down, of which every log is a part.

A stratum that a log meets twice is two beds. Each log in turn is matched to the sequence so far, as a text
comparison matches lines, with beds at like depths preferred. A bed that a log lacks has no thickness there.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from heapq import merge

import numpy as np

from ...model.errors import InputError
from ..geology.strata import name_key
from .logs import Borehole, Interval

MAX_BEDS = 300


@dataclass(eq=False)
class Bed:
    stratum: str
    # By the index of the borehole.
    intervals: dict[int, Interval] = field(default_factory=dict)

    @property
    def usual_depth(self) -> float:
        return sum(item.top + item.bottom for item in self.intervals.values()) / (2 * len(self.intervals))


def correlate(boreholes: Sequence[Borehole], ranks: Mapping[str, int]) -> list[Bed]:
    """Where no log says which of two strata lies higher, the lower rank does, and then the shallower."""

    def order(bed: Bed) -> tuple[int, float, str]:
        return ranks[bed.stratum], bed.usual_depth, bed.stratum

    sequence: list[Bed] = []
    for i in sorted(range(len(boreholes)), key=lambda i: (-len(boreholes[i].intervals), -boreholes[i].depth)):
        log = [Bed(name_key(interval.stratum), {i: interval}) for interval in boreholes[i].intervals]
        joined: list[Bed] = []
        old_start = new_start = 0
        for old, new in [*_matches(sequence, log), (len(sequence), len(log))]:
            joined += merge(sequence[old_start:old], log[new_start:new], key=order)
            if new < len(log):
                sequence[old].intervals.update(log[new].intervals)
                joined.append(sequence[old])
            old_start, new_start = old + 1, new + 1
        sequence = joined
        if len(sequence) > MAX_BEDS:
            raise InputError(
                f"the logs make over {MAX_BEDS} beds; give like strata one name, or select fewer boreholes"
            )
    return sequence


def _matches(sequence: list[Bed], log: list[Bed]) -> list[tuple[int, int]]:
    """The pairs of indices, in order, with the highest total score."""
    names = np.array([bed.stratum for bed in sequence], object)
    depths = np.array([bed.usual_depth for bed in sequence])
    best = np.zeros((len(log) + 1, len(sequence) + 1))
    for i, bed in enumerate(log):
        (interval,) = bed.intervals.values()
        # Thick beds count for more, so that a thin lens does not split a main stratum in two.
        thickness = interval.bottom - interval.top
        scores = (names == bed.stratum) * (1 + thickness) * (1 + 1 / (1 + np.abs(depths - bed.usual_depth)))
        best[i + 1, 1:] = np.maximum.accumulate(np.maximum(best[i, 1:], best[i, :-1] + scores))
    pairs, i, j = [], len(log), len(sequence)
    while i and j:
        if best[i, j] == best[i, j - 1]:
            j -= 1
        elif best[i, j] == best[i - 1, j]:
            i -= 1
        else:
            i, j = i - 1, j - 1
            pairs.append((j, i))
    return pairs[::-1]
