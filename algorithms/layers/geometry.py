"""QGIS geometries to arrays of points, and back."""

from __future__ import annotations

import struct

import numpy as np
from qgis.core import QgsGeometry, QgsLineString

# Well-known binary: a byte order, a type and a count, then the coordinates.
_HEADER = struct.Struct("<BII")
_LINE_TYPES = {2: 2, 3: 1002}


def line_parts(geometry: QgsGeometry) -> list[np.ndarray]:
    """Each part, with Z where it has one. Curves become short chords; parts that are no line are left out."""
    if geometry.isNull():
        return []
    # A part belongs to its geometry, so it is converted before the next is fetched.
    lines = [part.curveToLine() for part in geometry.constParts() if hasattr(part, "curveToLine")]
    parts = [points_of(line) for line in lines if line.numPoints() > 1]
    return [points for points in parts if np.isfinite(points[:, :2]).all()]


def points_of(line: QgsLineString) -> np.ndarray:
    coordinates = np.frombuffer(bytes(line.asWkb()), "<f8", offset=_HEADER.size).reshape(line.numPoints(), -1)
    return coordinates[:, : 3 if line.is3D() else 2]


def line_wkb(points: np.ndarray) -> bytes:
    return _HEADER.pack(1, _LINE_TYPES[points.shape[1]], len(points)) + points.astype("<f8").tobytes()


def from_wkb(wkb: bytes) -> QgsGeometry:
    geometry = QgsGeometry()
    geometry.fromWkb(wkb)
    return geometry
