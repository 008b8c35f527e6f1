"""Road pieces joined into routes, each with one continuous chainage. Coordinates are in metres.

Ends that meet, or nearly do, are joined. At a fork a route keeps to the piece it is on, or else goes
straightest on; the other branch is a route of its own. A route runs the way most of it was drawn.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

import numpy as np
from scipy.spatial import cKDTree

from .alignment import Alignment
from .frames import distances_along
from .network import SAME_PLACE, Link, links_of

MAX_GAP = 0.5
MAX_TURN_AT_FORK = 60
# The heading at the end of a link is taken over this length, in metres.
_HEADING_LENGTH = 5.0


def join_routes(pieces: Sequence[np.ndarray]) -> list[np.ndarray]:
    """Longest first. A loop ends on its first point. Pieces of no length are left out."""
    links = links_of(pieces) if pieces else []
    if not links:
        return []
    partner = _pair_ends(links)
    # End 2i starts link i and end 2i + 1 finishes it. Free ends go first, so that only loops remain.
    entries = sorted(range(2 * len(links)), key=lambda end: end in partner)
    used: set[int] = set()
    routes = [_follow(entry, links, partner, used) for entry in entries if entry // 2 not in used]
    return sorted(routes, key=lambda route: (-round(distances_along(route)[-1], 3), route[0].tolist()))


def _pair_ends(links: list[Link]) -> dict[int, int]:
    lines = [Alignment(link.points) for link in links]
    tips = np.concatenate([link.points[[0, -1]] for link in links])
    inner = np.concatenate([line.at(np.array([_HEADING_LENGTH, line.length - _HEADING_LENGTH])) for line in lines])
    headings = np.degrees(np.arctan2(*(tips - inner).T))
    pairs = [
        (a, b)
        for a, b in cKDTree(tips).query_pairs(MAX_GAP)
        if a // 2 != b // 2 or lines[a // 2].length > 4 * MAX_GAP
    ]
    choices = Counter(end for pair in pairs for end in pair)

    ranked = []
    for a, b in pairs:
        turn = abs((headings[a] - headings[b]) % 360 - 180)
        has_gap = np.hypot(*(tips[a] - tips[b])) > SAME_PLACE
        same_piece = links[a // 2].piece == links[b // 2].piece and a % 2 == 1 and b == a + 1
        if same_piece or turn <= MAX_TURN_AT_FORK or choices[a] == choices[b] == 1:
            ranked.append((has_gap, not same_piece, round(turn, 3), a, b))
    partner: dict[int, int] = {}
    for *_, a, b in sorted(ranked):
        if a not in partner and b not in partner:
            partner[a], partner[b] = b, a
    return partner


def _follow(first: int, links: list[Link], partner: dict[int, int], used: set[int]) -> np.ndarray:
    parts, drawn_forward = [], 0.0
    entry: int | None = first
    while entry is not None and entry // 2 not in used:
        used.add(entry // 2)
        link, step = links[entry // 2], -1 if entry % 2 else 1
        parts.append(link.points[::step])
        drawn_forward += link.drawn_forward * step
        entry = partner.get(entry ^ 1)
    if entry == first:
        parts.append(parts[0][:1])
    route = np.concatenate(parts)
    route = route[np.append(True, np.diff(route, axis=0).any(axis=1))]
    return route[::-1] if round(drawn_forward, 3) < 0 else route
