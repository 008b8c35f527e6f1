"""Sections whose works could meet are designed together, and the rest apart, so that workers can share them."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..stretches import Station

# In metres: works go no further than this beyond their slips.
_REACH = 25.0


def grouped(stations: Sequence[Station], grounds: Sequence[np.ndarray]) -> list[list[int]]:
    """Stations are in order along each road. Each has the two ends of the ground that slides, in metres."""
    from scipy.sparse import coo_matrix
    from scipy.sparse.csgraph import connected_components
    from scipy.spatial import cKDTree

    points, owners = _sampled(grounds)
    near = owners[cKDTree(points).query_pairs(2 * _REACH, output_type="ndarray")]
    along = [(i, i + 1) for i in range(len(stations) - 1) if stations[i + 1].follows(stations[i])]
    first, second = np.vstack([near, np.reshape(along, (-1, 2))]).astype(int).T
    labels = connected_components(coo_matrix((np.ones(len(first)), (first, second)), (len(stations),) * 2))[1]
    groups: dict[int, list[int]] = {}
    for index, label in enumerate(labels.tolist()):
        groups.setdefault(label, []).append(index)
    return list(groups.values())


class RoadFinder:
    def __init__(self, roads: Sequence[np.ndarray]) -> None:
        """The points of each piece of road, in metres."""
        from scipy.spatial import cKDTree

        self._tree = cKDTree(np.reshape([points.mean(axis=0) for points in roads], (-1, 2)))
        self._longest = max((float(np.hypot(*np.ptp(points, axis=0))) for points in roads), default=0.0)

    def near(self, grounds: Sequence[np.ndarray]) -> list[int]:
        found = self._tree.query_ball_point(_sampled(grounds)[0], 3 * _REACH + self._longest)
        return sorted({index for near in found for index in near})


def _sampled(grounds: Sequence[np.ndarray]) -> tuple[np.ndarray, np.ndarray]:
    lines = [np.linspace(ends[0], ends[1], int(np.hypot(*(ends[1] - ends[0])) / _REACH) + 2) for ends in grounds]
    return np.vstack(lines), np.repeat(np.arange(len(lines)), [len(line) for line in lines])
