"""Circular searches that, like the published ones, do not follow a thin seam on the bedrock."""

from __future__ import annotations

import numpy as np

from ...model.codes.search import THIN_SEAM
from ...model.geometry import Geometry
from ...model.piecewise import Piecewise
from ..equilibrium.surfaces import Surfaces
from .circle_search import search_circles
from .problem import Found, Problem

# A seam is thinner than this share of the ground over the bedrock.
_THIN = 0.05
# Agreeing with published searches is not worth a factor that is higher by more than this.
_MOST_HIDDEN = 1.1


def without_seam(problem: Problem, side: int, found: list[Found]) -> list[Found]:
    """Whole circles may still dip into the seam, and others may still run along its top."""
    geometry = problem.geometry
    seam = _seam_followed(geometry, found[0].surface) if found else None
    if seam is None:
        return found
    seam_top = Piecewise.through(geometry.breakpoints, geometry.tops[seam])
    others = [item for floor in (None, seam_top) for item in search_circles(problem, floor)[side]]
    best = min(others, key=lambda item: item.fs, default=found[0])
    if not 1.002 < best.fs / found[0].fs < _MOST_HIDDEN:
        return found
    name = geometry.materials[seam].name
    return [best._replace(findings=(THIN_SEAM(layer=name, fs=found[0].fs),))]


def _seam_followed(geometry: Geometry, surface: Surfaces) -> int | None:
    if geometry.floor is None:
        return None
    x, z = surface.x[1:-1, 0], surface.z[1:-1, 0]
    on_rock = z <= geometry.floor(x) + geometry.tolerance
    if not on_rock.any():
        return None
    cover = np.array([np.mean(np.interp(x, geometry.x, top)[on_rock] - z[on_rock]) for top in geometry.tops])
    soil = [not material.is_bedrock for material in geometry.materials]
    thin = np.nonzero((cover > geometry.tolerance) & (cover < _THIN * cover[0]) & soil)[0]
    return int(thin[0]) if len(thin) else None
