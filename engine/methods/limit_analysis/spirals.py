"""Trial log-spirals, r = r0 exp(θ tan φ / F), named like circles by their two ends and their sag.

A spiral that crosses layers is a chain of spirals about one pole, each with its own layer's φ, so the mass still
turns as one body. The pole then depends on the layers crossed, and the two are found by turns.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np

from ...model.envelopes import Envelope
from ...model.limits import MAX_VERTICES
from ...model.materials import Bedrock
from ...model.tangent_table import tangent_table
from ..equilibrium.slices import Slices, means
from ..equilibrium.solution import Solution
from ..equilibrium.surfaces import Surfaces
from ..search.problem import BATCH_SLICES, Problem
from ..search.trial_circles import Chords, Circles
from .work import Rotation

Balance = Callable[[Rotation, Slices], Solution]

_TURNS = 4
_FLATTEST = 5e-4


class Spirals:
    """A trial has the rows toe, head, sag and the logarithm of the stress, over the tensile strength.

    With `under_a_crest`, only masses that hold a crest count, as in the paper.
    """

    def __init__(self, problem: Problem, cracked: bool, under_a_crest: bool = False) -> None:
        self.problem = problem
        self._under_a_crest = under_a_crest
        self._geometry = geometry = problem.geometry
        # The limits on a circle's sag are close to those on a spiral's, and keep the search along them.
        self._circles = Circles(problem, cracked, None)
        soils = [
            (material.strength, top)
            for material, top, present in zip(geometry.materials, geometry.tops, geometry.presence)
            if present.any() and not isinstance(material.strength, Bedrock)
        ]
        self._strengths, self._tops = zip(*soils)
        cut_offs = [tangent_table(item).cut_off for item in self._strengths if isinstance(item, Envelope)]
        self.is_uniform = len(set(self._strengths)) == 1
        self.is_curved = bool(cut_offs)
        self._cut_off = min(cut_offs, default=0.0)

    def chords(self, toe: np.ndarray, head: np.ndarray) -> Chords:
        return self._circles.chords(toe, head, MAX_VERTICES)

    def log_stress(self, stress: np.ndarray) -> np.ndarray:
        return np.log(stress - self._cut_off)

    def factors(
        self, balance: Balance, chords: Chords, pair: np.ndarray, shape: np.ndarray, slices: int
    ) -> np.ndarray:
        """`shape` has the rows sag, log stress and trial F. Infinite for a spiral that is not allowed."""
        values = np.full(len(pair), np.inf)
        wanted = np.nonzero((chords.least <= chords.most)[pair])[0]
        size = BATCH_SLICES // slices + 1
        for start in range(0, len(wanted), size):
            batch = wanted[start : start + size]
            surfaces, rotation = self.drawn(chords, pair[batch], shape[:, batch], slices)
            allowed = np.nonzero(self._is_allowed(surfaces))[0]
            if len(allowed):
                trial = self.problem.with_solver(partial(balance, Rotation(*(row[allowed] for row in rotation))))
                values[batch[allowed]] = trial.factors(surfaces.pick(allowed))
                self.problem.trials, self.problem.sloughing = trial.trials, trial.sloughing
        return values

    def drawn(self, chords: Chords, pair: np.ndarray, shape: np.ndarray, slices: int) -> tuple[Surfaces, Rotation]:
        sag, log_stress, fs = shape
        stress = self._cut_off + np.exp(log_stress)
        least, most = chords.least[pair], chords.most[pair]
        step = 4 * np.arctan(np.maximum(least + (most - least) * sag, _FLATTEST)) / slices
        direction = np.sign(chords.head[0] - chords.toe[0])[pair]
        toe, head = (end[0, pair] * direction + 1j * end[1, pair] for end in (chords.toe, chords.head))
        of_layers = np.array([strength.tangent(stress)[1] for strength in self._strengths]) / fs
        turned = np.cumprod(np.broadcast_to(np.exp(1j * step), (slices, len(pair))), axis=0)
        tan_phi = np.broadcast_to(of_layers.mean(axis=0), turned.shape)
        for turns_left in reversed(range(_TURNS if np.ptp(of_layers, axis=0).any() else 1)):
            arms = np.vstack([np.ones(len(pair)), turned * np.exp(-np.cumsum(tan_phi, axis=0) * step)])
            pole = toe - (head - toe) / (arms[-1] - 1)
            points = pole + (toe - pole) * arms
            points[0], points[-1] = toe, head
            surfaces = Surfaces(points.real * direction, points.imag.copy())
            if turns_left:
                tan_phi = self._along(surfaces, of_layers)
        return surfaces, Rotation(pole, fs, stress)

    def _along(self, surfaces: Surfaces, of_layers: np.ndarray) -> np.ndarray:
        """Each base takes each layer's value in proportion to its length there."""
        values = of_layers[0]
        for top, change in zip(self._tops[1:], np.diff(of_layers, axis=0)):
            gap = np.interp(surfaces.x, self._geometry.x, top) - surfaces.z - self._geometry.tolerance
            values = values + change * means(np.maximum(gap, 0)) / (means(np.abs(gap)) + 1e-300)
        return values

    def _is_allowed(self, surfaces: Surfaces) -> np.ndarray:
        """It lies in the ground and clear of the bedrock, is deep enough, and does not overhang."""
        geometry, x, z = self._geometry, surfaces.x, surfaces.z
        depth = geometry.ground_at(x) - z
        allowed = (np.diff(x, axis=0) * surfaces.direction > geometry.tolerance).all(axis=0)
        allowed &= (depth[1:-1] > 0).all(axis=0) & (depth.max(axis=0) >= self.problem.options.min_depth)
        # Judged at the head itself, half a turn beyond the last chord, so the number of slices does not matter.
        before, last = np.arctan2(np.diff(z[-3:], axis=0), np.diff(x[-3:], axis=0) * surfaces.direction)
        allowed &= last + (last - before) / 2 < np.pi / 2
        if self._under_a_crest:
            ground = z + depth
            chord = ground[0] + (x - x[0]) / (x[-1] - x[0]) * (ground[-1] - ground[0])
            allowed &= (ground - chord).max(axis=0) > 1e3 * geometry.tolerance
        if geometry.floor is not None:
            allowed &= (z >= geometry.floor(x.clip(0, geometry.x[-1])) - geometry.tolerance)[1:-1].all(axis=0)
        return allowed
