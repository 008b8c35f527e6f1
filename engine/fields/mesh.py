"""A mesh of triangles, and how it is refined."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from .outline import Outline


@dataclass(frozen=True, eq=False)
class Mesh:
    """Corners run anticlockwise, and a triangle's edge i joins its corners i and i + 1."""

    outline: Outline
    points: np.ndarray
    triangles: np.ndarray
    # Each triangle's place in the section's layers.
    layer: np.ndarray

    @cached_property
    def corners(self) -> np.ndarray:
        return self.points[self.triangles]

    @cached_property
    def sides(self) -> np.ndarray:
        return np.roll(self.corners, -1, axis=1) - self.corners

    @cached_property
    def areas(self) -> np.ndarray:
        return signed_areas(self.corners)

    @cached_property
    def gradients(self) -> np.ndarray:
        """Of the three linear shape functions, of shape (triangles, corners, x and z)."""
        opposite = np.roll(self.sides, -1, axis=1)
        return opposite[..., ::-1] * [-1, 1] / (2 * self.areas[:, None, None])

    @cached_property
    def edges(self) -> tuple[np.ndarray, np.ndarray]:
        """The two ends of each distinct edge, and the three edges of each triangle."""
        count = len(self.points)
        keys, index = np.unique(triangle_edge_keys(self.triangles, count), return_inverse=True)
        return np.column_stack(np.divmod(keys, count)), index.reshape(-1, 3)

    @cached_property
    def nodes(self) -> np.ndarray:
        """Of six-node triangles: the corners, then the middles of the edges, numbered after all the points."""
        return np.hstack([self.triangles, len(self.points) + self.edges[1]])

    @cached_property
    def node_points(self) -> np.ndarray:
        return np.vstack([self.points, self.points[self.edges[0]].mean(axis=1)])

    @cached_property
    def is_outer(self) -> np.ndarray:
        """Which edges of each triangle have no neighbour."""
        of_triangle = self.edges[1]
        return np.bincount(of_triangle.ravel())[of_triangle] == 1

    @cached_property
    def on_ground(self) -> np.ndarray:
        """Which edges of each triangle are open to the air or to a pond."""
        is_outer = self.is_outer.copy()
        outline = self.outline
        outward = self.sides[is_outer][:, ::-1] * [1, -1]
        outward *= 1e-8 * outline.x[-1] / np.linalg.norm(outward, axis=1, keepdims=True)
        x, z = ((self.corners + self.sides / 2)[is_outer] + outward).T
        is_outer[is_outer.copy()] = z > np.interp(x, *outline.ground.T)
        return is_outer

    @property
    def on_crack(self) -> np.ndarray:
        crack, middles = self.outline.crack, self.corners + self.sides / 2
        if crack is None:
            return np.zeros_like(self.is_outer)
        return (self.sides[..., 0] == 0) & (middles[..., 0] == crack.x) & (middles[..., 1] > crack.foot)

    def part(self, kept: np.ndarray) -> Mesh:
        used, index = np.unique(self.triangles[kept], return_inverse=True)
        return Mesh(self.outline, self.points[used], index.reshape(-1, 3), self.layer[kept])

    def refined(self, marked: np.ndarray) -> Mesh:
        """Marked triangles are cut in four. Any triangle is cut at its longest edge first, to keep its shape."""
        ends, of_triangle = self.edges
        longest = np.linalg.norm(self.sides, axis=2).argmax(axis=1)
        order = np.arange(len(longest))[:, None], (longest[:, None] + np.arange(3)) % 3
        of_triangle, (a, b, c) = of_triangle[order], self.triangles[order].T
        is_cut = np.zeros(len(ends), dtype=bool)
        is_cut[of_triangle[marked]] = True
        while (pending := is_cut[of_triangle].any(axis=1) & ~is_cut[of_triangle[:, 0]]).any():
            is_cut[of_triangle[pending, 0]] = True
        ab, bc, ca = (len(self.points) + np.cumsum(is_cut) - 1)[of_triangle].T
        first, second, third = is_cut[of_triangle].T
        children = (
            (~first, (a, b, c)),
            (first & ~second, (ab, b, c)),
            (second, (ab, b, bc)),
            (second, (ab, bc, c)),
            (first & ~third, (a, ab, c)),
            (third, (a, ab, ca)),
            (third, (ca, ab, c)),
        )
        return replace(
            self,
            points=np.vstack([self.points, self.points[ends[is_cut]].mean(axis=1)]),
            triangles=np.vstack([np.column_stack(corners)[where] for where, corners in children]),
            layer=np.concatenate([self.layer[where] for where, _ in children]),
        )


def signed_areas(corners: np.ndarray) -> np.ndarray:
    first, second = corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]
    return (first[:, 0] * second[:, 1] - first[:, 1] * second[:, 0]) / 2


def edge_keys(start: np.ndarray, end: np.ndarray, point_count: int) -> np.ndarray:
    """One number for each edge, whichever way it runs."""
    return np.minimum(start, end).astype(np.int64) * point_count + np.maximum(start, end)


def triangle_edge_keys(triangles: np.ndarray, point_count: int) -> np.ndarray:
    return edge_keys(triangles, np.roll(triangles, -1, axis=1), point_count).ravel()
