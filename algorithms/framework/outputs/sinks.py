"""Spooled features into one of QGIS's sinks."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from osgeo import gdal

from ....engine.model.errors import InputError
from ..addresses import Address
from ..compat import FAST_INSERT
from ..crs import Crs, quiet_gdal
from ..run import Run
from .gdal_files import check_room
from .spool import Spool
from .spreadsheets import mark_as_utf8

# Formats that give back one feature for each that was written.
_COUNTABLE = (".gpkg", ".sqlite", ".shp", ".geojson", ".fgb", ".csv", ".xlsx", ".ods")


def write_layer(run: Run, name: str, destination: Any, spool: Spool, own: Crs, file: Address | None = None) -> str:
    """Gives the layer's id or source. `file` is the destination's, if it is one, in a folder of its own."""
    crs, is_csv = own.for_qgis(), bool(file and file.path.suffix.lower() == ".csv")
    sink, result = run.algorithm.parameterAsSink(
        {name: destination}, name, run.context, spool.fields, spool.geometry_type, crs
    )
    temporary = run.context.temporaryLayerStore().mapLayer(result)
    if temporary is not None and not crs.isValid():
        # QGIS gives WGS 84 to a temporary layer with no CRS, and a site grid would then be read as degrees.
        temporary.setCrs(crs)
    failure = f"{run.specs[name].title}: could not be written."
    try:
        for feature in spool.features(guard_formulas=is_csv):
            run.stop_if_cancelled()
            if not sink.addFeature(feature, FAST_INSERT):
                raise InputError(f"{failure} {sink.lastError()}")
        if not sink.flushBuffer():
            raise InputError(f"{failure} {sink.lastError()}")
    finally:
        # The file closes with its last reference, which a traceback would otherwise keep.
        del sink
    # Much is written only as the file closes, and QGIS does not say if that fails.
    if file and spool.count and file.path.suffix.lower() in _COUNTABLE and _count(file) < spool.count:
        raise InputError(f"{failure} The file came out incomplete. Is the disk full?")
    for path in filter(Path.is_file, file.path.parent.iterdir()) if file else ():
        check_room(path)
    if file and is_csv:
        mark_as_utf8(file.path)
    return str(result)


def _count(file: Address) -> int:
    with quiet_gdal():
        dataset = gdal.OpenEx(str(file.path), gdal.OF_VECTOR)
        layer = dataset and (dataset.GetLayerByName(file.layer) if file.layer else dataset.GetLayer(0))
        return 0 if layer is None else int(layer.GetFeatureCount())
    return 0
