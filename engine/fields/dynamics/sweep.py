"""Solves the equations at thousands of frequencies, from a few factorisations.

About one frequency, the solution and its first derivatives span a small space that holds the solutions nearby
(a second-order Krylov space). It serves each frequency at which leaving out its last vectors changes nothing.
Those that it does not serve get a space of their own.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from .equations import Matrices

_VECTORS, _LEFT_OUT = 24, 4
_TOLERANCE = 3e-3
_EXHAUSTED = 1e-11


class _Band(NamedTuple):
    start: int
    basis: np.ndarray
    # Of shape (frequencies, vectors).
    amounts: np.ndarray


class Sweep:
    def __init__(self, matrices: Matrices, omega: np.ndarray, check: Callable[[], None]) -> None:
        """`omega` rises from above zero. `check` is called for each factorisation, and may raise."""
        self._bands: list[_Band] = []
        pending, reach = [(0, len(omega))], max(len(omega) // 10, 1)
        while pending:
            check()
            start, stop = pending.pop()
            anchor = min(start + reach, (start + stop) // 2)
            end = min(stop, anchor + 3 * reach + 1)
            basis = _basis(matrices, omega[anchor])
            amounts, is_served = _reduced(matrices, basis, omega[start:end])
            is_served[anchor - start] = True
            missed = start + np.nonzero(~is_served)[0]
            first, last = (
                missed[missed < anchor].max(initial=start - 1) + 1,
                missed[missed > anchor].min(initial=end),
            )
            self._bands.append(_Band(first, basis, amounts[first - start : last - start]))
            pending += [(low, high) for low, high in ((start, first), (last, stop)) if low < high]
            if last < stop:
                reach = max(int(0.8 * (last - anchor)), 1)
        self._bands.sort(key=lambda band: band.start)

    def of(self, readings: Any) -> np.ndarray:
        """What each row of a sparse matrix reads from the solution, at each frequency."""
        return np.hstack([(readings @ band.basis) @ band.amounts.T for band in self._bands])


def _basis(matrices: Matrices, omega: float) -> np.ndarray:
    from scipy.sparse.linalg import splu

    stiffness, dashpots, mass, load = matrices
    system = (stiffness + 1j * omega * dashpots - omega**2 * mass).tocsc()
    solve = splu(system, "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True}).solve
    # Arnoldi's method on pairs of successive derivatives, by the frequency over omega.
    first, second = (1j * omega * dashpots - 2 * omega**2 * mass).tocsr(), -(omega**2) * mass.tocsr()
    count = len(load)
    pairs = np.zeros((min(_VECTORS, count), 2 * count), dtype=complex)
    pair = np.append(solve(load.astype(complex)), np.zeros(count))
    for i in range(len(pairs)):
        size = np.linalg.norm(pair)
        for _ in range(2):
            pair -= (pairs[:i] @ pair.conj()).conj() @ pairs[:i]
        if np.linalg.norm(pair) < _EXHAUSTED * size:
            pairs = pairs[:i]
            break
        pairs[i] = pair / np.linalg.norm(pair)
        pair = np.append(-solve(first @ pairs[i, :count] + second @ pairs[i, count:]), pairs[i, :count])
    return np.ascontiguousarray(np.linalg.qr(pairs[:, :count].T)[0])


def _reduced(matrices: Matrices, basis: np.ndarray, omega: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The amount of each vector at each frequency, and whether it has settled."""
    adjoint, w = basis.conj().T, omega[:, None, None]
    stiffness, dashpots, mass = (adjoint @ (matrix @ basis) for matrix in matrices[:3])
    systems = stiffness + 1j * w * dashpots - w * w * mass
    load = np.tile((adjoint @ matrices.load)[:, None], (len(omega), 1, 1))
    amounts = np.linalg.solve(systems, load)[..., 0]
    fewer = max(basis.shape[1] - _LEFT_OUT, 1)
    change = amounts.copy()
    change[:, :fewer] -= np.linalg.solve(systems[:, :fewer, :fewer], load[:, :fewer])[..., 0]
    return amounts, np.linalg.norm(change, axis=1) < _TOLERANCE * np.linalg.norm(amounts, axis=1)
