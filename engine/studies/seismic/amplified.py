"""Sliding masses in the finite-element response of their section.

The kh of each is the mean horizontal acceleration of the ground over its slip, weighted by mass.
"""

from __future__ import annotations

import numpy as np

from ...fields.dynamics.response import Response
from ...model.geometry import Geometry
from ...model.motion import Motion
from ...model.result import Slip
from .shaker import Shaker
from .sliding import as_block

# Points at which a sliding mass is sampled: columns, and Gauss's points down each.
_COLUMNS = 16
_DOWN, _DOWN_WEIGHTS = np.polynomial.legendre.leggauss(3)
_GROUND_POINTS = 80


class AmplifiedMasses:
    def __init__(self, shakers: list[Shaker], motion: Motion) -> None:
        """The shakers are those of one load case."""
        self.geometry = geometry = Geometry(shakers[0].section)
        results = [result for shaker in shakers for result in shaker.sides_at(shaker.ky)]
        self.response = response = Response(geometry, motion, results, shakers[0].options.stop_if_cancelled)
        self._motion = motion
        x = np.interp(np.linspace(0, geometry.distance[-1], _GROUND_POINTS), geometry.distance, geometry.x)
        self.peak = float(response.peaks(response.at(np.column_stack([x, geometry.ground_at(x)]))[0]).max())

    def averages(self, slips: list[Slip]) -> list[Motion]:
        from scipy.sparse import csr_matrix

        points, areas = map(np.array, zip(*map(self._samples, slips)))
        at_points, density = self.response.at(points.reshape(-1, 2))
        mass = areas * density.reshape(areas.shape)
        shares = (mass / mass.sum(axis=1, keepdims=True)).ravel()
        means = csr_matrix((shares, np.arange(mass.size), mass.shape[1] * np.arange(len(slips) + 1)))
        return [
            Motion(self._motion.name, self._motion.step, row) for row in self.response.histories(means @ at_points)
        ]

    def displacements(self, slip: Slip, average: Motion, ky: float) -> tuple[np.ndarray, ...]:
        return as_block(average, ky)

    def _samples(self, slip: Slip) -> tuple[np.ndarray, np.ndarray]:
        points = np.array(slip.points[: -1 if slip.crack_depth else None]) - self.geometry.origin
        along, base = points[np.argsort(points[:, 0], kind="stable")].T
        x = along[0] + (along[-1] - along[0]) * (np.arange(_COLUMNS) + 0.5) / _COLUMNS
        ground = self.geometry.ground_at(x)
        depth = np.maximum(ground - np.interp(x, along, base), self.geometry.tolerance)
        z = np.maximum(ground[:, None] - np.outer(depth, (1 + _DOWN) / 2), self.response.domain.outline.base)
        return np.column_stack([np.repeat(x, len(_DOWN)), z.ravel()]), np.outer(depth, _DOWN_WEIGHTS).ravel()
