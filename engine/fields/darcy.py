"""Steady flow on linear triangles.

    div (kr K grad h) = 0,    h = z + ψ,    K = diag(kh, kv)

ψ is the pressure head. In saturated flow kr = 1. In unconfined flow the mesh stays fixed, and kr falls from 1
toward 0 across the free surface, within about one triangle (after Bathe and Khoshgoftaar, 1979). On a seepage
face either ψ = 0 and water leaves, or ψ < 0 and none does. Newton's method solves both conditions together.
Ground with a curve of its own has kr = 1 / (1 + a hⁿ) under the suction h.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..model.errors import InputError
from .assembly import Assembly
from .mesh import Mesh

# The scale of the fall in kr, as a share of a triangle's size. It starts wide, where Newton's method is sure.
_FRINGE = 0.3
_WIDEST = 16.0
# The integral of 1 / (1 + y⁴). Starting the fall this far under the free surface adds no flow on balance.
_CENTRING = np.pi / 8**0.5
_DRY = 1e-9
_NEWTON_STEPS = 14
_STAGES = 40


class Heads(NamedTuple):
    head: np.ndarray
    # Into the mesh at each node, in the units of the permeability times metres.
    inflow: np.ndarray


class Darcy:
    """`permeability` holds kh and kv for each triangle. `given` is the head at each node, or NaN.

    `curves` holds a and n for each triangle; a is 0 where there is no curve.
    """

    def __init__(self, mesh: Mesh, permeability: np.ndarray, given: np.ndarray, curves: np.ndarray) -> None:
        self._a, self._n = curves.T
        self._mesh, self._given = mesh, given
        self._is_given = np.isfinite(given)
        self._z = mesh.points[:, 1]
        self._assembly = Assembly(mesh.triangles)
        scaled = mesh.gradients * (permeability * mesh.areas[:, None])[:, None]
        self._conductance = scaled @ mesh.gradients.transpose(0, 2, 1)
        self._diagonal = np.einsum("eii->ei", self._conductance)
        self._size = np.linalg.norm(mesh.sides, axis=2).mean(axis=1)

    def saturated(self) -> Heads:
        head = self._assembly.solver(self._conductance, self._is_given)(np.nan_to_num(self._given))
        return Heads(head, self._assembly.vector(self._flows(head)))

    def unconfined(self, may_seep: np.ndarray) -> Heads:
        may_seep = may_seep & ~self._is_given
        head, solved, narrowing = self.saturated().head, 4 * _WIDEST, 4.0
        for _ in range(_STAGES):
            width = max(solved / narrowing, 1.0)
            found = self._newton(head, may_seep, _FRINGE * width, 1e-7 if width == 1 else 3e-2)
            if found is None:
                narrowing = min(narrowing, solved) ** 0.5
            elif width == 1:
                return found
            else:
                head, solved = found.head, width
        raise InputError("the seepage did not converge; give a water table without seepage")

    def _flows(self, head: np.ndarray) -> np.ndarray:
        return np.einsum("eij,ej->ei", self._conductance, head[self._mesh.triangles])

    def _newton(self, head: np.ndarray, may_seep: np.ndarray, fringe: float, tolerance: float) -> Heads | None:
        assembly, scale = self._assembly, fringe * self._size
        for _ in range(_NEWTON_STEPS):
            kr, rate = self._wetness(head, scale)
            flows = self._flows(head)
            stiffness = assembly.vector(kr[:, None] * self._diagonal)
            misfit, held, inflow = self._misfit(head, kr, may_seep, stiffness)
            if np.abs(misfit).max() < tolerance * self._size.mean():
                return Heads(head, inflow)
            jacobian = kr[:, None, None] * self._conductance + (flows * rate[:, None] / 3)[:, :, None]
            try:
                step = assembly.solver(jacobian, held)(np.where(held, misfit, inflow))
            except np.linalg.LinAlgError:
                return None
            for share in 0.5 ** np.arange(7):
                trial = head - share * step
                after = self._misfit(trial, self._wetness(trial, scale)[0], may_seep, stiffness)[0]
                if np.linalg.norm(after) < np.linalg.norm(misfit):
                    break
            head = trial
        return None

    def _wetness(self, head: np.ndarray, scale: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """kr, and its rate of change with the mean ψ of the triangle."""
        pressure = (head - self._z)[self._mesh.triangles].mean(axis=1)
        dryness = (_CENTRING - pressure / scale).clip(0, 1e6)
        term, rate = dryness**4, 4 * dryness**3 / scale
        if self._a.any():
            # The curve starts as much too wide as the fall does.
            width = scale / (_FRINGE * self._size)
            suction = (-pressure / width).clip(1e-12, 1e6)
            term = np.where(self._a > 0, self._a * suction**self._n, term)
            rate = np.where(self._a > 0, (pressure < 0) * self._n * term / (suction * width), rate)
        kr = 1 / (1 + term)
        return kr + _DRY, rate * kr * kr

    def _misfit(
        self, head: np.ndarray, kr: np.ndarray, may_seep: np.ndarray, stiffness: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Each node's error as a head; whether its head is prescribed; and the flow into it."""
        inflow = self._assembly.vector(kr[:, None] * self._flows(head))
        seeps = may_seep & (head - self._z > inflow / stiffness)
        misfit = np.where(seeps, head - self._z, inflow / stiffness)
        return np.where(self._is_given, head - self._given, misfit), seeps | self._is_given, inflow
