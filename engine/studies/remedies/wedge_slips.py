"""The wedge that slides out under a wall, or through it, which a search of circles passes over.

It runs level under the grids, and rises behind them to the ground. Where it starts under the ground in front, it
pushes up a passive wedge. The lowest of many such shapes are then moved downhill in Spencer's factor.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...methods.equilibrium.morgenstern_price import spencer
from ...methods.search.descent import Starts, descend
from ...methods.search.facing import nearest_ground
from ...methods.search.problem import ANYWHERE, Problem
from ...methods.search.trial_polylines import Kinds, Polylines
from ...model.crack import crack_depths
from ...model.geometry import Geometry
from ...model.load_cases import LoadCase
from ...model.result import Options, Result
from ...model.section import Section
from .lines import Line, facing, level_at, meeting
from .wall_geometry import Wall

# Degrees from the horizontal.
_PASSIVE, _ACTIVE = (15, 30), (35, 47, 60)
# Under the base, as shares of the wall's height.
_DEPTHS = (0.01, 0.12, 0.3)
_CLEARANCE = 0.02
_SLICES, _ROUNDS, _FIRST_STEP = 20, 8, 0.04


def lowest_wedge(built: Section, wall: Wall, case: LoadCase, options: Options) -> Result:
    """With traffic or without it. It has no factor where Spencer's method solves no wedge."""
    loaded = case.apply(built)
    sections = dict.fromkeys((loaded, loaded.without_variable_loads()))
    fs = min(_lowest(Problem(section, spencer, replace(options, by_side=False)), wall) for section in sections)
    return Result("spencer", fs=fs if math.isfinite(fs) else None)


def _lowest(problem: Problem, wall: Wall) -> float:
    geometry = problem.geometry
    polylines = Polylines(problem)
    is_under, corners = map(np.array, zip(*_wedges(wall, geometry)))
    points = corners * (wall.site.sign, 1) - geometry.origin
    points[:, [0, -1], 0] = nearest_ground(geometry, points[:, [0, -1]])[1]
    zeros = np.zeros(len(points), dtype=np.intp)
    kinds = Kinds(zeros + ANYWHERE, np.full(len(points), geometry.section.tension_crack is not None), zeros)
    fs = polylines.factors(points.T, kinds, _SLICES)
    # The lowest under the wall, and the lowest through it.
    families = (np.flatnonzero(family & np.isfinite(fs)) for family in (is_under, ~is_under))
    chosen = np.array([family[fs[family].argmin()] for family in families if len(family)], dtype=np.intp)
    if not len(chosen):
        return math.inf
    starts = Starts(points[chosen].T, kinds.pick(chosen), fs[chosen])
    descend(polylines, starts, _SLICES, _ROUNDS, _FIRST_STEP)
    fine = polylines.factors(starts.shape, starts.kinds, problem.options.slices)
    # A shape that only the coarser slices can solve still counts.
    return float(np.where(np.isfinite(fine), fine, starts.fs).min())


def _wedges(wall: Wall, geometry: Geometry) -> Iterator[tuple[bool, np.ndarray]]:
    """Whether each passes under the wall, and its five corners from the toe, on the site's axis."""
    ground = facing(np.array(geometry.section.ground), wall.site.sign)
    cracked = np.column_stack([geometry.x, geometry.ground - crack_depths(geometry)]) + geometry.origin
    cracked = facing(cracked, wall.site.sign)

    def rising(line: Line, u: float, z: float, angle: float) -> tuple[float, float]:
        end = meeting(line, u, z, math.tan(math.radians(angle)))
        end = float(line[-1, 0]) if end is None else end
        return end, float(level_at(line, end))

    def back(u: float, z: float, angle: float) -> list[tuple[float, float]]:
        # A wedge ends at the foot of any tension crack, which may be just behind the grids.
        end = rising(cracked, u, z, angle)[0] if level_at(cracked, u) > z else u
        end = min(max(end, u + 0.2), float(ground[-1, 0]))
        middle = (u + end) / 2, (z + level_at(cracked, end)) / 2
        return [(u, z), middle, (end, float(level_at(ground, end)))]

    lowest = wall.tiers[0]
    for depth, passive, active, share in itertools.product(_DEPTHS, _PASSIVE, _ACTIVE, (0.6, 1.01)):
        z = lowest.base - depth * wall.height
        u, level = rising(facing(ground, -1), 0.01 - lowest.face, z, passive)
        yield (
            True,
            np.array([(-u, level), (lowest.face, z), *back(lowest.face + share * lowest.length, z, active)]),
        )
    for tier in wall.tiers:
        foot = max(tier.base, wall.outfall)
        levels = [foot, *sorted(grid.level for grid in tier.grids if grid.level > foot)][:3]
        # From just over one grid to just under the next, so that neither holds it.
        for (low, high), active, share in itertools.product(zip(levels, levels[1:]), _ACTIVE, (0.5, 1.02)):
            u, z = tier.face + share * tier.length, high - _CLEARANCE
            toe = (tier.face, low + _CLEARANCE)
            yield False, np.array([toe, ((tier.face + u) / 2, (toe[1] + z) / 2), *back(u, z, active)])
