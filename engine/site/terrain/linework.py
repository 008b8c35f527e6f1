"""Surveyed heights: vertices, and the segments between them that act as break lines. In metres."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...model.errors import InputError

MAX_VERTICES = 10_000_000
TOO_MANY = f"over the limit of {MAX_VERTICES:,} vertices near the sections; clip the data, or thin it"
# Linework is taken as contours when this share of its segments is level.
_LEVEL_SHARE = 0.9


@dataclass(frozen=True, eq=False)
class Linework:
    # Rows of x, y and z.
    vertices: np.ndarray
    # Rows of two indices into the vertices.
    segments: np.ndarray

    @classmethod
    def from_parts(cls, parts: Sequence[np.ndarray]) -> Linework:
        """A part is a line, or a single point."""
        vertices = np.concatenate(parts)
        has_next = np.ones(len(vertices), bool)
        has_next[np.cumsum([len(part) for part in parts]) - 1] = False
        starts = np.flatnonzero(has_next)
        return cls(vertices, np.column_stack([starts, starts + 1]))

    @classmethod
    def joined(cls, items: Sequence[Linework]) -> Linework:
        shifts = np.cumsum([0, *(len(item.vertices) for item in items)])
        segments = [item.segments + shift for item, shift in zip(items, shifts)]
        return cls(np.concatenate([item.vertices for item in items]), np.concatenate(segments))

    @property
    def degrees(self) -> np.ndarray:
        """How many segments meet at each vertex: 0 at a lone point, and 1 at a line's loose end."""
        return np.bincount(self.segments.ravel(), minlength=len(self.vertices))

    @property
    def interval(self) -> float | None:
        """The usual step in height between contours. None if the lines are not contours."""
        start, end = self.vertices[self.segments, 2].T
        is_level = np.abs(start - end) < 1e-3
        levels = np.unique(start[is_level].round(3))
        if len(levels) < 2 or is_level.mean() < _LEVEL_SHARE:
            return None
        return round(float(np.median(np.diff(levels))), 3)

    def keeping(self, kept: np.ndarray) -> Linework:
        """Only the vertices of this mask, and the segments between them."""
        segments = self.segments[kept[self.segments].all(axis=1)]
        return Linework(self.vertices[kept], (np.cumsum(kept) - 1)[segments])

    def split(self, counts: np.ndarray) -> Linework:
        """With each segment cut into this many equal ones."""
        if len(self.vertices) + (counts - 1).sum() > MAX_VERTICES:
            raise InputError(f"is {TOO_MANY}")
        whole, cut, counts = self.segments[counts < 2], self.segments[counts > 1], counts[counts > 1]
        owner = np.repeat(np.arange(len(cut)), counts - 1)
        place = np.arange(len(owner)) - (np.cumsum(counts - 1) - (counts - 1))[owner] + 1
        start, end = self.vertices[cut[owner, 0]], self.vertices[cut[owner, 1]]
        added = start + (end - start) * (place / counts[owner])[:, None]
        index = len(self.vertices) + np.arange(len(owner))
        leading = np.column_stack([np.where(place == 1, cut[owner, 0], index - 1), index])
        closing = np.column_stack([index[place == counts[owner] - 1], cut[:, 1]])
        return Linework(np.concatenate([self.vertices, added]), np.concatenate([whole, leading, closing]))

    def densified(self, longest: float) -> Linework:
        spans = self.vertices[self.segments[:, 1], :2] - self.vertices[self.segments[:, 0], :2]
        return self.split(np.ceil(np.hypot(*spans.T) / longest - 1e-6).clip(1, MAX_VERTICES).astype(np.intp))


def edge_keys(edges: np.ndarray, count: int) -> np.ndarray:
    """One number for each pair of indices under `count`, whichever comes first."""
    first, second = edges[..., 0].astype(np.int64), edges[..., 1].astype(np.int64)
    return np.minimum(first, second) * count + np.maximum(first, second)
