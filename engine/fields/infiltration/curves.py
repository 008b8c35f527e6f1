"""Retention curves as tables, for many nodes of several soils at once."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...model.materials import Material
from ...model.unsaturated import VAN_GENUCHTEN

# The curves are tabled at suctions that grow evenly in log(1 + h / SCALE), to about 8 km.
SCALE, _STEP, _ENTRIES = 0.05, 0.005, 2400
_SUCTIONS = SCALE * np.expm1(_STEP * np.arange(_ENTRIES + 1))
# For each metre of head. It keeps full and very dry ground from being singular.
_ELASTIC = 1e-6
# In metres. Van Genuchten's kr may fall with no finite slope at saturation, so it is straight to this suction.
_ENTRY = 0.02


class AtHead(NamedTuple):
    """θ and kr, each with its slope in ψ, and Kirchhoff's potential Φ = ∫ kr dψ."""

    theta: np.ndarray
    capacity: np.ndarray
    kr: np.ndarray
    rate: np.ndarray
    potential: np.ndarray


class Curves:
    def __init__(self, materials: Sequence[Material]) -> None:
        self._table = np.hstack([_tabled(item) for item in materials])

    def at(self, head: np.ndarray, material: np.ndarray) -> AtHead:
        entry = np.ceil(np.log1p(np.maximum(head * (-1 / SCALE), 0)) * (1 / _STEP))
        entry = np.fmin(entry, _ENTRIES).astype(np.intp) + material * (_ENTRIES + 1)
        theta, capacity, kr, rate, potential = (row.take(entry) for row in self._table)
        own = kr + rate * head
        return AtHead(theta + capacity * head, capacity, own, rate, potential + (kr + own) * head * 0.5)


def _tabled(material: Material) -> np.ndarray:
    """Intercepts at ψ = 0, and slopes: for saturated ground, then for each span of suction."""
    if material.retention is None:
        storage = (material.permeability or 0) / material.anisotropy / (material.diffusivity or 1)
        return np.tile([[0.0], [storage], [1.0], [0.0], [0.0]], _ENTRIES + 1)
    theta, kr = material.retention.at(_SUCTIONS)
    if material.retention.model == VAN_GENUCHTEN:
        chord = np.interp(_SUCTIONS, [0, _ENTRY], [1, float(np.interp(_ENTRY, _SUCTIONS, kr))])
        kr = np.where(_SUCTIONS < _ENTRY, chord, kr)
    kr, wetter, rows = kr + 1e-12, _SUCTIONS[:-1], []
    for values, floor in ((theta, _ELASTIC), (kr, 0.0)):
        slope = -np.diff(values) / np.diff(_SUCTIONS)
        rows += [np.append(values[0], values[:-1] + slope * wetter), np.append(0, slope) + floor]
    # Summed from the dry end, so that its small differences there are not lost.
    potential = np.cumsum(((kr[1:] + kr[:-1]) / 2 * np.diff(_SUCTIONS))[::-1])[::-1]
    return np.array([*rows, np.append(potential[0], potential + (rows[2][1:] + kr[:-1]) * wetter / 2)])
