"""Cuts a section into wedges.

A wedge is the column of ground over its base, plus or minus the triangle over each inclined side. Both are cut
into slices as any slip is, which gives their loads, their water and the strength along them.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from ...model.geometry import Geometry
from ...model.result import Side
from ..equilibrium.slicer import Slicer
from ..equilibrium.slices import Slices
from ..equilibrium.surfaces import Surfaces
from .equilibrium import Faces, Tangent, Wedges

Regroup = Callable[[np.ndarray], np.ndarray]

# A side leans by at least this share of its height, so that the triangle over it has a width.
_LEAST_LEAN = 1e-4


class WedgeCutter:
    def __init__(self, slicer: Slicer, given_sides: Sequence[Side] = ()) -> None:
        self._slicer = slicer
        self._geometry = slicer.geometry
        # Supports hold where they cross a base, not a side.
        self._side_slicer = Slicer(Geometry(replace(self._geometry.section, reinforcement=(), piles=())))
        self._given_sides = given_sides

    def tops(self, points: np.ndarray, lean: np.ndarray) -> np.ndarray:
        """Where the sides meet the ground. `lean` is how far in x each top lies from its foot."""
        x, z = points[:, 1:-1]
        least = _LEAST_LEAN * np.abs(self._geometry.ground_at(x) - z) + 10 * self._geometry.tolerance
        x = x + np.where(np.abs(lean) < least, least, lean)
        return np.array([x, self._geometry.ground_at(x)])

    def cut(self, points: np.ndarray, tops: np.ndarray, parts: int) -> tuple[Wedges, np.ndarray]:
        """For base vertices and side tops of shape (2, count, mechanisms). Also gives each wedge's weight."""
        count, direction = points.shape[1] - 1, np.sign(points[0, -1] - points[0, 0])
        columns = self._slicer.cut(base_surfaces(points, parts))

        def by_base(values: np.ndarray) -> np.ndarray:
            return values.reshape(count, parts, -1)

        load = -by_base(columns.horizontal + 1j * columns.vertical).sum(axis=1)
        weight = by_base(columns.weight).sum(axis=1)
        supports = columns.passive
        passive = -by_base(supports.horizontal + 1j * supports.vertical).sum(axis=1) if supports else 0.0
        vertices = points[0] * direction + 1j * points[1]
        bases = _faces(
            columns, np.diff(vertices, axis=0), by_base, lambda stress: np.repeat(stress, parts, axis=0)
        )
        spans = tops[0] * direction + 1j * tops[1] - vertices[1:-1]
        if count == 1:
            no_sides = Faces(spans, spans.real, lambda stress: (stress, stress))
            return Wedges(load, bases, no_sides, columns.curved is not None, passive), weight

        def by_side(values: np.ndarray) -> np.ndarray:
            return values.reshape(parts, count - 1, -1).swapaxes(0, 1)

        x, z = np.linspace(points[:, 1:-1], tops, parts + 1, axis=1).reshape(2, parts + 1, -1)
        triangles = self._side_slicer.cut(Surfaces(x, z))
        sense, ground = np.sign(spans.real), by_side(triangles.weight).sum(axis=1)
        # A triangle's own toe is the side's foot, but it is shaken toward the toe of the slide.
        shaking = self._geometry.section.seismic.kh * ground
        toeward = shaking + (by_side(triangles.horizontal).sum(axis=1) - shaking) * sense
        for total, moved in ((load, -toeward - 1j * by_side(triangles.vertical).sum(axis=1)), (weight, ground)):
            total[:-1] += sense * moved
            total[1:] -= sense * moved
        sides = _faces(triangles, spans, by_side, lambda stress: stress.reshape(1, -1))
        sides = sides._replace(tangent=self._with_given_strengths(sides.tangent))
        return Wedges(load, bases, sides, columns.curved is not None, passive), weight

    def _with_given_strengths(self, of_ground: Tangent) -> Tangent:
        def tangent(stress: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
            cohesion, tan_phi = of_ground(stress)
            for index, side in enumerate(self._given_sides):
                if side.strength:
                    cohesion[index], tan_phi[index] = side.strength[0], np.tan(np.radians(side.strength[1]))
            return cohesion, tan_phi

        return tangent


def base_surfaces(points: np.ndarray, parts: int) -> Surfaces:
    edges = np.linspace(points[:, :-1], points[:, 1:], parts, endpoint=False, axis=2)
    x, z = np.concatenate([edges.reshape(2, -1, points.shape[-1]), points[:, -1:]], axis=1)
    return Surfaces(x, z)


def _faces(slices: Slices, span: np.ndarray, by_face: Regroup, by_slice: Regroup) -> Faces:
    """Across layers, friction is averaged by the effective weight above, which the normal force follows."""
    pressure = by_face(np.maximum(slices.vertical - slices.uplift, 0) + 1e-9 * slices.width)

    def tangent(stress: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        cohesion, tan_phi = (
            slices.curved.at(by_slice(stress)) if slices.curved else (slices.cohesion, slices.tan_phi)
        )
        return by_face(cohesion).mean(axis=1), (by_face(tan_phi) * pressure).sum(axis=1) / pressure.sum(axis=1)

    return Faces(span, by_face(slices.uplift * slices.secant).sum(axis=1), tangent)
