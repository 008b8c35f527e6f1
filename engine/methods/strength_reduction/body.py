"""The soil's integration points and the links, as one list of points with a stress and a limit.

A link is a point with no shear, whose p is its force to some scale. Its limits, 0 ≤ p ≤ P, are written as a yield
condition like the soil's: R = p (1 − p / P) ≥ 0. A passive link's P is divided by F.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ...fields.elements import Elements
from ...fields.loads import Loads
from .links import Links
from .yielding import Radius, Yielding


class Body:
    """`guess` is a factor near the one to be found."""

    def __init__(
        self, elements: Elements, yielding: Yielding, loads: Loads, links: Links | None, guess: float
    ) -> None:
        from scipy.sparse import csr_matrix

        self._elements, self._yielding, self._guess = elements, yielding, guess
        self.soil = slice(len(elements.weights))
        links = links or Links(
            csr_matrix((0, len(loads.nodal))), np.empty(0), np.empty(0, dtype=bool), np.empty(0)
        )
        self._is_passive = links.is_passive
        # At the guess every link's P is this, so that links and soil are alike to the solver.
        self._usual = 2 * float(np.average(loads.overburden, weights=elements.weights))
        scale = links.limit / self._usual / np.where(links.is_passive, guess, 1)
        self._stretch = links.stretch.multiply(scale[:, None]).tocsr() if len(scale) else links.stretch
        count = len(links.limit)
        self.weights = np.append(elements.weights, np.full(count, elements.weights.min()))
        self.loads = Loads(
            loads.nodal - links.stretch.T @ links.known,
            np.append(loads.overburden, np.full(count, self._usual / 2)),
        )

    def radius(self, pressure: np.ndarray, fs: float) -> Radius:
        p, none = pressure[self.soil.stop :], np.zeros(len(self._is_passive))
        limit = self._usual * np.where(self._is_passive, self._guess / fs, 1)
        own = (p * (1 - p / limit), 1 - 2 * p / limit, -p * p / limit * self._is_passive, 2 / limit, none)
        return Radius(*map(np.append, self._yielding.radius(pressure[self.soil], fs), own))

    def strains(self, displacement: np.ndarray) -> np.ndarray:
        return np.vstack([self._elements.strains(displacement), np.outer(self._stretch @ displacement, [1, 0, 0])])

    def internal_forces(self, stress: np.ndarray) -> np.ndarray:
        return self._elements.internal_forces(stress[self.soil]) + stress[self.soil.stop :, 0] @ self._stretch

    def solver(self, moduli: np.ndarray) -> Callable[[np.ndarray], np.ndarray]:
        from scipy.sparse import diags

        own = moduli[self.soil.stop :, 0, 0]
        added = self._stretch.T @ diags(own) @ self._stretch if len(own) else None
        return self._elements.assembly.solver(self._elements.stiffness(moduli[self.soil]), added=added)
