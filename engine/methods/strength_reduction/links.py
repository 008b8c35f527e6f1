"""Forces between points of the mesh: the pull of reinforcement, the shear in piles, and contact across a crack.

Each lies between zero and a limit, and takes whatever value equilibrium needs. An element of reinforcement is
cut into one link for each triangle that it crosses. Its limit there is the pull that a method of slices would
allow, so the soil beside it must also be strong enough to hand it that pull. A row of piles is cut likewise, and
each link resists the ground over it in moving downhill past the ground under it.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ...fields.elements import Elements
from ...fields.mesh import Mesh
from ...fields.sampling import locate, sampler
from ...fields.seepage import flow_of
from ...model.geometry import Geometry
from ...model.section import Reinforcement
from ..equilibrium.reinforcement import capacity
from ..equilibrium.side_water import crack_level
from ..equilibrium.slicer import Slicer
from ..search.facing import face_first
from .facing import faced

# As shares of the section's width: how far to one side of a crack a point on its wall is looked for, and the
# shortest link.
_ASIDE, _SHORTEST = 1e-7, 1e-5
# The walls of a crack bear on each other with at most this many times the greatest overburden.
_FIRMEST_CONTACT = 4.0
_GAUSS = 0.5 + np.array([-0.5, 0.5]) / 3**0.5


class _Group(NamedTuple):
    start: np.ndarray
    end: np.ndarray
    # A link's force resists the movement of its end, beside its start, in this direction.
    direction: np.ndarray
    limit: np.ndarray
    is_passive: np.ndarray
    # A force that acts besides, whatever the movement.
    known: np.ndarray


class Links(NamedTuple):
    # A sparse matrix from the unknowns to the movement that each link resists.
    stretch: Any
    limit: np.ndarray
    is_passive: np.ndarray
    known: np.ndarray


def links_of(elements: Elements, geometry: Geometry, overburden: np.ndarray) -> Links | None:
    from scipy.sparse import diags

    mesh = elements.mesh
    groups = [*_bars(mesh, geometry), *_piles(mesh, geometry), *_contacts(mesh, geometry, float(overburden.max()))]
    if not sum(len(group.limit) for group in groups):
        return None
    start, end, direction, limit, is_passive, known = map(np.concatenate, zip(*groups))
    apart = sampler(elements.mesh, *locate(elements.mesh, end)) - sampler(
        elements.mesh, *locate(elements.mesh, start)
    )
    stretch = sum(diags(direction[:, axis]) @ apart @ elements.along(axis) for axis in (0, 1))
    # No pull could exceed the weight of all the ground by much, and a huge limit would slow the solution.
    return Links(stretch, np.minimum(limit, overburden.max() * geometry.x[-1]), is_passive, known)


def _bars(mesh: Mesh, geometry: Geometry) -> Iterator[_Group]:
    if not geometry.section.reinforcement:
        return
    ends, gaps = face_first(geometry)
    for element, (outer, inner), is_faced in zip(geometry.section.reinforcement, ends, faced(ends[:, 0], gaps)):
        length = float(np.linalg.norm(inner - outer))
        axis, cuts = (inner - outer) / length, _cuts(mesh, outer, inner)
        middles = (cuts[:-1] + cuts[1:]) / 2
        is_head_first = bool(np.allclose(outer + geometry.origin, element.head, rtol=0, atol=1e-6 * length))
        limit = _limits(element, middles if is_head_first else length - middles, length, is_head_first, is_faced)
        kept = (locate(mesh, outer + middles[:, None] * axis)[1].min(axis=1) > -1e-6) & (limit > 0)
        start, end = (outer + along[kept, None] * axis for along in (cuts[:-1], cuts[1:]))
        count = len(start)
        yield _Group(
            start, end, np.tile(axis, (count, 1)), limit[kept], np.full(count, element.passive), np.zeros(count)
        )


def _piles(mesh: Mesh, geometry: Geometry) -> Iterator[_Group]:
    """Links that acted both ways would also resist the turning of a mass that carries the whole row away."""
    if not geometry.section.piles:
        return
    for pile, row in zip(geometry.section.piles, Slicer(geometry).piles):
        x, tip = geometry.on_top(pile.x), pile.tip - geometry.origin[1]
        head = float(mesh.outline.tops_at(np.array(x))[0])
        if head <= tip:
            continue
        # The lowest piece is left out, since a slip that touches the tip passes under it.
        levels = tip + _cuts(mesh, np.array([x, tip]), np.array([x, head]))[1:]
        points = np.column_stack([np.full_like(levels, x), levels])
        middles = (points[:-1] + points[1:]) / 2
        limit = row.force_at(middles[:, 1])
        kept = (locate(mesh, middles)[1].min(axis=1) > -1e-6) & (limit > 0)
        count = int(kept.sum())
        downhill = np.tile([_downhill(geometry, x, head - tip), 0.0], (count, 1))
        is_passive = np.full(count, pile.passive)
        yield _Group(points[:-1][kept], points[1:][kept], downhill, limit[kept], is_passive, np.zeros(count))


def _downhill(geometry: Geometry, x: float, length: float) -> float:
    """−1 or 1, from the ground within a pile's length of it or, if that is level, the nearest that is not."""
    reach = length * np.geomspace(1, max(geometry.x[-1] / length, 1), 8)[:, None] * np.linspace(0.1, 1, 10)
    falls = (geometry.ground_at(x - reach) - geometry.ground_at(x + reach)).mean(axis=1)
    return float(np.copysign(1, falls[(np.abs(falls) > 0.02 * length).argmax()]))


def _limits(
    element: Reinforcement, to_head: np.ndarray, length: float, is_head_first: bool, is_faced: bool
) -> np.ndarray:
    """The end at the face is held by the facing. A buried one pulls out as the other does."""
    holding = (is_head_first,) if is_faced else (True, False)
    return np.min([capacity(element, to_head, length - to_head, tail_holds) for tail_holds in holding], axis=0)


def _cuts(mesh: Mesh, start: np.ndarray, end: np.ndarray) -> np.ndarray:
    """The distances along a line at which it meets the triangles' edges, and its two ends."""
    length, width = float(np.linalg.norm(end - start)), mesh.outline.x[-1]
    axis, relative = (end - start) / length, mesh.points[mesh.edges[0]] - start
    along, aside = relative @ axis, relative @ [-axis[1], axis[0]]
    meets = (aside.min(axis=1) <= 0) & (aside.max(axis=1) >= 0) & (aside[:, 0] != aside[:, 1])
    along, aside = along[meets], aside[meets]
    cuts = along[:, 0] + (along[:, 1] - along[:, 0]) * aside[:, 0] / (aside[:, 0] - aside[:, 1])
    cuts = np.sort([0, length, *cuts.clip(0, length)])
    cuts = cuts[np.append(True, np.diff(cuts) > _SHORTEST * width)]
    crack = mesh.outline.crack
    if crack and axis[0]:
        # A cut on the crack belongs to neither wall, so it becomes one on each.
        on_crack = np.abs(start[0] + cuts * axis[0] - crack.x) < _ASIDE * width
        step = 2 * _ASIDE * width / abs(axis[0])
        cuts = np.sort([*cuts[~on_crack], *(cuts[on_crack] - step), *(cuts[on_crack] + step)])
    return cuts


def _contacts(mesh: Mesh, geometry: Geometry, overburden: float) -> Iterator[_Group]:
    """The walls are smooth, and water presses them apart."""
    crack = mesh.outline.crack
    if crack is None:
        return
    levels = np.unique(mesh.points[mesh.points[:, 0] == crack.x, 1].clip(crack.foot, crack.top))
    z, height = (levels[:-1, None] + np.outer(np.diff(levels), _GAUSS)).ravel(), np.repeat(np.diff(levels) / 2, 2)
    flow = flow_of(geometry.section)
    wet = flow.saturating(geometry) if flow else geometry
    level = crack_level(wet, np.array(crack.x), np.array(crack.foot), np.array(crack.top))
    water = geometry.section.water.unit_weight * np.maximum(level - z, 0) * height
    left, right = (
        np.column_stack([np.full_like(z, crack.x + side * _ASIDE * geometry.x[-1]), z]) for side in (-1, 1)
    )
    closing = np.tile([-1.0, 0.0], (len(z), 1))
    yield _Group(left, right, closing, _FIRMEST_CONTACT * overburden * height, np.zeros(len(z), dtype=bool), water)
