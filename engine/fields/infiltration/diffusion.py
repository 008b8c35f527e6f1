"""Linear diffusion of pressure in nearly saturated ground, as in TRIGRS, but through layers.

    (K β / D0) ∂p/∂t = ∂/∂Z (K ∂p/∂Z),    −K ∂p/∂Z = min(I, K) at the ground,    ψ = min(βZ, ψ0 + p)

p is the rise in head, D0 the diffusivity and I the rain. Each column is split into its modes once, so a step
of any length is exact in time. Rain also runs off once the top layer is full, and a step in which it does is
taken in parts, since the ground then takes most at first.
"""

from __future__ import annotations

import numpy as np

from .columns import Columns, at_nodes

_CLOSED, _OPEN = 0.0, 1e3
_PARTS = 64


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
        flux = np.minimum(rain, self._intake)
        after = free - flux[:, None] * decay / self._rates * self._shapes[:, 0]
        if (fills := (after * self._foot).sum(axis=1) > self._room).any():
            after[fills] = self._with_runoff(fills, state[fills], flux[fills], seconds / _PARTS)
        return after

    def _with_runoff(self, columns: np.ndarray, state: np.ndarray, flux: np.ndarray, part: float) -> np.ndarray:
        """In each part, no more enters than fills the top layer."""
        rates, foot, room = self._rates[columns], self._foot[columns], self._room[columns]
        kept, response = np.exp(-rates * part), -np.expm1(-rates * part) / rates * self._shapes[columns, 0]
        rise = np.maximum((response * foot).sum(axis=1), 1e-30)
        for _ in range(_PARTS):
            state *= kept
            to_fill = np.maximum(room - np.einsum("cm,cm->c", state, foot), 0) / rise
            state += np.minimum(flux, to_fill)[:, None] * response
        return state

    def head(self, state: np.ndarray) -> np.ndarray:
        rise = (self._shapes @ state[:, :, None])[:, :, 0]
        return np.minimum(self._start + np.maximum(rise, 0), self._ceiling)
