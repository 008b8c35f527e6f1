"""The global search for the critical slip of any shape.

It starts from the critical circles, and from circles that run along the bottom of each layer in turn, which
finds a weak seam however thin it is. Each start becomes a polyline whose vertices are moved downhill in the
factor, and whose segments are halved as it settles.
"""

from __future__ import annotations

import numpy as np

from ...model.geometry import NO_FLOOR, Geometry
from ...model.piecewise import Piecewise
from ..equilibrium.janbu import janbu_corrected
from .circle_search import search_circles
from .descent import Starts, descend, halved, sink_into_the_ground
from .problem import Found, Problem
from .trial_circles import Planes
from .trial_polylines import Kinds, Polylines

# Share of the final slices; rounds; first step over the slip's length; how many starts each side takes into
# the stage, and how far over its best they may be.
_STAGES = ((0.4, 14, 0.04, 0, 0), (0.6, 14, 0.012, 3, 1.15), (1.0, 10, 0.004, 2, 1.02))
_FIRST_SEGMENTS = 5
_STARTS_PER_FLOOR = 2
# Of the section's width. A slip rides this far over a boundary, so that rounding leaves it in its layer.
_CLEARANCE = 1e-5


def search_polylines(problem: Problem, circles: list[list[Found]]) -> list[list[Found]]:
    """For each side, its low slips, lowest first. `circles` are the circular search's, and stay among them."""
    floors = layer_floors(problem.geometry)
    polylines = Polylines(problem, floors)
    starts = polyline_starts(polylines, floors, circles, _FIRST_SEGMENTS)
    found = [list(items) for items in circles]
    if starts is None:
        return found
    options = problem.options
    for stage, (share, rounds, step, count, ratio) in enumerate(_STAGES):
        if stage:
            starts.shape = halved(polylines, starts)
            starts = starts.best(round(count * options.effort**0.25), ratio)
        if not len(starts.fs):
            break
        slices = round(options.slices * share)
        sink_into_the_ground(polylines, starts, slices)
        descend(polylines, starts, slices, round(rounds * options.effort**0.5), step)
        # Every stage's slips are kept, in case a finer one cannot be solved.
        final_fs = polylines.factors(starts.shape, starts.kinds, options.slices)
        surfaces = polylines.surfaces(polylines.vertices(starts.shape, starts.kinds), starts.kinds, options.slices)
        for index in np.nonzero(np.isfinite(final_fs))[0]:
            found[starts.kinds.side[index]].append(Found(final_fs[index], surfaces.pick([index])))
    return [sorted(items, key=lambda item: item.fs) for items in found]


def layer_floors(geometry: Geometry) -> list[Piecewise]:
    """The bedrock, then the bottom of each layer that lies on other soil."""
    under = enumerate(geometry.section.layers[1:])
    on_soil = [index for index, layer in under if not layer.material.is_bedrock and geometry.presence[index].any()]
    return [_rock(geometry), *(bottom_of(geometry, index) for index in on_soil)]


def bottom_of(geometry: Geometry, index: int) -> Piecewise:
    bottom = np.minimum(geometry.tops[index + 1] + _CLEARANCE * geometry.section.width, geometry.ground)
    return Piecewise.through(geometry.breakpoints, bottom).higher(_rock(geometry))


def _rock(geometry: Geometry) -> Piecewise:
    return geometry.floor or Piecewise.through(geometry.breakpoints, np.full_like(geometry.x, NO_FLOOR))


def polyline_starts(
    polylines: Polylines, floors: list[Piecewise], circles: list[list[Found]], segments: int
) -> Starts | None:
    problem = polylines.problem
    # Janbu's method is quick, solves every surface, and ranks them well enough for a start.
    scout = problem.with_solver(janbu_corrected)
    seeds = [(0, circles), *((index, search_circles(scout, floor)) for index, floor in enumerate(floors))]
    seeds.append((0, [items[:1] for items in search_circles(scout, floors[0], Planes)]))
    chosen = [
        (floor, side, item.surface)
        for floor, by_side in seeds
        for side, items in enumerate(by_side)
        for item in items[:_STARTS_PER_FLOOR]
    ]
    if not chosen:
        return None
    geometry = problem.geometry
    shape = np.stack([polylines.shape_of(surface, segments) for _, _, surface in chosen], axis=-1)
    head_cover = np.array([geometry.ground_at(item.x[-1, 0]) - item.z[-1, 0] for _, _, item in chosen])
    floor, side = np.array([item[:2] for item in chosen]).T
    kinds = Kinds(side, head_cover > 1e3 * geometry.tolerance, floor)
    return Starts(shape, kinds, np.zeros(len(chosen)))
