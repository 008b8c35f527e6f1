"""The infinite slope: a slab on a plane parallel to the ground, with no forces on its ends.

    F = (c + (γ z cos²β − u) tan φ) / (γ z sin β cos β)

The plane is the bottom of a layer that follows the ground or, in soil with no cohesion, lies at the minimum
depth. Cohesive soil with no such bottom has no critical depth, and the method does not suit it.
Under rain the plane may also lie within a layer, at the foot of the ground that has been wetted.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...model.codes.search import MIN_DEPTH_GOVERNS, SECTION_END
from ...model.errors import InputError
from ...model.result import NO_SLOPE, Options, Result
from ...model.section import Section
from ..equilibrium.slices import Slices
from ..equilibrium.solution import Solution
from ..equilibrium.surfaces import Surfaces
from ..search.outcome import searched_results
from ..search.problem import Found, Problem
from ..search.seeds import seed_pairs
from .culmann import rigid_block
from .uniform import compared_with_bishop, refuse_noncircular_search

# A slab is at least this many times as long as it is deep, and its depth varies by no more than this share.
_SLENDERNESS, _EVENNESS = 3, 0.2
_SLICES = 6
# In metres, under the shallowest plane: those that are tried for the front of the rain.
_FRONTS = np.geomspace(0.3, 15, 160) - 0.3
_UNSUITED = "no layer's bottom follows the slope, and the soil is cohesive: the infinite slope does not suit"


def slab(slices: Slices) -> Solution:
    horizontal = slices.horizontal.copy()
    # Water pushes equally on the slab's two ends.
    horizontal[-1] -= slices.crack_thrust
    return rigid_block(replace(slices, horizontal=horizontal))


def analyse_infinite_slope(section: Section, method: str, options: Options) -> tuple[Result, ...]:
    refuse_noncircular_search(options, method)
    if options.circle or options.polyline:
        raise InputError(f"{method} finds its own plane, and cannot solve a given surface")
    if section.reinforcement or section.loads or section.tension_crack:
        raise InputError(f"{method} does not suit a section with surcharges, reinforcement or a tension crack")
    if section.piles or section.line_loads or section.regions:
        raise InputError(f"{method} does not suit a section with piles, line loads or regions")
    problem = Problem(section, slab, options)
    if problem.geometry.pond_depth.any():
        raise InputError(f"{method} does not suit a section with ponded water")
    results = searched_results(problem, method, _lowest_slabs(problem))
    return compared_with_bishop(section, options, tuple(_as_slab(result) for result in results))


def _lowest_slabs(problem: Problem) -> list[list[Found]]:
    geometry, min_depth = problem.geometry, problem.min_depth.least
    # Every straight piece of ground, and spans of every length.
    pieces = np.array([geometry.distance[:-1], geometry.distance[1:]])
    spans = np.hstack([seed_pairs(geometry, 0, 1), pieces, pieces[::-1]])
    toe, head = np.interp(spans, geometry.distance, geometry.x)
    x = np.linspace(toe, head, _SLICES + 1)
    ground, length = geometry.ground_at(x), np.abs(spans[1] - spans[0])
    shallowest = np.maximum(min_depth, 1e-3 * length)
    planes = [
        ground - np.maximum(shallowest, problem.min_depth.usual),
        *(np.interp(x, geometry.x, top) for top in geometry.tops[1:]),
    ]
    found: list[list[Found]] = [[] for _ in problem.sides]
    for index, levels in enumerate(planes):
        z = np.linspace(levels[0], levels[-1], _SLICES + 1)
        depth = ground - z
        fits = (depth.min(axis=0) >= shallowest * 0.999) & (np.abs(head - toe) > 1e3 * geometry.tolerance)
        fits &= (length >= _SLENDERNESS * depth.max(axis=0)) & (np.ptp(depth, axis=0) < _EVENNESS * depth[0])
        if geometry.floor is not None:
            fits &= (levels >= geometry.floor(x) - geometry.tolerance).all(axis=0)
        if not fits.any():
            continue
        surfaces = Surfaces(x[:, fits], z[:, fits], on_floor=np.full((_SLICES, fits.sum()), index > 0))
        slices = problem.slicer.cut(surfaces)
        # The strength is that at the ends, where the plane lies on its boundary however the boundary bends.
        fs = problem.factors(surfaces)
        if index == 0:
            fs[(slices.cohesion.max(axis=0) > 1e-9) | (slices.curved is not None)] = np.inf
        side = problem.side_index(toe[fits], head[fits])
        for number, items in enumerate(found):
            # Of slabs with one factor, the longest is shown.
            ranked = np.where(side == number, fs * (1 - 1e-6 * length[fits] / length.max()), np.inf)
            if np.isfinite(ranked.min()):
                items.append(Found(fs[ranked.argmin()], surfaces.pick([int(ranked.argmin())])))
    if problem.geometry.section.water.wetting:
        for number, items in enumerate(found):
            # Without a plane in dry weather, the method does not suit.
            if items and (own := problem.side_index(toe, head) == number).any():
                least = np.maximum(shallowest[own], problem.min_depth.usual)
                items += _at_fronts(problem, x[:, own], ground[:, own], length[own], least)
    return [sorted(items, key=lambda item: item.fs) for items in found]


def _at_fronts(
    problem: Problem, x: np.ndarray, ground: np.ndarray, length: np.ndarray, least: np.ndarray
) -> list[Found]:
    """The lowest slab that is weaker than the one just under it, on the steepest spans that suit each depth."""
    chord = np.linspace(ground[0], ground[-1], _SLICES + 1)
    bulge, depth = ground - chord, least + _FRONTS[:, None]
    fits = (length >= _SLENDERNESS * (depth + bulge.max(axis=0))) & (np.ptp(bulge, axis=0) < _EVENNESS * depth)
    steepness = np.abs(ground[-1] - ground[0]) / np.maximum(length, 1e-9) + 1e-6 * length / length.max()
    spans = np.unique(np.where(fits, steepness, -1).argmax(axis=1))
    depth, fits = depth[:, spans] - bulge[:, spans].min(axis=0), fits[:, spans]
    x, z = np.tile(x[:, spans], len(_FRONTS)), np.tile(chord[:, spans], len(_FRONTS)) - depth.ravel()
    fits = fits.ravel() & (np.abs(x[-1] - x[0]) > 1e3 * problem.geometry.tolerance)
    if (floor := problem.geometry.floor) is not None:
        fits &= (z > floor(x)).all(axis=0)
    if not fits.any():
        return []
    fs = np.full(len(fits), np.inf)
    fs[fits] = problem.factors(Surfaces(x[:, fits], z[:, fits]))
    under = np.append(fs[len(spans) :], np.full(len(spans), np.inf))
    fs[~np.isfinite(under) | (fs > under - 1e-6)] = np.inf
    best = [int(fs.argmin())]
    return [Found(fs.min(), Surfaces(x[:, best], z[:, best]))] if np.isfinite(fs.min()) else []


def _as_slab(result: Result) -> Result:
    if result.slip is None:
        return result if result.status == NO_SLOPE else replace(result, status=_UNSUITED)
    points = result.slip.points
    toe_top = (points[0][0], points[0][1] + result.slip.crack_depth)
    # The slab has no ends, so findings about them do not apply.
    findings = tuple(
        item for item in result.findings if item.code not in (SECTION_END.name, MIN_DEPTH_GOVERNS.name)
    )
    return replace(
        result,
        slip=replace(result.slip, points=(toe_top, *points), crack_depth=0, behind_crest=0),
        findings=findings,
    )
