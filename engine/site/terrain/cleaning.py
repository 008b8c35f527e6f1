"""What is wrong with surveyed heights: missing ones, duplicates and blunders. In metres."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from ...model.errors import InputError
from .grid import CODE_GAP, CODES, HIGHEST, LOWEST
from .linework import Linework, edge_keys
from .mesh import Mesh

SAME_PLACE = 0.001
# Heights at one place that differ by more than this are not two readings of the same ground.
CONFLICT = 0.1
# A blunder lies this far off the plane through its neighbours, and this many times as far as any of them.
MIN_BLUNDER, BLUNDER_RATIO = 5.0, 5.0
_NEIGHBOURS, _SURROUNDINGS = 8, 500
_BATCH = 100_000
# Points at exactly 0 are believed where the ground beside them is within this height of it.
_NEAR_ZERO = 5.0


@dataclass(frozen=True, eq=False)
class Cleaned:
    linework: Linework
    duplicates: int
    # Places that have two different heights, as rows of x, y and the difference.
    conflicts: np.ndarray
    # Points that were left out, as rows of x, y and the height over the ground around them.
    blunders: np.ndarray


def has_height(linework: Linework, metres_per_unit: float = 1.0) -> np.ndarray:
    """Which vertices have a true height. CAD gives 0 to whatever has none, and tables use codes."""
    z = linework.vertices[:, 2]
    known = np.isfinite(z)
    known[known] = (z[known] >= LOWEST) & (z[known] <= HIGHEST)
    for code in (code * metres_per_unit for code in CODES if code < 0 or code > 1000):
        matches = z == code
        if matches.any() and not (np.abs(z[known & ~matches] - code) <= CODE_GAP).any():
            known &= ~matches
    zero, others = z == 0, known & (z != 0)
    return known if zero.any() and others.any() and _zero_is_a_height(linework, zero, others) else others


def _zero_is_a_height(linework: Linework, zero: np.ndarray, others: np.ndarray) -> bool:
    """A true contour at 0 has only the next contour for a neighbour; a fence or a frame has all sorts."""
    interval = linework.keeping(others).interval
    vertices = linework.vertices
    if interval is None:
        nearest = cKDTree(vertices[others, :2]).query(vertices[zero, :2])[1]
        return bool(np.quantile(np.abs(vertices[others, 2][nearest]), 0.9) <= _NEAR_ZERO)
    # Long straight contours have too few vertices to tell which is nearest.
    step = max(interval, np.ptp(vertices[:, :2], axis=0).max() / 2000)
    zeros, rest = (linework.keeping(part).densified(step).vertices for part in (zero, others))
    nearest = cKDTree(rest[:, :2]).query(zeros[:, :2])[1]
    return bool(np.quantile(np.abs(rest[nearest, 2]), 0.98) <= 1.5 * interval)


def clean(linework: Linework) -> Cleaned:
    lone = int((linework.degrees == 0).sum())
    linework, conflicts = _merged(linework)
    points = np.flatnonzero(linework.degrees == 0)
    if len(linework.vertices) < 3:
        raise InputError("has fewer than three points with a height")
    errors = _blunder_heights(linework.vertices, points)
    wrong = points[errors != 0]
    kept = np.ones(len(linework.vertices), bool)
    kept[wrong] = False
    blunders = np.column_stack([linework.vertices[wrong, :2], errors[errors != 0]])
    return Cleaned(linework.keeping(kept), max(lone - len(points), 0), conflicts, blunders)


def _merged(linework: Linework) -> tuple[Linework, np.ndarray]:
    """Sorted by place, so that the order of the features changes nothing."""
    cells = np.round(linework.vertices[:, :2] / SAME_PLACE)
    order = np.lexsort((*linework.vertices.T, cells[:, 1], cells[:, 0]))
    is_first = np.append(True, np.diff(cells[order], axis=0).any(axis=1))
    firsts, heights = np.flatnonzero(is_first), linework.vertices[order, 2]
    low, high = heights[firsts], np.maximum.reduceat(heights, firsts)
    vertices = np.column_stack([linework.vertices[order[firsts], :2], (low + high) / 2])
    index = np.empty(len(order), np.intp)
    index[order] = np.cumsum(is_first) - 1
    segments = np.column_stack(np.divmod(np.unique(edge_keys(index[linework.segments], len(firsts))), len(firsts)))
    conflicts = np.column_stack([vertices[:, :2], high - low])[high - low > CONFLICT]
    return Linework(vertices, segments[segments[:, 0] != segments[:, 1]]), conflicts


def _blunder_heights(vertices: np.ndarray, points: np.ndarray) -> np.ndarray:
    """For each of these vertices, its height over the ground around it if it is a blunder, and otherwise 0."""
    errors = np.zeros(len(points))
    if not len(points) or len(vertices) <= 2 * _NEIGHBOURS:
        return errors
    tree = cKDTree(vertices[:, :2])
    for start in range(0, len(points), _BATCH):
        batch = vertices[points[start : start + _BATCH]]
        distances, near = tree.query(batch[:, :2], _NEIGHBOURS + 1)
        rises = vertices[near[:, 1:], 2] - batch[:, 2:]
        # Only a spike or a pit is suspect: the edge of a cliff has neighbours at its own height.
        for i in np.flatnonzero(np.maximum(rises.min(axis=1), -rises.max(axis=1)) > MIN_BLUNDER / 2):
            around = vertices[near[i, 1:]] - batch[i]
            design = np.column_stack([np.ones(_NEIGHBOURS), around[:, :2] - around[:, :2].mean(axis=0)])
            plane = np.linalg.lstsq(design, around[:, 2], rcond=1e-3)[0]
            scatter = np.abs(design @ plane - around[:, 2]).max()
            error = around[:, :2].mean(axis=0) @ plane[1:] - plane[0]
            is_suspect = abs(error) > max(MIN_BLUNDER, BLUNDER_RATIO * scatter, distances[i, 1])
            if is_suspect and _stands_alone(vertices, tree, batch[i], error):
                errors[start + i] = error
    return errors


def _stands_alone(vertices: np.ndarray, tree: cKDTree, point: np.ndarray, error: float) -> bool:
    """The nearest points may all be on a kerb under a crest. Triangles reach the rest of the crest too."""
    near = vertices[tree.query(point[:2], min(_SURROUNDINGS, len(vertices)))[1]]
    triangles = Mesh(Linework(near, np.empty((0, 2), np.intp))).triangles
    around = np.setdiff1d(triangles[(triangles == 0).any(axis=1)], 0)
    return bool(((point[2] - near[around, 2]) / error > 0.5).all())
