"""The ground that is meshed for shaking: the section, the ground beyond each end, and the top of its base.

Bedrock with no velocity is a rigid base. Otherwise the last layer goes on down as an elastic half-space. Where
that layer is a soil, only the part under the slopes is the base, and the rest may soften.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...model.errors import InputError
from ...model.geometry import Geometry
from ...model.materials import Material
from ...model.result import Result
from ..mesh import Mesh, signed_areas
from ..meshing import STRAY, sizes_for, triangulated
from ..outline import Outline
from .base import base_levels, datum_of, slopes_of
from .ends import Ends
from .stiffness import is_rigid, stiffness_of

# Of the mesh that the ground's shape alone would ask for.
_FINENESS = 0.4
# Six-node triangles to the shortest wave.
PER_WAVE = 5.0
# The ground beyond an end, in depths of the mesh there.
_MARGIN = 4.0
# What the stretch adds to that length. A greater imaginary part would feed waves whose energy runs backward.
_STRETCH = 4 - 2j
# The least depth of base that is meshed, in metres.
_LEAST_BASE = 3.0


class Domain:
    """Rows are those of the geometry, and one more where the base is the lower part of a soil."""

    def __init__(self, geometry: Geometry, results: Sequence[Result], fineness: float = 1.0) -> None:
        """The mesh reaches under the slips of `results`."""
        self.geometry, self._fineness = geometry, fineness
        smallest, self._shape_sizes = sizes_for(geometry, _FINENESS * fineness)
        materials = list(geometry.materials)
        rigid = np.array([is_rigid(material) for material in materials])
        # Whether rigid rock lies in or over each row, in each segment.
        is_fixed = np.logical_or.accumulate(geometry.presence & rigid[:, None], axis=0)
        takes_part = (geometry.presence & ~is_fixed).any(axis=1)
        self.is_compliant = not is_fixed.any()
        self._slopes = slopes = slopes_of(geometry, results)
        self.datum = datum_of(geometry, slopes)
        levels = (z for result in results if result.slip for _, z in result.slip.points)
        lowest = min(levels, default=np.inf) - geometry.origin[1]
        # On a rigid base, the margins carry the hillside on exactly.
        self.ends = ends = Ends(geometry, slopes if self.is_compliant else ())
        drawn = np.hstack([geometry.tops, geometry.tops[:, [0, -1]] + ends.rise])
        top = float(drawn[-1].min())
        depth = max((drawn[0].max() - top) / 2, _LEAST_BASE, *(slope.height for slope in slopes))
        outline = ends.continued(Outline(geometry, STRAY * smallest, min(top - depth, lowest - _LEAST_BASE)))
        self.is_base = np.array([material.is_bedrock for material in materials])
        tops = outline.tops
        if not self.is_base[-1]:
            materials.append(materials[-1])
            base = base_levels(tops[0], tops[-1], slopes)
            # A wedge thinner than this could not be meshed.
            tops = np.vstack([tops, np.where(tops[-1] - base < smallest / 20, tops[-1], base)])
            self.is_base, rigid = np.append(self.is_base, True), np.append(rigid, False)
        given: list[Material | None] = [item if used else None for item, used in zip(materials, takes_part)]
        self.materials = [item for item in given if item]
        self.stiffness = stiffness_of(given).pick(np.minimum(np.arange(len(materials)), len(given) - 1))
        self.stiffness.reference_strain[len(given) :] = np.inf
        self._rigid = rigid
        self.outline = self._widened(outline.redrawn(outline.x, tops))
        # At each of the outline's x, the time that a shear wave takes from the base to the ground.
        thickness = -np.diff(self.outline.tops, axis=0, append=outline.base)
        self.rising_times = (~self.is_base / self.stiffness.velocity) @ thickness

    def mesh(self, frequency: float) -> Mesh:
        """Fine enough for waves of this frequency, in Hz, at small strain."""
        waves = np.append(self.stiffness.velocity, np.inf) / (frequency * PER_WAVE * self._fineness)
        nudge = 10 * self.geometry.tolerance

        def sizes(points: np.ndarray) -> np.ndarray:
            tops = self.outline.tops_at(points[:, 0])
            rows = [(tops > points[:, 1] + step).sum(axis=0) for step in (nudge, -nudge)]
            return np.minimum(self._shape_sizes(points), waves[np.array(rows) - 1].min(axis=0))

        mesh = triangulated(self.outline, sizes)
        x, z = mesh.corners.mean(axis=1).T
        tops = np.vstack([self.outline.tops_at(x), np.full_like(x, -np.inf)])
        is_fixed = (self._rigid[:, None] & (tops[:-1] > np.maximum(tops[1:], z))).any(axis=0)
        if is_fixed.all():
            raise InputError("the section has no soil over its bedrock")
        return mesh.part(~is_fixed)

    def stretched(self, mesh: Mesh) -> np.ndarray:
        """The points, drawn out along the hillside beyond the ends and made complex, so that waves fade there.

        This is a perfectly matched layer. The hillside's own shaking does not vary along it, so it is untouched.
        """
        x, z = mesh.points.T
        beyond = x - x.clip(*self.ends.x)
        margin = np.abs(self.outline.x[[0, -1]] - self.ends.x)[(beyond > 0).astype(np.intp)]
        added = _STRETCH * beyond * (beyond / margin) ** 2
        # A coarse triangle could be turned inside out.
        while (signed_areas(np.column_stack([x + added.real, z])[mesh.triangles]) < mesh.areas / 4).any():
            added = added / 2
        rise = self.ends.gradient_at(x) * (beyond + added)
        if self.is_compliant:
            # The whole base shakes in step, so one that rose with the hillside would aim waves at the section.
            # That matters less the stiffer it is. This share was fitted to the results of wide sections.
            lag = self.stiffness.velocity.min() / self.stiffness.velocity[-1]
            top = np.interp(x, self.outline.x, self.outline.tops[-1])
            rise *= 1 - lag * (rise.real > 0) * np.maximum((top - z) / (top - self.outline.base), 0)
        return np.column_stack([x + added, z + rise])

    def ringing_shares(self, mesh: Mesh) -> np.ndarray:
        """The share of each triangle's mass that counts toward the period of the slopes that slide.

        Ground that is deeper over its base than they are has a longer period, which is not theirs. It is
        lightened until it rings as their deepest does.
        """
        x, outline, times = mesh.corners[..., 0].mean(axis=1), self.outline, self.rising_times
        under = [outline.x.clip(*slope.span) for slope in self._slopes]
        longest = np.interp(np.ravel(under), outline.x, times).max(initial=0.0)
        return (longest / np.maximum(np.interp(x, outline.x, times), longest)) ** 2 if longest else np.ones_like(x)

    def triangles_for(self, frequency: float) -> float:
        """Roughly how many the waves alone would ask for."""
        tops = np.vstack([self.outline.tops, np.full_like(self.outline.x, self.outline.base)])
        thickness = -np.diff(tops, axis=0)
        areas = (thickness[:, 1:] + thickness[:, :-1]) / 2 @ np.diff(self.outline.x)
        return float(2 * areas @ (frequency * PER_WAVE / self.stiffness.velocity) ** 2)

    def _widened(self, outline: Outline) -> Outline:
        ends = np.vstack([outline.tops[:, [0, -1]], np.full(2, outline.base)])
        depth = (-np.diff(ends, axis=0) * ~self._rigid[:, None]).sum(axis=0)
        left, right = np.maximum(_MARGIN * depth, 0.05 * outline.x[-1])
        x = np.concatenate([[outline.x[0] - left], outline.x, [outline.x[-1] + right]])
        return outline.redrawn(x, np.pad(outline.tops, ((0, 0), (1, 1)), "edge"))
