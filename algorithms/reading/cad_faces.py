"""The faces of a DXF drawing."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from osgeo import gdal, ogr

from ...engine.formats.surveys.survey import MAX_POINTS, TOO_MANY
from ...engine.model.errors import InputError
from ..framework.crs import quiet_gdal
from ..framework.log import Log


def faces_by_layer(path: Path, log: Log) -> dict[str, np.ndarray]:
    """Triangles, each as three rows of x, y and z. Hatching, which lies flat at 0, is left out."""
    found: dict[str, list[np.ndarray]] = defaultdict(list)
    count, is_whole = 0, False
    with quiet_gdal():
        drawing = gdal.OpenEx(str(path), gdal.OF_VECTOR, ["DXF"])
        gdal.ErrorReset()
        for feature in drawing.GetLayer(0) if drawing else ():
            log.stop_if_cancelled()
            for ring in _rings(feature.GetGeometryRef()):
                if ring.shape in ((3, 3), (4, 3)) and ring[:, 2].any() and np.isfinite(ring).all():
                    found[feature["Layer"]] += [ring[[0, i, i + 1]] for i in range(1, len(ring) - 1)]
                    count += 1
            if count > MAX_POINTS:
                raise InputError(f"{path.name}: {TOO_MANY}")
        is_whole = bool(drawing) and gdal.GetLastErrorType() < gdal.CE_Failure
    if not is_whole:
        raise InputError(f"{path.name}: is neither LandXML nor DXF, or is cut short.")
    if not found:
        raise InputError(f"{path.name}: has no 3D faces. Export the surface as triangles (3DFACE), or as LandXML.")
    return {name: np.array(faces) for name, faces in found.items()}


def _rings(geometry: ogr.Geometry | None) -> Iterator[np.ndarray]:
    """The corners of each polygon, once."""
    if geometry is None or geometry.GetDimension() < 2 or not geometry.GetGeometryCount():
        return
    if geometry.GetGeometryName() in ("POLYGON", "TRIANGLE"):
        ring = geometry.GetGeometryRef(0).GetPoints() or []
        yield np.array(ring[:-1] if ring[:1] == ring[-1:] else ring)
    else:
        for i in range(geometry.GetGeometryCount()):
            yield from _rings(geometry.GetGeometryRef(i))
