"""Richards' equation, in the mixed form that conserves mass, for flow normal to a long slope.

    ∂θ/∂t = −∂q/∂Z,    q = K(ψ) (1 − (∂ψ/∂Z) / β)

q is the flux for each unit of plan area. It is the rain at the ground, until the head there reaches zero and the
rest runs off. A layer with only a diffusivity D0 keeps its K, and stores K / D0 for each metre of head.

Between two nodes K is its mean over ψ. In steady flow q is over the upper node's K where that node is the wetter,
and under it otherwise; q is held to that, so a front sharper than the grid neither stalls nor overshoots.
Steps are second-order backward differences, solved by Newton's method. Each column keeps its own clock.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...model.errors import InputError
from .chain import Chain, chain_of
from .columns import Columns
from .curves import SCALE, AtHead, Curves

# In metres: the depth of the film that carries all the rain away.
_FILM = 1e-4
# From step to step: the share of the water that goes to other nodes as a front moves, and the change of flux.
_TURN, _CHANGE = 0.35, 0.17
# In m/s: a flow that does not matter.
_TRIFLE = 1e-9
# In metres: the most that a change of the rain adds in its first step.
_ONSET = 3e-4
# The share of a step's flow that it may leave unbalanced. The last step, whose heads are used, leaves less.
_SLACK, _LAST_SLACK = 0.05, 0.002
# The share of the drier node's K by which suction is sure to draw water.
_PULL = 0.5
_MOST_ITERATIONS, _MOST_FAILURES, _SHORTEST_STEP = 12, 1000, 1e-7


class State(NamedTuple):
    # For each column, in seconds: its next step and its last. The metres of water that it has gained.
    step: np.ndarray
    last: np.ndarray
    gained: np.ndarray
    # For each node: its head, its metres of water, and the mean flux under it in the last step.
    # What a step leaves unbalanced stays in the water, and the next makes it good.
    head: np.ndarray
    water: np.ndarray
    flux: np.ndarray
    rain: float = 0.0


class Richards:
    most_intake = float("inf")

    def __init__(self, columns: Columns, fineness: float = 1.0, haste: float = 1.0, ponds_at: float = 0.0) -> None:
        """`haste` lengthens the steps alone. Water runs off once the head at the ground reaches `ponds_at`."""
        self._curves, self._fineness, self._ponds_at = Curves(columns.materials), fineness / haste, ponds_at
        self._chain, places = chain_of(columns, fineness)
        self._above = np.minimum(places.astype(np.intp), len(self._chain.start) - 2)
        self._share, self._start, self._ceiling = places - self._above, columns.start, columns.ceiling
        self.start = self.state_at(self._chain.start)
        full = self.start._replace(head=np.maximum(self._chain.start, 0))
        # The metres of rain that fill a middling column.
        self.room = float(np.median(self.stored(full) - self.stored(self.start)))

    def state_at(self, head: np.ndarray) -> State:
        water, none = self._water(head), np.zeros(len(self._chain.counts))
        return State(none + 3600, none + 1, none, head, water, 0 * head)

    def head(self, state: State) -> np.ndarray:
        """At the nodes of the columns."""
        rise = state.head - self._chain.start
        above, below = rise[self._above], rise[self._above + 1]
        return np.minimum(self._start + above + self._share * (below - above), self._ceiling)

    def stored(self, state: State) -> np.ndarray:
        """The metres of water that its heads give to each column that is solved."""
        return np.add.reduceat(self._water(state.head), np.cumsum(self._chain.counts) - self._chain.counts)

    def advance(self, state: State, rain: float, seconds: float) -> State:
        arrays = [item.copy() for item in state[:6]]
        if rain != state.rain:
            # The last step says nothing of the next.
            arrays[0] = np.minimum(state.step, _ONSET / self._fineness / abs(rain - state.rain))
            arrays[1] = np.full_like(state.last, np.inf)
        left = np.full(len(state.step), float(seconds))
        while (columns := left > 0).any():
            chosen = [columns] * 3 + [columns.repeat(self._chain.counts)] * 3
            part = State(*(item[at] for item, at in zip(arrays, chosen)), rain)  # type: ignore[call-arg, arg-type]
            left[columns] = self._march(self._chain.of(columns), part, left[columns])
            for item, at, new in zip(arrays, chosen, part):
                item[at] = new
        return State(*arrays, rain)  # type: ignore[call-arg, arg-type]

    def _water(self, head: np.ndarray) -> np.ndarray:
        return self._curves.at(head, self._chain.material).theta * self._chain.volume

    def _march(self, chain: Chain, state: State, left: np.ndarray) -> np.ndarray:
        """Moves `state` on in place, until so many columns are there that the rest are quicker alone."""
        from scipy.linalg.lapack import dgtsv

        step, last, gained, settled, stored, mean, rain = state
        counts, bases = chain.counts, np.cumsum(chain.counts) - 1
        tops, joints = bases - counts + 1, np.flatnonzero(chain.joint)
        head, tries, is_new = settled.copy(), np.zeros(len(left), dtype=int), left > 0
        shedding, is_smooth = (rain + chain.intake) / _FILM, np.ones(len(head), dtype=bool)
        # No ground gets drier than it began.
        floor = np.minimum(np.minimum(chain.start, 0) - 1, head - 1)
        dry, failures = self._curves.at(floor, chain.material).theta * chain.volume, 0 * tries

        def balance() -> tuple[np.ndarray, ...]:
            """The step in seconds, at each node; its share of new flux; the mean flux; the gain; the misfit."""
            dt = np.minimum(step, np.maximum(left, _SHORTEST_STEP))
            span, new = dt.repeat(counts), 1 - (dt / (last + 2 * dt)).repeat(counts) * is_smooth
            passed = mean + new * (flux - mean)
            gain = _net(passed, tops, entering) * span
            return dt, span, new, passed, gain, water - stored - gain

        while True:
            soil = self._curves.at(head, chain.material)
            water, (flux, by_upper, by_lower) = soil.theta * chain.volume, _fluxes(chain, head, soil)
            flux[joints] = chain.joint[joints] * (head[joints] - head[joints + 1])
            by_upper[joints], by_lower[joints] = chain.joint[joints], -chain.joint[joints]
            flux[bases], by_upper[bases] = chain.leak * (head[bases] - chain.start[bases]), chain.leak
            excess = head[tops] - self._ponds_at
            film = shedding * (excess > 0)
            entering = rain - film * excess
            # Full ground answers at once, and would overshoot if it carried on from the last step.
            is_smooth &= head < 0
            dt, span, new, passed, gain, misfit = balance()
            moved = np.add.reduceat(np.abs(gain), tops)
            slack = np.where(dt < left, _SLACK, _LAST_SLACK) / self._fineness
            is_solved = np.add.reduceat(np.abs(misfit), tops) < slack * moved + 1e-8
            if (is_solved := is_solved & (left > 0) & ~is_new).any():
                growth = _growth(chain, tops, passed, mean, moved / dt) / self._fineness
                growth = np.minimum(np.maximum(growth, 0.5), np.where(tries > 6, 1.0, 2.0))
                wanted = np.maximum(dt * growth, np.where(growth > 1, step, 0.1))
                nodes, owned = (
                    is_solved.repeat(counts),
                    _afforded(stored + gain, water, dry, head < 0, tops, counts),
                )
                # No node may go on losing water at a rate that it cannot keep up.
                carried = np.where(np.logical_or.reduceat(gain < dry - owned, tops), np.inf, dt)
                for item, value in ((settled, head), (stored, owned), (mean, passed), (is_smooth, head < 0)):
                    np.copyto(item, value, where=nodes)
                gained += dt * (entering - passed[bases]) * is_solved
                step[is_solved], last[is_solved], tries[is_solved] = wanted[is_solved], carried[is_solved], 0
                left = left - dt * is_solved
                going = counts[left > 0].sum()
                if not going or len(head) - going > max(len(head) / 2, 400):
                    return left
                dt, span, new, passed, gain, misfit = balance()
            new *= span
            by_upper *= new
            by_lower *= new
            diagonal = soil.capacity * chain.volume + by_upper
            diagonal[1:] -= by_lower[:-1]
            diagonal[tops] += dt * film
            by_upper[bases] = 0
            misfit *= (left > 0).repeat(counts)
            move = dgtsv(-by_upper[:-1], diagonal, by_lower[:-1], misfit, True, True, True, True)[3]
            head, is_new = np.maximum(_damped(head, head - move), floor), np.zeros_like(is_new)
            tries += left > 0
            if tries.max() > _MOST_ITERATIONS:
                is_new = tries > _MOST_ITERATIONS
                np.copyto(head, settled, where=is_new.repeat(counts))
                step[is_new], last[is_new], tries[is_new] = dt[is_new] / 4, np.inf, 0
                failures += is_new
                if step.min() < _SHORTEST_STEP or failures.max() > _MOST_FAILURES:
                    raise InputError("the infiltration did not converge; check the retention curves")


def _net(flux: np.ndarray, tops: np.ndarray, entering: np.ndarray | float) -> np.ndarray:
    """What flows into each node, less what flows out."""
    net = np.empty_like(flux)
    net[1:], net[tops] = flux[:-1], entering
    return net - flux


def _afforded(
    owned: np.ndarray,
    water: np.ndarray,
    dry: np.ndarray,
    can_pay: np.ndarray,
    tops: np.ndarray,
    counts: np.ndarray,
) -> np.ndarray:
    """A node owes at most half the water that it can give. The rest of its column pays the remainder."""
    excess = np.maximum((water + dry) * 0.5 - owned, 0)
    if not excess.any():
        return owned
    spare = (water - dry) * can_pay
    share = np.add.reduceat(excess, tops) / (np.add.reduceat(spare, tops) + 1e-30)
    return owned + excess - spare * np.minimum(share, 0.25).repeat(counts)


def _growth(
    chain: Chain, tops: np.ndarray, flux: np.ndarray, before: np.ndarray, moving: np.ndarray
) -> np.ndarray:
    """How many times as long each column's last step could have been."""
    change = flux - before
    turned, changed, flowing = (
        np.add.reduceat(np.abs(item), tops) + 1e-30
        for item in (_net(change, tops, 0), change * chain.volume, flux * chain.volume)
    )
    return np.minimum((_TURN * moving + 10 * _TRIFLE) / turned, (_CHANGE * flowing + _TRIFLE) / changed)


def _fluxes(chain: Chain, head: np.ndarray, soil: AtHead) -> np.ndarray:
    """From each node to the next in its layer: q, and its slopes in the upper head and the lower."""
    upper, lower, reach, rate = soil.kr[:-1], soil.kr[1:], chain.reach[:-1], soil.rate[:-1]
    fall = head[:-1] - head[1:]
    is_level = np.abs(fall) < 1e-5
    over = 1 / (fall + is_level)
    mean = np.where(is_level, (upper + lower) * 0.5, (soil.potential[:-1] - soil.potential[1:]) * over)
    found = np.zeros((3, len(head)))
    flux, by_upper, by_lower = found[:, :-1]
    flux[:] = mean * (1 + fall * reach)
    by_upper[:] = upper * reach + np.where(is_level, rate * 0.5, (upper - mean) * over)
    by_lower[:] = np.where(is_level, rate * 0.5, (mean - lower) * over) - lower * reach
    pull = _PULL * reach * np.minimum(upper, lower)
    bound = upper + pull * fall
    is_held = (flux - bound) * fall < 0
    for item, value in ((flux, bound), (by_upper, rate + pull), (by_lower, -pull)):
        np.copyto(item, value, where=is_held)
    # A wetter lower node can draw more, but in dry ground that would send Newton's method the wrong way.
    np.minimum(by_lower, 0, out=by_lower)
    found *= chain.permeability
    return found


def _damped(head: np.ndarray, wanted: np.ndarray) -> np.ndarray:
    """The curves bend sharply, so a suction changes by a limited factor in one iteration."""
    # In a clay, kr falls steeply in the first centimetre.
    driest = 2.5 * np.minimum(head, 0) - 0.005
    return np.minimum(np.maximum(wanted, driest), np.where(head < -SCALE, 0.4 * head, np.inf))
