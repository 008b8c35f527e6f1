"""Reinforcement: a pull along each element's axis, where a slip crosses it.

The pull is the least of the tensile capacity, the pullout of the length beyond the slip, and what the plate and
the length in front of the slip hold. Only a passive pull is divided by the factor of safety.
An element that the slide would push, not pull, carries nothing.
"""

from __future__ import annotations

import numpy as np

from ...model.geometry import Geometry
from ...model.section import Reinforcement
from .slices import Loading


def add_reinforcement(loading: Loading, geometry: Geometry) -> None:
    x, z = loading.surfaces.x, loading.surfaces.z
    for element in geometry.section.reinforcement:
        head = np.array(element.head) - geometry.origin
        span = np.subtract(element.tail, element.head)
        length = np.hypot(*span)
        axis_x, axis_z = span / length
        offset = (z - head[1]) * axis_x - (x - head[0]) * axis_z
        # A slip that only touches the element, or lies along it, passes above it.
        offset += geometry.tolerance * (1 if axis_x >= 0 else -1)
        edge, surface = np.nonzero((offset[:-1] > 0) != (offset[1:] > 0))
        at = (edge, surface)
        share = offset[at] / (offset[at] - offset[edge + 1, surface])
        from_middle = (share - 0.5) * loading.width[at]
        slope, direction = loading.slope[at], loading.direction[surface]
        crossing_x = (loading.u[at] + from_middle) * direction
        along = (crossing_x - head[0]) * axis_x + (loading.z[at] + from_middle * slope - head[1]) * axis_z

        # The anchored end is the one under the slip.
        tail_holds = axis_z - slope * axis_x * direction < 0
        sign = np.where(tail_holds, 1.0, -1.0)
        pull_u, pull_z = sign * axis_x * direction, sign * axis_z
        force = capacity(element, along, length - along, tail_holds)
        force *= (along >= 0) & (along <= length) & ((pull_u > 0) | (pull_u + pull_z * slope > 0))
        loading.is_reinforced[surface[force > 0]] = True
        if not element.passive:
            np.add.at(loading.active_pull, surface, force * (pull_u + pull_z * slope) / np.hypot(1, slope))
        if axis_z:
            loading.press(at, np.where(force > 0, np.arctan2(-pull_z, pull_u), -np.inf))
        loading.hold(at, from_middle, force, (pull_u, pull_z), element.passive)


def capacity(
    element: Reinforcement, to_head: np.ndarray, to_tail: np.ndarray, tail_holds: np.ndarray | bool
) -> np.ndarray:
    """The greatest pull at points that lie these lengths from the element's ends."""
    force = np.full(to_head.shape, float(element.tensile_capacity))
    if element.plate_capacity is not None:
        stripping = (element.pullout or 0.0) if element.stripping is None else element.stripping
        force = np.minimum(force, element.plate_capacity + stripping * to_head)
        # The ends then differ, and each must hold whichever of them moves.
        tail_holds = True
    if element.pullout is not None:
        force = np.minimum(force, element.pullout * np.where(tail_holds, to_tail, to_head))
    return force
