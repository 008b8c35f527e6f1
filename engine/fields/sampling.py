"""Finds points in a mesh, and reads a field of six-node triangles at them."""

from __future__ import annotations

from typing import Any

import numpy as np

from .elements import shapes
from .mesh import Mesh

_NEIGHBOURS = 10
# As a share of a triangle: a point no further outside it than this is on its edge.
_ON_EDGE = 1e-9
_BATCH = 64


def locate(mesh: Mesh, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each point's triangle and its share of each corner. A share is negative where it lies outside the mesh."""
    from scipy.spatial import cKDTree

    centres = mesh.corners.mean(axis=1)

    def best(at: np.ndarray, among: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        shares = 1 / 3 + np.einsum("ptcd,ptd->ptc", mesh.gradients[among], at[:, None] - centres[among])
        picked = np.arange(len(at)), shares.min(axis=2).argmax(axis=1)
        return among[picked], shares[picked]

    tree, triangle = cKDTree(centres), np.zeros(len(points), dtype=np.intp)
    shares = np.full((len(points), 3), -1.0)
    # A long, thin triangle's centre is far from most of it, so those that are missed look further.
    for count in np.minimum([_NEIGHBOURS, _NEIGHBOURS * _BATCH], len(centres)):
        missed = np.nonzero(shares.min(axis=1) < -_ON_EDGE)[0]
        for batch in np.array_split(missed, len(missed) * count // 200_000 + 1) if len(missed) else ():
            among = tree.query(points[batch], k=count)[1].reshape(len(batch), -1)
            triangle[batch], shares[batch] = best(points[batch], among)
    return triangle, shares


def sampler(mesh: Mesh, triangle: np.ndarray, shares: np.ndarray) -> Any:
    """A sparse matrix from values at the nodes to values at located points. Those outside take the edge's."""
    from scipy.sparse import csr_matrix

    inside = np.maximum(shares, 0)
    weights = shapes(inside / inside.sum(axis=1, keepdims=True))
    layout = weights.ravel(), mesh.nodes[triangle].ravel(), 6 * np.arange(len(triangle) + 1)
    return csr_matrix(layout, shape=(len(triangle), len(mesh.node_points)))
