"""The factors of fixed slips, for many samples at once.

The forces and strengths of slices are linear in cohesion, tan φ and weight. So a slip is cut at the mean values
and once more for each input, and every sample's slices are put together from those. Inputs that act less simply,
as water does, are cut at several values. The method then solves the samples as it would a batch of surfaces.
"""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from ...methods.equilibrium.janbu import janbu_corrected
from ...methods.equilibrium.passive import solve_with_passive
from ...methods.equilibrium.slicer import Slicer
from ...methods.equilibrium.slices import Passive, Slices
from ...methods.equilibrium.solution import Solver
from ...methods.equilibrium.surfaces import Surfaces
from ...methods.equilibrium.tangents import solve_with_tangents
from ...model.geometry import Geometry
from ...model.result import NO_SLOPE_FACTOR
from .inputs import WATER, Input, Varied

_VARYING = ("weight", "vertical", "horizontal", "moment", "crack_thrust", "cohesion", "tan_phi")
_STEADY = ("width", "slope", "u", "z", "is_reinforced", "active_pull")
_OF_PASSIVE = tuple(f"passive_{name}" for name in Passive._fields)
# These scale a curved envelope, so their effects multiply.
_OF_ENVELOPES = ("c0", "sigma_ci", "gsi", "mi")
_CUT_AT = np.array([-4, -2.5, -1.5, -0.7, 0.7, 1.5, 2.5, 4])
_ESTIMATED_AT = np.array([-4, -2, -1, 1, 2, 4])
# A shallow slip goes from dry to flooded within a small rise of the water, and a long chord cuts that corner on
# the unsafe side. So water is cut and estimated at short steps, most of all as it rises.
_WATER_AT = np.array([-4, -2.5, -1.5, -1, *np.arange(-0.5, 2.6, 0.25), 2.8, 3.2, 4])
_BATCH_SLICES = 12_000


class Cutter:
    """The section's slicers: at the mean values, and with each input in turn at its knots."""

    def __init__(self, varied: Varied, is_unloaded: bool = False) -> None:
        self.varied, self._is_unloaded = varied, is_unloaded
        self.at_means = self._slicer(varied.means)
        is_linear = not varied.section.piles and not any(item.key in _OF_ENVELOPES for item in varied.inputs)
        self.knots = [_knots(item, is_linear) for item in varied.inputs]
        self.slicers = [
            self._slicer(np.where(np.arange(len(self.knots)) == row, knot, varied.means))
            for row, knots in enumerate(self.knots)
            for knot in knots[knots != varied.means[row]]
        ]
        owners = [item for item, knots in zip(varied.inputs, self.knots) for _ in knots[1:]]
        self.multiplies = np.array([item.key in _OF_ENVELOPES for item in owners])

    def shares(self, values: np.ndarray) -> np.ndarray:
        """How much of each slicer's change each sample takes. Beyond its knots, an input goes on straight."""
        rows = []
        for item, knots, given in zip(self.varied.inputs, self.knots, values):
            line, place = (np.tan(np.radians(x)) if item.key == "friction_angle" else x for x in (knots, given))
            before = (line.searchsorted(place) - 1).clip(0, len(line) - 2)
            along = (place - line[before]) / (line[before + 1] - line[before])
            index = np.flatnonzero(knots != item.mean)[:, None]
            rows.append((index == before) * (1 - along) + (index == before + 1) * along)
        return np.vstack(rows)

    def _slicer(self, values: np.ndarray) -> Slicer:
        section = self.varied.at(values)
        return Slicer(Geometry(section.without_variable_loads() if self._is_unloaded else section))


def _knots(item: Input, is_linear: bool) -> np.ndarray:
    """In order, with the mean among them."""
    if item.key == WATER:
        return item.at(_WATER_AT)
    if is_linear:
        return np.array([item.mean, item.mean + item.sd])
    return np.unique(np.append(item.at(_CUT_AT), item.mean))


class Response:
    def __init__(self, cutter: Cutter, surfaces: Surfaces, solver: Solver, price: float = 1.0) -> None:
        """`price` multiplies every factor, for a crack that is only assumed."""
        self._cutter, self._solver, self.surfaces, self._price = cutter, solver, surfaces, price
        self._slices = self._cut(cutter.at_means, surfaces)
        self._base = _arrays(self._slices)
        others = [_arrays(self._cut(slicer, surfaces)) for slicer in cutter.slicers]
        # By name: the slicers that change it, and by how much.
        self._added, self._multiplied = {}, {}
        for name, base in self._base.items():
            stack = np.array([other[name] for other in others])
            differs = (stack != base).reshape(len(stack), -1).any(axis=1)
            multiplies = cutter.multiplies & (name in ("cohesion", "tan_phi"))
            if (rows := differs & ~multiplies).any():
                self._added[name] = rows, stack[rows] - base
            if (rows := differs & multiplies).any():
                self._multiplied[name] = rows, np.log(np.maximum(stack[rows], 1e-9) / np.maximum(base, 1e-9))

    def factors(self, values: np.ndarray) -> np.ndarray:
        """Of shape (surfaces, samples). Where the method has no solution, Janbu's stands in."""
        shares, size = self._cutter.shares(values), _BATCH_SLICES // self._slices.width.size + 1
        parts = []
        for start in range(0, shares.shape[1], size):
            slices = self._sampled(shares[:, start : start + size])
            fs = solve_with_passive(self._solver, slices)[1].fs
            if np.isnan(fs).any():
                fs = np.where(np.isnan(fs), solve_with_passive(janbu_corrected, slices)[1].fs, fs)
            parts.append(fs.reshape(self._slices.width.shape[1], -1))
        return np.asarray(np.fmin(np.hstack(parts) * self._price, NO_SLOPE_FACTOR))

    def estimates(self, values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The factors if each input acted alone, at almost no cost; and about how far from true they may be."""
        at_means, nodes, changes = self._along_axes
        total, size, squares = np.zeros((3, len(at_means), values.shape[1]))
        for mean, given, own_nodes, own in zip(self._cutter.varied.means, values, nodes, changes):
            line, first = np.unique(np.append(own_nodes, mean), return_index=True)
            change = np.array([np.interp(given, line, np.append(row, 0)[first]) for row in own])
            total, size, squares = total + change, size + np.abs(change), squares + change * change
        return at_means + total, (size * size - squares) / (2 * at_means) + 0.03 * size

    @cached_property
    def _along_axes(self) -> tuple[np.ndarray, list[np.ndarray], list[np.ndarray]]:
        inputs, means = self._cutter.varied.inputs, self._cutter.varied.means[:, None]
        nodes = [item.at(_WATER_AT if item.key == WATER else _ESTIMATED_AT) for item in inputs]
        rows = np.arange(len(inputs))[:, None]
        values = [np.where(rows == row, own, means) for row, own in enumerate(nodes)]
        fs = self.factors(np.hstack([means, *values]))
        ends = np.cumsum([len(own) for own in nodes])
        return fs[:, :1], nodes, np.split(fs[:, 1:] - fs[:, :1], ends[:-1], axis=1)

    def _cut(self, slicer: Slicer, surfaces: Surfaces) -> Slices:
        """A curved envelope is taken as its tangents at this solution, which errs only in the second order."""
        slices = slicer.cut(surfaces)
        if slices.curved is None:
            return slices
        used = solve_with_tangents(self._solver, slices)[0]
        return replace(used.as_cut or used, curved=None)

    def _sampled(self, shares: np.ndarray) -> Slices:
        count, slices = shares.shape[1], self._slices
        arrays: dict[str, Any] = {name: getattr(slices, name).repeat(count, axis=-1) for name in _STEADY}
        for name, base in self._base.items():
            array = base[..., None].repeat(count, axis=-1)
            # Not a matrix product, whose rounding would follow the size of the batch.
            if name in self._added:
                rows, changes = self._added[name]
                array += np.einsum("k...,ks->...s", changes, shares[rows])
            if name in self._multiplied:
                rows, changes = self._multiplied[name]
                array *= np.exp(np.einsum("k...,ks->...s", changes, shares[rows]))
            arrays[name] = array.reshape(*base.shape[:-1], -1)
        arrays["uplift"] = np.maximum(arrays["uplift"], arrays.pop("ru") * arrays["weight"])
        passive = slices.passive and Passive(*(arrays.pop(name) for name in _OF_PASSIVE))
        surfaces = slices.surfaces.pick(np.arange(slices.width.shape[1]).repeat(count))
        return Slices(surfaces=surfaces, passive=passive, **arrays)


def _arrays(slices: Slices) -> dict[str, np.ndarray]:
    """The uplift is that of water alone, since it and that of ru do not add."""
    ru, of_water = slices.uplift_sources or (0 * slices.uplift, slices.uplift)
    pore = {"ru": ru, "uplift": np.minimum(of_water, slices.uplift)}
    return {name: getattr(slices, name) for name in _VARYING} | pore | dict(zip(_OF_PASSIVE, slices.passive or ()))
