"""Surcharges and ponded water: pressures on the ground, integrated exactly over each slice's top.

A pond that pushes on drained ground, with no pore pressure to answer it, would make a slope safer than it is
either dry or soaked. That part of a pond therefore counts only on slips that it drives.
"""

from __future__ import annotations

import numpy as np

from ...model.geometry import Geometry
from ...model.piecewise import Piecewise, Place
from .slices import Loading, differences


class GroundLoads:
    def __init__(self, geometry: Geometry) -> None:
        pressure, is_sealed = geometry.pond_depth * geometry.section.water.unit_weight, geometry.is_sealed
        pond = Piecewise.through(geometry.breakpoints, pressure).coefficients
        self._totals = _totals(geometry, pond * ~is_sealed, _surcharge(geometry).coefficients)
        self._on_drained = _totals(geometry, pond * is_sealed, 0.0) if is_sealed.any() else None

    def add_to(self, loading: Loading, place: Place) -> None:
        totals = differences(self._totals.at(place))
        if self._on_drained:
            more = differences(self._on_drained.at(place))
            drive = (more[0] * loading.direction * loading.slope - more[1]) / np.hypot(1, loading.slope)
            totals += more * (drive.sum(axis=0) > 0)
        down, sideways, clockwise = totals
        down *= loading.direction
        loading.vertical += down
        loading.horizontal -= sideways
        loading.moment += down * loading.u + sideways * loading.z - clockwise


def _totals(geometry: Geometry, pond: np.ndarray, surcharge: np.ndarray | float) -> Piecewise:
    z, gradient = Piecewise.through(geometry.breakpoints, geometry.ground).coefficients
    down, sideways = pond + surcharge, pond * gradient
    clockwise = _product(down, geometry.x[:-1], 1) + _product(sideways, z, gradient)
    densities = np.stack([_product(down, 1, 0), _product(sideways, 1, 0), clockwise], axis=1)
    return Piecewise(geometry.breakpoints, densities).integral()


def _surcharge(geometry: Geometry) -> Piecewise:
    x = geometry.x + geometry.origin[0]
    middles = (x[:-1] + x[1:]) / 2
    start, end = np.zeros((2, len(middles)))
    for load in geometry.section.loads:
        pressure = np.interp(x, [load.start, load.end], [load.start_pressure, load.end_pressure])
        loaded = (middles > load.start) & (middles < load.end)
        start += pressure[:-1] * loaded
        end += pressure[1:] * loaded
    return Piecewise.linear(geometry.breakpoints, start, end)


def _product(linear: np.ndarray, start: np.ndarray | float, rate: np.ndarray | float) -> np.ndarray:
    """The coefficients of a linear function times start + rate · t."""
    return np.stack([linear[0] * start, linear[0] * rate + linear[1] * start, linear[1] * rate])
