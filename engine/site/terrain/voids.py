"""The vertices that border the empty ground around some points.

Only they can be corners of a large triangle over one of the points, so dense data behind them need not be
triangulated to learn that a section has left the survey, or crosses a wide flat.
"""

from __future__ import annotations

import numpy as np
from scipy import ndimage

# An empty circle this many cells across holds a connected patch of empty cells, with its rim close to them.
SMALLEST_VOID = 5
_RIM = 2


def borders_void(vertices: np.ndarray, points: np.ndarray, cell: float) -> np.ndarray:
    """A mask of the vertices. Cells are counted from the map's origin, so the data's extent plays no part."""
    cells = np.floor(np.concatenate([vertices, points]) / cell).astype(np.int64)
    cells -= cells.min(axis=0) - SMALLEST_VOID
    of_vertices, of_points = tuple(cells[: len(vertices)].T), tuple(cells[len(vertices) :].T)
    is_empty = np.ones(cells.max(axis=0) + SMALLEST_VOID + 1, bool)
    is_start = ~is_empty
    is_empty[of_vertices], is_start[of_points] = False, True
    voids = ndimage.label(is_empty)[0]
    is_reached = is_empty & np.isin(voids, np.unique(voids[_widened(is_start)]))
    return _widened(is_reached)[of_vertices]


def _widened(mask: np.ndarray) -> np.ndarray:
    return ndimage.maximum_filter(mask, 2 * _RIM + 1)
