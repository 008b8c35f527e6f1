"""Force equilibrium of rigid wedges that slide on their bases and on each other (Samadhiya and Mahesh Babu).

One factor divides the strength of every base and side:

    T = (c l + N' tan φ) / F on a base,    X = ± (c d + E' tan φ) / F on a side

X opposes the wedges' relative slip. Resolving a wedge's forces across its base reaction gives E' on its head side
from E' on its toe side, and F is the value at which none is left over at the head. kh drives the slide: the
paper's equation 7 misprints its sign. On a curved envelope, each face takes the tangent at its mean stress.

Vectors are complex numbers u + i z, with u toward the head.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...model.result import NO_SLOPE_FACTOR
from ..equilibrium.solution import MIN_FACTOR

# From mean effective normal stress to cohesion and tan φ.
Tangent = Callable[[np.ndarray], tuple[np.ndarray, np.ndarray]]

_HALVINGS = 24
_MAX_ROUNDS = 12
_LAST_CHANGE = 1e-4


class Faces(NamedTuple):
    """Arrays of shape (faces, mechanisms). `span` runs toward the head on a base, and upward on a side."""

    span: np.ndarray
    water: np.ndarray
    tangent: Tangent


@dataclass(frozen=True)
class Wedges:
    """From toe to head. `load` is the known force on each wedge; `sides` are those between wedges."""

    load: np.ndarray
    bases: Faces
    sides: Faces
    is_curved: bool
    # The force of passive supports on each wedge, before it is divided by F.
    passive: np.ndarray | float = 0.0

    @property
    def slip_sense(self) -> np.ndarray:
        """The head-side wedge moves down a side (+1) where the base steepens, and up where it flattens."""
        bend = np.diff(np.angle(self.bases.span), axis=0)
        return np.sign(bend) * (np.abs(bend) > 1e-9)


class FaceForces(NamedTuple):
    cohesion: np.ndarray
    tan_phi: np.ndarray
    # Effective.
    normal: np.ndarray
    strength: np.ndarray


class WedgeSolution(NamedTuple):
    """`fs` is as in `Solution`."""

    fs: np.ndarray
    bases: FaceForces
    sides: FaceForces


def solve_wedges(wedges: Wedges) -> WedgeSolution:
    bases, sides = wedges.bases, wedges.sides
    base_stress = np.maximum(-_dot(wedges.load, 1j * _unit(bases.span)) - bases.water, 0) / np.abs(bases.span)
    side_stress = (base_stress[1:] + base_stress[:-1]) / 4
    previous = np.zeros(base_stress.shape[1])
    for _ in range(_MAX_ROUNDS):
        solution = _Chain(wedges, bases.tangent(base_stress), sides.tangent(side_stress)).solve()
        is_solved = np.isfinite(solution.fs)
        fs = np.where(is_solved, solution.fs, 0)
        unsettled = wedges.is_curved & (np.abs(fs - previous) > _LAST_CHANGE * fs)
        if not unsettled.any():
            break
        previous = fs
        base_stress = np.where(is_solved, solution.bases.normal / np.abs(bases.span), base_stress)
        side_stress = np.where(is_solved, solution.sides.normal / np.abs(sides.span), side_stress)
    return solution._replace(fs=np.where(unsettled, np.nan, solution.fs))


class _Chain:
    """The wedges with straight strength on every face."""

    def __init__(
        self, wedges: Wedges, base: tuple[np.ndarray, np.ndarray], side: tuple[np.ndarray, np.ndarray]
    ) -> None:
        self._wedges, self._base, self._side = wedges, base, side
        self._along = _unit(wedges.bases.span)
        sense, up = wedges.slip_sense, _unit(wedges.sides.span)
        # The toe and the head are taken as vertical sides with no strength.
        self._normal = _with_ends(-1j * up, 1)
        self._friction = _with_ends(sense * side[1] * up, 0)
        water, bond = (
            _with_ends(-1j * up * wedges.sides.water, 0),
            _with_ends(sense * side[0] * wedges.sides.span, 0),
        )
        self._known = wedges.load + 1j * self._along * wedges.bases.water + water[:-1] - water[1:]
        self._bond = base[0] * wedges.bases.span + bond[:-1] - bond[1:] + wedges.passive

    def solve(self) -> WedgeSolution:
        count = self._along.shape[1]
        low, high = (np.full(count, np.log(limit)) for limit in (MIN_FACTOR, 10 * NO_SLOPE_FACTOR))
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            thrust, is_free = self._thrusts(np.exp(-middle))
            stands = (thrust[-1] > 0) | ~is_free
            low, high = np.where(stands, (middle, high), (low, middle))
        mobilised = np.exp(-(low + high) / 2)
        thrust, _ = self._thrusts(mobilised)
        # A bracket that closed on a locked mechanism, not on a root, is no solution.
        fs = np.where(self._thrusts(np.exp(-low))[1], 1 / mobilised, np.nan)
        fs[1 / mobilised > 5 * NO_SLOPE_FACTOR] = np.inf
        pushes = thrust * (self._normal + mobilised * self._friction)
        normal = -_dot(self._known + mobilised * self._bond + pushes[:-1] - pushes[1:], 1j * self._along)
        return WedgeSolution(
            fs,
            _forces(self._wedges.bases, self._base, normal),
            _forces(self._wedges.sides, self._side, thrust[1:-1]),
        )

    def _thrusts(self, mobilised: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """E' on each side for this 1/F, and whether no wedge locks against its neighbour."""
        across = self._along * (1 - 1j * mobilised * self._base[1])
        push = self._normal + mobilised * self._friction
        toe, head = _dot(across, push[:-1]), _dot(across, push[1:])
        is_free = (np.minimum(toe, head) > 1e-6).all(axis=0)
        head = np.where(is_free, head, 1)
        surplus = _dot(across, self._known + mobilised * self._bond)
        thrust = np.zeros(push.shape)
        for wedge in range(len(surplus)):
            thrust[wedge + 1] = is_free * (toe[wedge] * thrust[wedge] + surplus[wedge]) / head[wedge]
        return thrust, is_free


def _forces(faces: Faces, tangent: tuple[np.ndarray, np.ndarray], normal: np.ndarray) -> FaceForces:
    return FaceForces(*tangent, normal, tangent[0] * np.abs(faces.span) + normal * tangent[1])


def _with_ends(values: np.ndarray, end: complex) -> np.ndarray:
    row = np.full((1, values.shape[1]), end, dtype=complex)
    return np.concatenate([row, values, row])


def _unit(vectors: np.ndarray) -> np.ndarray:
    return vectors / np.abs(vectors)


def _dot(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    return first.real * second.real + first.imag * second.imag
