"""The finished surface of a road that is not yet built."""

from __future__ import annotations

import numpy as np

from ...engine.model.codes import site as codes
from ...engine.model.errors import InputError
from ...engine.model.finding import Finding
from ...engine.site.geology.earthworks import natural_text
from ...engine.site.road.axis import Axis
from ...engine.site.terrain.artefacts import bridged, bridged_askew
from ...engine.site.terrain.profiles import HeightsAt, Profile
from .dem import Dem
from .ground_map import GroundMap

# In metres. Earthworks end where they meet the ground, give or take this and two cells of their slope.
_STEP = 0.5
# A design that is nowhere within this many metres of the ground is in another unit or datum.
_FAR_OFF = 50.0


class Design:
    def __init__(self, dem: Dem, lines_map: GroundMap, natural_at: HeightsAt) -> None:
        self._dem, self._map, self._natural_at = dem, lines_map, natural_at
        self._to_dem = lines_map.transform_to(dem.crs)

    def heights(self, points: np.ndarray) -> np.ndarray:
        """Of the finished ground, at points of the sections' map."""
        designed = self._designed(points)
        return np.where(np.isnan(designed), self._natural_at(points), designed)

    def resolution(self, axis: Axis) -> float:
        return self._cell(axis.to_map(np.array([0, 1, 0]), np.array([0, 0, 1])))

    def under(self, axis: Axis, profile: Profile, resolution: float) -> tuple[str | None, list[Finding]]:
        """The natural ground under a finished profile, as its field holds it. `resolution` is that ground's."""
        offsets, points = profile.offsets, axis.to_map(profile.offsets)
        is_designed = ~np.isnan(self._designed(points))
        natural = np.where(is_designed, bridged(offsets, self._natural_at(points), resolution)[0], profile.heights)
        if np.isnan(natural).any():
            raise InputError("the design reaches past the natural ground's data, so its strata are not known")
        if is_designed.any() and np.abs(profile.heights - natural)[is_designed].min() > _FAR_OFF:
            raise InputError(
                f"the design is nowhere within {_FAR_OFF:g} m of the natural ground; check its unit and datum"
            )
        edges = np.flatnonzero(np.diff(is_designed))
        findings = [
            codes.DESIGN_STOPS(height=step, distance=abs(offset), side="left" if offset < 0 else "right")
            for step, offset in zip(np.abs(np.diff(profile.heights - natural))[edges], offsets[edges])
            if step > _STEP + 2 * self.resolution(axis)
        ]
        if not is_designed[np.abs(offsets).argmin()]:
            findings.append(codes.NOT_DESIGNED())
        return natural_text(offsets, profile.heights, natural), findings

    def _designed(self, points: np.ndarray) -> np.ndarray:
        """A seam in the design is no trench down to the natural ground."""
        heights = self._dem.heights(self._to_dem(points))
        if not np.isnan(heights).any():
            return heights
        scale = self._map.metres_per_unit(points)
        cell = self._cell(points[0] + np.array([(0, 0), (1, 0), (0, 1)]) / scale)

        def beside(east: np.ndarray, north: np.ndarray) -> np.ndarray:
            return self._dem.heights(self._to_dem(np.column_stack([east, north]) / scale))

        return bridged_askew(points * scale @ (1, 1j), heights, cell, beside)

    def _cell(self, corners: np.ndarray) -> float:
        """From a point on the map, and two more that are a metre from it, at right angles."""
        centre, *steps = self._to_dem(corners)
        return self._dem.resolution(np.array(steps) - centre)
