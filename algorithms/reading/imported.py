"""The coordinate system and the units of a file that is being imported."""

from __future__ import annotations

import re

import numpy as np

from ...engine.formats.boreholes.length_units import SAME_UNIT
from ...engine.model.errors import InputError
from ..framework.crs import Crs
from ..framework.log import Log
from ..framework.parameters.site import HEIGHT_UNITS
from .ground import unit_name
from .transforms import WGS84, Operations, Transform

# A CRS is often used a little outside its area, in degrees.
_MARGIN = 2.0


class ImportFrame:
    """Takes what it needs from the dialog at once, and what the file says in `settle`."""

    def __init__(self, crs: Crs, xy_unit: str, z_unit: str, operations: Operations, log: Log) -> None:
        self._log, self._operations = log, operations
        self.crs = crs
        self._chosen_plan, self.chosen_height = HEIGHT_UNITS.get(xy_unit), HEIGHT_UNITS.get(z_unit)

    def settle(
        self,
        file_crs: str | Crs | None,
        file_unit: float | None,
        declared_height: float | None = None,
    ) -> None:
        """`declared_height` is the unit of the file's vertical CRS, which `file_crs` may have lost."""
        self._declared_height = declared_height
        stated = file_crs if isinstance(file_crs, Crs) else Crs.parse(file_crs or "")
        if stated and self.crs and not stated.is_same(self.crs):
            self._log.warn(f"The file says that it is in {stated.label}, but {self.crs.label} was chosen.")
        self.crs = self.crs or stated
        own = self.crs.plan_unit
        self.plan_unit = self.unit("coordinates", self._chosen_plan, file_unit, own or 1.0)
        if not self.crs:
            self._log.warn("No coordinate system was given (CRS), so the points are on a site grid.")
            if self.plan_unit in HEIGHT_UNITS.values() and self.plan_unit != 1:
                self.crs, own = _site_grid(self.plan_unit), self.plan_unit
        ratio = 1.0 if own is None else self.plan_unit / own
        self._scale = 1.0 if abs(ratio - 1) < SAME_UNIT else ratio

    def unit(self, subject: str, chosen: float | None, stated: float | None, otherwise: float) -> float:
        if chosen and stated and abs(chosen / stated - 1) > SAME_UNIT:
            raise InputError(
                f"The file says that its {subject} are in {unit_name(stated)}, but {unit_name(chosen)} were "
                "chosen."
            )
        unit = chosen or stated or otherwise
        if subject == "coordinates" and self.crs.is_geographic:
            return 1.0
        reason = "as chosen" if chosen else "as the file says" if stated else "as the file gives no unit"
        say = self._log.warn if unit != 1 and not (chosen or stated) else self._log.info
        say(f"The {subject} are taken as {unit_name(unit)}, {reason}.")
        return unit

    @property
    def likely_height_unit(self) -> float:
        return self.crs.height_unit or self._declared_height or self.plan_unit

    def x_is_northing(self, points: np.ndarray, advice: str) -> bool:
        """For columns headed X and Y. Surveyors follow the CRS's own names, but a GIS writes X for the easting."""
        if not re.search(r'AXIS\["[^"]*\(X\)",north', self.crs.wkt, re.I):
            return False
        as_given, swapped = self.fits(points), self.fits(points[:, ::-1])
        if as_given == swapped:
            raise InputError(
                f"In {self.crs.label}, X is the northing and Y the easting, though a GIS writes them the other "
                f"way round. {advice}"
            )
        self._log.info(f"X is taken as the {'northing' if swapped else 'easting'}, as only that fits the CRS.")
        return bool(swapped)

    def to_map(self, points: np.ndarray) -> np.ndarray:
        """Refuses coordinates that cannot be what they are said to be."""
        if not self.crs and (np.abs(points) <= 180).all() and 0 < np.ptp(points, axis=0).max() < 0.5:
            raise InputError("The coordinates look like degrees. Give their coordinate system (CRS).")
        if self.fits(points) is False:
            if self.fits(points[:, ::-1]):
                raise InputError(f"Easting and northing seem to be swapped: only so do they fit {self.crs.label}.")
            self._log.warn(f"The points lie outside the area of {self.crs.label}. Check the CRS and the unit.")
        return points * self._scale

    def fits(self, points: np.ndarray) -> bool | None:
        """Whether they lie in the area that the CRS is for. None if it has none."""
        area = self.crs.reference().GetAreaOfUse() if self.crs.is_on_earth else None
        if area is None:
            return None
        to_degrees = Transform(self.crs, Crs.parse(WGS84), self._operations)
        try:
            middle = to_degrees(np.median(points, axis=0)[None] * self._scale)[0]
        except InputError:
            return False
        # Measured eastward, since an area may cross the 180th meridian.
        west, width = area.west_lon_degree - _MARGIN, (area.east_lon_degree - area.west_lon_degree) % 360 or 360
        is_between = area.south_lat_degree - _MARGIN <= middle[1] <= area.north_lat_degree + _MARGIN
        return bool(is_between and abs(middle[0]) <= 360 and (middle[0] - west) % 360 <= width + 2 * _MARGIN)


def _site_grid(unit: float) -> Crs:
    """So that the layer carries its unit. With no CRS at all, feet would be read as metres."""
    name = unit_name(unit)
    return Crs.parse(
        f'LOCAL_CS["Site grid in {name}",LOCAL_DATUM["Site",32767],UNIT["{name}",{unit!r}],'
        'AXIS["Easting",EAST],AXIS["Northing",NORTH]]'
    )
