"""Small files that GDAL makes. On a full disk it would cut them short in silence, or crash."""

from __future__ import annotations

import uuid
from collections.abc import Callable
from pathlib import Path

from osgeo import gdal, ogr

from ....engine.model.errors import InputError


def write_with_gdal(path: Path, driver_name: str, fill: Callable[[ogr.DataSource], None]) -> None:
    """The file is made in memory, and Python writes it."""
    driver, in_memory = ogr.GetDriverByName(driver_name), f"/vsimem/{uuid.uuid4().hex}{path.suffix}"
    if driver is None:
        raise InputError(f"This QGIS cannot write {path.suffix} files such as {path.name}.")
    # The file is finished as its last reference goes.
    fill(driver.CreateDataSource(in_memory))
    file = gdal.VSIFOpenL(in_memory, "rb")
    try:
        path.write_bytes(gdal.VSIFReadL(1, gdal.VSIStatL(in_memory).size, file))
    finally:
        gdal.VSIFCloseL(file)
        gdal.Unlink(in_memory)
