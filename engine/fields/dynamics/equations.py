"""The equations of plane-strain ground at one frequency, for its movement u beside that of the record.

    (K + i ω C − ω² M) u = −M r        for a unit horizontal acceleration;  G* = G (1 + 2 i ξ)

K has complex moduli, so damping does not vary with frequency. C holds Lysmer and Kuhlemeyer's dashpots, on a base
that is not rigid and on the two sides. Each side also has a column of its own, which shakes as level ground would.
The side takes that column's shear stress, and its dashpots act only on movement that differs from the column's.
"""

from __future__ import annotations

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ..elements import strain_matrices
from ..mesh import Mesh
from .stiffness import Stiffness

# Integrals of products of shape functions: over a triangle of unit area, and along an edge of unit length,
# whose nodes are its two ends and then its middle.
_OPPOSITE = -4 * np.roll(np.eye(3), 1, axis=1)
_AREA = np.block([[7 * np.eye(3) - 1, _OPPOSITE], [_OPPOSITE.T, 16 * np.eye(3) + 16]]) / 180
_EDGE = np.array([[4, -1, 2], [-1, 4, 2], [2, 2, 16]]) / 30
_EDGE_SLOPES = np.array([[7, 1, -8], [1, 7, -8], [-8, -8, 16]]) / 3
_EDGE_BY_SLOPE = np.array([[-3, -1, 4], [1, 3, -4], [-4, 4, 0]]) / 6


class Matrices(NamedTuple):
    stiffness: Any
    dashpots: Any
    mass: Any
    load: np.ndarray


class _Edges(NamedTuple):
    triangle: np.ndarray
    nodes: np.ndarray
    length: np.ndarray


class Equations:
    """`numbers` has each node's unknowns: x, z, and x in its side's column. −1 is none. Densities are in t/m³."""

    def __init__(self, mesh: Mesh, density: np.ndarray, stretched: np.ndarray) -> None:
        """`stretched` has the mesh's points as the equations take them, which may be complex."""
        self.mesh, self._density = replace(mesh, points=stretched), density
        outline, start = mesh.outline, mesh.corners
        end = np.roll(start, -1, axis=1)
        on_side = mesh.is_outer & (start[..., 0] == end[..., 0]) & np.isin(start[..., 0], outline.x[[0, -1]])
        on_base = mesh.is_outer & (start[..., 1] == outline.base) & (end[..., 1] == outline.base)
        self._sides, self._base = self._edges(on_side), self._edges(on_base)
        is_free = np.ones((len(mesh.node_points), 3), dtype=bool)
        is_free[:, 2] = np.isin(np.arange(len(is_free)), self._sides.nodes)
        is_free[self._edges(mesh.is_outer & ~(mesh.on_ground | on_side | on_base)).nodes] = False
        self.numbers = np.where(is_free, np.cumsum(is_free).reshape(-1, 3) - 1, -1)
        self.count = int(is_free.sum())
        self._unknowns = self.numbers[mesh.nodes, :2].reshape(-1, 12)
        mesh = self.mesh
        self._strains = strain_matrices(mesh).reshape(-1, 3, 3, 12)
        column = self.numbers[self._sides.nodes, 2]
        self._mass = self._summed(
            (self._unknowns, self._unknowns, density * mesh.areas, np.kron(_AREA, np.eye(2))),
            (column, column, density[self._sides.triangle] * self._sides.length, _EDGE),
        )
        # Each node's share of the mass, which includes what it shares with nodes that are held.
        load = np.zeros(self.count + 1, dtype=stretched.dtype)
        np.add.at(load, self._unknowns[:, 6::2], (density * mesh.areas / 3)[:, None])
        np.add.at(load, column, np.outer(density[self._sides.triangle] * self._sides.length, _EDGE.sum(axis=1)))
        self._load = -load[:-1]

    def matrices(self, stiffness: Stiffness) -> Matrices:
        shear = self._density * stiffness.velocity**2 * (1 + 2j * stiffness.damping)
        across = np.sqrt(self._density * shear)
        along = across * np.sqrt((2 - 2 * stiffness.poisson) / (1 - 2 * stiffness.poisson))
        sides, base = self._sides, self._base
        (side_x, side_z, column), (base_x, base_z, feet) = (
            np.moveaxis(self.numbers[edges.nodes], 2, 0) for edges in (sides, base)
        )
        side_along, side_across = (values[sides.triangle] * sides.length for values in (along, across))
        base_along, base_across = (values[base.triangle] * base.length for values in (along, across))
        dashpots = self._summed(
            (side_x, side_x, side_along, _EDGE),
            (side_x, column, -side_along, _EDGE),
            (side_z, side_z, side_across, _EDGE),
            (base_x, base_x, base_across, _EDGE),
            (base_z, base_z, base_along, _EDGE),
            (feet, feet, across[base.triangle], np.diag([1.0, 1.0, 0.0])),
        )
        # Edges run anticlockwise, up the right side and down the left, which gives the stress its sign.
        from_columns = self._summed((side_z, column, -shear[sides.triangle], _EDGE_BY_SLOPE))
        return Matrices(self._elastic(shear, stiffness.poisson) + from_columns, dashpots, self._mass, self._load)

    def first_period(self, stiffness: Stiffness, is_base: np.ndarray) -> float:
        """With the triangles of the base held still."""
        from scipy.sparse.linalg import eigsh

        is_free = np.ones(self.count + 1, dtype=bool)
        is_free[self.numbers[self.mesh.nodes[is_base]]] = is_free[self.numbers[self._sides.nodes, 1]] = False
        free = np.nonzero(is_free[:-1])[0]
        if len(free) < 3:
            return 0.0
        elastic = self._elastic(self._density * stiffness.velocity**2, stiffness.poisson)
        elastic, mass = (matrix[free][:, free] for matrix in (elastic, self._mass))
        squared = eigsh(elastic, 1, mass, sigma=0, v0=np.ones(len(free)), tol=1e-5, return_eigenvectors=False)
        return float(2 * np.pi / np.sqrt(squared[0]))

    def shear_strains(self) -> tuple[Any, Any]:
        """Sparse matrices that give εx − εz and γ at the centre of each triangle."""
        rows = np.arange(len(self._unknowns))[:, None]
        first, second = (
            self._summed((rows, self._unknowns, np.ones(len(rows)), strain[:, None]), height=len(rows)).tocsr()
            for strain in np.moveaxis(self._strains.mean(axis=1)[:, 1:], 1, 0)
        )
        return first, second

    def horizontal(self) -> Any:
        """A sparse matrix that gives each node's movement in x."""
        rows = np.arange(len(self.numbers))[:, None]
        return self._summed((rows, self.numbers[:, :1], np.ones(len(rows)), np.eye(1)), height=len(rows)).tocsr()

    def _elastic(self, shear: np.ndarray, poisson: np.ndarray) -> Any:
        moduli = np.column_stack([1 / (1 - 2 * poisson), np.ones((len(shear), 2))])
        stressed = (self._strains * moduli[:, None, :, None]).reshape(-1, 9, 12)
        per_shear = self._strains.reshape(-1, 9, 12).transpose(0, 2, 1) @ stressed
        column = self.numbers[self._sides.nodes, 2]
        return self._summed(
            (self._unknowns, self._unknowns, shear * self.mesh.areas / 3, per_shear),
            (column, column, shear[self._sides.triangle] / self._sides.length, _EDGE_SLOPES),
        )

    def _edges(self, which: np.ndarray) -> _Edges:
        triangle, edge = np.nonzero(which)
        nodes = self.mesh.nodes[triangle[:, None], np.column_stack([edge, (edge + 1) % 3, edge + 3])]
        return _Edges(triangle, nodes, np.sqrt((self.mesh.sides[which] ** 2).sum(axis=1)))

    def _summed(self, *parts: tuple[np.ndarray, ...], height: int | None = None) -> Any:
        """Each part is the rows and the columns of some elements, a factor for each, and their matrix."""
        from scipy.sparse import coo_matrix

        entries = [
            np.broadcast_arrays(rows[:, :, None], columns[:, None, :], factor[:, None, None] * matrix)
            for rows, columns, factor, matrix in parts
        ]
        rows, columns, values = (np.concatenate([item.ravel() for item in same]) for same in zip(*entries))
        kept = (rows >= 0) & (columns >= 0) & (values != 0)
        return coo_matrix((values[kept], (rows[kept], columns[kept])), (height or self.count, self.count)).tocsc()
