"""Puts sets of supports into a section. What cannot be placed for certain is left out, and named."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from ...model.codes.supports import ROWS_LEFT_OUT, SUPPORTS_LEFT_OUT
from ...model.finding import Finding
from ...model.section import Pile, Reinforcement
from ..road.axis import Axis
from .sets import Rows, SupportSet, cover

# Flatter ground than this, over a metre on one side of a head or the other, is no nailed face.
_LEAST_GRADIENT = 0.25
# In metres across. A face has ended where the next row would lie further behind the last than a berm is wide.
_WIDEST_BERM = 6.0
# In metres. An element has come out where it is this far over the ground.
_CLEAR = 0.1
# The sine of the angle within which a section counts as square to the road.
_SQUARE = 0.09


class Cut(NamedTuple):
    # Rows x and z.
    ground: np.ndarray
    chainage: float
    # The chainages between which it rates the road.
    stretch: tuple[float, float]
    # The chainage gained for each metre to the right along it.
    drift: float = 0.0


@dataclass
class Placed:
    reinforcement: list[Reinforcement] = field(default_factory=list)
    piles: list[Pile] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    used: list[SupportSet] = field(default_factory=list)


def drift_of(axis: Axis, road: np.ndarray) -> float:
    """As in `Cut`, from the map points of the section's stretch."""
    crossings, places = axis.crossings(road)
    if not len(crossings):
        return 0.0
    offsets, ahead = axis.locate(road)
    along = np.append(0, np.cumsum(np.hypot(np.diff(offsets), np.diff(ahead))))
    at = np.interp(places[np.abs(crossings).argmin()], np.arange(len(along)), along)
    heading = np.diff(np.interp([at - 1, at + 1], along, offsets + 1j * ahead))[0]
    drift = float(np.cos(np.angle(heading))) if heading else 0.0
    return drift if abs(drift) > _SQUARE else 0.0


def place(sets: Sequence[SupportSet], cut: Cut) -> Placed:
    """`sets` are those of the section's road."""
    placed = Placed()
    for item in (item for item in sets if item.from_chainage <= cut.chainage < item.to_chainage):
        members, alike = item.members, [one for one in sets if (one.kind, one.side) == (item.kind, item.side)]
        elements = list(_elements(members, item.side, cut.ground)) if isinstance(members, Rows) else []
        piles = list(_piles(members, item.side, cut)) if isinstance(members, Pile) else []
        met = [cut.chainage + cut.drift * x for x in (*(one.head[0] for one in elements), *(p.x for p in piles))]
        if not cover(alike, *cut.stretch):
            reason = "they end within the stretch that it rates"
        elif not met:
            reason = "it has no face at their height" if isinstance(members, Rows) else "they lie beyond its end"
        elif not cover(alike, min(cut.chainage, *met), max(cut.chainage, *met)):
            reason = "it is askew to the road, and passes their end"
        else:
            placed.reinforcement += elements
            placed.piles += piles
            placed.used.append(item)
            if isinstance(members, Rows) and len(elements) < members.count:
                placed.findings.append(ROWS_LEFT_OUT(supports=item.title, kept=len(elements), rows=members.count))
            continue
        placed.findings.append(SUPPORTS_LEFT_OUT(supports=item.title, reason=reason))
    return placed


def _piles(pile: Pile, side: int, cut: Cut) -> Iterator[Pile]:
    x = round(side * pile.x / max(1 - cut.drift**2, 1e-12) ** 0.5, 3)
    if cut.ground[0, 0] <= x <= cut.ground[0, -1]:
        yield replace(pile, x=x, tip=round(float(np.interp(x, *cut.ground)) + pile.tip, 3))


def _elements(rows: Rows, side: int, ground: np.ndarray) -> Iterator[Reinforcement]:
    """From the road outward, each where the ground first comes to its height."""
    road = np.interp(0, *ground)
    x, z = ground[:, ground[0] * side > 0][:, ::side]
    x, z = np.append(0, x), np.append(road, z)
    # A cutting is nailed away from the road, and an embankment toward it.
    sense = 1 if rows.height > 0 else -1
    last = None
    for level in road + rows.heights[::sense]:
        beyond = np.flatnonzero((z - level) * sense >= 0)
        if not len(beyond):
            return
        i = beyond[0]
        head = x[i - 1] + (x[i] - x[i - 1]) * (level - z[i - 1]) / (z[i] - z[i - 1])
        if last is not None and abs(head - last) > _WIDEST_BERM + rows.rise:
            return
        if np.abs(np.interp([head - 1, head + 1], *ground) - level).max() >= _LEAST_GRADIENT:
            last = head
            yield _buried(rows.element, np.array([head, level]), side * sense, ground)


def _buried(element: Reinforcement, head: np.ndarray, heading: int, ground: np.ndarray) -> Reinforcement:
    """Cut short where it would come out of the far side of a bank, since air gives no bond."""
    span = np.array(element.tail) * (heading, 1)
    shares = np.linspace(0, 1, 201)[1:]
    x, z = head[:, None] + span[:, None] * shares
    out = np.flatnonzero((z > np.interp(x, *ground) + _CLEAR) & (x >= ground[0, 0]) & (x <= ground[0, -1]))
    (head_x, head_z), (tail_x, tail_z) = np.round([head, head + span * shares[out.min(initial=199)]], 3).tolist()
    return replace(element, head=(head_x, head_z), tail=(tail_x, tail_z))
