"""Trial circles, named by their two ends and how deep they sag between the least and the most allowed.

The ends are distances along the ground. An arc stays in the ground from end to end, so a circle that meets
rough ground more than twice is as many separate trials. It reaches the minimum depth, and does not overhang.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...model.crack import crack_depths
from ...model.geometry import Geometry
from ...model.piecewise import Piecewise
from ..equilibrium.surfaces import Surfaces, arcs
from .problem import BATCH_SLICES, Problem, within

_FLATTEST = 1e-3
_NEVER = 1e6
# Slices are chords, a little shallower than their arc.
_DEPTH_MARGIN = 1.002
# Trials with under this share of the final slices are rough.
_ROUGH = 0.5
_EVEN_STEPS = (np.arange(1, 13) / 12)[:, None]


class Chords(NamedTuple):
    """Pairs of ends. Bulges are as in `arcs`; a pair with `least` over `most` has no allowed arc."""

    toe: np.ndarray
    head: np.ndarray
    least: np.ndarray
    most: np.ndarray
    # For each boundary between soils, the sag (0 to 1) at which the arc touches it, of shape (boundaries, pairs).
    touching: np.ndarray

    def bulge(self, sag: np.ndarray) -> np.ndarray:
        return self.least + (self.most - self.least) * sag


class Circles:
    """With `cracked`, heads lie at the foot of the tension crack. Without, arcs stay shallower than that.

    An arc that reaches `floor` runs along it. With no floor, arcs stay whole and clear of the bedrock.
    """

    def __init__(self, problem: Problem, cracked: bool, floor: Piecewise | None) -> None:
        self.problem = problem
        self._floor = floor
        self._floor_top = -np.inf if floor is None else floor.highest()
        self.cracked = cracked
        geometry = problem.geometry
        self._geometry = geometry
        self._crack = crack_depths(geometry)
        self._limited_by_crack = not cracked and bool(self._crack.any())
        soils = [i for i, material in enumerate(geometry.materials) if not material.is_bedrock]
        rock_top = [] if geometry.floor is None else [np.maximum(geometry.floor(geometry.x), -_NEVER)]
        # The depth to the floor, where it is anywhere too little for a slip to count.
        self._soil: Piecewise | None = None
        if deepest := floor or geometry.floor:
            self._soil = Piecewise.through(geometry.breakpoints, geometry.ground)
            self._soil.coefficients -= deepest.coefficients
            if (geometry.ground - deepest(geometry.x)).min() > problem.min_depth.usual + geometry.tolerance:
                self._soil = None
        # The ground, the boundaries between soils, the bedrock's top and the foot of a limiting crack.
        lines = [geometry.ground, *geometry.tops[soils[1:]], *rock_top]
        lines += [geometry.ground - self._crack] if self._limited_by_crack else []
        self._lines = Piecewise.through(geometry.breakpoints, np.array(lines))
        self._outcrops = outcrop_middles(geometry)
        # As complex numbers, x and z take one look-up.
        self._points = geometry.x + 1j * geometry.ground

    def ends(self, distance: np.ndarray) -> np.ndarray:
        points = np.interp(distance, self._geometry.distance, self._points)
        return np.array([points.real, points.imag])

    def chords(self, toe_distance: np.ndarray, head_distance: np.ndarray, vertices: int) -> Chords:
        """The limits are checked at up to `vertices` ground vertices, and at even steps between the ends."""
        geometry = self._geometry
        toe, head = self.ends(np.array([toe_distance, head_distance])).swapaxes(0, 1)
        narrowest = 1e-3 * np.abs(head[1] - toe[1]) + 1e3 * geometry.tolerance
        if self.cracked:
            crack = np.interp(head[0], geometry.x, self._crack)
            head[1] -= crack
            # A sliver in front of a crack would topple, not slide, and its factor would tend to zero.
            narrowest += crack / 2
        run, rise = head - toe
        x = self._probes(toe[0], head[0], vertices)
        place, across = geometry.breakpoints.locate(x), np.abs(x - toe[0])
        run = np.abs(run)
        z = self._lines.at(place)
        min_depth = self.problem.min_depth.at_place(place)
        z = np.concatenate([z[:1] + geometry.tolerance, z[:1] - min_depth * _DEPTH_MARGIN, z[1:]])
        z -= toe[1]
        # The tangent of half the angle of the arc through each line at each probe.
        power = (rise - z) * z
        power += across * (run - across)
        z *= run
        through = np.subtract(across * rise, z, out=z)
        through /= np.maximum(power, geometry.tolerance**2, out=power)

        least = through[0].max(axis=0)
        if self.problem.min_depth.usual or self._soil:
            if self._soil:
                too_thin = self._soil.at(place) < np.maximum(min_depth - geometry.tolerance, geometry.tolerance)
                through[1, too_thin] = _NEVER**2
            least = np.maximum(least, through[1].min(axis=0))
        most = (run > narrowest) * 0.999 * run / (np.abs(rise) + run / _NEVER + 1e-300)
        if len(self._outcrops):
            most *= self._outcrops.searchsorted(toe[0]) == self._outcrops.searchsorted(head[0])
        touching = through[2:, :-1].min(axis=1)
        if self._limited_by_crack:
            most, touching = np.minimum(most, touching[-1]), touching[:-1]
        if self._floor is None and geometry.floor is not None:
            most = np.minimum(most, touching[-1])
        tangents = np.maximum([np.maximum(least, 2 * _FLATTEST), most, *touching], 0)
        bulges = tangents / (1 + np.sqrt(1 + tangents * tangents))
        span = np.maximum(bulges[1] - bulges[0], 1e-12)
        return Chords(toe, head, bulges[0], bulges[1], within((bulges[2:] - bulges[0]) / span, 0, 1))

    def _probes(self, start: np.ndarray, end: np.ndarray, vertices: int) -> np.ndarray:
        """x of shape (probes, pairs). The last row is the head."""
        x = self._geometry.x
        first, last = x.searchsorted(np.minimum(start, end), "right"), x.searchsorted(np.maximum(start, end)) - 1
        counts = last - first + 1
        rows = max(min(int(counts.max()), vertices), 0)
        steps = _EVEN_STEPS if vertices > 12 else _EVEN_STEPS[1::2]
        probes = np.empty((rows + len(steps), len(start)))
        probes[rows:] = start + (end - start) * steps
        # Counted from the toe, so that a mirrored section has the same probes. The cast rounds toward zero.
        is_rightward = start < end
        pace = np.where(is_rightward, counts, -counts) * ((1 + 1e-9) / max(rows, 1))
        picked = (np.arange(rows)[:, None] * pace).astype(np.intp) + np.where(is_rightward, first, last)
        x.take(picked, mode="clip", out=probes[:rows])
        if len(bare := (counts < 1).nonzero()[0]):
            probes[:rows, bare] = probes[rows, bare]
        return probes

    def factors(self, chords: Chords, sag: np.ndarray, slices: int, wanted: np.ndarray) -> np.ndarray:
        """For sags of shape (trials, pairs); infinite where not `wanted` or not allowed."""
        fs = np.full(sag.shape, np.inf)
        trial, pair = (wanted & (chords.least <= chords.most)).nonzero()
        bulge = chords.bulge(sag)
        size, is_rough = BATCH_SLICES // slices + 1, slices < _ROUGH * self.problem.options.slices
        for start in range(0, len(pair), size):
            batch = trial[start : start + size], pair[start : start + size]
            surfaces = self.surfaces(chords, batch[1], bulge[batch], slices)
            fs[batch] = self.problem.factors(surfaces.roughly() if is_rough else surfaces)
        return fs

    def surfaces(self, chords: Chords, pair: np.ndarray, bulge: np.ndarray, slices: int) -> Surfaces:
        whole = arcs(chords.toe.take(pair, axis=1), chords.head.take(pair, axis=1), bulge, slices)
        return whole if whole.z.min() > self._floor_top else whole.kept_above(self._floor)


def outcrop_middles(geometry: Geometry) -> np.ndarray:
    """The x of each stretch of bare rock. The soil on its two sides cannot slide as one."""
    if geometry.floor is None:
        return np.empty(0)
    is_rock = np.array([material.is_bedrock for material in geometry.materials])
    is_bare = np.pad(is_rock[geometry.presence.argmax(axis=0)], 1)
    return geometry.x[is_bare[1:] != is_bare[:-1]].reshape(-1, 2).mean(axis=1)


class Planes(Circles):
    """Only the flattest arcs, taken as straight."""

    def chords(self, toe_distance: np.ndarray, head_distance: np.ndarray, vertices: int) -> Chords:
        chords = super().chords(toe_distance, head_distance, vertices)
        return chords._replace(most=np.minimum(chords.most, 1.0001 * _FLATTEST), touching=chords.touching[:0])

    def surfaces(self, chords: Chords, pair: np.ndarray, bulge: np.ndarray, slices: int) -> Surfaces:
        x, z = np.linspace(chords.toe[:, pair], chords.head[:, pair], slices + 1, axis=1)
        return Surfaces(x, z)
