"""Coordinate systems: their names and units, and arrays of points from one to another."""

from __future__ import annotations

import math

import numpy as np
from osgeo import osr
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCoordinateTransformContext,
    QgsCsException,
    QgsLineString,
)

from ...engine.model.errors import InputError
from ..framework.compat import WKT2
from ..framework.geometry import points_of
from ..framework.run import Run


class Transform:
    """A missing CRS, or a site grid's, is taken to be the same as the other."""

    def __init__(
        self,
        source: QgsCoordinateReferenceSystem,
        target: QgsCoordinateReferenceSystem,
        context: QgsCoordinateTransformContext,
    ) -> None:
        is_needed = source != target and is_on_earth(source) and is_on_earth(target)
        self._transform = QgsCoordinateTransform(source, target, context) if is_needed else None
        self._failure = f"the coordinates cannot be transformed from {label(source)} to {label(target)}"

    def __call__(self, points: np.ndarray) -> np.ndarray:
        if self._transform is None:
            return points
        line = QgsLineString(points[:, 0].tolist(), points[:, 1].tolist())
        try:
            line.transform(self._transform)
        except QgsCsException as error:
            raise InputError(self._failure) from error
        moved = points_of(line)
        if not self._transform.isValid() or not np.isfinite(moved).all():
            raise InputError(self._failure)
        return moved

    def point(self, x: float, y: float) -> tuple[float, float]:
        if self._transform is None:
            return x, y
        try:
            moved = self._transform.transform(x, y)
        except QgsCsException as error:
            raise InputError(self._failure) from error
        if not self._transform.isValid() or not math.isfinite(moved.x() + moved.y()):
            raise InputError(self._failure)
        return moved.x(), moved.y()


def stated_crs(crs: QgsCoordinateReferenceSystem) -> QgsCoordinateReferenceSystem:
    """A GeoPackage cannot have no CRS, and stores a placeholder, which may even claim to be in degrees."""
    is_placeholder = crs.description().lower() in (
        "undefined geographic srs",
        "undefined cartesian srs",
        "undefined srs",
    )
    return QgsCoordinateReferenceSystem() if is_placeholder else crs


def assumed_crs(
    run: Run, title: str, crs: QgsCoordinateReferenceSystem, lines_crs: QgsCoordinateReferenceSystem
) -> QgsCoordinateReferenceSystem:
    """A layer with no CRS of its own takes that of the lines."""
    crs = stated_crs(crs)
    if crs.isValid() or not lines_crs.isValid():
        return crs
    run.warn(f"{title} has no coordinate system, and is taken to be in that of the lines, {label(lines_crs)}.")
    return lines_crs


def is_on_earth(crs: QgsCoordinateReferenceSystem) -> bool:
    reference = _reference(crs)
    return bool(reference.IsGeographic() or reference.IsProjected())


def plan_unit(crs: QgsCoordinateReferenceSystem) -> float | None:
    """Metres per unit, or None for degrees. With no CRS, a unit is a metre."""
    return None if crs.isGeographic() else _reference(crs).GetLinearUnits() or 1.0


def height_unit(crs: QgsCoordinateReferenceSystem) -> float | None:
    """Metres per unit of the vertical CRS, if there is one."""
    return vertical_unit(_reference(crs))


def vertical_unit(reference: osr.SpatialReference) -> float | None:
    return reference.GetTargetLinearUnits("VERT_CS") if reference.IsVertical() else None


def label(crs: QgsCoordinateReferenceSystem) -> str:
    return (crs.authid() or crs.description() or "a custom CRS") if crs.isValid() else "no CRS"


def definition(crs: QgsCoordinateReferenceSystem) -> str:
    """Text from which any QGIS can make the CRS again; a USER: code means nothing on another machine."""
    if not is_on_earth(crs):
        return ""
    if crs.authid() and not crs.authid().upper().startswith("USER"):
        return crs.authid()
    return f"PROJ:{crs.toProj()}" if crs.toProj() else f"WKT:{crs.toWkt()}"


def _reference(crs: QgsCoordinateReferenceSystem) -> osr.SpatialReference:
    # QGIS 3 tells neither US feet from international ones nor the vertical unit; GDAL does.
    reference = osr.SpatialReference()
    if crs.isValid():
        reference.ImportFromWkt(crs.toWkt(WKT2))
    return reference
