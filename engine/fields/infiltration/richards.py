"""Richards' equation, in the mixed form that conserves mass, for flow normal to a long slope.

    ∂θ/∂t = −∂q/∂Z,    q = K(ψ) (1 − (∂ψ/∂Z) / β)

q is the flux for each unit of plan area. It is the rain at the ground, until the head there reaches zero and the
rest runs off. A layer with only a diffusivity D0 keeps its K, and stores K / D0 for each metre of head.
Steps are implicit and solved by Newton's method. Each column keeps its own clock, so none waits for another.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...model.errors import InputError
from ...model.materials import Material
from ...model.unsaturated import VAN_GENUCHTEN
from .columns import Columns, at_nodes

# The curves are tabled at suctions that grow evenly in log(1 + h / _SCALE), to about 8 km.
_SCALE, _STEP, _ENTRIES = 0.05, 0.005, 2400
_SUCTIONS = _SCALE * np.expm1(_STEP * np.arange(_ENTRIES + 1))
# For each metre of head. It keeps full and very dry ground from being singular.
_ELASTIC = 1e-6
# In metres. Van Genuchten's kr may fall with no finite slope at saturation, so it is straight to this suction.
_ENTRY = 0.02
# In metres: the depth of the film that carries all the rain away.
_FILM = 1e-3
# The change of water content that a step aims at.
_CHANGE = 0.08
# The share of a step's flow that it may leave unbalanced. The last step, whose heads are used, leaves less.
_SLACK = 0.01
_MOST_ITERATIONS, _SHORTEST_STEP = 12, 1e-7


class State(NamedTuple):
    head: np.ndarray
    # For each column: its next step in seconds, and the metres of water that have entered less those that left.
    step: np.ndarray
    gained: np.ndarray
    # What each node holds beyond what its head says. The next step makes it good, so no water is lost.
    owed: np.ndarray | float = 0.0


class Richards:
    most_intake = float("inf")

    def __init__(self, columns: Columns, fineness: float = 1.0, ponds_at: float = 0.0) -> None:
        """Water runs off once the head at the ground reaches `ponds_at`."""
        self._table = np.hstack([_tabled(item) for item in columns.materials])
        self._offset = columns.material * (_ENTRIES + 1) + 1
        self._half, self._fall = columns.lengths / 2, columns.beta[:, None] * np.diff(columns.depth)
        self._conductance = columns.permeability / (columns.beta[:, None] * columns.lengths)
        self._volume = at_nodes(self._half, self._half)
        self._leak = columns.is_open * 1e3 * self._conductance[:, -1]
        self._intake, self._ponds_at = columns.permeability[:, 0], ponds_at
        self._change, self._ceiling = _CHANGE / fineness, columns.ceiling
        self._slack = _SLACK / fineness
        self.start = State(columns.start, np.full(len(self._half), 60.0 / fineness), np.zeros(len(self._half)))

    def head(self, state: State) -> np.ndarray:
        return np.minimum(state.head, self._ceiling)

    def stored(self, head: np.ndarray) -> np.ndarray:
        """The metres of water at each node."""
        upper, lower = self._curves(head, slice(None))
        return at_nodes(upper[0] * self._half, lower[0] * self._half)

    def advance(self, state: State, rain: float, seconds: float) -> State:
        from scipy.linalg.lapack import dgtsv

        settled, step, gained = (item.copy() for item in state[:3])
        head, stored = settled.copy(), self.stored(settled) + state.owed
        left, tries = np.full(len(head), float(seconds)), np.zeros(len(head), dtype=int)
        while len(at := np.flatnonzero(left > 0)):
            dt, own = np.minimum(step[at], left[at]), head[at]
            water, outflow, inflow, (under, diagonal, over) = self._balance(own, at, rain, dt)
            misfit = water - stored[at] + dt[:, None] * outflow
            change = (np.abs(water - stored[at]) / self._volume[at]).max(axis=1)
            moved = np.abs(water - stored[at]).sum(axis=1) + dt * np.abs(inflow)
            slack = self._slack * np.where(dt < left[at], 1, 0.05)
            is_solved = (np.abs(misfit).sum(axis=1) < slack * moved + 1e-9) & (tries[at] > 0)
            if is_solved.any():
                done = at[is_solved]
                settled[done], stored[done] = own[is_solved], (water - misfit)[is_solved]
                gained[done] += (dt * inflow)[is_solved]
                left[done] -= dt[is_solved]
                growth = np.minimum(self._change / (change + 1e-12), np.where(tries[at] > 6, 1.0, 2.5))
                wanted = np.maximum(dt * np.maximum(growth, 0.5), np.where(growth > 1, step[at], 0.1))
                step[done], tries[done] = wanted[is_solved], -1
            move = dgtsv(under.ravel()[:-1], diagonal.ravel(), over.ravel()[:-1], misfit.ravel())[3]
            head[at] = np.where(is_solved[:, None], own, _damped(own, own - move.reshape(own.shape)))
            tries[at] += 1
            if (is_stuck := tries[at] > _MOST_ITERATIONS).any():
                stuck = at[is_stuck]
                head[stuck], step[stuck], tries[stuck] = settled[stuck], dt[is_stuck] / 4, 0
                if step[stuck].min() < _SHORTEST_STEP:
                    raise InputError("the infiltration did not converge; check the retention curves")
        return State(settled, step, gained, stored - self.stored(settled))

    def _curves(self, head: np.ndarray, at: np.ndarray | slice) -> list[tuple[np.ndarray, ...]]:
        """At the upper and the lower end of each element: θ, its slope, kr and its slope."""
        entry = np.minimum(np.log1p(np.maximum(-head, 0) / _SCALE) / _STEP, _ENTRIES - 1).astype(np.intp)
        entry -= head >= 0
        ends = []
        for end in (slice(None, -1), slice(1, None)):
            theta, capacity, kr, rate = self._table.take(entry[:, end] + self._offset[at], axis=1)
            ends.append((theta + capacity * head[:, end], capacity, kr + rate * head[:, end], rate))
        return ends  # type: ignore[return-value]

    def _balance(
        self, head: np.ndarray, at: np.ndarray, rain: float, dt: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray, tuple[np.ndarray, np.ndarray, np.ndarray]]:
        """Each node's water and outflow, each column's net inflow, and the three diagonals of the Jacobian."""
        (upper, lower), half, conductance = self._curves(head, at), self._half[at], self._conductance[at]
        drive = (self._fall[at] + head[:, :-1] - head[:, 1:]) * conductance
        kr = (upper[2] + lower[2]) / 2
        flux, passing = kr * drive, kr * conductance
        by_upper = dt[:, None] * (upper[3] * drive / 2 + passing)
        by_lower = dt[:, None] * (lower[3] * drive / 2 - passing)
        excess = head[:, 0] - self._ponds_at
        film = (excess > 0) * (rain + self._intake[at]) / _FILM
        entering, leaving = rain - film * excess, self._leak[at] * (head[:, -1] - self.start.head[at, -1])
        outflow = at_nodes(flux, -flux)
        outflow[:, 0] -= entering
        outflow[:, -1] += leaving
        diagonal = at_nodes(upper[1] * half + by_upper, lower[1] * half - by_lower)
        diagonal[:, 0] += dt * film
        diagonal[:, -1] += dt * self._leak[at]
        under, over = np.zeros((2, *head.shape))
        under[:, :-1], over[:, :-1] = -by_upper, by_lower
        return at_nodes(upper[0] * half, lower[0] * half), outflow, entering - leaving, (under, diagonal, over)


def _damped(head: np.ndarray, wanted: np.ndarray) -> np.ndarray:
    """The curves bend sharply, so a suction changes by a limited factor in one iteration."""
    suction = np.maximum(-head, 0) + _SCALE
    return np.minimum(np.maximum(wanted, _SCALE - 2.5 * suction), np.where(head < -_SCALE, 0.4 * head, np.inf))


def _tabled(material: Material) -> np.ndarray:
    """θ and kr as an intercept and a slope in ψ: for saturated ground, then for each span of suction."""
    if material.retention is None:
        storage = (material.permeability or 0) / material.anisotropy / (material.diffusivity or 1)
        return np.tile([[0.0], [storage], [1.0], [0.0]], _ENTRIES + 1)
    theta, kr = material.retention.at(_SUCTIONS)
    if material.retention.model == VAN_GENUCHTEN:
        chord = np.interp(_SUCTIONS, [0, _ENTRY], [1, float(np.interp(_ENTRY, _SUCTIONS, kr))])
        kr = np.where(_SUCTIONS < _ENTRY, chord, kr)
    rows = []
    for values, floor in ((theta, _ELASTIC), (kr + 1e-12, 0.0)):
        slope = -np.diff(values) / np.diff(_SUCTIONS)
        rows += [np.append(values[0], values[:-1] + slope * _SUCTIONS[:-1]), np.append(0, slope) + floor]
    return np.array(rows)
