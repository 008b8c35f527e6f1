"""Ordinary kriging with a linear variogram: z(p) = a + Σ wᵢ |p − pᵢ|, with Σ wᵢ = 0.

It passes through every borehole, and needs no parameter. Along a row of boreholes, as on a road, it is a
straight line from each to the next and level beyond the last, where a triangulation would have nothing to say.
"""

from __future__ import annotations

import numpy as np


def distances_between(points: np.ndarray, places: np.ndarray) -> np.ndarray:
    return np.sqrt((points[:, :1] - places[:, 0]) ** 2 + (points[:, 1:] - places[:, 1]) ** 2)


class Kriged:
    def __init__(self, spacings: np.ndarray, values: np.ndarray) -> None:
        """`spacings` are the distances between the places, which must differ. A value that is not known is NaN."""
        known = np.flatnonzero(~np.isnan(values))
        system = np.ones((len(known) + 1,) * 2)
        system[:-1, :-1], system[-1, -1] = spacings[np.ix_(known, known)], 0
        solution = np.linalg.solve(system, np.append(values[known], 0))
        self._weights, self._constant = np.zeros(len(values)), solution[-1]
        self._weights[known] = solution[:-1]
        self._limits = values[known].min(), values[known].max()

    def __call__(self, distances: np.ndarray) -> np.ndarray:
        """At points with these distances to the places. It never goes beyond the values that were found."""
        return (np.einsum("ij,j->i", distances, self._weights) + self._constant).clip(*self._limits)
