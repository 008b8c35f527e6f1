"""How much of each slice's base lies under each line of the ground, and how deep.

A slice takes strength only from ground that its base passes through. Where a line bends inside a slice and may
cross the base there, as at a step or a pinch-out, the slice is measured between the line's own vertices.
"""

from __future__ import annotations

import numpy as np

from ...model.piecewise import Breakpoints, Lines, Place
from .slices import Loading, differences, means

# A change of gradient that even a rough trial must follow.
_SHARP = 1.5


class Boundaries:
    """The first line is the ground, which every base lies under."""

    def __init__(self, breakpoints: Breakpoints, levels: np.ndarray, tolerance: float) -> None:
        self._x, self._levels, self._tolerance = breakpoints.x, levels[1:], tolerance
        self._lines = Lines(breakpoints, levels)
        bends = np.abs(np.diff(np.diff(levels[1:]) / breakpoints.lengths))
        self._bending = _running_sum(bends * (bends > 1e-9))
        self._sharp_bending = _running_sum(bends * (bends > _SHARP))

    def shares_and_heights(self, base: Loading, place: Place) -> tuple[np.ndarray, np.ndarray]:
        """For each line: the share of each base that lies under it, and its mean height over the base."""
        levels, areas = self._lines.levels_and_areas(place)
        heights = differences(areas) * (base.direction / base.width) - base.z
        shares = np.empty(heights.shape)
        shares[0] = 1
        if len(levels) > 1:
            # A base that lies on a boundary belongs to the layer above.
            gaps = levels[1:] - (base.surfaces.z + self._tolerance)
            shares[1:], covered = _under(gaps[:, :-1], gaps[:, 1:])
            heights[1:] += covered - means(gaps)
            heights[1:] *= shares[1:]
            bending = self._sharp_bending if base.surfaces.is_rough else self._bending
            if bending is not None and len((doubtful := self._doubtful(base, place, gaps, bending))[0]):
                shares[1:][doubtful], heights[1:][doubtful] = self._piece_by_piece(base, place, gaps, doubtful)
        return shares, np.maximum(heights, 0, out=heights)

    def _doubtful(
        self, base: Loading, place: Place, gaps: np.ndarray, bending: np.ndarray
    ) -> tuple[np.ndarray, ...]:
        """The line, slice and surface wherever a line bends inside a slice, and may cross its base."""
        # No line strays further than this from its own chord.
        stray = np.abs(differences(bending.take(place.segment, axis=1, mode="clip"))) * (base.width / 4)
        toe, head = gaps[:, :-1], gaps[:, 1:]
        clearance = np.maximum(np.minimum(toe, head), -np.maximum(toe, head))
        doubtful = (clearance < stray) & (stray > self._tolerance)
        if base.surfaces.on_floor is not None:
            doubtful &= ~base.surfaces.on_floor
        # One pass over a flat array is many times faster than `nonzero` in three dimensions.
        return np.unravel_index(doubtful.ravel().nonzero()[0], doubtful.shape)

    def _piece_by_piece(
        self, base: Loading, place: Place, gaps: np.ndarray, chosen: tuple[np.ndarray, ...]
    ) -> tuple[np.ndarray, np.ndarray]:
        line, edge, surface = chosen
        is_rightward = base.direction[surface] > 0
        left, right = edge + ~is_rightward, edge + is_rightward
        first = place.segment[left, surface]
        # A slice's two edges, and the vertices between them, laid end to end with those of the others.
        counts = place.segment[right, surface] - first + 2
        ends = counts.cumsum()
        starts = ends - counts
        owner = np.arange(len(line)).repeat(counts)
        vertex = np.arange(ends[-1]) + (first - starts)[owner]
        x_left, width = base.surfaces.x[left, surface], base.width[edge, surface]
        offset = self._x.take(vertex, mode="clip") - x_left[owner]
        gradient = base.slope[edge, surface] * base.direction[surface]
        level = (base.surfaces.z[left, surface] + self._tolerance)[owner] + gradient[owner] * offset
        gap = self._levels.take(line[owner] * len(self._x) + vertex, mode="clip") - level
        offset[starts], offset[ends - 1] = 0, width
        gap[starts], gap[ends - 1] = gaps[line, left, surface], gaps[line, right, surface]
        lengths = np.maximum(offset[1:] - offset[:-1], 0)
        share, covered = _under(gap[:-1], gap[1:])
        share *= lengths
        return np.add.reduceat(share, starts) / width, np.add.reduceat(covered * share, starts) / width


def _running_sum(bends: np.ndarray) -> np.ndarray | None:
    """Of each line's changes of gradient, up to each segment; None if there are none."""
    if not bends.any():
        return None
    return np.cumsum(np.concatenate([np.zeros((len(bends), 1)), bends], axis=1), axis=1)


def _under(start: np.ndarray, end: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For a gap that runs straight between these values: the share that is positive, and its mean there."""
    span = np.abs(start) + np.abs(end) + 1e-300
    covered = (start + end + span) * 0.25
    return 2 * covered / span, covered
