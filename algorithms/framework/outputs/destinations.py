"""Where each output layer goes, checked before any work."""

from __future__ import annotations

import re
import uuid
from contextlib import suppress
from pathlib import Path

from osgeo import gdal
from qgis.core import QgsProcessing, QgsProcessingUtils, QgsVectorFileWriter

from ....engine.model.errors import InputError
from ..addresses import Address
from ..crs import quiet_gdal
from ..parameter_kinds import OutputAreas, OutputLayer, OutputLines, OutputPoints
from ..run import Run
from .spreadsheets import SHEET_SUFFIXES

# Such as memory: or postgres:, but not a Windows drive.
_OTHER_PROVIDER = re.compile(r"(?!ogr:)\w{2,}:")
_DATABASES = (".gpkg", ".sqlite")


def file_destinations(run: Run) -> dict[str, Address]:
    """The output layers that go to files. In a GeoPackage with several layers, each is one of them."""
    given = {}
    for name in run.algorithm.PARAMETER_NAMES:
        text = run.value(name) if isinstance(run.specs[name], OutputLayer) else None
        if text and text != QgsProcessing.TEMPORARY_OUTPUT and not _OTHER_PROVIDER.match(str(text)):
            given[name] = _with_suffix(Address.parse(str(text)))

    found: dict[str, Address] = {}
    for name, address in given.items():
        is_shared = sum(address.shares_file(other) for other in given.values()) > 1
        if address.is_geopackage and address.layer is None and (is_shared or _holds_more(address)):
            address = Address(address.path, run.algorithm.OUTPUT_LAYER if name == "OUTPUT" else name.lower())
            if not is_shared:
                run.warn(
                    f"{address.path.name} keeps its other layers; this run writes the one named {address.layer}."
                )
        for earlier, other in found.items():
            if address.clashes(other):
                raise InputError(f"{run.specs[name].title}: would replace {run.specs[earlier].title}.")
        _check_file(run, name, address)
        found[name] = address
    return found


def check_folder(run: Run, name: str, folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        # Only a trial tells: Windows reports a folder as writable whatever its permissions.
        scratch_folder(folder).rmdir()
    except OSError as error:
        raise InputError(
            f"{run.specs[name].title}: cannot write in the folder {folder} ({error.strerror})."
        ) from error


def scratch_folder(parent: Path, purpose: str = "unfinished") -> Path:
    # On Windows, tempfile retries for hours where it may not write, and its files keep others out when moved.
    folder = parent / f"{purpose}-{uuid.uuid4().hex[:8]}"
    folder.mkdir()
    return folder


def input_address(source: str) -> Address:
    """A GeoPackage given with no layer is read at its first, and leaves room for outputs beside that."""
    address = Address.parse(source)
    if address.is_geopackage and address.is_file and "|" not in source:
        with suppress(RuntimeError):
            dataset = gdal.OpenEx(source, gdal.OF_VECTOR)
            if dataset is not None and dataset.GetLayerCount():
                return Address(address.path, dataset.GetLayer(0).GetName())
    return address


def tables_in(address: Address) -> dict[str, str]:
    """A GeoPackage's layers and rasters, each with its type. Empty for any other file."""
    if address.is_geopackage and address.is_file:
        with quiet_gdal():
            dataset = gdal.OpenEx(str(address.path), gdal.OF_VECTOR | gdal.OF_RASTER)
            rows = dataset and dataset.ExecuteSQL("SELECT table_name, data_type FROM gpkg_contents")
            if rows is not None:
                tables = {row.GetField(0): row.GetField(1) for row in rows}
                dataset.ReleaseResultSet(rows)
                tables.pop("layer_styles", None)
                return tables
    return {}


def is_updated_in_place(address: Address) -> bool:
    """Whether only a layer of the file is replaced. Windows allows that while QGIS has the file open."""
    if address.layer is None:
        return list(tables_in(address)) == [address.path.stem]
    return address.path.suffix.lower() in _DATABASES and address.is_file and address.path.stat().st_size > 0


def check_replaceable(run: Run, name: str, path: Path, is_in_place: bool = False) -> None:
    try:
        if path.exists():
            path.open("r+b").close()
            if not is_in_place:
                # Windows refuses this while the file is open, as it would refuse to replace it later.
                path.rename(path)
    except OSError as error:
        raise InputError(
            f"{run.specs[name].title}: cannot write {path} ({error.strerror}). Is it open in QGIS or elsewhere?"
        ) from error


def _holds_more(address: Address) -> bool:
    """Than one earlier result."""
    tables = tables_in(address)
    return len(tables) > 1 or "tiles" in tables.values() or "2d-gridded-coverage" in tables.values()


def _with_suffix(address: Address) -> Address:
    if address.path.suffix:
        return address
    return Address(Path(f"{address.path}.{QgsProcessingUtils.defaultVectorExtension()}"), address.layer)


def _check_file(run: Run, name: str, address: Address) -> None:
    title, path = run.specs[name].title, address.path
    if not QgsVectorFileWriter.driverForExtension(path.suffix):
        raise InputError(f"{title}: QGIS writes no layers of the type {path.suffix}; use .gpkg.")
    check_folder(run, name, path.parent)
    check_replaceable(run, name, path, is_updated_in_place(address))
    if path.suffix.lower() in SHEET_SUFFIXES and isinstance(
        run.specs[name], (OutputLines, OutputPoints, OutputAreas)
    ):
        run.warn(
            f"{title}: a {path.suffix} file keeps the fields but no geometry, so it cannot be mapped or used "
            "in another step. A GeoPackage keeps everything."
        )
    if path.suffix.lower() in (".shp", ".dbf"):
        run.warn(
            f"{title}: a Shapefile cuts field names to 10 characters and text to 254, so warnings are cut short "
            "and sections saved in it cannot be analysed again. A GeoPackage keeps everything."
        )
