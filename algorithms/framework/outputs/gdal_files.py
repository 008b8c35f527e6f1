"""Files that GDAL makes. On a full disk it would cut them short in silence, or crash."""

from __future__ import annotations

import os
import uuid
from collections.abc import Callable
from pathlib import Path

from osgeo import gdal, ogr

from ....engine.model.errors import InputError

# More than a block of any disk, so that the rest of a file's last block cannot hold it.
_TRIAL_BYTES = 2**17


def check_room(path: Path) -> None:
    """For a file that GDAL has just closed. If it can grow no more, it may have been cut short."""
    size = path.stat().st_size
    try:
        with path.open("ab") as file:
            file.write(os.urandom(_TRIAL_BYTES))
    finally:
        os.truncate(path, size)


def write_with_gdal(path: Path, driver_name: str, fill: Callable[[ogr.DataSource], None]) -> None:
    """For a small file. It is made in memory, and Python writes it."""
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
