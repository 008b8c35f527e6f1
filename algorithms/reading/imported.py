"""The coordinate system and the units of a file that is being imported."""

from __future__ import annotations

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem

from ...engine.formats.boreholes.length_units import SAME_UNIT
from ...engine.model.errors import InputError
from ..framework.parameters.site import HEIGHT_UNITS
from ..framework.run import Run
from .crs import Transform, height_unit, is_on_earth, label, plan_unit
from .ground import unit_name
from .overlap import corners

# A CRS is often used a little outside its area, in degrees.
_MARGIN = 2.0


class ImportFrame:
    """Takes what it needs from the dialog at once, and what the file says in `settle`."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self._context = run.context.transformContext()
        self.crs = run.crs("CRS")
        self._chosen_plan, self.chosen_height = (
            HEIGHT_UNITS.get(run.choices(name)[0]) for name in ("XY_UNIT", "Z_UNIT")
        )

    def settle(
        self,
        file_crs: str | QgsCoordinateReferenceSystem | None,
        file_unit: float | None,
        declared_height: float | None = None,
    ) -> None:
        """`declared_height` is the unit of the file's vertical CRS, which `file_crs` may have lost."""
        self._declared_height = declared_height
        is_wkt = isinstance(file_crs, str) and "[" in file_crs
        stated = QgsCoordinateReferenceSystem(f"WKT:{file_crs}" if is_wkt else file_crs or "")
        if stated.isValid() and self.crs.isValid() and stated != self.crs:
            self._run.warn(f"The file says that it is in {label(stated)}, but {label(self.crs)} was chosen.")
        self.crs = self.crs if self.crs.isValid() else stated
        own = plan_unit(self.crs)
        self.plan_unit = self.unit("coordinates", self._chosen_plan, file_unit, own or 1.0)
        if not self.crs.isValid():
            self._run.warn("No coordinate system was given (CRS), so the points are on a site grid.")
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
        if subject == "coordinates" and self.crs.isGeographic():
            return 1.0
        reason = "as chosen" if chosen else "as the file says" if stated else "as the file gives no unit"
        say = self._run.warn if unit != 1 and not (chosen or stated) else self._run.info
        say(f"The {subject} are taken as {unit_name(unit)}, {reason}.")
        return unit

    @property
    def likely_height_unit(self) -> float:
        return height_unit(self.crs) or self._declared_height or self.plan_unit

    def to_map(self, points: np.ndarray) -> np.ndarray:
        """Refuses coordinates that cannot be what they are said to be."""
        if not self.crs.isValid() and (np.abs(points) <= 180).all() and 0 < np.ptp(points, axis=0).max() < 0.5:
            raise InputError("The coordinates look like degrees. Give their coordinate system (CRS).")
        if self.fits(points) is False:
            if self.fits(points[:, ::-1]):
                raise InputError(
                    f"Easting and northing seem to be swapped: only so do they fit {label(self.crs)}."
                )
            self._run.warn(f"The points lie outside the area of {label(self.crs)}. Check the CRS and the unit.")
        return points * self._scale

    def fits(self, points: np.ndarray) -> bool | None:
        """Whether they lie in the area that the CRS is for. None if it has none."""
        if not is_on_earth(self.crs) or self.crs.bounds().isEmpty():
            return None
        to_degrees = Transform(self.crs, QgsCoordinateReferenceSystem("EPSG:4326"), self._context)
        try:
            middle = to_degrees(np.median(points, axis=0)[None] * self._scale)[0]
        except InputError:
            return False
        low, high = corners(self.crs.bounds())
        return bool((middle >= low - _MARGIN).all() and (middle <= high + _MARGIN).all())


def _site_grid(unit: float) -> QgsCoordinateReferenceSystem:
    """So that the layer carries its unit. With no CRS at all, feet would be read as metres."""
    name = unit_name(unit)
    return QgsCoordinateReferenceSystem.fromWkt(
        f'LOCAL_CS["Site grid in {name}",LOCAL_DATUM["Site",32767],UNIT["{name}",{unit!r}],'
        'AXIS["Easting",EAST],AXIS["Northing",NORTH]]'
    )
