"""A vertical crack as a slit in a mesh."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from .mesh import Mesh
from .outline import Crack, Outline

# As a share of its depth: a crack moves this far to meet a vertex or a layer, since a sliver cannot be meshed.
_SNAP = 0.03


def with_crack(outline: Outline, x: float, depth: float) -> Outline:
    """Its lines gain a vertex there. A crack at an end of the section, or in the air, is left out."""
    nearest = float(outline.x[np.abs(outline.x - x).argmin()])
    x = nearest if abs(nearest - x) < _SNAP * depth else x
    if not outline.x[0] < x < outline.x[-1]:
        return outline
    if x != nearest:
        place = int(outline.x.searchsorted(x))
        tops = np.insert(outline.tops, place, outline.tops_at(np.array([x]))[:, 0], axis=1)
        outline = outline.redrawn(np.insert(outline.x, place, x), tops)
    levels = outline.tops[:, outline.x == x]
    foot = levels[0].max() - depth
    boundary = levels.flat[np.abs(levels - foot).argmin()]
    foot = boundary if abs(boundary - foot) < _SNAP * depth else foot
    cracked = outline.redrawn(outline.x, outline.tops)
    cracked.crack = Crack(x, float(foot), float(levels[0].min())) if foot < levels[0].min() else None
    return cracked


def slit(mesh: Mesh) -> Mesh:
    """The triangles to the right of its outline's crack get points of their own along it."""
    crack = mesh.outline.crack
    if crack is None:
        return mesh
    is_split = (mesh.points[:, 0] == crack.x) & (mesh.points[:, 1] > crack.foot)
    is_moved = is_split[mesh.triangles] & (mesh.corners[..., 0].mean(axis=1) > crack.x)[:, None]
    triangles = np.where(is_moved, (len(mesh.points) + np.cumsum(is_split) - 1)[mesh.triangles], mesh.triangles)
    doubled = replace(mesh, points=np.vstack([mesh.points, mesh.points[is_split]]), triangles=triangles)
    return doubled.part(np.ones(len(triangles), dtype=bool))
