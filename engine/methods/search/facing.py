"""Sloughing of a reinforced face, between one layer of reinforcement and the next.

A facing holds it, and a section does not describe the facing. Searches therefore leave such slips out, as
published analyses of reinforced slopes do, and report the lowest of them in a warning.

So it is with a slab in front of a tension crack that the layers pass through. Only those that cross a slip's base
enter its equilibrium, so it is left out where those that cross its crack could hold it with no help from the soil.

A head has no width either, so an active pull could punch it into the ground. Its plate is there to prevent that.
"""

from __future__ import annotations

import numpy as np

from ...model.geometry import Geometry
from ..equilibrium.reinforcement import capacity
from ..equilibrium.slices import Slices

# Elements further apart than this, in metres, hold no facing between them.
WIDEST_SPACING = 5.0
# How far a facing is taken to reach over its highest element and under its lowest, in metres.
_OVERLAP = 1.5
# A passive pull gives a factor, not a balance, so it holds a slab only at a factor beyond any usual target.
_PASSIVE_MARGIN = 2.0
# Of what else drives a slip. Elements that drive it by more are punching their heads in.
_MOST_DRIVE = 0.25


class Facing:
    def __init__(self, geometry: Geometry) -> None:
        ends, gaps = face_first(geometry)
        heads = ends[:, 0]
        apart = np.linalg.norm(heads[:, None] - heads, axis=-1)
        spacing = np.where(apart > 1e3 * geometry.tolerance, apart, np.inf).min(axis=1)
        faced = (spacing <= WIDEST_SPACING) & (gaps < spacing / 2)
        self._heads, self._reach = heads[faced], 2 * spacing[faced]
        neighbours = np.where(apart <= 2 * spacing[:, None], heads[:, 1], heads[:, 1:])
        self._lowest = neighbours.min(axis=1)[faced, None] - _OVERLAP
        self._highest = neighbours.max(axis=1)[faced, None] + _OVERLAP
        self._geometry = geometry
        self._tails = ends[faced, 1]
        self._elements = [item for item, is_faced in zip(geometry.section.reinforcement, faced) if is_faced]
        given_heads = np.array([item.head for item in geometry.section.reinforcement]) - geometry.origin
        self._is_head_first = (heads == given_heads).all(axis=1)[faced]

    def holds(self, slices: Slices) -> np.ndarray:
        held = self._sloughs(slices)
        return held | self._is_tied_back(slices) if self._geometry.section.tension_crack else held

    def _sloughs(self, slices: Slices) -> np.ndarray:
        """Which slips cross no reinforcement, and end on the facing within two spacings of one head."""
        x, z = slices.surfaces.x[[0, -1], None], slices.surfaces.z[[0, -1], None]
        distance = np.hypot(x - self._heads[:, :1], z - self._heads[:, 1:]).max(axis=0)
        is_faced = (z.min(axis=0) >= self._lowest) & (z.max(axis=0) <= self._highest)
        return (is_faced & (distance <= self._reach[:, None])).any(axis=0) & ~slices.is_reinforced

    def _is_tied_back(self, slices: Slices) -> np.ndarray:
        x, foot = slices.surfaces.x[-1], slices.surfaces.z[-1]
        run, rise = (self._tails - self._heads).T[..., None]
        length, toward_tail = np.hypot(run, rise), run * slices.surfaces.direction > 0
        share = (x - self._heads[:, :1]) / np.where(toward_tail, run, 1)
        level = self._heads[:, 1:] + share * rise
        # A crack may lie in the face itself, a hair in front of the heads.
        crosses = toward_tail & (share > -1e-3) & (level > foot) & (level < self._geometry.ground_at(x))
        pull, behind = np.zeros_like(share), length * (1 - share).clip(0, 1)
        for i, (element, is_head_first) in enumerate(zip(self._elements, self._is_head_first)):
            to_head, to_tail = (length[i] - behind[i], behind[i])[:: 1 if is_head_first else -1]
            pull[i] = capacity(element, to_head, to_tail, is_head_first) / (
                _PASSIVE_MARGIN if element.passive else 1
            )
        pull = pull * np.abs(run) / length
        drive = (np.maximum(slices.vertical * slices.slope, 0) + slices.horizontal).sum(axis=0)
        return crosses.any(axis=0) & ((pull * crosses).sum(axis=0) > np.maximum(drive, 0))


def is_punched(slices: Slices) -> np.ndarray:
    drive = ((slices.vertical * slices.slope + slices.horizontal) / slices.secant).sum(axis=0)
    return -slices.active_pull > _MOST_DRIVE * np.maximum(drive + slices.active_pull, 0)


def face_first(geometry: Geometry) -> tuple[np.ndarray, np.ndarray]:
    """Each element's ends, and how far the first is from the ground. A layer of a fill has no true head."""
    ends = np.array([(item.head, item.tail) for item in geometry.section.reinforcement]) - geometry.origin
    gaps = nearest_ground(geometry, ends)[0]
    return np.where((gaps[:, 1] < gaps[:, 0])[:, None, None], ends[:, ::-1], ends), gaps.min(axis=1)


def nearest_ground(geometry: Geometry, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """How far each point is from the ground, and the distance along the ground to the nearest place."""
    run, rise = np.diff(geometry.x), np.diff(geometry.ground)
    x, z = points[..., :1] - geometry.x[:-1], points[..., 1:] - geometry.ground[:-1]
    share = ((x * run + z * rise) / (run * run + rise * rise + 1e-300)).clip(0, 1)
    gaps, along = np.hypot(x - share * run, z - share * rise), geometry.distance[:-1] + share * np.hypot(run, rise)
    return gaps.min(axis=-1), np.take_along_axis(along, gaps.argmin(axis=-1)[..., None], axis=-1)[..., 0]
