"""The parts of a route that are not on the ground: bridges, tunnels, and gaps in its line. In metres."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import compress, product
from typing import NamedTuple

import numpy as np

from .alignment import Alignment
from .frames import distances_along

BRIDGE, TUNNEL, STRUCTURE, GAP = "bridge", "tunnel", "structure", "gap"
# The status of a section on each. A gap may be on the ground, so it is no structure.
STATUSES = {BRIDGE: "on a bridge", TUNNEL: "in a tunnel", STRUCTURE: "on a structure", GAP: "in a gap of its line"}
STRUCTURE_STATUSES = tuple(STATUSES[kind] for kind in (BRIDGE, TUNNEL, STRUCTURE))
# The widest gap that a chainage runs across, between pieces with no name and between pieces of one name.
WIDEST_GAP, WIDEST_NAMED_GAP = 100.0, 2000.0
# Each end must head for the other within this many degrees, judged over this length.
_AIM, _HEADING_LENGTH = 30.0, 10.0
_SAME_PLACE, _JOINED = 0.03, 0.6


class Span(NamedTuple):
    start: float
    end: float
    kind: str


def gap_pieces(routes: Sequence[np.ndarray], widest: float) -> list[np.ndarray]:
    """Straight lines between loose ends that face each other, as where a bridge was left out."""
    from scipy.spatial import cKDTree

    lines = [Alignment(route) for route in routes]
    if len(lines) < 2:
        return []
    tips = np.concatenate([route[[0, -1]] for route in routes])
    inner = np.concatenate([line.at(np.array([_HEADING_LENGTH, line.length - _HEADING_LENGTH])) for line in lines])
    headings = (tips - inner) @ (1, 1j)
    owners = np.repeat(np.arange(len(routes)), [len(route) for route in routes])
    touching = cKDTree(np.concatenate(routes)).query_ball_point(tips, _JOINED)
    free = {
        end for end, near in enumerate(touching) if len(set(owners[near])) == 1 and not lines[end // 2].is_loop
    }
    pieces = []
    for a, b in sorted(cKDTree(tips).query_pairs(widest), key=lambda ends: (_span(tips, *ends), ends)):
        across = (tips[b] - tips[a]) @ (1, 1j)
        aims = np.angle([across * headings[a].conjugate(), -across * headings[b].conjugate()], deg=True)
        if {a, b} <= free and a // 2 != b // 2 and np.abs(aims).max() <= _AIM:
            free -= {a, b}
            pieces.append(tips[[a, b]])
    return pieces


def _span(points: np.ndarray, a: int, b: int) -> float:
    return round(float(np.hypot(*(points[a] - points[b]))), 3)


def spans_of(points: np.ndarray, chainages: np.ndarray, pieces: Sequence[tuple[np.ndarray, str]]) -> list[Span]:
    """Where these pieces, each with its kind, lie along a route that may have been joined from them."""
    from scipy.spatial import cKDTree

    if not pieces:
        return []
    tree, distances, found = cKDTree(points), distances_along(points), []
    is_near = tree.query([piece[0] for piece, _ in pieces], distance_upper_bound=WIDEST_NAMED_GAP)[0] < np.inf
    for piece, kind in compress(pieces, is_near):
        near = tree.query_ball_point(piece, _SAME_PLACE)
        for at_start, at_end, length in zip(near, near[1:], np.diff(distances_along(piece))):
            for first, last in map(sorted, product(at_start, at_end)):
                if first != last and abs(distances[last] - distances[first] - length) < 3 * _SAME_PLACE:
                    found.append(Span(round(float(chainages[first]), 3), round(float(chainages[last]), 3), kind))
    return merged(found)


def merged(found: Sequence[Span]) -> list[Span]:
    """In order, with none overlapping another."""
    spans: list[Span] = []
    for span in sorted(found):
        if not spans or span.start > spans[-1].end + _JOINED:
            spans.append(span)
        elif span.kind == spans[-1].kind:
            spans[-1] = spans[-1]._replace(end=max(span.end, spans[-1].end))
        elif span.end > spans[-1].end:
            spans.append(span._replace(start=spans[-1].end))
    return spans


def kind_at(spans: Sequence[Span], chainage: float) -> str | None:
    return next((span.kind for span in spans if span.start < chainage < span.end), None)
