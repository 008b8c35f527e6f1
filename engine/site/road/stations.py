"""Section lines at even chainage, square to a route. Coordinates are in metres.

Sections stand at 0, one spacing, two spacings and so on. The end of the route gets one too when more
than half a spacing is left, so no point of an open route is over half a spacing from a section.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from ...model.codes import ground as codes
from ...model.finding import Finding
from .alignment import Alignment
from .structures import Span

_MILLIMETRE = 0.001
# In metres: shorter ground gets no section of its own, and a section this near a place stands for it.
_SHORTEST_RUN, _NEAR = 0.2, 1.0


@dataclass(frozen=True, eq=False)
class SectionLine:
    chainage: float
    # Left, then right, facing up-chainage.
    ends: np.ndarray
    # The part of the road that this section stands for.
    from_chainage: float
    to_chainage: float
    stretch: np.ndarray
    findings: tuple[Finding, ...]


def station_chainages(route: Alignment, spacing: float, phase: float = 0.0) -> np.ndarray:
    """`phase` is the first of the even ones."""
    # A loop's end is its start, which has a section already.
    last = route.length - _MILLIMETRE if route.is_loop else route.length + _MILLIMETRE
    chainages = round(phase, 3) + np.arange((last - phase) // spacing + 1) * float(spacing)
    if phase > spacing / 2 + _MILLIMETRE or not len(chainages):
        chainages = np.append(0.0, chainages)
    if not route.is_loop and route.length - chainages[-1] > spacing / 2 + _MILLIMETRE:
        return np.append(chainages, route.length)
    return chainages


def with_ground_changes(
    route: Alignment, even: np.ndarray, changes: Sequence[float], wanted: Sequence[float] = ()
) -> tuple[np.ndarray, np.ndarray]:
    """The chainages of sections, and the limits of their stretches.

    Every run of ground between two `changes` gets a section, and so does each place that is `wanted`.
    A stretch ends where the ground changes, and otherwise halfway to the next section.
    """
    even = even.round(3)
    breaks = np.unique(np.round([at for at in changes if _SHORTEST_RUN < at < route.length - _SHORTEST_RUN], 3))
    edges = np.concatenate([[0], breaks, [route.length + 2 * _MILLIMETRE]])
    chainages = even
    for place in wanted:
        chainages = np.union1d(chainages, [place] if np.abs(chainages - place).min() > _NEAR else [])
    is_missed = (np.diff(chainages.searchsorted(edges)) == 0) & (np.diff(edges) >= _SHORTEST_RUN)
    chainages = np.union1d(chainages, ((edges[1:] + edges[:-1]) / 2)[is_missed].round(2))
    limits = (chainages[:-1] + chainages[1:]) / 2
    gaps = chainages.searchsorted(breaks) - 1
    limits[gaps[gaps < len(limits)]] = breaks[gaps < len(limits)]
    return chainages, np.concatenate([[0], limits, [route.length]])


def with_structures(
    route: Alignment, even: np.ndarray, changes: Sequence[float], wanted: Sequence[float], spans: Sequence[Span]
) -> tuple[np.ndarray, np.ndarray]:
    """As `with_ground_changes`. A section at the very start of a span is on the ground before it."""
    if not spans:
        return with_ground_changes(route, even, changes, wanted)
    ends = [span.end for span in spans]
    starts = np.round([span.start + _MILLIMETRE for span in spans if span.start not in ends], 3)
    on_ground = [at for at in changes if not any(span.start <= at <= span.end for span in spans)]
    chainages, limits = with_ground_changes(route, even, [*on_ground, *starts, *ends], wanted)
    return chainages, limits - _MILLIMETRE * np.isin(limits, starts)


def within(chainages: np.ndarray, first: float, last: float) -> np.ndarray:
    """The indices of the chainages in a range."""
    return np.flatnonzero((chainages >= first - _MILLIMETRE) & (chainages <= last + _MILLIMETRE))


def section_lines(
    route: Alignment,
    stations: tuple[np.ndarray, np.ndarray],
    half_width: float,
    first: float = -np.inf,
    last: float = np.inf,
) -> Iterator[SectionLine]:
    """`stations` are as `with_ground_changes` gives them. A range picks from them, and changes none."""
    chainages, limits = stations
    centres = route.at(chainages)
    tangents = route.tangents(chainages)
    rightward = tangents[:, ::-1] * (1, -1)
    tree = cKDTree(centres)
    for i in within(chainages, first, last):
        near = tree.query_ball_point(centres[i], 2 * half_width)
        crossings = _crossings(tangents[i], centres[near] - centres[i], tangents[near], half_width)
        yield SectionLine(
            chainage=round(float(chainages[i]), 3),
            ends=centres[i] + np.outer([-half_width, half_width], rightward[i]),
            from_chainage=round(float(limits[i]), 3),
            to_chainage=round(float(limits[i + 1]), 3),
            stretch=route.between(limits[i], limits[i + 1]),
            findings=_crossing_findings(crossings),
        )


def _crossings(tangent: np.ndarray, centres: np.ndarray, tangents: np.ndarray, half_width: float) -> np.ndarray:
    """The offsets at which other sections cross one whose centre is the origin."""
    sine = tangents @ (tangent[1], -tangent[0])
    askew = np.abs(sine) > 1e-9
    here = (centres * tangents).sum(axis=1)[askew] / sine[askew]
    there = (centres @ tangent)[askew] / sine[askew]
    return here[(np.abs(here) < half_width) & (np.abs(there) < half_width)]


def _crossing_findings(offsets: np.ndarray) -> tuple[Finding, ...]:
    if not len(offsets):
        return ()
    nearest = offsets[np.argmin(np.abs(offsets))]
    side = "left" if nearest < 0 else "right"
    return (codes.SECTIONS_CROSS(distance=abs(nearest), side=side),)
