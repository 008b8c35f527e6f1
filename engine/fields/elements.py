"""Six-node triangles in plane strain, with three integration points each.

Stress is (p, q, τ) with p = −(σx + σz) / 2, positive in compression, and q = (σx − σz) / 2.
The strains that do work with it are −(εx + εz), εx − εz and γ.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from .assembly import Assembly
from .mesh import Mesh

# Each row is a point, as its share of each corner.
_POINTS = np.full((3, 3), 1 / 6) + np.eye(3) / 2
_NEXT = [1, 2, 0]


def shapes(shares: np.ndarray) -> np.ndarray:
    """The weights of the corners, then of the middles of the edges, at points with these shares of each corner."""
    return np.hstack([shares * (2 * shares - 1), 4 * shares * shares[:, _NEXT]])


class Elements:
    """Arrays over the points have one row per point, triangle by triangle.

    The base and any bedrock are fixed. The sides can move only up and down.
    """

    def __init__(self, mesh: Mesh) -> None:
        self.mesh = mesh
        self.points = (_POINTS @ mesh.corners).reshape(-1, 2)
        self.weights = np.repeat(mesh.areas / 3, 3)
        self.layer = np.repeat(mesh.layer, 3)
        is_free = self._freedoms()
        self._numbers = numbers = np.where(is_free, np.cumsum(is_free).reshape(-1, 2) - 1, -1)
        self.assembly = Assembly(numbers[mesh.nodes].reshape(-1, 12))
        self._strains = strain_matrices(mesh) * (mesh.areas / 3)[:, None, None]

    def strains(self, displacement: np.ndarray) -> np.ndarray:
        """Times each point's weight."""
        return np.einsum("eij,ej->ei", self._strains, self.assembly.by_element(displacement)).reshape(-1, 3)

    def internal_forces(self, stress: np.ndarray) -> np.ndarray:
        return self.assembly.vector(np.einsum("eij,ei->ej", self._strains, stress.reshape(-1, 9)))

    def stiffness(self, moduli: np.ndarray) -> np.ndarray:
        """Each triangle's matrix, from moduli that have been divided by their point's weight."""
        stressed = (moduli @ self._strains.reshape(-1, 3, 12)).reshape(-1, 9, 12)
        return self._strains.transpose(0, 2, 1) @ stressed

    def body_forces(self, force: np.ndarray) -> np.ndarray:
        """From the force on a unit volume at each point, in x and z."""
        return self.assembly.vector(shapes(_POINTS).T @ (force * self.weights[:, None]).reshape(-1, 3, 2))

    def ground_forces(self, force: np.ndarray) -> np.ndarray:
        """From the whole force that each edge of the ground would bear, at the pressures of its two ends."""
        triangle, edge = np.nonzero(self.mesh.on_ground)
        nodal = np.zeros((len(self.mesh.triangles), 6, 2))
        for node, share in (
            (edge, force[0] / 6),
            ((edge + 1) % 3, force[1] / 6),
            (edge + 3, force.sum(axis=0) / 3),
        ):
            np.add.at(nodal, (triangle, node), share)
        return self.assembly.vector(nodal)

    def along(self, axis: int) -> Any:
        """A sparse matrix from the unknowns to each node's movement in x (0) or z (1)."""
        from scipy.sparse import csr_matrix

        (nodes,) = np.nonzero(self._numbers[:, axis] >= 0)
        entries = np.ones(len(nodes)), (nodes, self._numbers[nodes, axis])
        return csr_matrix(entries, shape=(len(self._numbers), self.assembly.count))

    def movement(self, displacement: np.ndarray) -> np.ndarray:
        """How far each corner moves, in x and z."""
        moved = np.zeros_like(self.mesh.points)
        moved[self.mesh.triangles] = self.assembly.by_element(displacement).reshape(-1, 6, 2)[:, :3]
        return moved

    def _freedoms(self) -> np.ndarray:
        mesh = self.mesh
        ends, of_triangle = mesh.edges
        is_held = mesh.is_outer & ~mesh.on_ground & ~mesh.on_crack
        edges = of_triangle[is_held]
        nodes = np.column_stack([ends[edges], len(mesh.points) + edges])
        x = mesh.points[ends[edges], 0]
        on_side = (x == mesh.outline.x[0]).all(axis=1) | (x == mesh.outline.x[-1]).all(axis=1)
        is_free = np.ones((len(mesh.points) + len(ends), 2), dtype=bool)
        is_free[nodes, 0] = False
        is_free[nodes[~on_side], 1] = False
        return is_free


def strain_matrices(mesh: Mesh) -> np.ndarray:
    """Of shape (triangles, 3 points × 3 strains, 6 nodes × x and z)."""
    share, linear = _POINTS[None, :, :, None], mesh.gradients[:, None]
    middles = 4 * (share * linear[:, :, _NEXT] + share[:, :, _NEXT] * linear)
    gradients = np.concatenate([(4 * share - 1) * linear, middles], axis=2)
    return np.stack([-gradients, gradients * [1, -1], gradients[..., ::-1]], axis=2).reshape(-1, 9, 12)
