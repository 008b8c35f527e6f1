"""More searches of a section with reinforcement or piles, which make the factor jump.

The factor has sharp valleys along the circles that just clear the tails and tips, and along those that leave
the face just above a head. The general search may pass over them.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from ...model.crack import crack_depths
from ...model.limits import MAX_VERTICES
from .circle_search import search_circles
from .facing import face_first, nearest_ground
from .problem import Found, Problem
from .trial_circles import Chords, Circles

# Slices are chords, which cut inside their arc.
_CLEARANCE = 0.03
_HEADS, _SAGS, _SCREEN_SLICES, _REFINED = 10, np.array([0, 0.12, 0.3, 0.55]), 14, 4


def with_slips_round_supports(problem: Problem, by_side: list[list[Found]]) -> list[list[Found]]:
    floor = problem.geometry.floor
    by_side = [own + more for own, more in zip(by_side, search_circles(problem, floor, _PastTails))]
    cracks = (False, True) if crack_depths(problem.geometry).any() else (False,)
    for cracked in cracks if problem.geometry.section.reinforcement else ():
        for found in _from_faces(Circles(problem, cracked, floor)):
            by_side[int(problem.side_index(*found.surface.x[[0, -1]])[0])].append(found)
    return [sorted(side, key=lambda found: found.fs) for side in by_side]


class _PastTails(Circles):
    @cached_property
    def _tails(self) -> np.ndarray:
        geometry = self.problem.geometry
        tips = np.reshape([(pile.x, pile.tip) for pile in geometry.section.piles], (-1, 2)) - geometry.origin
        return np.vstack([face_first(geometry)[0][:, 1], tips]) if geometry.section.reinforcement else tips

    def chords(self, toe_distance: np.ndarray, head_distance: np.ndarray, vertices: int) -> Chords:
        chords, tails = super().chords(toe_distance, head_distance, vertices), self._tails
        run, rise = chords.head - chords.toe
        across, z = (tails[:, :1] - chords.toe[0]) * np.sign(run), tails[:, 1:] - _CLEARANCE - chords.toe[1]
        run = np.abs(run)
        # The tangent of half the angle of the arc through each tail.
        tangent = (across * rise - z * run) / np.maximum(across * (run - across) + z * (rise - z), 1e-9)
        tangent = np.where((across > 0) & (across < run), tangent, 0).max(axis=0, initial=0)
        bulge = tangent / (1 + np.sqrt(1 + tangent * tangent))
        allowed = (bulge >= chords.least) & (bulge <= chords.most)
        return chords._replace(least=bulge, most=np.where(allowed, bulge, -1), touching=chords.touching[:0])

    def factors(self, chords: Chords, sag: np.ndarray, slices: int, wanted: np.ndarray) -> np.ndarray:
        # Every sag is the same arc here, so one will do.
        return super().factors(chords, sag, slices, wanted & (np.arange(len(sag)) == 0)[:, None])


def _from_faces(circles: Circles) -> Iterator[Found]:
    """Each toe stays just above its element, while the head and the sag close in on the lowest factor."""
    geometry, slices = circles.problem.geometry, circles.problem.options.slices
    ends = face_first(geometry)[0]
    toe = nearest_ground(geometry, ends[:, 0] + (0, _CLEARANCE))[1].repeat(_HEADS)
    reach = np.outer(ends[:, 1, 0] - ends[:, 0, 0], np.geomspace(0.15, 4, _HEADS)).ravel()
    head = np.interp(ends[:, 0, 0].repeat(_HEADS) + reach, geometry.x, geometry.distance)
    sag = _SAGS[:, None].repeat(len(toe), axis=1)
    fs = circles.factors(circles.chords(toe, head, _SCREEN_SLICES), sag, _SCREEN_SLICES, sag >= 0)
    best = fs.min(axis=0).reshape(-1, _HEADS).argmin(axis=1) + _HEADS * np.arange(len(ends))
    best = best[np.argsort(fs.min(axis=0)[best])[:_REFINED]]
    toe, head, sag, step = toe[best], head[best], _SAGS[fs.argmin(axis=0)[best]], 0.15 * np.abs(reach[best])
    stencil, own = np.linspace(-1, 1, 5)[:, None], np.arange(len(toe))
    for scale in (1, 0.35, 0.12):
        heads = (head + stencil * step * scale).clip(0, geometry.distance[-1]).ravel()
        sags = np.tile((sag + stencil * 0.13 * scale).clip(0, 1), len(stencil))
        chords = circles.chords(np.tile(toe, len(stencil)), heads, MAX_VERTICES)
        fs = circles.factors(chords, sags, slices, sags >= 0).reshape(-1, len(toe))
        at = fs.argmin(axis=0) * len(toe) + own
        pair = at % len(heads)
        head, sag = heads[pair], sags.ravel()[at]
    for i in np.flatnonzero(np.isfinite(fs.min(axis=0))):
        bulge = chords.bulge(sags).ravel()[at[[i]]]
        yield Found(float(fs[:, i].min()), circles.surfaces(chords, pair[[i]], bulge, slices))
