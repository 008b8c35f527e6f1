"""The unit of heights that a layer's CRS declares.

QGIS 3.22 often matches a compound CRS to the code of its horizontal part, and drops the rest, so the
file is asked too.
"""

from __future__ import annotations

from contextlib import suppress

from osgeo import gdal, osr
from qgis.core import QgsMapLayer, QgsProviderRegistry

from ..framework.crs import Crs, vertical_unit


def declared_height_unit(layer: QgsMapLayer) -> float | None:
    """Metres per unit. A CRS that the user gave the layer in place of its file's holds over the file."""
    crs = Crs.of(layer.crs())
    unit = crs.height_unit
    if unit or not crs or not crs.is_same(Crs.of(layer.dataProvider().crs())):
        return unit
    # GDAL raises or returns None, as whoever last set it up chose.
    with suppress(RuntimeError):
        reference = _file_reference(layer)
        return None if reference is None else vertical_unit(reference)
    return None


def _file_reference(layer: QgsMapLayer) -> osr.SpatialReference | None:
    if layer.providerType() == "gdal":
        dataset = holder = gdal.Open(layer.source())
    elif layer.providerType() == "ogr":
        parts = QgsProviderRegistry.instance().decodeUri("ogr", layer.source())
        path = "".join(parts.get(key) or "" for key in ("vsiPrefix", "path", "vsiSuffix"))
        dataset = gdal.OpenEx(path, gdal.OF_VECTOR)
        holder = None if dataset is None else dataset.GetLayer(parts.get("layerName") or parts.get("layerId") or 0)
    else:
        return None
    reference = None if holder is None else holder.GetSpatialRef()
    # The original goes when its dataset is closed.
    return None if reference is None else reference.Clone()
