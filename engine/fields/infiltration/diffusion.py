"""Linear diffusion of pressure in nearly saturated ground, as in TRIGRS, but through layers.

    (K β / D0) ∂p/∂t = ∂/∂Z (K ∂p/∂Z),    −K ∂p/∂Z = min(I, K) at the ground,    ψ = min(βZ, ψ0 + p)

p is the rise in head, D0 the diffusivity and I the rain. Each column is split into its modes once, so a step
of any length is exact in time. Rain also runs off once the top layer is full.
"""

from __future__ import annotations

import numpy as np

from .columns import Columns, at_nodes

_CLOSED, _OPEN = 0.0, 1e3


class Diffusion:
    """A state is the amplitude of each mode of each column."""

    # No depth of rain is known to fill the ground.
    room = 0.0

    def __init__(self, columns: Columns) -> None:
        from scipy.linalg import eigh_tridiagonal

        permeability, lengths = columns.vertical_permeabilities[columns.material], columns.lengths
        diffusivity = np.array([item.diffusivity for item in columns.materials])[columns.material]
        storage = permeability * columns.beta[:, None] / diffusivity * lengths / 2
        conductance = permeability / lengths
        diagonal, root = at_nodes(conductance, conductance), np.sqrt(at_nodes(storage, storage))
        diagonal[:, -1] += np.where(columns.is_open, _OPEN, _CLOSED) * conductance[:, -1]
        pairs = zip(diagonal / root**2, -conductance / (root[:, 1:] * root[:, :-1]))
        rates, shapes = zip(*(eigh_tridiagonal(*pair) for pair in pairs))
        self._rates, self._shapes = np.maximum(rates, 1e-30), np.array(shapes) / root[:, :, None]
        self._start, self._ceiling = columns.start, columns.ceiling
        self._intake, self._room = columns.intake, columns.beta * columns.water_depth
        in_top_layer = np.cumprod(columns.material == columns.material[:, :1], axis=1).sum(axis=1)
        self._foot = self._shapes[np.arange(len(root)), in_top_layer]
        self.start = np.zeros_like(root)
        # Heavier rain than this, in m/s, does no more.
        self.most_intake = float(self._intake.max())

    def advance(self, state: np.ndarray, rain: float, seconds: float) -> np.ndarray:
        decay = np.expm1(-self._rates * seconds)
        free = state + state * decay
        if not rain:
            return free
        response = -decay / self._rates * self._shapes[:, 0]
        room = np.maximum(self._room - (free * self._foot).sum(axis=1), 0)
        to_fill = room / np.maximum((response * self._foot).sum(axis=1), 1e-30)
        return free + np.minimum(np.minimum(rain, self._intake), to_fill)[:, None] * response

    def head(self, state: np.ndarray) -> np.ndarray:
        rise = np.einsum("cnm,cm->cn", self._shapes, state)
        return np.minimum(self._start + np.maximum(rise, 0), self._ceiling)
