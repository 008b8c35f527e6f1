"""Ridges and valleys in place of the flat triangles that form inside the bends of a contour.

The middle of each level edge that is no contour moves towards the next contour's height, by the share
d1 / (d1 + d2): d1 is its distance from its own contour, and d2 from the next, through the flat triangles.
Inside a closed contour with no other in it, nothing is known, and the ground stays level.
"""

from __future__ import annotations

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components, dijkstra
from scipy.spatial import cKDTree

from .mesh import Mesh

# A contour further off than this many times d1 has no say, which keeps each height a local matter.
_FURTHEST = 40


class Terraces:
    def __init__(self, mesh: Mesh, is_ground: np.ndarray, interval: float) -> None:
        """`is_ground` says which triangles count."""
        self._is_free = (np.abs(mesh.spans[..., 2]) < 1e-6) & ~mesh.is_break_line & is_ground[:, None]
        self._lifts = np.zeros(self._is_free.shape)
        # For each triangle, how far away the data that shaped it may lie.
        self.reach = np.zeros(len(mesh.triangles))
        if not self._is_free.any() or not len(mesh.segments):
            return
        _, firsts, numbers = np.unique(mesh.edge_keys[self._is_free], return_index=True, return_inverse=True)
        self._mesh, self._middles = mesh, mesh.vertices[mesh.edges[self._is_free][firsts]].mean(axis=1)
        self._number = np.full(self._is_free.shape, -1)
        self._number[self._is_free] = numbers
        pairs = np.concatenate([self._number[:, [i - 1, i]] for i in range(3)])
        self._links = pairs[(pairs >= 0).all(axis=1)]

        on_contours = np.concatenate([mesh.vertices, mesh.vertices[mesh.segments].mean(axis=1)])
        own = np.maximum(cKDTree(on_contours[:, :2]).query(self._middles[:, :2])[0], 1e-6)
        lifts = sum(self._lifts_towards(sign, own, interval) for sign in (1, -1))
        self._lifts[self._is_free] = np.asarray(lifts)[numbers]
        reach = np.minimum(_FURTHEST * own, self._sizes_of_flats())
        self.reach = np.where(self._is_free, reach[self._number], 0).max(axis=1)

    def lifts(self, triangles: np.ndarray, weights: np.ndarray) -> np.ndarray:
        """What to add to the heights of points in these triangles, with these weights of their corners."""
        tents = 2 * np.minimum(np.roll(weights, 1, axis=1), np.roll(weights, -1, axis=1))
        # With one edge to move, the crease runs to the far corner; with more, from middle to middle.
        is_shared = self._is_free[triangles].sum(axis=1, keepdims=True) > 1
        tents = np.where(is_shared, np.minimum(tents, 1 - 2 * weights).clip(0), tents)
        return (tents * self._lifts[triangles]).sum(axis=1)

    def _lifts_towards(self, sign: int, own: np.ndarray, interval: float) -> np.ndarray:
        """Towards the contours above, or those below."""
        mesh, count = self._mesh, len(self._middles)
        rises = mesh.vertices[mesh.triangles, 2] - mesh.vertices[mesh.edges[..., 0], 2]
        is_mouth = self._is_free & (sign * rises > 1e-6)
        if not is_mouth.any():
            return np.zeros(count)
        places = np.concatenate([self._middles, mesh.vertices[mesh.triangles[is_mouth]]])
        corners = np.arange(count, len(places))
        graph = _graph(places, np.concatenate([self._links, np.column_stack([corners, self._number[is_mouth]])]))
        distances, _, sources = dijkstra(graph, False, corners, return_predecessors=True, min_only=True)
        least = 1 / (1 + _FURTHEST)
        shares = ((own / (own + distances[:count]) - least) / (1 - least)).clip(0)
        return shares * (places[sources[:count].clip(0), 2] - self._middles[:, 2]).clip(-interval, interval)

    def _sizes_of_flats(self) -> np.ndarray:
        """For each middle, a distance that takes in all of its flat and the triangles at its rim."""
        count, flat = connected_components(_graph(self._middles, self._links), directed=False)
        low, high = np.full((count, 2), np.inf), np.full((count, 2), -np.inf)
        np.minimum.at(low, flat, self._middles[:, :2])
        np.maximum.at(high, flat, self._middles[:, :2])
        rim = np.zeros(count)
        np.maximum.at(rim, flat[self._number[self._is_free]], self._mesh.diameters[self._is_free.nonzero()[0]])
        return (np.hypot(*(high - low).T) + rim)[flat]


def _graph(places: np.ndarray, links: np.ndarray) -> coo_matrix:
    lengths = np.hypot(*(places[links[:, 0], :2] - places[links[:, 1], :2]).T) + 1e-9
    return coo_matrix((lengths, tuple(links.T.astype(np.int32))), shape=(len(places),) * 2).tocsr()
