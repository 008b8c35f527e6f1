"""The greatest F at which elastic, perfectly plastic ground is still in equilibrium.

    Σ Bᵀ σ = f                    equilibrium
    B u = C σ + plastic strain    the plastic strain is normal to the yield surface, and nil inside it
    √(q² + τ²) ≤ R(p, F)          yield, at every integration point
    Σ λ ∂R/∂(ln F) = −1           fixes the amount of plastic flow λ, far beyond the elastic strain

F is an unknown beside the displacements. So a factor is that of an equilibrium that was found, and is never
inferred from iterations that failed. At such strains it does not depend on the elastic constants.
The equations are solved by a primal-dual interior-point method, with Mehrotra's corrector.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...model.result import NO_SLOPE_FACTOR
from ..equilibrium.solution import MIN_FACTOR
from . import yield_cone_algebra as cones
from .body import Body

# The elastic energy of the overburden, as a share of the plastic work. It can lower F by about as much.
_ELASTIC_SHARE = 1e-3
_POISSON = 0.3
# On ln F.
_TOLERANCE = 3e-4
_LONGEST_STEP = 0.7
_LONGEST_FALL = 0.3
_EXCESS_FLOW = 0.1
_OUT_OF_BALANCE = 1e-6
_MAX_ITERATIONS = 70
_AXIS = np.array([1.0, 0.0, 0.0])


class NoEquilibriumError(Exception):
    """The message is the result's status."""


class Collapse(NamedTuple):
    """`fs` is infinite where no loss of strength would bring collapse."""

    fs: float
    displacement: np.ndarray
    # Plastic shear strain at each point, times its weight. Only its pattern has a meaning.
    shear: np.ndarray
    # The share of the resistance that is a skin's.
    lent: float


class _State(NamedTuple):
    log_factor: float
    displacement: np.ndarray
    stress: np.ndarray
    # (R, q, τ), and the plastic flow that does work with it. Both stay inside their cones.
    slack: np.ndarray
    flow: np.ndarray


def find_collapse(body: Body, guess: float, check: Callable[[], None]) -> Collapse:
    """`check` is called at every iteration, and may raise to stop the work."""
    loads = body.loads
    compliance = np.outer(body.weights, [1 - 2 * _POISSON, 1, 1])
    compliance *= _ELASTIC_SHARE / (body.weights @ loads.overburden**2)
    radius = body.radius(loads.overburden, guess)
    # The flow starts at its fixed amount, since any shortfall would be made up by lowering F.
    flow = np.outer(1 / radius.value / -(radius.by_log_factor / radius.value).sum(), _AXIS)
    slack = np.outer(radius.value, _AXIS)
    state = _State(np.log(guess), np.zeros_like(loads.nodal), np.outer(loads.overburden, _AXIS), slack, flow)
    for _ in range(_MAX_ITERATIONS):
        check()
        fs = float(np.exp(state.log_factor))
        if fs < MIN_FACTOR:
            raise NoEquilibriumError(f"part of the ground fails even with {1 / MIN_FACTOR:g} times its strength")
        try:
            with np.errstate(divide="raise", invalid="raise", over="raise"):
                newton = _Newton(body, compliance, state)
                if newton.is_solved() or (fs > NO_SLOPE_FACTOR and newton.is_balanced()):
                    shear = np.hypot(*state.flow[body.soil, 1:].T)
                    found = fs if fs <= NO_SLOPE_FACTOR else np.inf
                    return Collapse(found, state.displacement, shear, newton.lent_share())
                state = newton.advanced()
        except (FloatingPointError, np.linalg.LinAlgError):
            break
    raise NoEquilibriumError("the finite-element solution did not converge")


class _Newton:
    """The errors of one state, and the equations linearised about it."""

    def __init__(self, body: Body, compliance: np.ndarray, state: _State) -> None:
        self._body, self._loads, self._state, self._compliance = body, body.loads, state, compliance
        self._radius = radius = body.radius(state.stress[:, 0], np.exp(state.log_factor))
        self._normal = np.column_stack([radius.by_pressure, np.ones((len(compliance), 2))])
        self._unbalanced = body.loads.nodal - body.internal_forces(state.stress)
        self._incompatible = body.strains(state.displacement) - compliance * state.stress
        self._incompatible += self._normal * state.flow
        self._slack_error = np.column_stack([radius.value, state.stress[:, 1:]]) - state.slack
        self._flow_error = 1 + state.flow[:, 0] @ radius.by_log_factor
        self._gap = float(cones.dot(state.slack, state.flow).sum())

    def lent_share(self) -> float:
        flow = self._state.flow[:, 0]
        return float(flow @ self._radius.lent / -(flow @ self._radius.by_log_factor))

    def is_balanced(self) -> bool:
        return bool(np.abs(self._unbalanced).sum() < _OUT_OF_BALANCE * np.abs(self._loads.nodal).sum())

    def is_solved(self) -> bool:
        state = self._state
        over_yield = np.hypot(state.stress[:, 1], state.stress[:, 2]) - self._radius.value
        errors = (
            self._gap,
            state.flow[:, 0] @ np.abs(self._slack_error[:, 0]),
            abs(float(cones.dot(self._incompatible, state.stress).sum())) / 10,
            (over_yield / (np.abs(self._radius.value) + self._loads.overburden)).max() / 10,
        )
        return self.is_balanced() and max(errors) < _TOLERANCE and abs(self._flow_error) < 0.05

    def advanced(self) -> _State:
        state = self._state
        scaling = cones.inverse_scaling(state.slack, state.flow)
        scaled = cones.times(scaling, state.slack)
        direction = self._directions(scaling @ scaling)
        trial = direction(-state.flow)
        target = max(1 - self._reach(trial), 0.1) ** 2 * self._gap / len(scaled)
        slack_step = cones.times(scaling, trial.slack)
        second_order = cones.product(slack_step, -scaled - slack_step) * min(2 * self._reach(trial), 1)
        step = direction(cones.times(scaling, cones.quotient(target * _AXIS - second_order, scaled)) - state.flow)
        share = min(0.95 * self._reach(step, 1 / 0.95), _LONGEST_STEP / (abs(step.log_factor) + 1e-12))
        arrays = (value + share * change for value, change in zip(state[1:], step[1:]))
        return _State(state.log_factor + share * step.log_factor, *arrays)

    def _reach(self, step: _State, most: float = 1.0) -> float:
        state = self._state
        return min(cones.longest_step(state.slack, step.slack), cones.longest_step(state.flow, step.flow), most)

    def _directions(self, barrier: np.ndarray) -> Callable[[np.ndarray], _State]:
        """Gives the step for which Δflow + barrier Δslack has a wanted value, from one factorisation."""
        body, normal, weakening = self._body, self._normal, self._radius.by_log_factor
        compliance = self._compliance + np.outer(self._state.flow[:, 0] * self._radius.curvature, _AXIS)
        moduli = np.linalg.inv(normal[:, :, None] * barrier * normal[:, None] + compliance[:, None] * np.eye(3))
        solve = body.solver(moduli)

        def response(flow: np.ndarray, strain: np.ndarray | float, force: np.ndarray | float) -> list[np.ndarray]:
            locked = cones.times(moduli, strain + normal * flow)
            displacement = solve(force - body.internal_forces(locked))
            stress = locked + cones.times(moduli, body.strains(displacement))
            return [displacement, stress, flow - cones.times(barrier, normal * stress)]

        per_log_factor = response(-barrier[:, 0] * weakening[:, None], 0.0, 0.0)

        def direction(wanted: np.ndarray) -> _State:
            fixed = response(
                wanted - cones.times(barrier, self._slack_error), self._incompatible, self._unbalanced
            )
            change = -(self._flow_error + weakening @ fixed[2][:, 0]) / (weakening @ per_log_factor[2][:, 0])
            # Where F is low the strength hardly depends on it, and a full step would run away downward.
            # Too much flow shows that F is still too high, and must be free to fall.
            change = max(change, -_LONGEST_FALL) if self._flow_error > -_EXCESS_FLOW else change
            displacement, stress, flow = (one + change * other for one, other in zip(fixed, per_log_factor))
            slack = normal * stress + np.outer(weakening * change, _AXIS) + self._slack_error
            return _State(change, displacement, stress, slack, flow)

        return direction
