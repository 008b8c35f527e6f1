"""QGIS geometries to arrays of points, and back."""

from __future__ import annotations

import struct

import numpy as np
from qgis.core import QgsGeometry, QgsLineString

# Well-known binary: a byte order, a type and a count, then the coordinates.
_HEADER = struct.Struct("<BII")
_LINE_TYPES = {2: 2, 3: 1002}
_POINT_Z, _LINE_M = 1001, 2002


def line_parts(geometry: QgsGeometry, with_m: bool = False) -> list[np.ndarray]:
    """Each part, with Z, or else M, where it has one. Curves become chords; what is no line is left out."""
    if geometry.isNull():
        return []
    # A part belongs to its geometry, so it is converted before the next is fetched.
    lines = [part.curveToLine() for part in geometry.constParts() if hasattr(part, "curveToLine")]
    parts = [points_of(line, with_m) for line in lines if line.numPoints() > 1]
    return [points for points in parts if np.isfinite(points[:, :2]).all()]


def outlines(geometry: QgsGeometry, is_face: bool = False) -> list[np.ndarray]:
    """The rings of polygons, or else the lines. A face with four corners gets a diagonal, to be two triangles."""
    if geometry.isNull() or geometry.constGet().dimension() < 2:
        return line_parts(geometry)
    # GDAL leaves the ring of a DXF face open.
    rings = [
        ring if (ring[0] == ring[-1]).all() else np.vstack([ring, ring[:1]])
        for ring in line_parts(QgsGeometry(geometry.constGet().boundary()))
    ]
    return [ring[[0, 1, 2, 3, 4, 2]] if ring.shape == (5, 3) and is_face else ring for ring in rings]


def point_parts(geometry: QgsGeometry) -> list[np.ndarray]:
    """Each point as one row of x, y and z, which is NaN where it has none."""
    if geometry.isNull() or geometry.constGet().dimension() > 0:
        return []
    parts = [np.array([[point.x(), point.y(), point.z()]]) for point in geometry.vertices()]
    return [part for part in parts if np.isfinite(part[0, :2]).all()]


def points_of(line: QgsLineString, with_m: bool = False) -> np.ndarray:
    coordinates = np.frombuffer(bytes(line.asWkb()), "<f8", offset=_HEADER.size).reshape(line.numPoints(), -1)
    if with_m:
        return coordinates[:, [0, 1, -1] if line.isMeasure() else [0, 1]]
    return coordinates[:, : 3 if line.is3D() else 2]


def line_wkb(points: np.ndarray, has_m: bool = False) -> bytes:
    kind = _LINE_M if has_m else _LINE_TYPES[points.shape[1]]
    return _HEADER.pack(1, kind, len(points)) + points.astype("<f8").tobytes()


def point_wkb(point: np.ndarray) -> bytes:
    return struct.pack("<BI3d", 1, _POINT_Z, *point)


def from_wkb(wkb: bytes) -> QgsGeometry:
    geometry = QgsGeometry()
    geometry.fromWkb(wkb)
    return geometry
