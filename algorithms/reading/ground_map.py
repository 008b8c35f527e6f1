"""A layer's map as metres on the ground.

Where the CRS is true to scale it is used as it is, in metres or scaled from feet. Elsewhere (degrees,
Web Mercator, far outside a zone) the work is done in a transverse Mercator centred nearby. The choice
depends on the place alone, so a section comes out the same whatever else is in its layer.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...engine.model.arrays import listed
from ...engine.model.errors import InputError
from ...engine.site.road.axis import Axis
from ...engine.site.road.frames import Frame, ScaledFrame
from ..framework.crs import Crs
from ..framework.log import Log
from .transforms import WGS84, Operations, Transform

MAX_SCALE_ERROR = 0.0025
# One frame serves a zone of this many degrees each way.
_ZONE = 0.25


@dataclass(frozen=True)
class _ProjectedFrame:
    to_ground: Callable[[np.ndarray], np.ndarray]
    to_map: Callable[[np.ndarray], np.ndarray]


class GroundMap:
    def __init__(self, crs: Crs, operations: Operations, log: Log) -> None:
        self.crs = crs
        self.definition = crs.definition
        self._log, self._operations = log, operations
        self._unit = crs.plan_unit
        self._to_degrees = self.transform_to(Crs.parse(WGS84))
        self._frames: dict[tuple[float, ...], Frame] = {}
        self._from_others: dict[str, Transform] = {}
        if not crs:
            log.info("No coordinate system is set, so coordinates are taken as metres on a site grid.")

    def transform_to(self, crs: Crs) -> Transform:
        return Transform(self.crs, crs, self._operations)

    def transform_from(self, crs: Crs) -> Transform:
        return Transform(crs, self.crs, self._operations)

    def in_crs(self, crs: Crs) -> GroundMap:
        """The map of another layer of the same project."""
        return GroundMap(crs, self._operations, self._log)

    def from_other(self, crs_definition: str, points: np.ndarray) -> np.ndarray:
        """Points that were stored with their CRS; the layer may have been reprojected since."""
        if crs_definition not in self._from_others:
            other = self.crs if crs_definition == self.definition else Crs.parse(crs_definition)
            if crs_definition and not other:
                raise InputError(f"the stored coordinate system {crs_definition[:40]!r} is not known here")
            self._from_others[crs_definition] = self.transform_from(other)
        return self._from_others[crs_definition](points)

    def axis(self, points: np.ndarray, start: float | None) -> Axis:
        return Axis.through(points[:, :2], self._frame_round((points[0, :2] + points[-1, :2]) / 2), start)

    def frame_for(self, points: np.ndarray) -> Frame:
        return self._frame_round((points.min(axis=0) + points.max(axis=0)) / 2)

    def metres_per_unit(self, points: np.ndarray) -> np.ndarray:
        """Along x and along y, near some points."""
        step = 1e-5 if self._unit is None else 1.0
        probes = np.median(points, axis=0) + np.array([[0, 0], [step, 0], [0, step]])
        origin, *ends = self.frame_for(probes).to_ground(probes)
        return np.hypot(*(np.array(ends) - origin).T) / step

    def north_at(self, point: np.ndarray) -> float | None:
        """Degrees clockwise from the map's y to true north. None on a site grid."""
        if not self.crs.is_on_earth:
            return None
        here = self._to_degrees(point[None])
        start, end = self.transform_from(Crs.parse(WGS84))(here + np.array([[0, 0], [0, 1e-4]]))
        return float(np.degrees(np.arctan2(*(end - start) * self.metres_per_unit(point[None]))))

    def _frame_round(self, middle: np.ndarray) -> Frame:
        if not self.crs.is_on_earth:
            return ScaledFrame(self._unit or 1.0)
        longitude, latitude = listed(self._to_degrees(middle[None])[0])
        if not (abs(longitude) <= 360 and abs(latitude) <= 90):
            raise InputError(f"the coordinates do not fit {self.crs.label}, which is in degrees")
        zone = round(longitude / _ZONE) * _ZONE, round(latitude / _ZONE) * _ZONE
        if zone not in self._frames:
            self._frames[zone] = self._frame_at(*zone)
        return self._frames[zone]

    def _frame_at(self, longitude: float, latitude: float) -> Frame:
        local = Crs.parse(
            f"+proj=tmerc +lat_0={latitude} +lon_0={longitude} +k=1 +x_0=0 +y_0=0 +datum=WGS84 +units=m +no_defs"
        )
        frame = _ProjectedFrame(self.transform_to(local), self.transform_from(local))
        if self._unit is not None and _is_true_to_scale(frame, self._unit):
            if self._unit != 1:
                self._log.info(f"Plan units of {self.crs.label} are converted at {self._unit:.7g} m each.")
            return ScaledFrame(self._unit)
        self._log.info(
            f"{self.crs.label} is not true to scale here, so lengths are measured in a local transverse Mercator."
        )
        return frame


def _is_true_to_scale(frame: Frame, unit: float) -> bool:
    """In every direction, since a projection may stretch one way only; and not mirrored."""
    origin, *ends = frame.to_map(np.array([[0.0, 0], [100, 0], [0, 100]]))
    jacobian = (np.array(ends) - origin) * unit / 100
    scales = np.linalg.svd(jacobian, compute_uv=False)
    return bool(np.abs(scales - 1).max() <= MAX_SCALE_ERROR and np.linalg.det(jacobian) > 0)
