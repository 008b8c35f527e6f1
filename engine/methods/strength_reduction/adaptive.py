"""Collapse on finer and finer meshes. A coarse one is too strong, so each is refined where the last sheared."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...fields.crack import slit, with_crack
from ...fields.elements import Elements
from ...fields.loads import loads_on
from ...fields.mesh import Mesh
from ...fields.meshing import STRAY, sizes_for, triangulated
from ...fields.outline import Outline
from ...model.errors import InputError
from ...model.geometry import Geometry
from .body import Body
from .collapse import Collapse, find_collapse
from .facing import facing_cohesion
from .links import links_of
from .minimum_depth import Skin
from .yielding import Yielding

_FIRST_FINENESS = 0.5
_MESHES = 6
# How many triangles are cut in four at each refinement, and the share of the shear that they need not pass.
_FEWEST_MARKED, _MOST_MARKED = 80, 200
_SHEAR_SHARE = 0.85
# Refinement ends when F falls by less than this share. On a mesh with fewer triangles it can do so by chance.
_SETTLED = 0.003
_FEWEST_TRIANGLES = 1500
# Triangles along a slip that is known beforehand.
_ALONG_SLIP = 12


class Solved(NamedTuple):
    elements: Elements
    collapse: Collapse
    # The share by which F fell at the last refinement.
    last_fall: float

    @property
    def fs(self) -> float:
        """Without the cohesion lent to a skin."""
        return self.collapse.fs * (1 - self.collapse.lent)

    @property
    def shear(self) -> np.ndarray:
        """Of each triangle, times its area."""
        return self.collapse.shear.reshape(-1, 3).sum(axis=1)


def first_mesh(
    geometry: Geometry, slips: list[np.ndarray], effort: int, crack: tuple[float, float] | None
) -> Mesh:
    """The soil over the bedrock. It is finer along `slips`, so that a small mechanism is not passed over.

    `crack` is the x and the depth of a tension crack.
    """
    from scipy.spatial import cKDTree

    smallest, sizes = sizes_for(geometry, _FIRST_FINENESS * effort**0.5)
    outline = Outline(geometry, STRAY * smallest)
    mesh = slit(triangulated(with_crack(outline, *crack) if crack else outline, sizes))
    is_rock = np.array([material.is_bedrock for material in geometry.materials])
    x, z = mesh.corners.mean(axis=1).T
    tops = mesh.outline.tops_at(x)
    under_rock = (is_rock[:-1, None] & (tops[:-1] > np.maximum(tops[1:], z))).any(axis=0)
    mesh = mesh.part(~is_rock[mesh.layer] & ~under_rock)
    if not len(mesh.triangles):
        raise InputError("the section has no soil over its bedrock")
    for slip in slips:
        along = np.linspace(slip[:-1], slip[1:], 4).reshape(-1, 2)
        wanted = max(np.linalg.norm(slip[-1] - slip[0]) / _ALONG_SLIP, geometry.x[-1] / 500)
        while True:
            size = np.linalg.norm(mesh.sides, axis=2).max(axis=1)
            marked = (cKDTree(along).query(mesh.corners.mean(axis=1))[0] < size / 2) & (size > 2 * wanted)
            if not marked.any():
                break
            mesh = mesh.refined(marked)
    return mesh


def solve_adaptively(
    geometry: Geometry, mesh: Mesh, toward: float, skin: Skin, guess: float, effort: int, check: Callable[[], None]
) -> Solved:
    previous, first_guess = np.inf, guess
    for meshes_left in reversed(range(_MESHES)):
        elements = Elements(mesh)
        loads = loads_on(elements, geometry, toward)
        yielding = Yielding(elements, geometry, skin, facing_cohesion(geometry, elements.points, first_guess))
        body = Body(elements, yielding, loads, links_of(elements, geometry, loads.overburden), guess)
        collapse = find_collapse(body, guess, check)
        solved = Solved(elements, collapse, 0.0 if np.isinf(collapse.fs) else previous / collapse.fs - 1)
        is_settled = solved.last_fall < _SETTLED / effort and len(mesh.triangles) >= _FEWEST_TRIANGLES
        if is_settled or np.isinf(collapse.fs) or not meshes_left:
            break
        previous = guess = collapse.fs
        count = np.clip(len(most_sheared(solved.shear, _SHEAR_SHARE)), _FEWEST_MARKED, _MOST_MARKED * effort)
        mesh = mesh.refined(np.argsort(-solved.shear, kind="stable")[:count])
    return solved


def most_sheared(shear: np.ndarray, share: float) -> np.ndarray:
    """The fewest triangles that hold this share of the shear, greatest first."""
    order = np.argsort(-shear, kind="stable")
    return order[: np.searchsorted(np.cumsum(shear[order]), share * shear.sum()) + 1]
