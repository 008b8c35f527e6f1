"""A sliding mass that flexes in its first mode of shear, as in the USGS program SLAMMER.

    q̈ + 2 ξ ω q̇ + ω² q = −(4/π) b        ω = π Vs / 2H;  b is the acceleration of the mass's foot
    k = b + (2/π) q̈                       the mass's average acceleration

Decoupled, b is the record, and k drives a rigid block. Coupled, the foot slips whenever k would pass ky, which
spares the mass some shaking. ξ includes the energy lost into the base. The formulas were read in pySLAMMER's
source, not in the papers (Rathje and Bray 1999, 2000).
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ...fields.dynamics.stiffness import SMALL_STRAIN_DAMPING, STRAIN_RATIO
from ...model.arrays import listed
from ...model.motion import GRAVITY, Motion

_PARTICIPATION, _MEAN_SHAPE = 4 / math.pi, 2 / math.pi
_SETTLED = 0.05
_MAX_ROUNDS = 100
# q, q̇ and q̈.
_State = tuple[float, float, float]


class Column(NamedTuple):
    """The velocities are in m/s. That of a rigid base is infinite, as is the reference strain of linear soil."""

    height: float
    velocity: float
    base_velocity: float
    damping: float
    reference_strain: float = math.inf

    @property
    def period(self) -> float:
        return 4 * self.height / self.velocity

    @property
    def omega(self) -> float:
        return 2 * math.pi / self.period

    @property
    def total_damping(self) -> float:
        return self.damping + min(0.55016 * (self.base_velocity / self.velocity) ** -0.9904, 0.2)


def softened(column: Column, motion: Motion) -> Column:
    """With the stiffness and damping that suit its strain, by Darendeli's curves."""
    current = column
    for _ in range(_MAX_ROUNDS if math.isfinite(column.reference_strain) else 0):
        strain = STRAIN_RATIO * 1.57 * GRAVITY * np.abs(_flexure(current, motion)[0]).max() / column.height
        ratio = max(float(strain) / column.reference_strain, 1e-4)
        share = 1 / (1 + ratio)
        masing = (4 * (ratio - math.log1p(ratio)) * (1 + ratio) / ratio**2 - 2) / math.pi
        damping, last = 0.62 * share**0.1 * masing + SMALL_STRAIN_DAMPING, current
        current = column._replace(velocity=column.velocity * math.sqrt(share), damping=damping)
        is_stiffness_settled = abs((current.velocity / last.velocity) ** 2 - 1) <= _SETTLED
        if is_stiffness_settled and abs(damping - last.damping) <= _SETTLED * abs(last.damping):
            break
    return current


def average_acceleration(column: Column, motion: Motion) -> Motion:
    """Of a mass that does not slip."""
    return Motion(motion.name, motion.step, motion.acceleration + _MEAN_SHAPE * _flexure(column, motion)[1])


def _flexure(column: Column, motion: Motion) -> list[np.ndarray]:
    """q and q̈ over g, by the trapezoid rule, which makes a recursive filter of the equation."""
    from scipy.signal import lfilter

    rate = 2 / motion.step
    second, first, plain = rate**2 * np.array([1, -2, 1]), rate * np.array([1, 0, -1]), np.array([1, 2, 1])
    equation = second + 2 * column.total_damping * column.omega * first + column.omega**2 * plain
    return [lfilter(-_PARTICIPATION * wanted, equation, motion.acceleration) for wanted in (plain, second)]


def coupled_history(column: Column, motion: Motion, ky: float) -> np.ndarray:
    """The displacement in metres at each sample. Positive acceleration drives the mass downslope.

    As in SLAMMER, a slide starts at the end of the step in which k passes ky, and its first step keeps that k.
    On a coarse record this errs toward more movement.
    """
    half, limit = motion.step / 2, ky * GRAVITY
    viscous, elastic = 2 * column.total_damping * column.omega, column.omega**2
    # While the foot slips, it is k that is known and not b, which leaves the mode this share of its inertia.
    slipping = 1 - _PARTICIPATION * _MEAN_SHAPE

    def advanced(state: _State, by: float, inertia: float, drive: float) -> _State:
        """The trapezoid rule, over twice the time `by`."""
        q, rate = state[0] + by * (2 * state[1] + by * state[2]), state[1] + by * state[2]
        change = -(_PARTICIPATION * drive + viscous * rate + elastic * q) / (
            inertia + by * (viscous + by * elastic)
        )
        return q + by * by * change, rate + by * change, change

    state, history = (0.0, 0.0, 0.0), []
    displacement = velocity = excess = average = 0.0
    for ground in listed(motion.acceleration * GRAVITY):
        if average < limit:
            state = advanced(state, half, 1, ground)
            average, excess = ground + _MEAN_SHAPE * state[2], 0.0
        else:
            state = advanced(advanced(state, half, slipping, average), 0, slipping, limit)
            previous, excess, average = excess, ground + _MEAN_SHAPE * state[2] - limit, limit
            next_velocity = velocity + half * (previous + excess)
            if next_velocity > 0:
                displacement, velocity = displacement + half * (velocity + next_velocity), next_velocity
            else:
                moving = velocity / (velocity - next_velocity) if velocity else 1.0
                state = advanced(state, (1 - moving) * half, 1, ground)
                displacement, velocity, average = displacement + moving * half * velocity, 0.0, 0.0
        history.append(displacement)
    history[-1] += velocity**2 / (2 * limit)
    return np.array(history)
