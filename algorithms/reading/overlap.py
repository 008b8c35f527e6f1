"""Refuses lines that lie nowhere near the ground data, with the likely cause."""

from __future__ import annotations

import numpy as np
from qgis.core import QgsRectangle

from ...engine.formats.tables.units import FOOT
from ...engine.model.errors import InputError
from ..framework.crs import Crs
from .ground_map import GroundMap
from .transforms import Transform


def check_overlap(lines: QgsRectangle, ground_map: GroundMap, ground: QgsRectangle, ground_crs: Crs) -> None:
    if lines.isNull():
        return
    # A grid of points, since a box does not stay a box in another CRS.
    low, high = corners(lines)
    points = np.stack(np.meshgrid(*np.linspace(low, high, 9).T), axis=-1).reshape(-1, 2)
    to_ground = ground_map.transform_to(ground_crs)
    if _meets(points, ground, to_ground) or ground.isNull():
        return
    if _meets(points[:, ::-1], ground, to_ground):
        cause = "Easting and northing seem to be swapped in one of them."
    elif _meets(points, ground):
        cause = "Their coordinates agree but their coordinate systems do not, so one has the wrong CRS set."
    elif _meets(points * FOOT, ground) or _meets(points / FOOT, ground):
        cause = "One seems to be in feet and the other in metres; set the right CRS on each."
    elif any(
        _is_like_degrees(box) != crs.is_geographic for box, crs in ((lines, ground_map.crs), (ground, ground_crs))
    ):
        cause = (
            "The coordinates of one do not suit its CRS (degrees for metres, or the reverse); set the right one."
        )
    else:
        cause = "Either they are of different places, or one has the wrong CRS set."
    raise InputError(
        f"The lines and the ground do not overlap. The lines cover {_describe(lines, ground_map.crs)}; "
        f"the ground covers {_describe(ground, ground_crs)}. {cause}"
    )


def corners(box: QgsRectangle) -> np.ndarray:
    return np.array([[box.xMinimum(), box.yMinimum()], [box.xMaximum(), box.yMaximum()]])


def _meets(points: np.ndarray, box: QgsRectangle, transform: Transform | None = None) -> bool:
    try:
        points = transform(points) if transform else points
    except InputError:
        return False
    low, high = corners(box)
    return bool((points.max(axis=0) >= low).all() and (points.min(axis=0) <= high).all())


def _is_like_degrees(box: QgsRectangle) -> bool:
    return bool((np.abs(corners(box)) <= (360, 90)).all() and max(box.width(), box.height()) < 10)


def _describe(box: QgsRectangle, crs: Crs) -> str:
    (west, south), (east, north) = corners(box).round(4 if _is_like_degrees(box) else 0)
    return f"x {west:.10g} to {east:.10g}, y {south:.10g} to {north:.10g} ({crs.label})"
