"""Slips from which a search of any shape starts.

They are the low circles, circles that run along the base of each layer on stronger ground, which finds a seam
however thin it is, planes, and wedges between elements of reinforcement.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...model.piecewise import Piecewise
from ..equilibrium.janbu import janbu_corrected
from ..equilibrium.surfaces import Surfaces
from .between_elements import wedges_between_elements
from .circle_search import ROUGHLY, search_circles
from .descent import Starts
from .problem import Found, Problem
from .trial_circles import Planes
from .trial_polylines import Kinds, Polylines

_PER_FLOOR = 3
# A proposal is left out if its factor is this many times that of its side's lowest on the same floor.
_HOPELESS = 1.35
# Of the minimum depth.
_NEARLY = 0.5


class Proposal(NamedTuple):
    surface: Surfaces
    # Its place in `Problem.floors`.
    floor: int


def propose(problem: Problem, circles: Sequence[list[Found]] | None = None) -> list[Proposal]:
    """`circles` are those of each side over the bedrock, if they have been searched already."""
    # Janbu's method is quick, solves every surface, and ranks them well enough for a start.
    scout = problem.with_solver(janbu_corrected)
    count = round(_PER_FLOOR * problem.options.effort**0.5)
    proposals = []
    for index, floor in enumerate(problem.floors):
        by_side = circles if circles and not index else search_circles(scout, floor.level, stages=ROUGHLY)
        for found in by_side:
            proposals += [Proposal(item.surface, index) for item in _unlike(found)[:count]]
        if index and _is_nearly_deep_enough(problem, floor.level):
            shallower = scout.with_min_depth(_NEARLY * problem.min_depth.usual)
            by_side = search_circles(shallower, floor.level, stages=ROUGHLY)
            proposals += [Proposal(found[0].surface, 0) for found in by_side if found]
    if problem.geometry.section.reinforcement:
        proposals += [Proposal(item.surface, 0) for item in wedges_between_elements(scout)]
    planes = search_circles(scout, problem.floors[0].level, Planes, ROUGHLY[:0])
    return proposals + [Proposal(found[0].surface, 0) for found in planes if found]


def _is_nearly_deep_enough(problem: Problem, floor: Piecewise) -> bool:
    """A slip on a base that is a little too shallow counts once it dips through that base."""
    geometry = problem.geometry
    x = (geometry.x[1:] + geometry.x[:-1]) / 2
    cover, needed = geometry.ground_at(x) - floor(x), problem.min_depth.at(x)
    is_near = (cover > _NEARLY * problem.min_depth.usual) & (cover < needed)
    return bool(geometry.breakpoints.lengths[is_near].sum() > 8 * problem.min_depth.usual)


def _unlike(found: list[Found]) -> list[Found]:
    kept: list[Found] = []
    for item in found:
        ends = item.surface.x[[0, -1], 0]
        is_new = all(np.abs(ends - other.surface.x[[0, -1], 0]).sum() > 0.2 * np.ptp(ends) for other in kept)
        if is_new and item.fs < _HOPELESS * found[0].fs:
            kept.append(item)
    return kept


def as_starts(polylines: Polylines, proposals: Sequence[Proposal], links: int) -> Starts:
    problem, geometry = polylines.problem, polylines.problem.geometry
    shape = np.stack([polylines.shape_of(item.surface, links) for item in proposals], axis=-1)
    heads = np.array([(item.surface.x[-1, 0], item.surface.z[-1, 0]) for item in proposals]).T
    is_cracked = geometry.ground_at(heads[0]) - heads[1] > 1e3 * geometry.tolerance
    ends = shape[0, [0, -1]]
    kinds = Kinds(problem.scope_at(ends), is_cracked, np.array([item.floor for item in proposals]))
    return Starts(shape, kinds, np.zeros(len(proposals)))
