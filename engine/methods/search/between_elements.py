"""Wedges that slide out between two elements of reinforcement, so that neither holds them.

Each runs from the face just over one element to just under the tail of the next, and rises behind it.
No circle is like it, so a search of any shape would not reach it from one.
"""

from __future__ import annotations

import numpy as np

from .facing import face_first, nearest_ground
from .problem import ANYWHERE, Found, Problem
from .trial_polylines import Kinds, Polylines

_CLEARANCE = 0.03
# How far behind the tail the head lies, over the tail's depth.
_SETBACKS = np.array([0.45, 0.75, 1.2, 2.0])
_SLICES = 20


def wedges_between_elements(problem: Problem) -> list[Found]:
    """The lowest of each side."""
    geometry, polylines = problem.geometry, Polylines(problem)
    heads, tails = face_first(geometry)[0].transpose(1, 0, 2)
    gaps = np.linalg.norm(heads - heads[:, None], axis=-1)
    gaps[heads[:, 1] <= heads[:, 1, None]] = np.inf
    lower = np.flatnonzero(np.isfinite(gaps).any(axis=1)).repeat(len(_SETBACKS))
    if not len(lower):
        return []
    upper = gaps.argmin(axis=1)[lower]
    x, z = (tails[upper] - (0, _CLEARANCE)).T
    setback = np.resize(_SETBACKS, len(x)) * (geometry.ground_at(x) - z) * np.sign(x - heads[upper, 0])
    toe = nearest_ground(geometry, heads[lower] + (0, _CLEARANCE))[1]
    head = np.interp(x + setback, geometry.x, geometry.distance)
    shape, zeros = np.array([[toe, x, head], [z, z, z]]), np.zeros(len(x), dtype=np.intp)
    kinds = Kinds(zeros + ANYWHERE, np.full(len(x), geometry.section.tension_crack is not None), zeros)
    fs, side = polylines.factors(shape, kinds, _SLICES), problem.side_at(shape[0, [0, -1]])
    order = np.argsort(fs, kind="stable")[: np.isfinite(fs).sum()]
    lowest = order[np.unique(side[order], return_index=True)[1]]
    points = polylines.vertices(shape, kinds)
    return [Found(fs[i], polylines.surfaces(points[..., [i]], kinds.pick(i[None]), _SLICES)) for i in lowest]
