"""The `strength-reduction` method: finite elements, with c and tan φ divided by F until the slope collapses.

Plane strain; elastic, perfectly plastic ground with associated flow; six-node triangles; effective stress, with
given pore pressures. The definition of F is that of Griffiths and Lane (1999). collapse.py has the equations.

Reinforcement, piles and a tension crack enter as links.py says. The crack is a slit where the critical slip
meets it.

No shape of slip is assumed, so the section has one result, on the side where it collapses first.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...model.codes import strength_reduction as codes
from ...model.crack import crack_depths
from ...model.errors import InputError
from ...model.finding import Finding
from ...model.geometry import Geometry
from ...model.result import (
    NO_SLOPE,
    NO_SLOPE_FACTOR,
    NONCIRCULAR,
    SPENCER_FACTOR,
    THINNEST_COVER,
    Options,
    Result,
    Slip,
    critical,
)
from ...model.section import Section
from ..equilibrium.morgenstern_price import spencer
from ..search.analysis import analyse_slices
from .adaptive import Solved, first_mesh, solve_adaptively
from .collapse import NoEquilibriumError
from .line_loads import strip_findings, with_strips
from .mechanism import band_of, slip_under
from .minimum_depth import Skin, skins

# Shares of F that are worth a warning: its fall at the last refinement, and its excess over Spencer's.
_UNSETTLED = 0.02
_OVER_SPENCER = 0.05
# A mechanism's depth is known only roughly, so this share of the minimum counts as reaching it.
_DEEP_ENOUGH = 0.9
# A mechanism whose resistance is more a skin's than this says little about the real ground.
_MOST_LENT = 0.3
# As a share of the section's width.
_SLIVER = 1e-4


def analyse_strength_reduction(section: Section, method: str, options: Options) -> tuple[Result, ...]:
    if options.circle or options.polyline:
        raise InputError(f"{method} finds its own mechanism, and cannot solve a given surface")
    geometry = Geometry(with_strips(section))
    if geometry.is_sealed.any():
        raise InputError(f"{method} does not model a pond on ground with no pore pressure; use a method of slices")
    search = Options(options.min_depth, options.thin_cover, NONCIRCULAR, second_opinions=False)
    by_slices = critical(analyse_slices(section, "spencer", search, spencer, any_shape=True))
    if by_slices.slip and by_slices.slip.depth < options.min_depth and options.thin_cover:
        options = options.with_min_depth(THINNEST_COVER)
    if by_slices.status == NO_SLOPE and not section.is_loaded:
        return (Result(method, status=NO_SLOPE),)
    crack = _crack_of(geometry, by_slices.slip)
    found = _with_crack(geometry, method, options, by_slices, crack)
    # The elements may prefer a mechanism that the crack of Spencer's slip is no part of.
    other = _crack_of(geometry, found.slip)
    if other and other != crack and found.slip and not found.slip.crack_depth:
        found = critical((found, _with_crack(geometry, method, options, by_slices, other)))
    if found.slip:
        found = replace(found, findings=(*found.findings, *strip_findings(section, found.slip)))
    return (found,)


def _crack_of(geometry: Geometry, slip: Slip | None) -> tuple[float, float] | None:
    """The x and the depth of the section's crack, where this slip rises to it."""
    if slip is None or geometry.section.tension_crack is None:
        return None
    x, z = (np.array(slip.points) - geometry.origin).T
    if slip.crack_depth:
        return float(x[-1]), slip.crack_depth
    depths = np.interp(x, geometry.x, crack_depths(geometry))
    reached = np.nonzero((geometry.ground_at(x) - z >= depths) & (depths > _SLIVER * geometry.section.width))[0]
    return (float(x[reached[-1]]), float(depths[reached[-1]])) if len(reached) else None


def _with_crack(
    geometry: Geometry, method: str, options: Options, by_slices: Result, crack: tuple[float, float] | None
) -> Result:
    section = geometry.section
    known = [_line_to_mesh(geometry, by_slices.slip)] if by_slices.slip else []
    mesh, guess = first_mesh(geometry, known, options.effort, crack), max(by_slices.fs or 1.0, 0.3)

    def attempt(skin: Skin) -> Solved | str:
        try:
            # Which way is out of the slope is not known beforehand.
            both_ways = [
                solve_adaptively(geometry, mesh, toward, skin, guess, options.effort, options.stop_if_cancelled)
                for toward in ((-1, 1) if section.seismic.kh else (1,))
            ]
        except NoEquilibriumError as error:
            return str(error)
        return min(both_ways, key=lambda item: item.fs)

    solved = bare = attempt(Skin())
    if not _is_deep(geometry, bare, options.min_depth):
        held = map(attempt, skins(section, options.min_depth, guess))
        deep = next((item for item in held if _is_deep(geometry, item, options.min_depth)), bare)
        # The skin may also have held a slip that is deep enough to count. Spencer's search would show it.
        if isinstance(deep, Solved) and deep.fs <= (1 + _OVER_SPENCER) * (by_slices.fs or 0):
            solved = deep
    if isinstance(solved, str):
        return _no_factor(method, solved, by_slices)
    if np.isinf(solved.collapse.fs):
        # "No slope" is rated adequate, so it needs both methods to agree.
        if by_slices.fs and by_slices.fs < NO_SLOPE_FACTOR / 10:
            return _no_factor(method, "the finite elements found no mechanism", by_slices)
        return Result(method, status=NO_SLOPE)
    slip, ravelling = slip_under(geometry, solved), () if solved is bare else (_ravelling(bare, options),)
    extras = {SPENCER_FACTOR: by_slices.fs} if by_slices.fs else {}
    return Result(
        method,
        slip.side,
        solved.fs,
        slip=slip,
        findings=(*geometry.findings, *ravelling, *_cautions(geometry, options, solved, slip, by_slices)),
        extras={**extras, "elements": len(solved.shear)},
        band=band_of(geometry, solved),
        spencer_slip=by_slices.slip,
    )


def _line_to_mesh(geometry: Geometry, slip: Slip) -> np.ndarray:
    """In sand the lowest slip is a sliver of any size, and the whole of its face ravels alike."""
    points = np.array(slip.points) - geometry.origin
    if slip.depth > _SLIVER * geometry.section.width:
        return points
    first = np.searchsorted(geometry.x, points[:, 0].min(), "right") - 1
    x = geometry.x[max(first, 0) : np.searchsorted(geometry.x, points[:, 0].max()) + 1]
    x = np.linspace(x[0], x[-1], len(points))
    return np.column_stack([x, geometry.ground_at(x)])


def _is_deep(geometry: Geometry, solved: Solved | str, min_depth: float) -> bool:
    if isinstance(solved, str) or solved.collapse.lent > _MOST_LENT:
        return False
    return bool(np.isinf(solved.fs)) or slip_under(geometry, solved).depth >= _DEEP_ENOUGH * min_depth


def _ravelling(bare: Solved | str, options: Options) -> Finding:
    found = "It may not stand at all" if isinstance(bare, str) else f"Its factor is about {bare.fs:.2f}"
    return codes.RAVELLING_LEFT_OUT(min_depth=options.min_depth, outcome=found)


def _no_factor(method: str, reason: str, by_slices: Result) -> Result:
    hint = f" (Spencer's method finds {by_slices.fs:.2f})" if by_slices.fs else ""
    return Result(method, status=reason + hint)


def _cautions(
    geometry: Geometry, options: Options, solved: Solved, slip: Slip, by_slices: Result
) -> Iterator[Finding]:
    if by_slices.fs and solved.fs > (1 + _OVER_SPENCER) * by_slices.fs:
        yield codes.SPENCER_LOWER(fs=by_slices.fs)
    if solved.last_fall > _UNSETTLED:
        yield codes.MESH_UNSETTLED(fall=solved.last_fall)
    low, high = np.sort([slip.x_toe, slip.x_crest]) - geometry.origin[0]
    ends = np.array([low, high])[np.array([low, geometry.x[-1] - high]) < 0.01 * (high - low)]
    if geometry.floor is not None:
        ends = ends[geometry.ground_at(ends) - geometry.floor(ends) > 0.05 * slip.depth]
    if len(ends):
        yield codes.MECHANISM_AT_END()
    if slip.depth < _DEEP_ENOUGH * options.min_depth:
        yield codes.MECHANISM_SHALLOW(min_depth=options.min_depth)
    if (
        options.max_distance is not None
        and max(low + geometry.origin[0], -high - geometry.origin[0]) > options.max_distance
    ):
        yield codes.MECHANISM_FAR()
