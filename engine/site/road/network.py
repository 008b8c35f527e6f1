"""Road pieces, however they were drawn, to links that never overlap and meet only at their ends."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components
from scipy.spatial import cKDTree

from .frames import distances_along

# Vertices closer than this, in metres, are one vertex.
SAME_PLACE = 0.01


@dataclass(frozen=True, eq=False)
class Link:
    points: np.ndarray
    piece: int
    # Metres of the pieces that were drawn in this link's direction, less those drawn against it.
    drawn_forward: float


def links_of(pieces: Sequence[np.ndarray]) -> list[Link]:
    # Sorting first makes everything after it independent of the order of the features.
    pieces = sorted(pieces, key=lambda piece: (-round(distances_along(piece)[-1], 3), piece.tolist()))
    nodes, drawn_paths = _shared_nodes(pieces)
    tree = cKDTree(nodes)
    paths = [_with_nodes_passed(path, nodes, tree) for path in drawn_paths if len(path) > 1]
    drawn = Counter(edge for path in paths for edge in zip(path, path[1:]))
    degree = Counter(node for edge in {frozenset(edge) for edge in drawn} for node in edge)
    breaks = {node for node, count in degree.items() if count != 2}
    breaks.update(path[end] for path in paths for end in (0, -1))

    links = []
    taken: set[frozenset[int]] = set()
    for piece, path in enumerate(paths):
        for run in _runs(path, breaks, taken):
            votes = [drawn[a, b] - drawn[b, a] for a, b in zip(run, run[1:])]
            links.append(Link(nodes[run], piece, float(np.diff(distances_along(nodes[run])) @ votes)))
    return links


def _shared_nodes(pieces: Sequence[np.ndarray]) -> tuple[np.ndarray, list[np.ndarray]]:
    """The distinct vertices, and each piece as indices into them."""
    vertices, vertex_of = np.unique(np.concatenate(pieces), axis=0, return_inverse=True)
    close = cKDTree(vertices).query_pairs(SAME_PLACE, output_type="ndarray")
    graph = coo_matrix((np.ones(len(close)), (close[:, 0], close[:, 1])), shape=(len(vertices),) * 2)
    node_of = connected_components(graph, directed=False)[1]
    nodes = vertices[np.unique(node_of, return_index=True)[1]]
    paths = np.split(node_of[vertex_of.ravel()], np.cumsum([len(piece) for piece in pieces[:-1]], dtype=int))
    return nodes, [path[np.append(True, np.diff(path) != 0)] for path in paths]


def _with_nodes_passed(path: np.ndarray, nodes: np.ndarray, tree: cKDTree) -> list[int]:
    """Adds the vertices of other pieces that lie on this one, so that overlaps share their edges."""
    starts, spans = nodes[path[:-1]], np.diff(nodes[path], axis=0)
    lengths = np.hypot(*spans.T)
    nearby = tree.query_ball_point(starts + spans / 2, lengths / 2 + SAME_PLACE)
    filled = [int(path[0])]
    for i, candidates in enumerate(nearby):
        if len(candidates) > 2:
            others = np.setdiff1d(candidates, path[i : i + 2])
            dx, dy = spans[i] / lengths[i]
            along, aside = np.array([[dx, dy], [-dy, dx]]) @ (nodes[others] - starts[i]).T
            passed = (np.abs(aside) < SAME_PLACE) & (along > 0) & (along < lengths[i])
            filled += others[passed][np.argsort(along[passed])].tolist()
        filled.append(int(path[i + 1]))
    return filled


def _runs(path: list[int], breaks: set[int], taken: set[frozenset[int]]) -> Iterator[list[int]]:
    """The parts of a path between breaks, less the edges already taken."""
    run = path[:1]
    for node in path[1:]:
        edge = frozenset((run[-1], node))
        is_new = edge not in taken
        taken.add(edge)
        if is_new:
            run.append(node)
        if node in breaks or not is_new:
            if len(run) > 1:
                yield run
            run = [node]
