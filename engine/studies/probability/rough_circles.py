"""Rough circles, found with each soil in turn made weak.

They count for nothing themselves, but show where a slip that is not yet known could be the lowest.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...methods.equilibrium.bishop import bishop
from ...methods.equilibrium.janbu import janbu_corrected
from ...methods.equilibrium.surfaces import Surfaces
from ...methods.search.circle_search import search_circles
from ...methods.search.problem import Problem
from ...model.result import CIRCULAR
from ...model.scatter import STRENGTH_SCATTER
from .inputs import WATER, Varied
from .known_slips import KnownSlips
from .response import Response

_SLICES, _PER_SEARCH = 16, 2
_ONE_ROUND = ((1, 0.5, 12, 1.4),)
# Of a circle's length.
_ALIKE = 0.04


def rough_circles(known: KnownSlips) -> Response | None:
    options, found = replace(known.options, slices=_SLICES), []
    is_circular = options.search == CIRCULAR
    solver = bishop if is_circular else janbu_corrected
    for soil, scores in _weak_states(known.varied):
        options.stop_if_cancelled()
        problem = Problem(known.varied.at(known.varied.values(scores)), solver, options)
        for floor in problem.floors[: 1 if is_circular else None]:
            if floor.layer is None or soil in (None, problem.geometry.materials[floor.layer].name):
                for side in search_circles(problem, floor.level, stages=_ONE_ROUND):
                    found += [item.surface for item in side[:_PER_SEARCH]]
    if not found:
        return None
    x, z, circle = (np.hstack([getattr(item, name) for item in found]) for name in ("x", "z", "circle"))
    on_floor = np.hstack([np.zeros((_SLICES, 1), bool) if s.on_floor is None else s.on_floor for s in found])
    distinct = np.sort(np.unique(np.vstack([x, z]), axis=1, return_index=True)[1])
    return Response(known.cutter(), Surfaces(x, z, circle, on_floor).pick(distinct), solver)


def alike(circles: Surfaces) -> np.ndarray:
    """For each pair, whether they would refine to one slip."""
    x, z = circles.x, circles.z
    apart = np.hypot(x[:, :, None] - x[:, None], z[:, :, None] - z[:, None]).mean(axis=0)
    return np.asarray(apart < _ALIKE * np.hypot(x[-1] - x[0], z[-1] - z[0]))


def _weak_states(varied: Varied) -> Iterator[tuple[str | None, np.ndarray]]:
    """As scores: weak all round, in each soil, in cohesion, in friction, and wet. The rest is a little strong.

    With each goes the soil whose base a slip might then follow: None for any, and "" for none.
    """
    keys, names = np.array([(item.key, item.material) for item in varied.inputs]).T
    is_strength, is_wetness = np.isin(keys, STRENGTH_SCATTER), np.isin(keys, (WATER, "ru"))
    adverse = np.where(is_strength, -1.0, np.where(is_wetness, 1.0, 0.0))
    groups = [(name, names == name) for name in dict.fromkeys(names.tolist()) if name]
    groups += [("", is_strength & (keys != "friction_angle")), ("", keys == "friction_angle"), ("", is_wetness)]
    yield None, adverse
    rest, seen = np.where(is_wetness, 1.2, -0.7), set()
    for name, group in groups:
        scores = adverse * np.where(group, 2.3, rest)
        if (adverse * group).any() and tuple(scores) not in seen:
            seen.add(tuple(scores))
            yield name, scores
