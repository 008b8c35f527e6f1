"""The column of soil that stands for a sliding mass: the one where the slip is deepest."""

from __future__ import annotations

import math

import numpy as np

from ...fields.dynamics.stiffness import damping_of, velocity_of
from ...model.geometry import Geometry
from ...model.materials import Material
from ...model.motion import Motion
from ...model.result import Slip
from .flexible import Column, average_acceleration, coupled_history, softened
from .shaker import Shaker
from .sliding import as_block

# In metres. A sliver on a face of sand is as good as rigid.
_THINNEST = 0.01
# A slip that comes within this share of its depth of the next layer rests on that layer.
_RESTING = 0.05
# The greatest acceleration is sought among columns this many times as high as the one that yields first.
_HEIGHTS = np.geomspace(1 / 16, 16, 17)


class ColumnMasses:
    def __init__(self, shakers: list[Shaker], motion: Motion, is_coupled: bool) -> None:
        """The shakers are those of one load case."""
        self.geometry, self._motion, self._is_coupled = Geometry(shakers[0].section), motion, is_coupled
        slips = [result.slip for shaker in shakers for result in shaker.sides_at(shaker.ky) if result.slip]
        columns = [
            own._replace(height=max(own.height, 1.0) * times)
            for own in map(self._column, slips)
            for times in _HEIGHTS
        ]
        self.peak = max([motion.peak, *(self._average(column).peak for column in columns)])

    def averages(self, slips: list[Slip]) -> list[Motion]:
        return [self._average(self._column(slip)) for slip in slips]

    def displacements(self, slip: Slip, average: Motion, ky: float) -> tuple[np.ndarray, ...]:
        if not self._is_coupled:
            return as_block(average, ky)
        column = softened(self._column(slip), self._motion)
        return tuple(coupled_history(column, self._motion.scaled(sign), ky) for sign in (1, -1))

    def _column(self, slip: Slip) -> Column:
        return column_of(*layers_at_deepest(self.geometry, slip))

    def _average(self, column: Column) -> Motion:
        return average_acceleration(softened(column, self._motion), self._motion)


def layers_at_deepest(geometry: Geometry, slip: Slip) -> tuple[dict[Material, float], Material]:
    """The thickness of each material over the slip, and the material under it."""
    points = np.array(slip.points) - geometry.origin
    x, z = points[np.argsort(points[:, 0], kind="stable")].T
    along = np.union1d(x, geometry.x.clip(x[0], x[-1]))
    depths = geometry.ground_at(along) - np.interp(along, x, z)
    # Of a slab of even depth, the middle.
    deepest = along[depths >= depths.max() - 1e-3 * slip.depth]
    tops = np.array([np.interp(deepest[len(deepest) // 2], geometry.x, top) for top in geometry.tops])
    depth = max(float(depths.max()), _THINNEST)
    thickness = -np.diff(np.maximum(tops, tops[0] - depth), append=tops[0] - depth)
    over: dict[Material, float] = {}
    for material, own in zip(geometry.materials, thickness.tolist()):
        if own > 1e-3 * depth and not material.is_bedrock:
            over[material] = over.get(material, 0.0) + own
    return over, geometry.materials[int((tops > tops[0] - (1 + _RESTING) * depth).sum()) - 1]


def period_of(layers: dict[Material, float]) -> float:
    """Four times the time that a shear wave takes to rise through them."""
    return 4 * sum(thickness / velocity_of(material) for material, thickness in layers.items())


def column_of(layers: dict[Material, float], base: Material) -> Column:
    height = sum(layers.values())
    velocity = 4 * height / period_of(layers)
    damping = sum(damping_of(material) * thickness for material, thickness in layers.items()) / height
    softness = sum(thickness / (material.reference_strain or math.inf) for material, thickness in layers.items())
    return Column(height, velocity, velocity_of(base), damping, height / softness if softness else math.inf)
