"""Surcharges and ponded water: pressures on the ground, integrated exactly over each slice's top."""

from __future__ import annotations

import numpy as np

from ...model.geometry import Geometry
from ...model.piecewise import Piecewise, Place
from .slices import Loading, differences


class GroundLoads:
    def __init__(self, geometry: Geometry) -> None:
        x, breakpoints = geometry.x, geometry.breakpoints
        pond = Piecewise.through(breakpoints, geometry.pond_depth * geometry.section.water.unit_weight)
        z, gradient = Piecewise.through(breakpoints, geometry.ground).coefficients
        down = pond.coefficients + _surcharge(geometry).coefficients
        sideways = pond.coefficients * gradient
        clockwise = _product(down, x[:-1], 1) + _product(sideways, z, gradient)
        densities = np.stack([_product(down, 1, 0), _product(sideways, 1, 0), clockwise], axis=1)
        self._totals = Piecewise(breakpoints, densities).integral()

    def add_to(self, loading: Loading, place: Place) -> None:
        down, sideways, clockwise = differences(self._totals.at(place))
        down *= loading.direction
        loading.vertical += down
        loading.horizontal -= sideways
        loading.moment += down * loading.u + sideways * loading.z - clockwise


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
